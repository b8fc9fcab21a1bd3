// Where the entries of the operand stack really are. Each has a slot in the frame, but is only written there when it
// must be: loading a variable or a constant emits nothing, and the latest result stays in its register. So
// `iload_0; iconst_1; iadd; istore_1` is two moves in, the stencil, and one move out.
//
// At a jump target every entry is in its own slot, as are all the entries above the top of the stack.

import type { Kind } from '../../vm/system/kind';
import type { int } from '../../vm/system/types';
import { Source, type Emitter } from './emitter';
import type { FrameLayout } from './frame-layout';

export const NO_ENTRY: int = -1;

export class OperandStack {
  readonly sources: Int32Array;
  /** A slot here is the entry's own, a local variable's, or that of a deeper entry which `dup` copied. */
  readonly values: Int32Array;
  /** A bit for each entry that is not in its own slot, at its place among the reference bits of a `FrameState`. */
  readonly displaced: Int32Array;
  /** The one entry that is in a result register. */
  registerEntry: int = NO_ENTRY;
  private readonly firstSlot: int;
  private readonly firstBit: int;

  constructor(
    private readonly layout: FrameLayout,
    private readonly emitter: Emitter,
  ) {
    this.firstSlot = layout.stackSlot(0);
    this.sources = new Int32Array(layout.stackCapacity);
    this.values = new Int32Array(layout.stackCapacity);
    this.displaced = new Int32Array(layout.bitWords);
    this.firstBit = layout.localCount;
  }

  /** To anywhere but its own slot. @inline */
  set(entry: int, source: Source, value: int): void {
    const bit = this.firstBit + entry;
    this.sources[entry] = source;
    this.values[entry] = value;
    this.displaced[bit >> 5] |= 1 << bit;
  }

  /** The result registers must be free. */
  setInRegister(entry: int, source: Source): void {
    this.set(entry, source, 0);
    this.registerEntry = entry;
  }

  /** Forgets the entries from `first` up to `end`. @inline */
  drop(first: int, end: int): void {
    for (let entry = first; entry < end; entry++) {
      const bit = this.firstBit + entry;
      this.sources[entry] = Source.Slot;
      this.values[entry] = this.firstSlot + entry;
      this.displaced[bit >> 5] &= ~(1 << bit);
    }
    if (this.registerEntry >= first && this.registerEntry < end) this.registerEntry = NO_ENTRY;
  }

  /** Writes the entries from `first` up to `end` to their own slots. */
  flush(first: int, end: int): void {
    for (let entry = first; entry < end; entry++) this.storeTo(this.layout.stackSlot(entry), entry);
    this.drop(first, end);
  }

  freeRegister(): void {
    if (this.registerEntry !== NO_ENTRY) this.flush(this.registerEntry, this.registerEntry + 1);
  }

  /** Before `count` variables from `local` on are overwritten, saves the entries below `depth` that stand for them. */
  flushCopiesOf(local: int, count: int, depth: int): void {
    const first = this.layout.localSlot(local);
    for (let entry = 0; entry < depth; entry++) {
      const slot = this.values[entry];
      if (this.sources[entry] === Source.Slot && slot >= first && slot < first + count) this.flush(entry, entry + 1);
    }
  }

  storeTo(slot: int, entry: int): void {
    this.emitter.storeSlot(slot, this.sources[entry], this.values[entry]);
  }

  pass(kind: Kind, entry: int): void {
    this.emitter.passArgument(kind, this.sources[entry], this.values[entry]);
  }

  /** Replaces the entries from `base` up to `depth` by those that `order` picks among them. */
  shuffle(base: int, depth: int, order: Uint8Array): void {
    if (order[0] === 0) {
      this.duplicate(base, depth);
      return;
    }
    for (let entry = base; entry < depth; entry++) {
      this.emitter.loadTemporary(entry - base, this.sources[entry], this.values[entry]);
    }
    for (let i = 0; i < order.length; i++) this.emitter.storeTemporary(this.layout.stackSlot(base + i), order[i]);
    this.drop(base, depth);
  }

  /** A copy is always popped before its original, so it can share the original's place. */
  private duplicate(base: int, depth: int): void {
    if (this.registerEntry >= base) this.freeRegister();
    for (let entry = base; entry < depth; entry++) {
      this.set(entry + depth - base, this.sources[entry], this.values[entry]);
    }
  }
}
