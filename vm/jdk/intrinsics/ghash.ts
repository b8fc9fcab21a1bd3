// GHASH, the authentication of GCM. With its bytes reversed and its key multiplied by x, it is the POLYVAL of RFC 8452,
// whose products need no reversal of bits.

import { Kind } from '../../system/kind';
import { shiftLongLeft, shiftLongRight, shiftLongRightUnsigned } from '../../system/numbers';
import { Halves, multiplyCarryless } from '../../system/special-instructions';
import type { Address, int, long } from '../../system/types';
import { loadVector, longAt, reversingAll, shuffleBytes, swapLongs } from '../../system/vectors';
import { VECTOR_SIZE, vectorOfLong, vectorOfLongs, xor, type Vector } from '../../system/vectors';
import { rangeOf } from './ranges';

/** The terms x^127, x^126 and x^121 of the field's polynomial, as its upper long. */
const POLYNOMIAL: long = BigInt.asIntN(64, 0xc200000000000000n);
/** Four blocks are multiplied by powers of the key, and share one reduction. */
const STRIDE: int = 64;

/** @inline */
function timesX(high: long, low: long): Vector {
  const overflow = shiftLongRight(high, 63);
  const shiftedHigh = shiftLongLeft(high, 1) | shiftLongRightUnsigned(low, 63);
  return vectorOfLongs(shiftLongLeft(low, 1) ^ (overflow & 1n), shiftedHigh ^ (overflow & POLYNOMIAL));
}

/** @inline */
function lowProduct(left: Vector, right: Vector): Vector {
  return multiplyCarryless(left, right, Halves.LowLow);
}

/** @inline */
function middleProduct(left: Vector, right: Vector): Vector {
  return xor(multiplyCarryless(left, right, Halves.LowHigh), multiplyCarryless(left, right, Halves.HighLow));
}

/** @inline */
function highProduct(left: Vector, right: Vector): Vector {
  return multiplyCarryless(left, right, Halves.HighHigh);
}

/** Montgomery's way: adds the multiple of the polynomial that clears the lowest long, and drops that long. @inline */
function dropLong(value: Vector): Vector {
  return xor(swapLongs(value), lowProduct(value, vectorOfLong(POLYNOMIAL)));
}

/** @inline */
function reduce(low: Vector, middle: Vector, high: Vector): Vector {
  return xor(dropLong(xor(dropLong(low), middle)), high);
}

/** @inline */
function multiply(left: Vector, right: Vector): Vector {
  return reduce(lowProduct(left, right), middleProduct(left, right), highProduct(left, right));
}

/** @inline */
function blockAt(place: Address, index: int): Vector {
  return shuffleBytes(loadVector(place + index * VECTOR_SIZE), reversingAll());
}

/** @inline */
function sum(first: Vector, second: Vector, third: Vector, fourth: Vector): Vector {
  return xor(first, xor(second, xor(third, fourth)));
}

/** @inline */
function addStrides(initial: Vector, key: Vector, start: Address, end: Address): Vector {
  const square = multiply(key, key);
  const cube = multiply(square, key);
  const fourthPower = multiply(square, square);
  let hash = initial;
  for (let place = start; place < end; place += STRIDE) {
    const a = xor(hash, blockAt(place, 0));
    const b = blockAt(place, 1);
    const c = blockAt(place, 2);
    const d = blockAt(place, 3);
    hash = reduce(
      sum(lowProduct(a, fourthPower), lowProduct(b, cube), lowProduct(c, square), lowProduct(d, key)),
      sum(middleProduct(a, fourthPower), middleProduct(b, cube), middleProduct(c, square), middleProduct(d, key)),
      sum(highProduct(a, fourthPower), highProduct(b, cube), highProduct(c, square), highProduct(d, key)),
    );
  }
  return hash;
}

/**
 * The state and the subkey each start with their upper long.
 * @substitute com/sun/crypto/provider/GHASH.processBlocks
 * @requires Clmul
 */
export function addBlocks(bytes: Uint8Array, from: int, count: int, state: BigInt64Array, subkey: BigInt64Array): void {
  const size = Math.imul(count, VECTOR_SIZE);
  const start = rangeOf(bytes, Kind.Byte, from, size);
  const key = timesX(subkey[0], subkey[1]);
  let hash = vectorOfLongs(state[1], state[0]);
  let place = start + (size & -STRIDE);
  if (place > start) hash = addStrides(hash, key, start, place);
  for (; place < start + size; place += VECTOR_SIZE) hash = multiply(xor(hash, blockAt(place, 0)), key);
  state[0] = longAt(hash, 1);
  state[1] = longAt(hash, 0);
}
