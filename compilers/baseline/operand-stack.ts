// Where the entries of the operand stack really are. Each has a slot in the frame, but is only written there when it
// must be: loading a variable or a constant emits nothing, and the latest result stays in its register. So
// `iload_0; iconst_1; iadd; istore_1` is two moves in, the stencil, and one move out.
//
// At a jump target every entry is in its own slot. What is noted for the entries above the top of the stack is stale.

import type { Kind } from '../../vm/system/kind';
import type { int } from '../../vm/system/types';
import type { Emitter } from './emitter';
import type { FrameLayout } from './frame-layout';
import { IntList } from './int-list';
import { Source } from './snippets';

export const NO_ENTRY: int = -1;

/** For the second half of a value, and for a `dup2` that is about to be rejected. */
const SPARE_ENTRIES: int = 2;

/** The storage of one method's stack after another's. */
export class OperandStackTables {
  readonly sources: IntList = new IntList();
  readonly values: IntList = new IntList();
  readonly displaced: IntList = new IntList();
}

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
    tables: OperandStackTables,
  ) {
    this.firstSlot = layout.stackSlot(0);
    this.firstBit = layout.localCount;
    this.sources = tables.sources.atLeast(layout.stackCapacity + SPARE_ENTRIES);
    this.values = tables.values.atLeast(layout.stackCapacity + SPARE_ENTRIES);
    this.displaced = tables.displaced.zeros(layout.bitWords + 1);
  }

  /** To anywhere but its own slot. The next entry may be the value's second half, which needs no code. @inline @unchecked */
  push(entry: int, source: Source, value: int): void {
    const { sources, values } = this;
    const bit = this.firstBit + entry;
    sources[entry] = source;
    values[entry] = value;
    sources[entry + 1] = Source.Slot;
    values[entry + 1] = this.firstSlot + entry + 1;
    this.displaced[bit >> 5] |= 1 << bit;
  }

  /** The result registers must be free. @inline */
  pushRegister(entry: int, source: Source): void {
    this.push(entry, source, 0);
    this.registerEntry = entry;
  }

  /** Forgets the entries from `first` up. @inline */
  drop(first: int): void {
    if (this.registerEntry >= first) this.registerEntry = NO_ENTRY;
  }

  /** Notes that the stack ends at `depth`, and that the entries from `first` up are in their own slots. */
  assumeFlushed(first: int, depth: int): void {
    this.drop(first);
    for (let entry = first; entry < depth; entry++) this.noteInOwnSlot(entry);
  }

  /** Writes the entries from `first` up to `end` to their own slots. @inline */
  flush(first: int, end: int): void {
    for (let entry = first; entry < end; entry++) this.flushEntry(entry);
  }

  /** @inline */
  freeRegister(): void {
    if (this.registerEntry !== NO_ENTRY) this.flushEntry(this.registerEntry);
  }

  /** @neverInline */
  private flushEntry(entry: int): void {
    this.storeTo(this.firstSlot + entry, entry);
    this.noteInOwnSlot(entry);
    if (this.registerEntry === entry) this.registerEntry = NO_ENTRY;
  }

  /** @inline */
  private noteInOwnSlot(entry: int): void {
    const bit = this.firstBit + entry;
    this.sources[entry] = Source.Slot;
    this.values[entry] = this.firstSlot + entry;
    this.displaced[bit >> 5] &= ~(1 << bit);
  }

  /** Before `count` variables from `local` on are overwritten, saves the entries below `depth` that stand for them. */
  flushCopiesOf(local: int, count: int, depth: int): void {
    const first = this.layout.localSlot(local);
    for (let entry = 0; entry < depth; entry++) {
      const slot = this.values[entry];
      if (this.sources[entry] === Source.Slot && slot >= first && slot < first + count) this.flushEntry(entry);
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
    this.assumeFlushed(base, base + order.length);
  }

  /** A copy is always popped before its original, so it can share the original's place. */
  private duplicate(base: int, depth: int): void {
    if (this.registerEntry >= base) this.freeRegister();
    for (let entry = base; entry < depth; entry++) {
      this.push(entry + depth - base, this.sources[entry], this.values[entry]);
    }
  }
}
