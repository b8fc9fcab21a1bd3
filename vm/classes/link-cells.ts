// A link cell holds what a symbolic reference resolves to. Baseline code tests one field of the cell and calls
// `link` while that is unset; the optimiser reads it. Each `link` writes that field last.
//
// `resolve` may load classes and throw. `resolveIfLoaded` does neither, and runs no Java code.

import { constantIndexAt } from '../classfile/bytecode-reader';
import { ConstantTag, type ConstantPool } from '../classfile/constant-pool';
import type { Signature } from '../classfile/descriptors';
import { Opcode } from '../classfile/opcodes';
import { SpinLock } from '../runtime/locks';
import { newMetadataArray } from '../runtime/metadata-arrays';
import { withLinkingReserve } from '../runtime/out-of-memory';
import { Kind } from '../system/kind';
import type { FixedArray, int, long, Reference } from '../system/types';
import { linkCallSite, resolveConstant } from './constant-resolution';
import type { Hub } from './hub';
import { METHOD_HANDLE_NAME, VAR_HANDLE_NAME, type JavaClass } from './java-class';
import type { JavaField } from './java-field';
import type { JavaMethod } from './java-method';
import { loadBootClass } from './loading';
import {
  linkField,
  linkInstantiation,
  resolveClass,
  resolveClassIfLoaded,
  resolveField,
  resolveFieldIfLoaded,
  resolveMethod,
  resolveMethodIfLoaded,
} from './resolution';

export const UNLINKED: int = -1;

/** @pinned */
export abstract class LinkCell {
  /** The cell for another use of the same entry. */
  next: LinkCell | null = null;
  /** The `LinkageError` that every later attempt must fail with too. */
  failure: Reference | null = null;

  constructor(
    /** The class whose constant pool has the entry. */
    readonly holder: JavaClass,
    readonly index: int,
  ) {}

  get constantPool(): ConstantPool {
    return this.holder.constantPool;
  }
}

/** @pinned */
export class ClassCell extends LinkCell {
  javaClass: JavaClass | null = null;
  hub: Hub | null = null;
  /** Set once `new` needs no more checks: the class is concrete and initialised. */
  instantiableHub: Hub | null = null;

  get name(): string {
    return this.constantPool.className(this.index);
  }

  resolve(): JavaClass {
    return this.javaClass ?? withLinkingReserve(this, (cell) => resolveClass(cell));
  }

  resolveIfLoaded(): JavaClass | null {
    return this.javaClass ?? resolveClassIfLoaded(this);
  }

  /**
   * The slow path for `hub`.
   * @neverInline
   */
  link(): Hub {
    return this.resolve().hub;
  }

  /**
   * The slow path for `instantiableHub`. It initialises the class.
   * @neverInline
   */
  linkForNew(): Hub {
    return linkInstantiation(this);
  }
}

/**
 * The checks of a field or method reference depend on the instruction, so each opcode has a cell of its own.
 * @pinned
 */
export abstract class MemberCell extends LinkCell {
  constructor(
    holder: JavaClass,
    index: int,
    readonly opcode: Opcode,
  ) {
    super(holder, index);
  }

  get name(): string {
    return this.constantPool.memberName(this.index);
  }

  get descriptor(): string {
    return this.constantPool.memberDescriptor(this.index);
  }

  /** The class that the reference names, which may only inherit the member. */
  get classCell(): ClassCell {
    return classCell(this.holder, this.constantPool.memberClassIndex(this.index));
  }
}

/** @pinned */
export class FieldCell extends MemberCell {
  field: JavaField | null = null;
  /** What an instance access tests. */
  offset: int = UNLINKED;
  /** What a static access tests. Set once the field's class needs no initialisation check. */
  statics: Reference | null = null;
  isVolatile: boolean = false;

  constructor(
    holder: JavaClass,
    index: int,
    opcode: Opcode,
    /** The access is in `<clinit>` for a static field, or `<init>` for an instance field. */
    readonly isInInitialiser: boolean,
    /** The first method that used the cell, for error messages. */
    readonly user: JavaMethod,
  ) {
    super(holder, index, opcode);
  }

  /** By the descriptor. Through an `@alias` class, `field.kind` may be narrower. */
  get kind(): Kind {
    return this.constantPool.kindOfDescriptor(this.constantPool.memberDescriptorIndex(this.index));
  }

  get isStatic(): boolean {
    return this.opcode === Opcode.Getstatic || this.opcode === Opcode.Putstatic;
  }

  get isStore(): boolean {
    return this.opcode === Opcode.Putfield || this.opcode === Opcode.Putstatic;
  }

  resolve(): JavaField {
    return this.field ?? withLinkingReserve(this, (cell) => resolveField(cell));
  }

  resolveIfLoaded(): JavaField | null {
    return this.field ?? resolveFieldIfLoaded(this);
  }

  /**
   * The slow path for `offset`.
   * @neverInline
   */
  link(): int {
    return this.resolve().offset;
  }

