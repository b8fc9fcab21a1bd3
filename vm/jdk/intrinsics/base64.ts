// Base64 encoding, twelve bytes at a time.

import { Kind } from '../../system/kind';
import { loadInt, storeInt } from '../../system/memory';
import { divideInt } from '../../system/numbers';
import type { int, Reference } from '../../system/types';
import { addBytes, and, greaterBytes, intAt, loadVector, maximumOfBytes, multiplyChars } from '../../system/vectors';
import { multiplyCharsHigh, or, repeatByte, repeatInt, shuffleBytes, storeVector } from '../../system/vectors';
import { subtractBytes, VECTOR_SIZE, vectorOfInt, type Vector } from '../../system/vectors';
import { rangeOf, vectorAt } from './ranges';

const GROUP_BYTES: int = 3;
const GROUP_DIGITS: int = 4;
const GROUPS_IN_VECTOR: int = 4;
const LAST_CAPITAL: int = 25;
const LAST_LETTER: int = 51;

/** Each group's bytes as two big-endian shorts, which hold its first two digits and its last two. */
const SPREAD_GROUPS: Int8Array = Int8Array.of(1, 0, 2, 1, 4, 3, 5, 4, 7, 6, 8, 7, 10, 9, 11, 10);

/**
 * What to add to a digit to get its character: for the capitals, for the small letters, and for each later digit.
 * @hostedOnly
 */
function distancesFor(lastTwo: string): Int8Array {
  const distances = new Int8Array(VECTOR_SIZE);
  const digits = [0, LAST_CAPITAL + 1, ...Array.from({ length: 12 }, (_, index) => LAST_LETTER + 1 + index)];
  digits.forEach((digit, index) => (distances[index] = `Aa0123456789${lastTwo}`.charCodeAt(index) - digit));
  return distances;
}

const BASIC_DISTANCES: Int8Array = distancesFor('+/');
const URL_DISTANCES: Int8Array = distancesFor('-_');

/** A multiplication shifts the two shorts of a group by different counts. @inline */
function digitsOf(bytes: Vector): Vector {
  const groups = shuffleBytes(bytes, vectorAt(SPREAD_GROUPS, Kind.Byte, 0));
  const firstAndThird = multiplyCharsHigh(and(groups, repeatInt(0x0fc0fc00)), repeatInt(0x04000040));
  const secondAndFourth = multiplyChars(and(groups, repeatInt(0x003f03f0)), repeatInt(0x01000010));
  return or(firstAndThird, secondAndFourth);
}

/** @inline */
function charactersOf(digits: Vector, distances: Vector): Vector {
  const lastLetter = repeatByte(LAST_LETTER);
  const pastLetters = subtractBytes(maximumOfBytes(digits, lastLetter), lastLetter);
  const range = subtractBytes(pastLetters, greaterBytes(digits, repeatByte(LAST_CAPITAL)));
  return addBytes(digits, shuffleBytes(distances, range));
}

/**
 * The bytes make whole groups.
 * @substitute java/util/Base64$Encoder.encodeBlock
 */
export function encodeGroups(
  encoder: Reference,
  bytes: Uint8Array,
  from: int,
  limit: int,
  characters: Uint8Array,
  to: int,
  isForUrl: boolean,
): void {
  if (from >= limit) return;
  const groups = divideInt(limit - from, GROUP_BYTES);
  let source = rangeOf(bytes, Kind.Byte, from, groups * GROUP_BYTES);
  let target = rangeOf(characters, Kind.Byte, to, Math.imul(groups, GROUP_DIGITS));
  const end = source + groups * GROUP_BYTES;
  const distances = vectorAt(isForUrl ? URL_DISTANCES : BASIC_DISTANCES, Kind.Byte, 0);
  for (; source + VECTOR_SIZE <= end; source += GROUPS_IN_VECTOR * GROUP_BYTES) {
    storeVector(target, charactersOf(digitsOf(loadVector(source)), distances));
    target += VECTOR_SIZE;
  }
  for (; source < end; source += GROUP_BYTES) {
    // An array has a header, so the byte before a group can be read, unlike the byte after it.
    const group = vectorOfInt(loadInt(source - 1) >>> 8);
    storeInt(target, intAt(charactersOf(digitsOf(group), distances), 0));
    target += GROUP_DIGITS;
  }
}
