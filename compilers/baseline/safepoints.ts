// The calls in a piece of baseline code: the places where the collector, the unwinder or a stack walk can find it.
//
// A row of the table is a return offset, a header, and then the reference bits of the variables and the stack.

import { copyArray } from '../../vm/system/arrays';
import type { int } from '../../vm/system/types';
import { isColdPlace, type Emitter } from './emitter';
import { BITS_PER_WORD, type FrameState } from './frame-state';
import { IntList } from './int-list';
import type { OperandStack } from './operand-stack';

/** How many slots a stencil may spill to: a reference map has a bit for each. */
export const MOST_SPILL_SLOTS: int = 10;

export const HEADER_COLUMN: int = 1;
export const FIRST_REFERENCES_COLUMN: int = 2;

// A header has a bit for each spill slot that holds a reference, then these two, and then the bci.
export const SPILL_BITS: int = (1 << MOST_SPILL_SLOTS) - 1;
/** The lock slot has been written. */
export const HAS_LOCK_OBJECT: int = 1 << MOST_SPILL_SLOTS;
/** The method is being entered or left, so it has no handlers and does not hold its lock. */
export const OUTSIDE_BODY: int = HAS_LOCK_OBJECT << 1;
export const BCI_SHIFT: int = MOST_SPILL_SLOTS + 2;

export class SafepointTableBuilder {
  // Each is in order of offset.
  private readonly hot: IntList = new IntList();
  private readonly cold: IntList = new IntList();

  clear(): void {
    this.hot.clear();
    this.cold.clear();
  }

  /** The stack entries from `keptDepth` up have been handed to the callee, which looks after them. @unchecked */
  add(returnPlace: int, header: int, state: FrameState, stack: OperandStack, keptDepth: int): void {
    const rows = isColdPlace(returnPlace) ? this.cold : this.hot;
    rows.addPair(returnPlace, header);
    for (let word = 0; word < state.references.length; word++) {
      const keptBits = Math.max(state.localCount + keptDepth - word * BITS_PER_WORD, 0);
      const kept = keptBits < BITS_PER_WORD ? ~(-1 << keptBits) : -1;
      rows.add(state.references[word] & ~stack.displaced[word] & kept);
    }
  }

  finish(emitter: Emitter, rowSize: int): Int32Array {
    const table = this.hot.toArray(this.cold.length);
    copyArray(this.cold.elements, 0, table, this.hot.length, this.cold.length);
    for (let row = 0; row < table.length; row += rowSize) table[row] = emitter.offsetOf(table[row]);
    return table;
  }
}
