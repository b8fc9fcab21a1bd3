// What `Math` and `Number` are natively, for each type of operand.

import { bitsToDouble, ceilingDouble, doubleToBits, doubleToInt, floorDouble, longToInt } from './numbers';
import type { int, long } from './types';

/** @inline */
export function minimumInt(left: int, right: int): int {
  return left < right ? left : right;
}

/** @inline */
export function maximumInt(left: int, right: int): int {
  return left > right ? left : right;
}

/** @inline */
export function minimumLong(left: long, right: long): long {
  return left < right ? left : right;
}

/** @inline */
export function maximumLong(left: long, right: long): long {
  return left > right ? left : right;
}

export function minimumDouble(left: number, right: number): number {
  if (left === right) return doubleToBits(left) < 0n ? left : right;
  return left < right || isNotANumber(left) ? left : right;
}

export function maximumDouble(left: number, right: number): number {
  if (left === right) return doubleToBits(left) < 0n ? right : left;
  return left > right || isNotANumber(left) ? left : right;
}

/** @inline */
export function absoluteInt(value: int): int {
  return value < 0 ? -value : value;
}

/** @inline */
export function absoluteLong(value: long): long {
  return value < 0n ? -value : value;
}

/** @inline */
export function signInt(value: int): int {
  return (value >> 31) | (-value >>> 31);
}

export function signDouble(value: number): number {
  return value > 0 ? 1 : value < 0 ? -1 : value;
}

/** @inline */
export function floorDivideInt(dividend: int, divisor: int): int {
  const quotient = (dividend / divisor) | 0;
  return (dividend ^ divisor) < 0 && quotient * divisor !== dividend ? quotient - 1 : quotient;
}

/** @inline */
export function ceilingDivideInt(dividend: int, divisor: int): int {
  const quotient = (dividend / divisor) | 0;
  return (dividend ^ divisor) >= 0 && quotient * divisor !== dividend ? quotient + 1 : quotient;
}

/** @inline */
export function floorDivideLong(dividend: long, divisor: long): long {
  const quotient = dividend / divisor;
  return (dividend ^ divisor) < 0n && quotient * divisor !== dividend ? quotient - 1n : quotient;
}

/** @inline */
export function ceilingDivideLong(dividend: long, divisor: long): long {
  const quotient = dividend / divisor;
  return (dividend ^ divisor) >= 0n && quotient * divisor !== dividend ? quotient + 1n : quotient;
}

export function truncateDouble(value: number): number {
  return value < 0 ? ceilingDouble(value) : floorDouble(value);
}

/** Halves round up. */
export function roundDouble(value: number): number {
  const above = ceilingDouble(value);
  return above - 0.5 <= value ? above : above - 1;
}

/** @inline */
export function isNotANumber(value: number): boolean {
  return value !== value;
}

/** @inline */
export function isFiniteDouble(value: number): boolean {
  return value - value === 0;
}

export function isWholeDouble(value: number): boolean {
  return isFiniteDouble(value) && floorDouble(value) === value;
}

/** By repeated squaring, so exact for powers of two and for whole results below 2^53. */
export function power(base: number, exponent: number): number {
  if (!isWholeDouble(exponent)) throw new Error('fractional powers are not implemented natively');
  let result: number = 1;
  let square = base;
  for (let rest = doubleToInt(Math.abs(exponent)); rest > 0; rest >>= 1) {
    if ((rest & 1) !== 0) result *= square;
    square *= square;
  }
  return exponent < 0 ? 1 / result : result;
}

const FRACTION_BITS: int = 52;
const EXPONENT_BIAS: int = 1023;

/** Exact for powers of two; otherwise the last digits may differ from Node's. */
export function logarithmBase2(value: number): number {
  if (!(value > 0 && isFiniteDouble(value))) return value === 0 ? -Infinity : value < 0 ? NaN : value;
  const bits = doubleToBits(value);
  const exponent = longToInt(bits >> BigInt(FRACTION_BITS)) - EXPONENT_BIAS;
  let fraction = bitsToDouble(bits - (BigInt(exponent) << BigInt(FRACTION_BITS)));
  let result: number = exponent;
  for (let weight = 0.5; weight > Number.EPSILON; weight /= 2) {
    fraction *= fraction;
    if (fraction < 2) continue;
    fraction /= 2;
    result += weight;
  }
  return result;
}
