// BigInteger's long multiplications. The JDK keeps a magnitude as ints, the highest first. These functions copy it into
// *limbs*, which are unsigned longs with the lowest first, and so need a quarter as many multiplications.

import { addMultiple } from '../../runtime/stubs';
import { elementAddress } from '../../runtime/operations';
import { Kind } from '../../system/kind';
import { loadInt, loadLong, storeInt, storeLong, WORD_SIZE } from '../../system/memory';
import { addLong, intToLong, longToInt, MIN_LONG, multiplyHigh, multiplyLong } from '../../system/numbers';
import { rotateLongRight, shiftLongLeft, shiftLongRight, shiftLongRightUnsigned, word } from '../../system/numbers';
import type { Address, int, long } from '../../system/types';
import { rangeOf, sizeOf } from './ranges';

const INT_BITS: int = 32;
const INT_MASK: long = 0xffffffffn;
const TOP_BIT: int = 63;
/** With no more products of ints than this, making limbs costs more than it saves. */
const MOST_DIRECT_PRODUCTS: int = 36;

/** @inline */
function limbsFor(ints: int): int {
  return (ints + 1) >> 1;
}

/** @inline */
function limbAt(limbs: Address, index: int): Address {
  return limbs + sizeOf(Kind.Long, index);
}

/** Zeroed. Nothing may allocate while they are in use. @inline */
function newLimbs(count: int): Address {
  return elementAddress(new BigInt64Array(count), Kind.Long, 0);
}

/** Returns the address after the limbs. */
function readMagnitude(magnitude: Int32Array, length: int, limbs: Address): Address {
  const start = rangeOf(magnitude, Kind.Int, 0, length);
  let limb = limbs;
  for (let place = start + sizeOf(Kind.Int, length) - WORD_SIZE; place >= start; place -= WORD_SIZE) {
    storeLong(limb, rotateLongRight(loadLong(place), INT_BITS));
    limb += WORD_SIZE;
  }
  if ((length & 1) !== 0) storeInt(limb, loadInt(start));
  return limbAt(limbs, limbsFor(length));
}

function writeMagnitude(magnitude: Int32Array, length: int, limbs: Address): Int32Array {
  const start = rangeOf(magnitude, Kind.Int, 0, length);
  let limb = limbs;
  for (let place = start + sizeOf(Kind.Int, length) - WORD_SIZE; place >= start; place -= WORD_SIZE) {
    storeLong(place, rotateLongRight(loadLong(limb), INT_BITS));
    limb += WORD_SIZE;
  }
  if ((length & 1) !== 0) storeInt(start, loadInt(limb));
  return magnitude;
}

/** @inline */
function isBelow(left: long, right: long): boolean {
  return (left ^ MIN_LONG) < (right ^ MIN_LONG);
}

/** Adds a limb and a carry to the limb at `place`, and returns the next carry. @inline */
function addTo(place: Address, addend: long, carry: long): long {
  const old = loadLong(place);
  const sum = addLong(addLong(old, addend), carry);
  storeLong(place, sum);
  return shiftLongRightUnsigned((old & addend) | ((old | addend) & ~sum), TOP_BIT);
}

/** The product starts as zero. */
function multiplyLimbs(product: Address, left: Address, leftCount: int, right: Address, rightCount: int): void {
  for (let row = 0; row < rightCount; row++) {
    const carry = addMultiple(limbAt(product, row), left, leftCount, loadLong(limbAt(right, row)));
    storeLong(limbAt(product, row + leftCount), carry);
  }
}

/** Finds each product of two different limbs once, doubles their sum, and adds the squares. */
function squareLimbs(product: Address, limbs: Address, count: int): void {
  for (let row = 0; row < count - 1; row++) {
    const limb = limbAt(limbs, row);
    const carry = addMultiple(limbAt(product, 2 * row + 1), limb + WORD_SIZE, count - row - 1, loadLong(limb));
    storeLong(limbAt(product, row + count), carry);
  }
  let shiftedOut = 0n;
  let carry = 0n;
  for (let index = 0; index < count; index++) {
    const limb = loadLong(limbAt(limbs, index));
    const place = limbAt(product, 2 * index);
    shiftedOut = doubleAt(place + WORD_SIZE, doubleAt(place, shiftedOut));
    const high = addLong(multiplyHigh(limb, limb), shiftLongLeft(limb & shiftLongRight(limb, TOP_BIT), 1));
    carry = addTo(place + WORD_SIZE, high, addTo(place, multiplyLong(limb, limb), carry));
  }
}

/** Returns the bit that is shifted out. @inline */
function doubleAt(place: Address, shiftedIn: long): long {
  const limb = loadLong(place);
  storeLong(place, shiftLongLeft(limb, 1) | shiftedIn);
  return shiftLongRightUnsigned(limb, TOP_BIT);
}

