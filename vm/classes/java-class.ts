import { Access } from '../classfile/access-flags';
import { ABSENT, Attributes } from '../classfile/attributes';
import { Version, type ClassFile } from '../classfile/class-file';
import { ConstantPool, hashOfName } from '../classfile/constant-pool';
import { letterOfKind, packageOf, toExternalName } from '../classfile/descriptors';
import { findDirective, NO_DIRECTIVES, type Directive } from '../classfile/directives';
import type { VmThread } from '../runtime/thread';
import { Kind } from '../system/kind';
import type { FixedArray, int, Reference } from '../system/types';
import { AssumptionSubject } from './assumption-subject';
import { isSubtype } from './dispatch';
import { Hub } from './hub';
import type { InitialisationFailure } from './initialisation';
import type { JavaField } from './java-field';
import type { JavaMethod } from './java-method';
import { keyOf, keysOf } from './member-index';
import type { LinkCell } from './link-cells';
import type { Loader } from './loader';

/** A class is laid out and has its dispatch tables from the moment that it is defined. */
export enum ClassState {
  Linked,
  BeingInitialised,
  Initialised,
  Erroneous,
}

/** The name of a hidden class is the one in its class file, this, and a number. */
export const HIDDEN_NAME_SEPARATOR = '+';

/**
 * A class, an interface, an array class or a primitive type.
 * @pinned
 */
export class JavaClass extends AssumptionSubject {
  readonly hub: Hub;
  /** @volatile */
  state: ClassState = ClassState.Linked;
  /**
   * Or found to need no verifying: see `ensureVerified`.
   * @volatile
   */
  isVerified: boolean = false;
  initialisingThread: VmThread | null = null;
  /** Why the class is erroneous. */
  initialisationFailure: InitialisationFailure | null = null;

  /** In the order of the class file, with injected fields last. */
  readonly fields: JavaField[] = [];
  readonly methods: JavaMethod[] = [];
  /** See member-index.ts. */
  fieldIndex: Map<int, JavaField[]> | null = null;
  methodIndex: Map<int, JavaMethod[]> | null = null;
  private fieldKeys: Int32Array | null = null;
  /** Every interface implemented, directly or not. An interface is not among its own. */
  allInterfaces: readonly JavaClass[] = [];
  /** Of an interface: its methods by `interfaceIndex`. */
  readonly interfaceMethods: JavaMethod[] = [];
  /** Where the instance fields end, before any padding. */
  fieldsEnd: int = 0;
  /**
   * The pinned object that holds the static fields, or null if there are none.
   * @fold
   */
  statics: Reference | null = null;
  staticsHub: Hub | null = null;
  /** By constant pool index. Made on first use. */
  cells: FixedArray<LinkCell | null> | null = null;
  directives: readonly Directive[] = NO_DIRECTIVES;
  /** @fold */
  isHidden: boolean = false;
  /** False for arrays and primitives, and if its definition failed. */
  isPublished: boolean = false;
  /**
   * It only ever changes to true.
   * @volatile
   */
  hasSubclasses: boolean = false;
  /** Null until `nestHostOf` is asked. */
  nestHost: JavaClass | null = null;

  /** The `java.lang.Class`. Null until `mirrorOf` is asked. */
  mirror: Reference | null = null;
  /** The `java.lang.Module`, once the JDK has said which. */
  module: Reference | null = null;
  protectionDomain: Reference | null = null;
  signers: Reference | null = null;

  private knownPackageName: string | null = null;

  constructor(
    /** `java/lang/String`, `[I`, `[Ljava/lang/String;`, `int`. */
    readonly name: string,
    readonly loader: Loader,
    readonly accessFlags: int,
    /** Null for `Object` and the primitives. `Object` for interfaces and arrays. */
    readonly superclass: JavaClass | null,
    /** The direct ones. */
    readonly interfaces: readonly JavaClass[],
    /** Null for arrays and primitives. */
    readonly classFile: ClassFile | null,
    /** The kind of a value of this type: `Reference` unless it is a primitive. */
    readonly kind: Kind,
    /** Of an array class, the type with one dimension less. */
    readonly elementClass: JavaClass | null,
  ) {
    super();
    this.hub =
      elementClass === null ? new Hub(this, Kind.Void, null) : new Hub(this, elementClass.kind, elementClass.hub);
  }

  /** Empty for arrays and primitives. */
  get constantPool(): ConstantPool {
    return this.classFile === null ? new ConstantPool(new Uint8Array(0), new Int32Array(0)) : this.classFile.pool;
  }

  get attributes(): Attributes {
    return new Attributes(this.constantPool, this.classFile === null ? ABSENT : this.classFile.attributeTable);
  }

  get majorVersion(): int {
    return this.classFile === null ? Version.Java17 : this.classFile.majorVersion;
  }

  get minorVersion(): int {
    return this.classFile === null ? 0 : this.classFile.minorVersion;
  }

