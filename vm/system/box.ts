// Primitives as objects, for where a type is erased or may be null, and what can be done with a value of unknown type.

import { identityHash } from './arrays';
import { VmError } from './error';
import { List } from './list';
import { doubleToString, longToString } from './number-text';
import { doubleToBits, doubleToLong, intToLong, longToDouble, longToInt } from './numbers';
import { VmString } from './strings';
import { newFixedArray, type FixedArray, type int, type long, type Reference } from './types';

/** One class boxes every primitive, so that whoever unboxes need not agree with whoever boxed about its type. */
export class Box {
  constructor(
    readonly whole: long,
    readonly value: number,
  ) {}
}

const SMALLEST_CACHED: int = -128;
const CACHE_SIZE: int = 1152;

function makeSmallBoxes(): FixedArray<Box> {
  const boxes = newFixedArray<Box>(CACHE_SIZE);
  for (let index = 0; index < CACHE_SIZE; index++)
    boxes[index] = new Box(intToLong(index + SMALLEST_CACHED), index + SMALLEST_CACHED);
  return boxes;
}

const smallBoxes: FixedArray<Box> = makeSmallBoxes();
const TRUE: Box = new Box(1n, 1);
const FALSE: Box = new Box(0n, 0);

/** @unchecked */
export function boxInt(value: int): Box {
  const isSmall = value >= SMALLEST_CACHED && value < SMALLEST_CACHED + CACHE_SIZE;
  return isSmall ? smallBoxes[value - SMALLEST_CACHED] : new Box(intToLong(value), value);
}

export function boxLong(value: long): Box {
  return value === intToLong(longToInt(value)) ? boxInt(longToInt(value)) : new Box(value, longToDouble(value));
}

export function boxDouble(value: number): Box {
  return new Box(doubleToLong(value), value);
}

/** @inline */
export function boxBoolean(value: boolean): Box {
  return value ? TRUE : FALSE;
}

/** @inline */
export function unboxInt(box: Box): int {
  return longToInt(box.whole);
}

/** @inline */
export function unboxLong(box: Box): long {
  return box.whole;
}

/** @inline */
export function unboxDouble(box: Box): number {
  return box.value;
}

/** @inline */
export function unboxBoolean(box: Box): boolean {
  return box === TRUE;
}

/** `===`. */
export function sameValue(left: unknown, right: unknown): boolean {
  if (left instanceof Box) return right instanceof Box && left.whole === right.whole && left.value === right.value;
  if ((left as Reference) === (right as Reference)) return true;
  return left instanceof VmString && right instanceof VmString && left.hasSameChars(right);
}

/** `Object.is`. */
export function isSameValue(left: unknown, right: unknown): boolean {
  if (!(left instanceof Box && right instanceof Box)) return sameValue(left, right);
  if (Number.isNaN(left.value)) return Number.isNaN(right.value);
  return left.whole === right.whole && doubleToBits(left.value) === doubleToBits(right.value);
}

/** Equal values have equal hashes, and the hash of a boxed int is that int. */
export function hashOf(value: unknown): int {
  if (value instanceof VmString) return value.hash();
  if (!(value instanceof Box)) return value === null ? 0 : identityHash(value as Reference);
  const low = longToInt(value.whole);
  return low ^ longToInt((value.whole - intToLong(low)) >> 32n);
}

export function isTruthy(value: unknown): boolean {
  if (value instanceof Box) return value.value > 0 || value.value < 0;
  return value instanceof VmString ? value.length > 0 : value !== null;
}

function describeBox(box: Box): string {
  if (box === TRUE || box === FALSE) return box === TRUE ? 'true' : 'false';
  return longToDouble(box.whole) === box.value ? longToString(box.whole) : doubleToString(box.value);
}

/** `String(value)`, except that it cannot see the `toString` of the VM's other classes. */
export function describe(value: unknown): string {
  if (typeof value === 'string') return value;
  if (value instanceof Box) return describeBox(value);
  if (value instanceof List) return value.join();
  if (value instanceof VmError) return value.toString();
  return value === null ? 'null' : '[object Object]';
}
