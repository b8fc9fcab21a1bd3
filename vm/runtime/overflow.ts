// In a checked image the translator calls these for int arithmetic that does not say that it may wrap.
// Node would carry on with a number that is no int, so an overflow is a place where the two disagree.

import { unlikely } from '../system/machine';
import { addressToInt, word } from '../system/numbers';
import type { Address, int } from '../system/types';
import { fatal } from './log';

/** @inline */
export function addExactly(left: int, right: int): int {
  return narrow(word(left) + right);
}

/** @inline */
export function subtractExactly(left: int, right: int): int {
  return narrow(word(left) - right);
}

/** @inline */
export function multiplyExactly(left: int, right: int): int {
  return narrow(word(left) * right);
}

/** @inline */
function narrow(exact: Address): int {
  const result = addressToInt(exact);
  if (unlikely(word(result) !== exact)) overflow();
  return result;
}

/** @neverInline */
function overflow(): never {
  fatal("an int overflowed in the VM's code: write '| 0' or Math.imul if it may wrap");
}
