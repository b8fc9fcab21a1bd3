// The cell sizes of a heap that does not move objects. Small sizes have a class each, and larger ones four to each
// doubling, so that at most a fifth of a cell is wasted.

import { KILOBYTE } from '../../vm/os/virtual-memory';
import { addressToInt, leadingZeros } from '../../vm/system/numbers';
import type { Address, int } from '../../vm/system/types';

const WORD_SHIFT: int = 3;
const EXACT_SHIFT: int = 8;
const STEP_SHIFT: int = 2;

export const LARGEST_EXACT_SIZE: int = 1 << EXACT_SHIFT;
export const LARGEST_CLASS_SIZE: int = 32 * KILOBYTE;
const LAST_EXACT_CLASS: int = LARGEST_EXACT_SIZE >> WORD_SHIFT;
/** No size has class 0. */
export const SIZE_CLASS_COUNT: int = 61;

/** For a size up to `LARGEST_EXACT_SIZE`. @inline */
export function exactSizeClass(size: Address): int {
  return addressToInt(size) >> WORD_SHIFT;
}

export function sizeClassOf(size: Address): int {
  if (size <= LARGEST_EXACT_SIZE) return exactSizeClass(size);
  const last = addressToInt(size) - 1;
  const power = 31 - leadingZeros(last);
  const step = (last >> (power - STEP_SHIFT)) & ((1 << STEP_SHIFT) - 1);
  return LAST_EXACT_CLASS + 1 + ((power - EXACT_SHIFT) << STEP_SHIFT) + step;
}

export function cellSizeOf(sizeClass: int): int {
  if (sizeClass <= LAST_EXACT_CLASS) return sizeClass << WORD_SHIFT;
  const steps = sizeClass - LAST_EXACT_CLASS - 1;
  const base = 1 << (EXACT_SHIFT + (steps >> STEP_SHIFT));
  return base + (base >> STEP_SHIFT) * ((steps & ((1 << STEP_SHIFT) - 1)) + 1);
}
