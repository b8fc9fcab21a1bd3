// What optimised code calls for the two bytecodes that are too long to compile in line.

import type { Hub } from '../classes/hub';
import { absoluteDouble } from '../system/numbers';
import type { int, Reference } from '../system/types';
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

/** `drem`, by long division in base two. Each subtraction is of numbers within a factor of two, and so is exact. */
export function floatingRemainder(dividend: number, divisor: number): number {
  const modulus = absoluteDouble(divisor);
  let rest = absoluteDouble(dividend);
  if (!(rest < Infinity) || !(modulus > 0)) return NaN;
  if (rest < modulus) return dividend;
  let step = modulus;
  while (step * 2 <= rest) step *= 2;
  for (; step >= modulus; step /= 2) if (rest >= step) rest -= step;
  return dividend < 0 ? -rest : rest;
}