  /**
   * The slow path for `statics`. It sets `offset`, and initialises the field's class.
   * @neverInline
   */
  linkStatic(): Reference {
    return linkField(this);
  }
}

/**
 * For the four ordinary invoke instructions, where `callKindAt` says `Ordinary`.
 * @pinned
 */
export class MethodCell extends MemberCell {
  /** For `invokestatic` and `invokespecial` the method to call; otherwise what to give `dispatch.ts`. */
  method: JavaMethod | null = null;
  /** What `invokeinterface` must test its receiver for, where selecting the method would not. */
  requiredInterface: Hub | null = null;

  get signature(): Signature {
    return callSignature(this.constantPool, this.index, this.opcode);
  }

  /** @neverInline */
  resolve(): JavaMethod {
    return this.method ?? withLinkingReserve(this, (cell) => resolveMethod(cell));
  }

  resolveIfLoaded(): JavaMethod | null {
    return this.method ?? resolveMethodIfLoaded(this);
  }
}

/**
 * One `invokedynamic` instruction, or one signature-polymorphic call that the JDK links. Once linked it is a static
 * call of `method`, with `appendix` as an extra last argument.
 * @pinned
 */
export class CallSiteCell extends MemberCell {
  /** @volatile */
  method: JavaMethod | null = null;
  appendix: Reference | null = null;

  constructor(
    readonly caller: JavaMethod,
    readonly bci: int,
    index: int,
    opcode: Opcode,
  ) {
    super(caller.holder, index, opcode);
  }

  /** Without the appendix. */
  get signature(): Signature {
    return callSignature(this.constantPool, this.index, this.opcode);
  }

  /** @neverInline */
  resolve(): JavaMethod {
    return this.method ?? linkCallSite(this);
  }
}

/**
 * For `ldc` of a string, a class, a method type, a method handle or a dynamic constant. Numbers need no cell.
 * @pinned
 */
export class ConstantCell extends LinkCell {
  /** A dynamic constant may be null, and is boxed if it is a primitive. */
  value: Reference | null = null;
  /** Of a primitive dynamic constant: an int sign-extended, a float or a double as its bits. */
  bits: long = 0n;
  /** @volatile */
  isResolved: boolean = false;

  get tag(): ConstantTag {
    return this.constantPool.tag(this.index);
  }

  /** @neverInline */
  resolve(): Reference | null {
    if (this.isResolved) return this.value;
    return withLinkingReserve(this, (cell) => {
      resolveConstant(cell);
      return cell.value;
    });
  }
}

/** How an invoke instruction finds its callee. The symbolic reference alone decides. */
export enum CallKind {
  /** Through a `MethodCell`. */
  Ordinary,
  /** Through a `CallSiteCell`. */
  CallSite,
  /** From the method handle that is the first argument. */
  InvokeBasic,
  /** From the `MemberName` that is the last argument, as are the next three. */
  LinkToStatic,
  LinkToSpecial,
  LinkToVirtual,
  LinkToInterface,
}

export function callKindAt(method: JavaMethod, bci: int): CallKind {
  const code = method.code;
  if (code[bci] === Opcode.Invokedynamic) return CallKind.CallSite;
  const pool = method.constantPool;
  const index = constantIndexAt(code, bci);
  const ownerName = pool.firstIndex(pool.memberClassIndex(index));
  if (!namesPolymorphicHolder(pool, ownerName)) return CallKind.Ordinary;
  const owner = classCell(method.holder, pool.memberClassIndex(index));
  const declared = loadBootClass(owner.name).findMethodNamed(pool.memberName(index));
  if (declared === null || !declared.isSignaturePolymorphic) return CallKind.Ordinary;
  if (declared.isPublic) return code[bci] === Opcode.Invokevirtual ? CallKind.CallSite : CallKind.Ordinary;
  // The rest are package-private. From elsewhere, ordinary resolution raises the error.
  return method.holder.isInSamePackageAs(declared.holder) ? internalCallKind(declared.name) : CallKind.Ordinary;
}

/** The lengths rule out nearly every name. @inline */
function namesPolymorphicHolder(pool: ConstantPool, nameIndex: int): boolean {
  const length = pool.utf8Length(nameIndex);
  if (length === METHOD_HANDLE_NAME.length) return pool.utf8Equals(nameIndex, METHOD_HANDLE_NAME);
  return length === VAR_HANDLE_NAME.length && pool.utf8Equals(nameIndex, VAR_HANDLE_NAME);
}

function internalCallKind(name: string): CallKind {
  switch (name) {
    case 'invokeBasic':
      return CallKind.InvokeBasic;
    case 'linkToStatic':
      return CallKind.LinkToStatic;
    case 'linkToSpecial':
      return CallKind.LinkToSpecial;
    case 'linkToVirtual':
      return CallKind.LinkToVirtual;
    case 'linkToInterface':
      return CallKind.LinkToInterface;
    default:
      return CallKind.Ordinary;
  }
}

