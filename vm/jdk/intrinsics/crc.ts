// CRC-32 and CRC-32C. A checksum is the remainder of a polynomial over the bits, whose first bit has the highest power.
// So in an int, the top bit stands for 1 and a shift to the right multiplies by x.

import { Feature, hasFeatures } from '../../system/features';
import { Kind } from '../../system/kind';
import { loadByte, loadLong, WORD_SIZE } from '../../system/memory';
import { longToInt, shiftLongRight } from '../../system/numbers';
import { crc32cOfByte, crc32cOfLong, Halves, multiplyCarryless } from '../../system/special-instructions';
import type { Address, int, long } from '../../system/types';
import { loadVector, longAt, VECTOR_SIZE, vectorOfInt, xor, type Vector } from '../../system/vectors';
import { rangeOf, vectorAt } from './ranges';

const CRC32_POLYNOMIAL: int = 0xedb88320 | 0;
const CRC32C_POLYNOMIAL: int = 0x82f63b78 | 0;
const ONE: int = 1 << 31;
const BYTE_VALUES: int = 256;
/** Four vectors are folded side by side, to hide how long a multiplication takes. */
const STRIDE: int = 64;
/** A product of reversed bits, with a 32-bit factor in the low half of a long, comes out this many powers too high. */
const SURPLUS_POWERS: int = 33;

/** @hostedOnly */
function timesPowerOfX(remainder: int, power: int, polynomial: int): int {
  let result = remainder;
  for (let step = 0; step < power; step++) result = (result >>> 1) ^ (result & 1 ? polynomial : 0);
  return result;
}

/**
 * What to multiply the two halves of a vector by, to get something with the same remainder `distance` bytes later.
 * @hostedOnly
 */
function foldingFactors(polynomial: int, distance: int): Int32Array {
  const factor = (bytes: int): int => timesPowerOfX(ONE, 8 * bytes - SURPLUS_POWERS, polynomial);
  return Int32Array.of(factor(distance + WORD_SIZE), 0, factor(distance), 0);
}

/** For each count of bytes that follow it in a long, what each byte adds to a CRC-32. */
const CRC32_TABLE: Int32Array = Int32Array.from({ length: WORD_SIZE * BYTE_VALUES }, (_, index) =>
  timesPowerOfX(index % BYTE_VALUES, 8 * (1 + Math.floor(index / BYTE_VALUES)), CRC32_POLYNOMIAL),
);

abstract class Crc {
  constructor(
    readonly strideFactors: Int32Array,
    readonly vectorFactors: Int32Array,
  ) {}

  abstract addByte(remainder: int, bits: int): int;
  abstract addLong(remainder: int, bits: long): int;
}

class Crc32 extends Crc {
  /** @inline */
  override addByte(remainder: int, bits: int): int {
    return (remainder >>> 8) ^ shareOfByte(remainder ^ bits, 0);
  }

  /** @inline */
  override addLong(remainder: int, bits: long): int {
    return shareOfInt(remainder ^ longToInt(bits), 4) ^ shareOfInt(longToInt(shiftLongRight(bits, 32)), 0);
  }
}

/** @inline @unchecked */
function shareOfByte(bits: int, following: int): int {
  return CRC32_TABLE[following * BYTE_VALUES + (bits & 0xff)];
}

/** @inline */
function shareOfInt(bits: int, following: int): int {
  const earlier = shareOfByte(bits, following + 3) ^ shareOfByte(bits >> 8, following + 2);
  return earlier ^ (shareOfByte(bits >> 16, following + 1) ^ shareOfByte(bits >> 24, following));
}

class Crc32c extends Crc {
  /** @inline */
  override addByte(remainder: int, bits: int): int {
    return crc32cOfByte(remainder, bits);
  }

  /** @inline */
  override addLong(remainder: int, bits: long): int {
    return crc32cOfLong(remainder, bits);
  }
}

