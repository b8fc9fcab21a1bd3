// The bytecodes that compute with floats and doubles.

import {
  addFloat,
  compareDoubleGreater,
  compareDoubleLess,
  compareFloatGreater,
  compareFloatLess,
  divideFloat,
  multiplyFloat,
  negateFloat,
  remainderDouble,
  remainderFloat,
  subtractFloat,
} from '../../../vm/system/numbers';
import type { float, int } from '../../../vm/system/types';

/** @template fadd */
export function addFloats(left: float, right: float): float {
  return addFloat(left, right);
}

/** @template fsub */
export function subtractFloats(left: float, right: float): float {
  return subtractFloat(left, right);
}

/** @template fmul */
export function multiplyFloats(left: float, right: float): float {
  return multiplyFloat(left, right);
}

/** @template fdiv */
export function divideFloats(left: float, right: float): float {
  return divideFloat(left, right);
}

/** @template frem */
export function remainderOfFloats(left: float, right: float): float {
  return remainderFloat(left, right);
}

/** @template fneg */
export function negateFloatValue(value: float): float {
  return negateFloat(value);
}

/** @template fcmpl */
export function compareFloatsLess(left: float, right: float): int {
  return compareFloatLess(left, right);
}

/** @template fcmpg */
export function compareFloatsGreater(left: float, right: float): int {
  return compareFloatGreater(left, right);
}

/** @template dadd */
export function addDoubles(left: number, right: number): number {
  return left + right;
}

/** @template dsub */
export function subtractDoubles(left: number, right: number): number {
  return left - right;
}

/** @template dmul */
export function multiplyDoubles(left: number, right: number): number {
  return left * right;
}

/** @template ddiv */
export function divideDoubles(left: number, right: number): number {
  return left / right;
}

/** @template drem */
export function remainderOfDoubles(left: number, right: number): number {
  return remainderDouble(left, right);
}

/** @template dneg */
export function negateDouble(value: number): number {
  return -value;
}

/** @template dcmpl */
export function compareDoublesLess(left: number, right: number): int {
  return compareDoubleLess(left, right);
}

/** @template dcmpg */
export function compareDoublesGreater(left: number, right: number): int {
  return compareDoubleGreater(left, right);
}