  get sourceFile(): string | null {
    return this.attributes.sourceFile();
  }

  /** What `Class.getName` returns. */
  get externalName(): string {
    const name = toExternalName(this.name);
    if (!this.innermostElement.isHidden) return name;
    const separator = name.lastIndexOf(HIDDEN_NAME_SEPARATOR);
    return `${name.substring(0, separator)}/${name.substring(separator + 1)}`;
  }

  get descriptor(): string {
    if (this.isPrimitive) return letterOfKind(this.kind);
    return this.isArray ? this.name : `L${this.name};`;
  }

  /** `java/lang`. Of an array, its innermost element's. */
  get packageName(): string {
    const name = this.knownPackageName ?? packageOf(this.innermostElement.name);
    this.knownPackageName = name;
    return name;
  }

  /** The class itself unless it is an array. */
  get innermostElement(): JavaClass {
    return this.elementClass === null ? this : this.elementClass.innermostElement;
  }

  get dimensions(): int {
    return this.elementClass === null ? 0 : this.elementClass.dimensions + 1;
  }

  /** @inline */
  get isArray(): boolean {
    return this.elementClass !== null;
  }

  /** @inline */
  get isPrimitive(): boolean {
    return this.kind !== Kind.Reference;
  }

  /** @inline */
  get isInterface(): boolean {
    return (this.accessFlags & Access.Interface) !== 0;
  }

  /** True for interfaces, arrays and primitives too. */
  get isAbstract(): boolean {
    return (this.accessFlags & Access.Abstract) !== 0;
  }

  /** True for every array class. That nothing else is a subtype is `hub.subtypeTest === SubtypeTest.Exact`. */
  get isFinal(): boolean {
    return (this.accessFlags & Access.Final) !== 0;
  }

  get isPublic(): boolean {
    return (this.accessFlags & Access.Public) !== 0;
  }

  get isRecord(): boolean {
    const superclass = this.superclass;
    return (
      this.isFinal && superclass !== null && superclass.name === 'java/lang/Record' && this.attributes.has('Record')
    );
  }

  /** @inline */
  get isInitialised(): boolean {
    return this.state === ClassState.Initialised;
  }

  get isVmClass(): boolean {
    return this.loader.isVm;
  }

  get declaresPolymorphicMethods(): boolean {
    return this.loader.isBoot && isPolymorphicHolder(this.name);
  }

  /** Whether a Class entry of its constant pool is the one that the class file gives as its own. */
  namesItselfAt(index: int): boolean {
    return this.classFile !== null && this.classFile.thisClassIndex === index;
  }

  /** The field that its class file declares with these two entries of the constant pool. @inline */
  fieldDeclaredAs(nameIndex: int, descriptorIndex: int): JavaField | null {
    const position = (this.fieldKeys ??= keysOf(this.fields)).indexOf(keyOf(nameIndex, descriptorIndex));
    return position < 0 ? null : this.fields[position];
  }

  isSubtypeOf(other: JavaClass): boolean {
    return isSubtype(this.hub, other.hub);
  }

  isInSamePackageAs(other: JavaClass): boolean {
    return this === other || (this.loader === other.loader && this.packageName === other.packageName);
  }

  hasDirective(name: string): boolean {
    return findDirective(this.directives, name) !== null;
  }

  directive(name: string): string | null {
    return findDirective(this.directives, name);
  }

  /** Among the methods that this class itself declares. `lookup.ts` searches supertypes too. */
  findMethod(name: string, descriptor: string): JavaMethod | null {
    const hash = hashOfName(name);
    for (const method of this.methodIndex?.get(hash) ?? this.methods) {
      if (method.nameHash === hash && method.matches(name, descriptor)) return method;
    }
    return null;
  }

  /** The first declared method of that name. */
  findMethodNamed(name: string): JavaMethod | null {
    const hash = hashOfName(name);
    for (const method of this.methods) if (method.nameHash === hash && method.isNamed(name)) return method;
    return null;
  }

  /** Among the fields that this class itself declares. */
  findField(name: string, descriptor: string): JavaField | null {
    const hash = hashOfName(name);
    for (const field of this.fieldIndex?.get(hash) ?? this.fields) {
      if (field.nameHash === hash && !field.isInjected && field.matches(name, descriptor)) return field;
    }
    return null;
  }

  /** The first declared or injected field of that name. */
  findFieldNamed(name: string): JavaField | null {
    const hash = hashOfName(name);
    for (const field of this.fields) if (field.nameHash === hash && field.isNamed(name)) return field;
    return null;
  }
}

export const METHOD_HANDLE_NAME: string = 'java/lang/invoke/MethodHandle';
export const VAR_HANDLE_NAME: string = 'java/lang/invoke/VarHandle';

export function isPolymorphicHolder(className: string): boolean {
  return className === METHOD_HANDLE_NAME || className === VAR_HANDLE_NAME;
}
