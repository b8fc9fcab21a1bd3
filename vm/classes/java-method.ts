import type { MethodProfile } from '../../compilers/interface/profile';
import { monitors } from '../../schemes/monitor/monitor';
import { Access } from '../classfile/access-flags';
import { ABSENT, Attributes, findAttribute, type LocalVariable } from '../classfile/attributes';
import { Version } from '../classfile/class-file';
import {
  codeAttributeTable,
  EMPTY_BODY,
  NO_LINE,
  readBody,
  readCodeLength,
  readLineAt,
  readMaxLocals,
  readMaxStack,
  type ExceptionHandler,
  type MethodBody,
} from '../classfile/code';
import type { ConstantPool } from '../classfile/constant-pool';
import { describeMethod, type Signature } from '../classfile/descriptors';
import { hasPairedLocks } from '../classfile/lock-pairing';
import { Mark } from '../classfile/marks';
import { inlineSubroutines } from '../classfile/subroutines';
import type { CompiledCode } from '../runtime/compiled-code';
import type { WeakCell } from '../runtime/weak-arrays';
import { featuresNamed, hasFeatures, NO_FEATURES } from '../system/features';
import type { Kind } from '../system/kind';
import type { Address, int } from '../system/types';
import type { JavaClass } from './java-class';
import { Member } from './member';

export const NO_INDEX: int = -1;
const MOST_SLOTS_IN_SMALL_FRAME: int = 2048;

enum Locking {
  Unknown,
  Paired,
  Unproven,
}

/** @pinned */
export class JavaMethod extends Member {
  /** Where a call goes. It starts as the link trampoline; on Node it is 0, and the image builder fills it in. */
  entry: Address = 0;
  readonly signature: Signature;
  readonly isConstructor: boolean;
  readonly isClassInitialiser: boolean;
  /**
   * The position in the `virtualMethods` of the holder and its subclasses, or `NO_INDEX`.
   * @fold
   */
  virtualIndex: int = NO_INDEX;
  /**
   * The position among the methods of its interface that classes implement, or `NO_INDEX`.
   * @fold
   */
  interfaceIndex: int = NO_INDEX;
  /**
   * A call that resolves to this method may reach more than one: see `uniqueTarget`. So the first implementation of
   * an abstract method does not count. It only ever changes to true.
   * @volatile
   */
  isOverridden: boolean = false;
  /** Of an abstract method, the first method seen to implement it. */
  firstImplementation: WeakCell<JavaMethod> | null = null;

  /** The static VM method that runs instead of this one. */
  substitute: JavaMethod | null = null;
  /** Of a substitute, the first method that it replaces. */
  substituted: JavaMethod | null = null;
  profile: MethodProfile | null = null;
  baselineCode: CompiledCode | null = null;
  optimisedCode: CompiledCode | null = null;
  /** The JNI function of a native method, once found or registered. */
  nativeFunction: Address = 0;

  private readonly codeAttribute: int;
  private decodedBody: MethodBody | null = null;
  private locking: Locking = Locking.Unknown;

  constructor(
    holder: JavaClass,
    index: int,
    accessFlags: int,
    constantPool: ConstantPool,
    nameIndex: int,
    descriptorIndex: int,
    attributeTable: int,
  ) {
    super(holder, index, accessFlags, constantPool, nameIndex, descriptorIndex, attributeTable);
    this.signature = constantPool.signatureOfDescriptor(descriptorIndex, !this.isStatic);
    this.isConstructor = this.isNamed('<init>');
    this.isClassInitialiser = this.isNamed('<clinit>');
    this.codeAttribute = findAttribute(constantPool, attributeTable, 'Code');
  }

  /** The receiver, if there is one, comes first. */
  get argumentKinds(): readonly Kind[] {
    return this.signature.argumentKinds;
  }

  get argumentSlots(): int {
    return this.signature.argumentSlots;
  }

  get resultKind(): Kind {
    return this.signature.resultKind;
  }

  get hasCode(): boolean {
    return this.codeAttribute !== ABSENT;
  }

  /** Without `jsr` and `ret`. Empty for an abstract or native method. */
  get code(): Uint8Array {
    return this.body.code;
  }

  get handlers(): readonly ExceptionHandler[] {
    return this.body.handlers;
  }

  handlersNear(bci: int): readonly ExceptionHandler[] {
    return this.body.handlersNear(bci);
  }

  /** As in the class file. Cheaper than `code.length` for a method that has never run. */
  get codeSize(): int {
    return this.hasCode ? readCodeLength(this.constantPool, this.codeAttribute) : 0;
  }

  get maxLocals(): int {
    return this.hasCode ? readMaxLocals(this.constantPool, this.codeAttribute) : this.argumentSlots;
  }

  get maxStack(): int {
    return this.hasCode ? readMaxStack(this.constantPool, this.codeAttribute) : 0;
  }

  /** Its frame could reach past the reserve at the end of the stack before the usual check runs. */
  get hasLargeFrame(): boolean {
    return this.maxLocals + this.maxStack > MOST_SLOTS_IN_SMALL_FRAME;
  }

