// What optimised code calls for the two bytecodes that are too long to compile in line.

import type { Hub } from '../classes/hub';
import { absoluteDouble, bitsToDouble, doubleToBits, intToLong, longToDouble, longToInt } from '../system/numbers';
import { remainderLong, shiftLongLeft, shiftLongRight } from '../system/numbers';
import type { int, long, Reference } from '../system/types';
import { throwNegativeArraySize } from './exceptions';
import { newArray, writeReferenceElement } from './operations';

/** `multianewarray`. `hub` is the outermost array's. */
export function newMultiArray(hub: Hub, lengths: Int32Array): Reference {
  for (const length of lengths) if (length < 0) throwNegativeArraySize(length);
  return newNestedArrays(hub, lengths, 0);
}

function newNestedArrays(hub: Hub, lengths: Int32Array, depth: int): Reference {
  const length = lengths[depth];
  const array = newArray(hub, length);
  if (depth + 1 === lengths.length) return array;
  for (let i = 0; i < length; i++) {
    const element = newNestedArrays(hub.elementHub as Hub, lengths, depth + 1);
    writeReferenceElement(array, i, element);
  }
  return array;
}

const FRACTION_BITS: int = 52;
const EPSILON: number = Number.EPSILON;
/** How far a remainder can be shifted and still fit a long. */
const SPARE_BITS: int = 10;

/** Of a positive double. A subnormal one has the same exponent as the least normal one. */
function exponentOf(bits: long): int {
  return Math.max(longToInt(shiftLongRight(bits, FRACTION_BITS)), 1);
}

function significandOf(bits: long): long {
  return bits - shiftLongLeft(intToLong(exponentOf(bits) - 1), FRACTION_BITS);
}

/** `drem`, by long division of the significands. */
export function floatingRemainder(dividend: number, divisor: number): number {
  if (!(absoluteDouble(dividend) < Infinity) || !(absoluteDouble(divisor) > 0)) return NaN;
  const dividendBits = doubleToBits(absoluteDouble(dividend));
  const divisorBits = doubleToBits(absoluteDouble(divisor));
  if (dividendBits < divisorBits) return dividend;
  const exponent = exponentOf(divisorBits);
  const modulus = significandOf(divisorBits);
  let rest = significandOf(dividendBits);
  let places = exponentOf(dividendBits) - exponent;
  do {
    rest = remainderLong(shiftLongLeft(rest, Math.min(places, SPARE_BITS)), modulus);
    places -= SPARE_BITS;
  } while (places > 0);
  const magnitude = longToDouble(rest) * EPSILON * bitsToDouble(shiftLongLeft(intToLong(exponent), FRACTION_BITS));
  return dividend < 0 ? -magnitude : magnitude;
}
