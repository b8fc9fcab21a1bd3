// Comparing arrays and strings.

import { elementAddress } from '../../runtime/operations';
import { Kind } from '../../system/kind';
import { loadLong, WORD_SIZE } from '../../system/memory';
import { addressToInt, shiftAddressLeft, shiftAddressRight, shiftLongLeft } from '../../system/numbers';
import { trailingZeros, trailingZerosLong } from '../../system/numbers';
import { addressOf } from '../../system/object-memory';
import type { Address, int, long, Reference } from '../../system/types';
import { ALL_BYTES, and, equalBytes, loadVector, signBits, VECTOR_SIZE, type Vector } from '../../system/vectors';
import { elementAt, sizeOf, textRangeOf } from './ranges';

const BYTE_SHIFT: int = 3;
const STRIDE: int = 4 * VECTOR_SIZE;

/** @inline */
function agreementsAt(left: Address, right: Address, offset: Address): Vector {
  return equalBytes(loadVector(left + offset), loadVector(right + offset));
}

/** @inline */
function isSameStride(left: Address, right: Address): boolean {
  const earlier = and(agreementsAt(left, right, 0), agreementsAt(left, right, VECTOR_SIZE));
  const later = and(agreementsAt(left, right, 2 * VECTOR_SIZE), agreementsAt(left, right, 3 * VECTOR_SIZE));
  return signBits(and(earlier, later)) === ALL_BYTES;
}

/** A bit for each of 16 bytes that differs. @inline */
function differencesAt(left: Address, right: Address, offset: Address): int {
  return signBits(agreementsAt(left, right, offset)) ^ ALL_BYTES;
}

/** @inline */
function wordDifferenceAt(left: Address, right: Address, offset: Address): long {
  return loadLong(left + offset) ^ loadLong(right + offset);
}

/**
 * The differing bits of the word that ends where the ranges do. For short ranges that word starts before them, where
 * an array has at least its header.
 * @inline
 */
function lastWordDifference(left: Address, right: Address, size: Address): long {
  const surplus = Math.max(WORD_SIZE - addressToInt(size), 0);
  return wordDifferenceAt(left, right, size - WORD_SIZE) & shiftLongLeft(-1n, surplus << BYTE_SHIFT);
}

/** How many bytes agree before the first that does not. The last load may overlap the one before it. @inline */
function commonPrefix(left: Address, right: Address, size: Address): Address {
  if (size === 0) return 0;
  if (size < VECTOR_SIZE) {
    const first = size > WORD_SIZE ? wordDifferenceAt(left, right, 0) : 0n;
    if (first !== 0n) return trailingZerosLong(first) >> BYTE_SHIFT;
    return size - WORD_SIZE + (trailingZerosLong(lastWordDifference(left, right, size)) >> BYTE_SHIFT);
  }
  const last = size - VECTOR_SIZE;
  let offset: Address = 0;
  while (offset + STRIDE <= size && isSameStride(left + offset, right + offset)) offset += STRIDE;
  for (; offset < last; offset += VECTOR_SIZE) {
    const differences = differencesAt(left, right, offset);
    if (differences !== 0) return offset + trailingZeros(differences);
  }
  return last + trailingZeros(differencesAt(left, right, last) | (1 << VECTOR_SIZE));
}

/**
 * Strings of either coding come here.
 * @substitute java/lang/StringLatin1.equals
 * @inline
 */
export function textsAreEqual(left: Uint8Array, right: Uint8Array): boolean {
  return left.length === right.length && haveSameBytes(left, right);
}

/** @neverInline */
function haveSameBytes(leftBytes: Uint8Array, rightBytes: Uint8Array): boolean {
  const size: Address = leftBytes.length;
  const left = elementAddress(leftBytes, Kind.Byte, 0);
  const right = elementAddress(rightBytes, Kind.Byte, 0);
  if (size > 2 * VECTOR_SIZE) return commonPrefix(left, right, size) === size;
  if (size > VECTOR_SIZE) return (differencesAt(left, right, 0) | differencesAt(left, right, size - VECTOR_SIZE)) === 0;
  if (size <= WORD_SIZE) return size === 0 || lastWordDifference(left, right, size) === 0n;
  return (wordDifferenceAt(left, right, 0) | wordDifferenceAt(left, right, size - WORD_SIZE)) === 0n;
}

/** @inline */
function compareTexts(kind: Kind, leftText: Uint8Array, rightText: Uint8Array, leftLength: int, rightLength: int): int {
  const shared = Math.min(leftLength, rightLength);
  const left = textRangeOf(leftText, kind, 0, shared);
  const right = textRangeOf(rightText, kind, 0, shared);
  const index = addressToInt(commonPrefix(left, right, sizeOf(kind, shared))) >> (kind === Kind.Char ? 1 : 0);
  return index === shared ? leftLength - rightLength : elementAt(left, kind, index) - elementAt(right, kind, index);
}

/** @substitute java/lang/StringLatin1.compareTo([B[BII)I @neverInline */
export function compareLatin1(left: Uint8Array, right: Uint8Array, leftLength: int, rightLength: int): int {
  return compareTexts(Kind.Boolean, left, right, leftLength, rightLength);
}

/** @substitute java/lang/StringUTF16.compareValues @neverInline */
export function compareUtf16(left: Uint8Array, right: Uint8Array, leftLength: int, rightLength: int): int {
  return compareTexts(Kind.Char, left, right, leftLength, rightLength);
}

/**
 * The index of the first difference, or else the complement of how many elements are left for the caller to compare.
 * A buffer outside the heap has no header, so less than a word is left to the caller.
 * @substitute jdk/internal/util/ArraysSupport.vectorizedMismatch
 * @neverInline
 */
export function mismatch(
  left: Reference | null,
  leftOffset: Address,
  right: Reference | null,
  rightOffset: Address,
  length: int,
  elementShift: int,
): int {
  const size = shiftAddressLeft(length, elementShift);
  if (size < WORD_SIZE) return ~length;
  const same = commonPrefix(addressOf(left) + leftOffset, addressOf(right) + rightOffset, size);
  return same === size ? ~0 : addressToInt(shiftAddressRight(same, elementShift));
}
