// The calls in a piece of baseline code: the places where the collector, the unwinder or a stack walk can find it.
//
// A row of the table is a return offset, a header, and then the reference bits of the variables and the stack.

import { unlikely } from '../../vm/system/machine';
import type { int } from '../../vm/system/types';
import type { Emitter } from './emitter';
import { isColdPlace } from './fixups';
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

/** None if `count` is negative, and all if it is too large. @inline */
function lowBits(count: int): int {
  return unlikely(count >= BITS_PER_WORD) ? -1 : ~(-1 << Math.max(count, 0));
}

/** @inline @unchecked */
function copyRows(rows: IntList, table: Int32Array, start: int): void {
  const { elements, length } = rows;
  for (let i = 0; i < length; i++) table[start + i] = elements[i];
}

export class SafepointTableBuilder {
  // Each is in order of offset.
  private readonly hot: IntList = new IntList();
  private readonly cold: IntList = new IntList();

  clear(): void {
    this.hot.clear();
    this.cold.clear();
  }

  /** The stack entries from `keptDepth` up have been handed to the callee, which looks after them. @inline @unchecked */
  add(returnPlace: int, header: int, state: FrameState, stack: OperandStack, keptDepth: int): void {
    const rows = isColdPlace(returnPlace) ? this.cold : this.hot;
    const { references } = state;
    const { displaced } = stack;
    const row = rows.extend(FIRST_REFERENCES_COLUMN + references.length);
    const table = rows.elements;
    table[row] = returnPlace;
    table[row + HEADER_COLUMN] = header;
    let word = 0;
    do {
      const kept = lowBits(state.localCount + keptDepth - word * BITS_PER_WORD);
      table[row + FIRST_REFERENCES_COLUMN + word] = references[word] & ~displaced[word] & kept;
    } while (unlikely(++word < references.length));
  }

  finish(emitter: Emitter, rowSize: int): Int32Array {
    const table = new Int32Array(this.hot.length + this.cold.length);
    copyRows(this.hot, table, 0);
    copyRows(this.cold, table, this.hot.length);
    for (let row = 0; row < table.length; row += rowSize) table[row] = emitter.offsetOf(table[row]);
    return table;
  }
}
