// JDK methods that are one instruction.

import {
  absoluteDouble,
  bitCount,
  bitCountLong,
  bitsToDouble,
  bitsToFloat,
  ceilingDouble,
  doubleToBits,
  floatToBits,
  floorDouble,
  leadingZeros,
  leadingZerosLong,
  multiplyHigh,
  reverseBytes,
  reverseBytesLong,
  squareRoot,
  trailingZeros,
  trailingZerosLong,
} from '../system/numbers';
import { addProduct, addProductOfFloats } from '../system/special-instructions';
import type { float, int, long } from '../system/types';

/**
 * @substitute java/lang/Float.floatToRawIntBits
 * @inline
 */
export function floatToRawIntBits(value: float): int {
  return floatToBits(value);
}

/**
 * @substitute java/lang/Float.intBitsToFloat
 * @inline
 */
export function intBitsToFloat(value: int): float {
  return bitsToFloat(value);
}

/**
 * @substitute java/lang/Double.doubleToRawLongBits
 * @inline
 */
export function doubleToRawLongBits(value: number): long {
  return doubleToBits(value);
}

/**
 * @substitute java/lang/Double.longBitsToDouble
 * @inline
 */
export function longBitsToDouble(value: long): number {
  return bitsToDouble(value);
}

/**
 * @substitute java/lang/StrictMath.sqrt
 * @substitute java/lang/Math.sqrt
 * @inline
 */
export function mathSqrt(value: number): number {
  return squareRoot(value);
}

/**
 * @substitute java/lang/Math.abs(D)D
 * @inline
 */
export function mathAbs(value: number): number {
  return absoluteDouble(value);
}

/**
 * @substitute java/lang/Math.floor
 * @inline
 */
export function mathFloor(value: number): number {
  return floorDouble(value);
}

/**
 * @substitute java/lang/Math.ceil
 * @inline
 */
export function mathCeil(value: number): number {
  return ceilingDouble(value);
}

/**
 * @substitute java/lang/Integer.numberOfLeadingZeros
 * @inline
 */
export function integerNumberOfLeadingZeros(value: int): int {
  return leadingZeros(value);
}

/**
 * @substitute java/lang/Integer.numberOfTrailingZeros
 * @inline
 */
export function integerNumberOfTrailingZeros(value: int): int {
  return trailingZeros(value);
}

/**
 * @substitute java/lang/Integer.bitCount
 * @inline
 */
export function integerBitCount(value: int): int {
  return bitCount(value);
}

/**
 * @substitute java/lang/Integer.reverseBytes
 * @inline
 */
export function integerReverseBytes(value: int): int {
  return reverseBytes(value);
}

/**
 * @substitute java/lang/Long.numberOfLeadingZeros
 * @inline
 */
export function longNumberOfLeadingZeros(value: long): int {
  return leadingZerosLong(value);
}

/**
 * @substitute java/lang/Long.numberOfTrailingZeros
 * @inline
 */
export function longNumberOfTrailingZeros(value: long): int {
  return trailingZerosLong(value);
}

/**
 * @substitute java/lang/Long.bitCount
 * @inline
 */
export function longBitCount(value: long): int {
  return bitCountLong(value);
}

/**
 * @substitute java/lang/Long.reverseBytes
 * @inline
 */
export function longReverseBytes(value: long): long {
  return reverseBytesLong(value);
}

/**
 * @substitute java/lang/Math.multiplyHigh
 * @inline
 */
export function mathMultiplyHigh(left: long, right: long): long {
  return multiplyHigh(left, right);
}

/**
 * @substitute java/lang/Math.fma(DDD)D
 * @requires Fma
 * @inline
 */
export function mathFma(left: number, right: number, addend: number): number {
  return addProduct(addend, left, right);
}

/**
 * @substitute java/lang/Math.fma(FFF)F
 * @requires Fma
 * @inline
 */
export function mathFmaOfFloats(left: float, right: float, addend: float): float {
  return addProductOfFloats(addend, left, right);
}