function multiplyInts(
  left: Int32Array,
  leftLength: int,
  right: Int32Array,
  rightLength: int,
  product: Int32Array,
): void {
  for (let row = leftLength - 1; row >= 0; row--) {
    const factor = intToLong(left[row]) & INT_MASK;
    let carry = 0n;
    for (let column = rightLength - 1; column >= 0; column--) {
      const earlier = row === leftLength - 1 ? 0n : intToLong(product[row + column + 1]) & INT_MASK;
      const sum = addLong(addLong(multiplyLong(factor, intToLong(right[column]) & INT_MASK), earlier), carry);
      product[row + column + 1] = longToInt(sum);
      carry = shiftLongRightUnsigned(sum, INT_BITS);
    }
    product[row] = longToInt(carry);
  }
}

/** @substitute java/math/BigInteger.implMultiplyToLen */
export function multiply(
  left: Int32Array,
  leftLength: int,
  right: Int32Array,
  rightLength: int,
  room: Int32Array | null,
): Int32Array {
  if (leftLength < rightLength) return multiply(right, rightLength, left, leftLength, room);
  const length = leftLength + rightLength;
  const result = room !== null && room.length >= length ? room : new Int32Array(length);
  if (word(leftLength) * rightLength <= MOST_DIRECT_PRODUCTS) {
    multiplyInts(right, rightLength, left, leftLength, result);
    return result;
  }
  const leftLimbs = newLimbs(2 * (limbsFor(leftLength) + limbsFor(rightLength)));
  const rightLimbs = readMagnitude(left, leftLength, leftLimbs);
  const product = readMagnitude(right, rightLength, rightLimbs);
  multiplyLimbs(product, leftLimbs, limbsFor(leftLength), rightLimbs, limbsFor(rightLength));
  return writeMagnitude(result, length, product);
}

/** @substitute java/math/BigInteger.implSquareToLen */
export function square(magnitude: Int32Array, length: int, result: Int32Array, resultLength: int): Int32Array {
  const limbs = newLimbs(3 * limbsFor(length));
  const product = readMagnitude(magnitude, length, limbs);
  squareLimbs(product, limbs, limbsFor(length));
  return writeMagnitude(result, 2 * length, product);
}

/**
 * Montgomery's reduction: adds the multiple of the modulus that clears the product's lower half, and returns the upper
 * half. `inverse` times the modulus is -1 in the lowest limb.
 */
function reduce(product: Address, modulus: Address, count: int, inverse: long): Address {
  let overflow = 0n;
  for (let row = 0; row < count; row++) {
    const place = limbAt(product, row);
    const carry = addMultiple(place, modulus, count, multiplyLong(loadLong(place), inverse));
    overflow = addTo(limbAt(place, count), carry, overflow);
  }
  const result = limbAt(product, count);
  if (overflow !== 0n || !isLess(result, modulus, count)) subtract(result, modulus, count);
  return result;
}

function isLess(left: Address, right: Address, count: int): boolean {
  let index = count - 1;
  while (index > 0 && loadLong(limbAt(left, index)) === loadLong(limbAt(right, index))) index--;
  return isBelow(loadLong(limbAt(left, index)), loadLong(limbAt(right, index)));
}

/** By adding the complement and one. */
function subtract(target: Address, source: Address, count: int): void {
  let carry = 1n;
  for (let index = 0; index < count; index++)
    carry = addTo(limbAt(target, index), ~loadLong(limbAt(source, index)), carry);
}

/**
 * The length is even, and the factors are less than the modulus.
 * @substitute java/math/BigInteger.implMontgomeryMultiply
 */
export function multiplyModulo(
  left: Int32Array,
  right: Int32Array,
  modulus: Int32Array,
  length: int,
  inverse: long,
  result: Int32Array,
): Int32Array {
  const count = limbsFor(length);
  const modulusLimbs = newLimbs(5 * count);
  const leftLimbs = readMagnitude(modulus, length, modulusLimbs);
  const rightLimbs = readMagnitude(left, length, leftLimbs);
  const product = readMagnitude(right, length, rightLimbs);
  multiplyLimbs(product, leftLimbs, count, rightLimbs, count);
  return writeMagnitude(result, length, reduce(product, modulusLimbs, count, inverse));
}

/** @substitute java/math/BigInteger.implMontgomerySquare */
export function squareModulo(
  magnitude: Int32Array,
  modulus: Int32Array,
  length: int,
  inverse: long,
  result: Int32Array,
): Int32Array {
  const count = limbsFor(length);
  const modulusLimbs = newLimbs(4 * count);
  const limbs = readMagnitude(modulus, length, modulusLimbs);
  const product = readMagnitude(magnitude, length, limbs);
  squareLimbs(product, limbs, count);
  return writeMagnitude(result, length, reduce(product, modulusLimbs, count, inverse));
}
