// The bytecodes that convert between primitive types.

import {
  doubleToFloat,
  doubleToInt,
  doubleToLong,
  floatToDouble,
  floatToInt,
  floatToLong,
  intToByte,
  intToChar,
  intToDouble,
  intToFloat,
  intToLong,
  intToShort,
  longToDouble,
  longToFloat,
  longToInt,
} from '../../../vm/system/numbers';
import type { float, int, long } from '../../../vm/system/types';

/** @template i2l */
export function convertIntToLong(value: int): long {
  return intToLong(value);
}

/** @template i2f */
export function convertIntToFloat(value: int): float {
  return intToFloat(value);
}

/** @template i2d */
export function convertIntToDouble(value: int): number {
  return intToDouble(value);
}

/** @template l2i */
export function convertLongToInt(value: long): int {
  return longToInt(value);
}

/** @template l2f */
export function convertLongToFloat(value: long): float {
  return longToFloat(value);
}

/** @template l2d */
export function convertLongToDouble(value: long): number {
  return longToDouble(value);
}

/** @template f2i */
export function convertFloatToInt(value: float): int {
  return floatToInt(value);
}

/** @template f2l */
export function convertFloatToLong(value: float): long {
  return floatToLong(value);
}

/** @template f2d */
export function convertFloatToDouble(value: float): number {
  return floatToDouble(value);
}

/** @template d2i */
export function convertDoubleToInt(value: number): int {
  return doubleToInt(value);
}

/** @template d2l */
export function convertDoubleToLong(value: number): long {
  return doubleToLong(value);
}

/** @template d2f */
export function convertDoubleToFloat(value: number): float {
  return doubleToFloat(value);
}

/** @template i2b */
export function convertIntToByte(value: int): int {
  return intToByte(value);
}

/** @template i2c */
export function convertIntToChar(value: int): int {
  return intToChar(value);
}

/** @template i2s */
export function convertIntToShort(value: int): int {
  return intToShort(value);
}

/**
 * What `ireturn` does first in a method that returns a boolean.
 * @template NarrowToBoolean
 */
export function convertIntToBoolean(value: int): int {
  return value & 1;
}
