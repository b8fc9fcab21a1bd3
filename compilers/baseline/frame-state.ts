// All that the baseline compiler knows about types: how deep the operand stack is, and which local variables and stack
// entries hold references. The dataflow pass and the compiler step the same state, so they cannot disagree.

import { Opcode, OpcodeFlag } from '../../vm/classfile/opcodes';
import { Kind, slotCount } from '../../vm/system/kind';
import { unlikely } from '../../vm/system/machine';
import type { int } from '../../vm/system/types';
import { throwJava } from '../interface/runtime';
import { callShape, constantKind, type BytecodeReader, type JavaMethod } from '../interface/vm';
import type { FrameLayout } from './frame-layout';

export const BITS_PER_WORD: int = 32;

/** What each instruction from `dup` to `swap` pushes, as positions among the entries that it pops, deepest first. */
const SHUFFLES: readonly Uint8Array[] = [
  [0, 0],
  [1, 0, 1],
  [2, 0, 1, 2],
  [0, 1, 0, 1],
  [1, 2, 0, 1, 2],
  [2, 3, 0, 1, 2, 3],
  [1, 0],
].map((order) => Uint8Array.from(order));

/** @inline */
export function isShuffle(opcode: Opcode): boolean {
  return opcode >= Opcode.Dup && opcode <= Opcode.Swap;
}

export function shuffleOf(opcode: Opcode): Uint8Array {
  return SHUFFLES[opcode - Opcode.Dup];
}

/** `first` must lie in the set. @inline @unchecked */
function clearBitsFrom(words: Int32Array, first: int): void {
  const word = first >> 5;
  words[word] &= ~(-1 << first);
  for (let i = word + 1; unlikely(i < words.length); i++) words[i] = 0;
}

export function fieldKindAt(method: JavaMethod, reader: BytecodeReader): Kind {
  const pool = method.constantPool;
  return pool.kindOfDescriptor(pool.memberDescriptorIndex(reader.constantIndex));
}

/** @inline */
export function slotsPoppedByAccess(opcode: Opcode, kind: Kind): int {
  const objectSlots = opcode >= Opcode.Getfield ? 1 : 0;
  return objectSlots + (opcode === Opcode.Putfield || opcode === Opcode.Putstatic ? slotCount(kind) : 0);
}

/** For code whose frames cannot be given a shape. */
export function rejectCode(method: JavaMethod, problem: string): never {
  return throwJava('java/lang/VerifyError', `${problem} in ${method.qualifiedName}${method.descriptor}`);
}

export class FrameState {
  depth: int = 0;
  /** A bit for each local variable and then for each stack entry. The bits above the top of the stack are clear. */
  readonly references: Int32Array;
  readonly localCount: int;
  private readonly stackCapacity: int;
  private handlerReferences: Int32Array | null = null;

  constructor(
    private readonly method: JavaMethod,
    layout: FrameLayout,
  ) {
    this.localCount = layout.localCount;
    this.stackCapacity = layout.stackCapacity;
    this.references = new Int32Array(layout.bitWords);
  }

  resetToEntry(): void {
    this.depth = 0;
    for (let i = 0; i < this.references.length; i++) this.references[i] = 0;
    let local = 0;
    for (const kind of this.method.argumentKinds) {
      this.storeLocal(local, kind);
      local += slotCount(kind);
    }
  }

  /** @inline */
  isReference(bit: int): boolean {
    return (this.references[bit >> 5] & (1 << bit)) !== 0;
  }

  /** Moves from before the reader's instruction to after it. */
  step(reader: BytecodeReader): void {
    const info = reader.info;
    if (isShuffle(reader.opcode)) {
      this.shuffle(info.poppedSlots, shuffleOf(reader.opcode));
    } else if (info.has(OpcodeFlag.Invokes)) {
      const signature = callShape(this.method.constantPool, reader.constantIndex, reader.opcode);
      this.replace(signature.argumentSlots, signature.resultKind);
    } else if (info.has(OpcodeFlag.AccessesField)) {
      this.accessField(reader.opcode, fieldKindAt(this.method, reader));
    } else if (reader.opcode >= Opcode.Ldc && reader.opcode <= Opcode.Ldc2W) {
      this.replace(0, constantKind(this.method.constantPool, reader.constantIndex));
    } else if (reader.opcode === Opcode.Multianewarray) {
      this.replace(reader.dimensions, Kind.Reference);
    } else {
      this.replace(info.poppedSlots, info.pushedKind);
      if (info.has(OpcodeFlag.StoresLocal)) this.storeLocal(reader.localIndex, info.pops[0]);
    }
  }

  /** The reference bits with only an exception on the stack. Good until the next call. */
  referencesInHandler(): Int32Array {
    this.checkDepths(0, 1);
    const bits = (this.handlerReferences ??= new Int32Array(this.references.length));
    const last = this.localCount >> 5;
    for (let i = 0; i < last; i++) bits[i] = this.references[i];
    const exception = 1 << this.localCount;
    bits[last] = (this.references[last] & ~(-1 << this.localCount)) | exception;
    return bits;
  }

  /** @inline */
  accessField(opcode: Opcode, kind: Kind): void {
    const isLoad = opcode === Opcode.Getfield || opcode === Opcode.Getstatic;
    this.replace(slotsPoppedByAccess(opcode, kind), isLoad ? kind : Kind.Void);
  }

  shuffle(popped: int, order: Uint8Array): void {
    const base = this.depth - popped;
    this.checkDepths(base, base + order.length);
    const first = this.localCount + base;
    let before = 0;
    for (let i = 0; i < popped; i++) if (this.isReference(first + i)) before |= 1 << i;
    for (let i = 0; i < order.length; i++) this.setReference(first + i, (before & (1 << order[i])) !== 0);
    this.depth = base + order.length;
  }

  /** @inline @unchecked */
  replace(popped: int, pushed: Kind): void {
    const base = this.depth - popped;
    this.checkDepths(base, base);
    clearBitsFrom(this.references, this.localCount + base);
    this.depth = base;
    this.push(pushed);
  }

  /** @inline @unchecked */
  push(kind: Kind): void {
    const bit = this.localCount + this.depth;
    this.depth += slotCount(kind);
    this.checkDepths(0, this.depth);
    this.references[bit >> 5] |= (kind === Kind.Reference ? 1 : 0) << bit;
  }

  storeLocal(index: int, kind: Kind): void {
    const size = slotCount(kind);
    if (index + size > this.localCount) rejectCode(this.method, 'Illegal local variable number');
    this.setReference(index, kind === Kind.Reference);
    if (size === 2) this.setReference(index + 1, false);
  }

  /** @inline */
  private checkDepths(lowest: int, highest: int): void {
    if (lowest < 0) rejectCode(this.method, 'Operand stack underflow');
    if (highest >= this.stackCapacity) rejectCode(this.method, 'Operand stack overflow');
  }

  /** @inline @unchecked */
  private setReference(bit: int, isReference: boolean): void {
    const others = this.references[bit >> 5] & ~(1 << bit);
    this.references[bit >> 5] = isReference ? others | (1 << bit) : others;
  }
}