/** What any invoke instruction pops, receiver included, and pushes. */
export function callSignature(pool: ConstantPool, index: int, opcode: Opcode): Signature {
  return pool.signatureOfDescriptor(pool.memberDescriptorIndex(index), passesReceiver(opcode));
}

/** Enough of the signature to pass the arguments. @inline */
export function callShape(pool: ConstantPool, index: int, opcode: Opcode): Signature {
  return pool.shapeOfDescriptor(pool.memberDescriptorIndex(index), passesReceiver(opcode));
}

function passesReceiver(opcode: Opcode): boolean {
  return opcode !== Opcode.Invokestatic && opcode !== Opcode.Invokedynamic;
}

/** What `ldc` of this entry pushes. */
export function constantKind(pool: ConstantPool, index: int): Kind {
  switch (pool.tag(index)) {
    case ConstantTag.Integer:
      return Kind.Int;
    case ConstantTag.Float:
      return Kind.Float;
    case ConstantTag.Long:
      return Kind.Long;
    case ConstantTag.Double:
      return Kind.Double;
    case ConstantTag.Dynamic:
      return pool.kindOfDescriptor(pool.memberDescriptorIndex(index));
    default:
      return Kind.Reference;
  }
}

export function classCell(holder: JavaClass, index: int): ClassCell {
  const first = firstCell(holder, index);
  for (let cell = first; cell !== null; cell = cell.next) if (cell instanceof ClassCell) return cell;
  const added = new ClassCell(holder, index);
  return addCell(added, first) ? added : classCell(holder, index);
}

export function constantCell(holder: JavaClass, index: int): ConstantCell {
  const first = firstCell(holder, index);
  for (let cell = first; cell !== null; cell = cell.next) if (cell instanceof ConstantCell) return cell;
  const added = new ConstantCell(holder, index);
  return addCell(added, first) ? added : constantCell(holder, index);
}

export function fieldCell(user: JavaMethod, index: int, opcode: Opcode): FieldCell {
  const isInInitialiser =
    opcode === Opcode.Putfield ? user.isConstructor : opcode !== Opcode.Getfield && user.isClassInitialiser;
  const first = firstCell(user.holder, index);
  for (let cell = first; cell !== null; cell = cell.next) {
    if (cell instanceof FieldCell && cell.opcode === opcode && cell.isInInitialiser === isInInitialiser) return cell;
  }
  const added = new FieldCell(user.holder, index, opcode, isInInitialiser, user);
  return addCell(added, first) ? added : fieldCell(user, index, opcode);
}

export function methodCell(holder: JavaClass, index: int, opcode: Opcode): MethodCell {
  const first = firstCell(holder, index);
  for (let cell = first; cell !== null; cell = cell.next) {
    if (cell instanceof MethodCell && cell.opcode === opcode) return cell;
  }
  const added = new MethodCell(holder, index, opcode);
  return addCell(added, first) ? added : methodCell(holder, index, opcode);
}

export function classCellAt(method: JavaMethod, bci: int): ClassCell {
  return classCell(method.holder, constantIndexAt(method.code, bci));
}

export function constantCellAt(method: JavaMethod, bci: int): ConstantCell {
  return constantCell(method.holder, constantIndexAt(method.code, bci));
}

export function fieldCellAt(method: JavaMethod, bci: int): FieldCell {
  return fieldCell(method, constantIndexAt(method.code, bci), method.code[bci]);
}

export function methodCellAt(method: JavaMethod, bci: int): MethodCell {
  return methodCell(method.holder, constantIndexAt(method.code, bci), method.code[bci]);
}

export function callSiteCellAt(method: JavaMethod, bci: int): CallSiteCell {
  const index = constantIndexAt(method.code, bci);
  const opcode: Opcode = method.code[bci];
  const first = firstCell(method.holder, index);
  for (let cell = first; cell !== null; cell = cell.next) {
    if (!(cell instanceof CallSiteCell)) continue;
    // Each invokedynamic instruction is linked separately. Signature-polymorphic calls can share.
    if (opcode !== Opcode.Invokedynamic || (cell.caller === method && cell.bci === bci)) return cell;
  }
  const added = new CallSiteCell(method, bci, index, opcode);
  return addCell(added, first) ? added : callSiteCellAt(method, bci);
}

function firstCell(holder: JavaClass, index: int): LinkCell | null {
  return holder.cells === null ? null : holder.cells[index];
}

const cellsLock: SpinLock = new SpinLock();

/** Fails if another thread has added a cell for the entry since `first` was read. */
function addCell(cell: LinkCell, first: LinkCell | null): boolean {
  const holder = cell.holder;
  const table: FixedArray<LinkCell | null> =
    holder.cells ?? newMetadataArray<LinkCell | null>(holder.constantPool.length);
  cell.next = first;
  cellsLock.lock();
  const cells = (holder.cells ??= table);
  const isUnchanged = cells[cell.index] === first;
  if (isUnchanged) cells[cell.index] = cell;
  cellsLock.unlock();
  return isUnchanged;
}
