// Numbers with more precision than a double, for the functions of Math. These need no fused multiply-add, so they give
// the same bits on every processor.

import { bitsToDouble, doubleToBits } from '../../system/numbers';
import type { long } from '../../system/types';

const LEADING_26_BITS: long = -0x8000000n;
/** Doubles of this size have no binary places, whatever is added or taken away. */
const ROUNDER: number = 1.5 * 2 ** 52;

/** The exact sum of two doubles. The optimiser keeps both in registers, so none of these is ever allocated. */
export class DoubleDouble {
  /** @inline */
  constructor(
    readonly high: number,
    readonly low: number,
  ) {}
}

/** `larger` is zero, or no smaller in magnitude than `smaller`. @inline */
export function exactSum(larger: number, smaller: number): DoubleDouble {
  const sum = larger + smaller;
  return new DoubleDouble(sum, larger - sum + smaller);
}

/** The product of two leading halves is exact. @inline */
export function leadingHalf(value: number): number {
  return bitsToDouble(doubleToBits(value) & LEADING_26_BITS);
}

/** For a value below 2^51. @inline */
export function nearestWhole(value: number): number {
  return value + ROUNDER - ROUNDER;
}
