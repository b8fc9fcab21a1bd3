// Finds a call in a table of ints whose rows start with a return offset, in ascending order.

import { addressToInt } from '../system/numbers';
import { HOSTED, type Address, type int } from '../system/types';

const HINT_COUNT: int = 1024;

/** The row last found for an address with these low bits. A hint is checked before use, so threads may race. */
const hints: Int32Array = new Int32Array(HINT_COUNT);

/** Where the first row at or after `pc` starts, or else the last. The offsets count from `start`. */
export function rowNear(table: Int32Array, rowSize: int, rowCount: int, start: Address, pc: Address): int {
  const offset = addressToInt(pc - start);
  if (HOSTED) return search(table, rowSize, rowCount, offset) * rowSize;
  const slot = addressToInt(pc) & (HINT_COUNT - 1);
  let row = hints[slot];
  if (row >= rowCount || table[row * rowSize] !== offset) {
    row = search(table, rowSize, rowCount, offset);
    hints[slot] = row;
  }
  return row * rowSize;
}

function search(table: Int32Array, rowSize: int, rowCount: int, offset: int): int {
  let low = 0;
  let high = rowCount - 1;
  while (low < high) {
    const middle = (low + high) >> 1;
    if (table[middle * rowSize] < offset) low = middle + 1;
    else high = middle;
  }
  return low;
}
