// Searching strings. The kind of a Latin-1 character is Boolean, which stands for an unsigned byte.

import { Kind } from '../../system/kind';
import { addressToInt, alignDown, trailingZeros } from '../../system/numbers';
import type { Address, int } from '../../system/types';
import { and, equalBytes, equalChars, loadVector, repeatByte, repeatChar, signBits } from '../../system/vectors';
import { VECTOR_SIZE, type Vector } from '../../system/vectors';
import { elementAt, sizeOf, textRangeOf } from './ranges';

const NOT_FOUND: int = -1;
const ONE_BIT_FOR_EACH_CHAR: int = 0x5555;

/** @inline */
function repeat(kind: Kind, character: int): Vector {
  return kind === Kind.Char ? repeatChar(character) : repeatByte(character);
}

/** @inline */
function matchesAt(kind: Kind, address: Address, wanted: Vector): Vector {
  return kind === Kind.Char ? equalChars(loadVector(address), wanted) : equalBytes(loadVector(address), wanted);
}

/** @inline */
function countIn(kind: Kind, size: int): int {
  return kind === Kind.Char ? size >> 1 : size;
}

/** Drops the bits of an aligned vector's bytes that lie before `start`. @inline */
function fromStart(bits: int, start: Address): int {
  return bits & (-1 << (addressToInt(start) & (VECTOR_SIZE - 1)));
}

/** An aligned vector never crosses into another page, so it may reach past either end of the text. @inline */
function findCharacter(kind: Kind, text: Uint8Array, character: int, from: int, limit: int): int {
  if (from >= limit) return NOT_FOUND;
  const start = textRangeOf(text, kind, from, limit - from);
  const end = start + sizeOf(kind, limit - from);
  const wanted = repeat(kind, character);
  let block = alignDown(start, VECTOR_SIZE);
  let found = fromStart(signBits(matchesAt(kind, block, wanted)), start);
  while (found === 0) {
    block += VECTOR_SIZE;
    if (block >= end) return NOT_FOUND;
    found = signBits(matchesAt(kind, block, wanted));
  }
  const place = block + trailingZeros(found);
  return place < end ? from + countIn(kind, addressToInt(place - start)) : NOT_FOUND;
}

/** @substitute java/lang/StringLatin1.indexOfChar @neverInline */
export function findInLatin1(text: Uint8Array, character: int, from: int, limit: int): int {
  return findCharacter(Kind.Boolean, text, character, from, limit);
}

/** @substitute java/lang/StringUTF16.indexOfCharUnsafe @neverInline */
export function findInUtf16(text: Uint8Array, character: int, from: int, limit: int): int {
  return character < 0 ? NOT_FOUND : findCharacter(Kind.Char, text, character, from, limit);
}

/** @substitute java/lang/StringCoding.hasNegatives @neverInline */
export function hasNegatives(bytes: Uint8Array, from: int, count: int): boolean {
  if (count <= 0) return false;
  const start = textRangeOf(bytes, Kind.Byte, from, count);
  const end = start + count;
  let block = alignDown(start, VECTOR_SIZE);
  let found = fromStart(signBits(loadVector(block)), start);
  while (found === 0) {
    block += VECTOR_SIZE;
    if (block >= end) return false;
    found = signBits(loadVector(block));
  }
  return block + trailingZeros(found) < end;
}

/** @inline */
function startsWith(kind: Kind, text: Address, patternKind: Kind, pattern: Address, length: int): boolean {
  for (let index = 0; index < length; index++) {
    if (elementAt(text, kind, index) !== elementAt(pattern, patternKind, index)) return false;
  }
  return true;
}

/**
 * Compares the whole pattern, which is not empty, only where both its first and its last character fit.
 * @inline
 */
function findText(
  kind: Kind,
  textBytes: Uint8Array,
  textLength: int,
  patternKind: Kind,
  patternBytes: Uint8Array,
  length: int,
  from: int,
): int {
  const text = textRangeOf(textBytes, kind, 0, textLength);
  const pattern = textRangeOf(patternBytes, patternKind, 0, length);
  const first = repeat(kind, elementAt(pattern, patternKind, 0));
  const last = repeat(kind, elementAt(pattern, patternKind, length - 1));
  const lanes = countIn(kind, VECTOR_SIZE);
  const limit = textLength - length + 1;
  let index = Math.max(from, 0);
  for (; index <= limit - lanes; index += lanes) {
    const place = text + sizeOf(kind, index);
    let found = signBits(and(matchesAt(kind, place, first), matchesAt(kind, place + sizeOf(kind, length - 1), last)));
    if (kind === Kind.Char) found &= ONE_BIT_FOR_EACH_CHAR;
    for (; found !== 0; found &= found - 1) {
      const offset = trailingZeros(found);
      if (startsWith(kind, place + offset, patternKind, pattern, length)) return index + countIn(kind, offset);
    }
  }
  for (; index < limit; index++) {
    index = findCharacter(kind, textBytes, elementAt(pattern, patternKind, 0), index, limit);
    if (index === NOT_FOUND) break;
    if (startsWith(kind, text + sizeOf(kind, index), patternKind, pattern, length)) return index;
  }
  return NOT_FOUND;
}

/** @substitute java/lang/StringLatin1.indexOf([BI[BII)I @neverInline */
export function findLatin1InLatin1(
  text: Uint8Array,
  textLength: int,
  pattern: Uint8Array,
  length: int,
  from: int,
): int {
  return findText(Kind.Boolean, text, textLength, Kind.Boolean, pattern, length, from);
}

/** @substitute java/lang/StringUTF16.indexOfLatin1Unsafe @neverInline */
export function findLatin1InUtf16(text: Uint8Array, textLength: int, pattern: Uint8Array, length: int, from: int): int {
  return findText(Kind.Char, text, textLength, Kind.Boolean, pattern, length, from);
}

/** @substitute java/lang/StringUTF16.indexOfUnsafe @neverInline */
export function findUtf16InUtf16(text: Uint8Array, textLength: int, pattern: Uint8Array, length: int, from: int): int {
  return findText(Kind.Char, text, textLength, Kind.Char, pattern, length, from);
}