const crc32: Crc32 = new Crc32(foldingFactors(CRC32_POLYNOMIAL, STRIDE), foldingFactors(CRC32_POLYNOMIAL, VECTOR_SIZE));
const crc32c: Crc32c = new Crc32c(
  foldingFactors(CRC32C_POLYNOMIAL, STRIDE),
  foldingFactors(CRC32C_POLYNOMIAL, VECTOR_SIZE),
);

/** @inline */
function foldInto(later: Vector, earlier: Vector, factors: Vector): Vector {
  const low = multiplyCarryless(earlier, factors, Halves.LowLow);
  return xor(xor(low, later), multiplyCarryless(earlier, factors, Halves.HighHigh));
}

/**
 * Folds whole vectors, at least a stride of them, into one that has the same remainder.
 * @requires Clmul
 */
function addVectors(crc: Crc, remainder: int, start: Address, end: Address): int {
  const far = vectorAt(crc.strideFactors, Kind.Int, 0);
  let first = xor(loadVector(start), vectorOfInt(remainder));
  let second = loadVector(start + VECTOR_SIZE);
  let third = loadVector(start + 2 * VECTOR_SIZE);
  let fourth = loadVector(start + 3 * VECTOR_SIZE);
  let place = start + STRIDE;
  for (; place + STRIDE <= end; place += STRIDE) {
    first = foldInto(loadVector(place), first, far);
    second = foldInto(loadVector(place + VECTOR_SIZE), second, far);
    third = foldInto(loadVector(place + 2 * VECTOR_SIZE), third, far);
    fourth = foldInto(loadVector(place + 3 * VECTOR_SIZE), fourth, far);
  }
  const near = vectorAt(crc.vectorFactors, Kind.Int, 0);
  let all = foldInto(fourth, foldInto(third, foldInto(second, first, near), near), near);
  for (; place < end; place += VECTOR_SIZE) all = foldInto(loadVector(place), all, near);
  const high = longAt(all, 1);
  return crc.addLong(crc.addLong(0, longAt(all, 0)), high);
}

/** @inline */
function addBytes(crc: Crc, initial: int, start: Address, count: int): int {
  const end = start + count;
  let remainder = initial;
  let place = start;
  if (count >= STRIDE && hasFeatures(Feature.Clmul)) {
    place += count & -VECTOR_SIZE;
    remainder = addVectors(crc, remainder, start, place);
  }
  for (; place + WORD_SIZE <= end; place += WORD_SIZE) remainder = crc.addLong(remainder, loadLong(place));
  for (; place < end; place += 1) remainder = crc.addByte(remainder, loadByte(place));
  return remainder;
}

/**
 * The class CRC32 keeps the complement of the remainder, and CRC32C the remainder itself.
 * @substitute java/util/zip/CRC32.update(II)I
 * @inline
 */
export function crc32OfByte(checksum: int, bits: int): int {
  return ~crc32.addByte(~checksum, bits);
}

/** @substitute java/util/zip/CRC32.updateByteBuffer0 @neverInline */
export function crc32OfMemory(checksum: int, address: Address, from: int, count: int): int {
  return ~addBytes(crc32, ~checksum, address + from, count);
}

/** @substitute java/util/zip/CRC32.updateBytes0 @neverInline */
export function crc32OfArray(checksum: int, bytes: Uint8Array, from: int, count: int): int {
  return crc32OfMemory(checksum, rangeOf(bytes, Kind.Byte, from, count), 0, count);
}

/** @substitute java/util/zip/CRC32C.updateDirectByteBuffer @neverInline */
export function crc32cOfMemory(remainder: int, address: Address, from: int, limit: int): int {
  return addBytes(crc32c, remainder, address + from, limit - from);
}

/** @substitute java/util/zip/CRC32C.updateBytes @neverInline */
export function crc32cOfArray(remainder: int, bytes: Uint8Array, from: int, limit: int): int {
  return crc32cOfMemory(remainder, rangeOf(bytes, Kind.Byte, from, limit - from), 0, limit - from);
}