  private get body(): MethodBody {
    return this.decodedBody ?? this.decodeBody();
  }

  /** For the verifier, which inlines subroutines itself. */
  useBody(body: MethodBody): void {
    this.decodedBody = body;
  }

  private decodeBody(): MethodBody {
    let body = this.hasCode ? readBody(this.constantPool, this.codeAttribute) : EMPTY_BODY;
    if (this.holder.majorVersion < Version.Java7 && !this.isVmCode) body = inlineSubroutines(body);
    this.decodedBody = body;
    return body;
  }

  /** The source line of a bytecode, or `NO_LINE`. */
  lineAt(bci: int): int {
    return this.hasCode ? readLineAt(this.constantPool, this.codeAttribute, this.originalBci(bci)) : NO_LINE;
  }

  /** The local variable at an index, if the class was compiled with their names. */
  localVariableAt(index: int, bci: int): LocalVariable | null {
    if (!this.hasCode) return null;
    const position = this.originalBci(bci);
    const attributes = new Attributes(this.constantPool, codeAttributeTable(this.constantPool, this.codeAttribute));
    for (const variable of attributes.localVariables()) {
      if (variable.index === index && variable.startBci <= position && position <= variable.endBci) return variable;
    }
    return null;
  }

  private originalBci(bci: int): int {
    const body = this.decodedBody;
    return body === null || body.originalBcis === null || bci < 0 ? bci : body.originalBcis[bci];
  }

  get isAbstract(): boolean {
    return this.hasAccess(Access.Abstract);
  }

  get isNative(): boolean {
    return this.hasAccess(Access.Native);
  }

  /** Whether the monitor scheme wants the method's locking done at all. */
  get takesLocks(): boolean {
    return monitors.locksIn(this.holder.name);
  }

  /** Whether a call holds the lock of its receiver or class. */
  get isSynchronized(): boolean {
    return this.hasAccess(Access.Synchronized) && this.takesLocks;
  }

  /** Its locking may be unstructured, which only baseline code can check. The method must have been verified. */
  get checksLocking(): boolean {
    if (this.locking === Locking.Unknown) {
      const isPaired = this.isVmCode || !this.takesLocks || hasPairedLocks(this.body);
      this.locking = isPaired ? Locking.Paired : Locking.Unproven;
    }
    return this.locking === Locking.Unproven;
  }

  /** Spares `checksLocking` its own look at the code. */
  noteNoMonitorInstructions(): void {
    if (this.locking === Locking.Unknown) this.locking = Locking.Paired;
  }

  /** No class, loaded or not, can override it. */
  get isStaticallyBound(): boolean {
    return (this.virtualIndex === NO_INDEX && this.interfaceIndex === NO_INDEX) || this.isFinal || this.holder.isFinal;
  }

  /**
   * The one method that a call resolved to this one can reach, for as long as this one's `isOverridden` is false.
   * For a method of an interface, Java code must still check that the receiver implements the interface.
   */
  get uniqueTarget(): JavaMethod | null {
    if (this.isOverridden) return null;
    return this.isAbstract ? (this.firstImplementation?.value ?? null) : this;
  }

  /** Left out of stack traces. */
  get hidden(): boolean {
    return this.hasMark(Mark.Hidden) || this.holder.isHidden;
  }

  get callerSensitive(): boolean {
    return this.hasMark(Mark.CallerSensitive);
  }

  /** The JDK's `@ForceInline` or the VM's `@inline`. */
  get forceInline(): boolean {
    return this.hasMark(Mark.ForceInline);
  }

  /** The JDK's `@DontInline` or the VM's `@neverInline`. */
  get dontInline(): boolean {
    return this.hasMark(Mark.DontInline) || this.hasLargeFrame;
  }

  /** What a function of the VM `@requires` of the processor. */
  get requiredFeatures(): int {
    const names = this.isVmCode ? this.directive('requires') : null;
    return names === null ? NO_FEATURES : featuresNamed(names);
  }

  /** Null if it has no substitute, or one that this processor cannot run. */
  get usableSubstitute(): JavaMethod | null {
    const substitute = this.substitute;
    return substitute !== null && hasFeatures(substitute.requiredFeatures) ? substitute : null;
  }

  get isCompiledLambdaForm(): boolean {
    return this.hasMark(Mark.CompiledLambdaForm);
  }

  /** JVMS 2.9.3. */
  get isSignaturePolymorphic(): boolean {
    return this.isNative && this.hasAccess(Access.Varargs) && this.holder.declaresPolymorphicMethods;
  }

  /** Each `invokevirtual` of such a method is a call site of its own, and nothing else can call it. */
  get isLinkedByJdk(): boolean {
    return this.isSignaturePolymorphic && this.isPublic;
  }

  /** `java/lang/String.charAt` */
  get qualifiedName(): string {
    return `${this.holder.name}.${this.name}`;
  }

  /** `char java.lang.String.charAt(int)` */
  get externalName(): string {
    return describeMethod(`${this.holder.externalName}.${this.name}`, this.descriptor);
  }
}
