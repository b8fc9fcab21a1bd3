// The bytecodes that compute with ints and longs. A template's parameters are the operands, deepest first.

import { unlikely } from '../../../vm/system/machine';
import {
  addLong,
  compareLong,
  divideInt,
  divideLong,
  multiplyLong,
  negateLong,
  remainderInt,
  remainderLong,
  shiftLongLeft,
  shiftLongRight,
  shiftLongRightUnsigned,
  subtractLong,
} from '../../../vm/system/numbers';
import type { int, long } from '../../../vm/system/types';
import { throwDivisionByZero } from '../../interface/runtime';

/** @template iadd */
export function addInts(left: int, right: int): int {
  return (left + right) | 0;
}

/** @template isub */
export function subtractInts(left: int, right: int): int {
  return (left - right) | 0;
}

/** @template imul */
export function multiplyInts(left: int, right: int): int {
  return Math.imul(left, right);
}

/** @template idiv */
export function divideInts(left: int, right: int): int {
  if (unlikely(right === 0)) throwDivisionByZero();
  return divideInt(left, right);
}

/** @template irem */
export function remainderOfInts(left: int, right: int): int {
  if (unlikely(right === 0)) throwDivisionByZero();
  return remainderInt(left, right);
}

/** @template ineg */
export function negateInt(value: int): int {
  return (0 - value) | 0;
}

/** @template ishl */
export function shiftIntLeft(value: int, count: int): int {
  return value << count;
}

/** @template ishr */
export function shiftIntRight(value: int, count: int): int {
  return value >> count;
}

/** @template iushr */
export function shiftIntRightUnsigned(value: int, count: int): int {
  return (value >>> count) | 0;
}

/** @template iand */
export function andInts(left: int, right: int): int {
  return left & right;
}

/** @template ior */
export function orInts(left: int, right: int): int {
  return left | right;
}

/** @template ixor */
export function xorInts(left: int, right: int): int {
  return left ^ right;
}

/** @template ladd */
export function addLongs(left: long, right: long): long {
  return addLong(left, right);
}

/** @template lsub */
export function subtractLongs(left: long, right: long): long {
  return subtractLong(left, right);
}

/** @template lmul */
export function multiplyLongs(left: long, right: long): long {
  return multiplyLong(left, right);
}

/** @template ldiv */
export function divideLongs(left: long, right: long): long {
  if (unlikely(right === 0n)) throwDivisionByZero();
  return divideLong(left, right);
}

/** @template lrem */
export function remainderOfLongs(left: long, right: long): long {
  if (unlikely(right === 0n)) throwDivisionByZero();
  return remainderLong(left, right);
}

/** @template lneg */
export function negateLongValue(value: long): long {
  return negateLong(value);
}

/** @template lshl */
export function shiftLeftOfLong(value: long, count: int): long {
  return shiftLongLeft(value, count);
}

/** @template lshr */
export function shiftRightOfLong(value: long, count: int): long {
  return shiftLongRight(value, count);
}

/** @template lushr */
export function shiftRightUnsignedOfLong(value: long, count: int): long {
  return shiftLongRightUnsigned(value, count);
}

/** @template land */
export function andLongs(left: long, right: long): long {
  return left & right;
}

/** @template lor */
export function orLongs(left: long, right: long): long {
  return left | right;
}

/** @template lxor */
export function xorLongs(left: long, right: long): long {
  return left ^ right;
}

/** @template lcmp */
export function compareLongs(left: long, right: long): int {
  return compareLong(left, right);
}
