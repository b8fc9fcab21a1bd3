// The hash of strings and arrays: each element times a power of 31. Sixteen lanes each hash every sixteenth element,
// and are then weighted and added up.

import { elementAddress } from '../../runtime/operations';
import { Kind } from '../../system/kind';
import { loadDouble, loadFloat } from '../../system/memory';
import type { Address, int } from '../../system/types';
import { addInts, bytesToInts, charsToInts, loadVector, multiplyInts, repeatInt } from '../../system/vectors';
import {
  sumOfInts,
  unsignedBytesToInts,
  vectorOfInt,
  reverseInts,
  zeroVector,
  type Vector,
} from '../../system/vectors';
import { elementAt, sizeOf, vectorAt } from './ranges';

const FACTOR: int = 31;
const LANES: int = 16;

/** @hostedOnly */
function powerOfFactor(exponent: int): int {
  return Number(BigInt.asIntN(32, BigInt(FACTOR) ** BigInt(exponent)));
}

const STRIDE_FACTOR: int = powerOfFactor(LANES);
const WEIGHTS: Int32Array = Int32Array.from({ length: LANES }, (_, lane) => powerOfFactor(LANES - 1 - lane));

/** @inline */
function fourElementsAt(start: Address, kind: Kind, index: int): Vector {
  const address = start + sizeOf(kind, index);
  if (kind === Kind.Int) return loadVector(address);
  if (kind === Kind.Char) return charsToInts(loadDouble(address));
  return kind === Kind.Byte ? bytesToInts(loadFloat(address)) : unsignedBytesToInts(loadFloat(address));
}

/** @inline */
function weighted(hashes: Vector, firstLane: int): Vector {
  return multiplyInts(hashes, vectorAt(WEIGHTS, Kind.Int, firstLane));
}

/** `count` is a multiple of the number of lanes. @inline */
function hashInLanes(seed: int, start: Address, kind: Kind, count: int): int {
  const factor = repeatInt(STRIDE_FACTOR);
  let first = zeroVector();
  let second = first;
  let third = first;
  let fourth = reverseInts(vectorOfInt(seed));
  const end = start + sizeOf(kind, count);
  for (let place = start; place < end; place += sizeOf(kind, LANES)) {
    first = addInts(multiplyInts(first, factor), fourElementsAt(place, kind, 0));
    second = addInts(multiplyInts(second, factor), fourElementsAt(place, kind, 4));
    third = addInts(multiplyInts(third, factor), fourElementsAt(place, kind, 8));
    fourth = addInts(multiplyInts(fourth, factor), fourElementsAt(place, kind, 12));
  }
  const earlier = addInts(weighted(first, 0), weighted(second, 4));
  return sumOfInts(addInts(earlier, addInts(weighted(third, 8), weighted(fourth, 12))));
}

/** @inline */
function hashElements(seed: int, start: Address, kind: Kind, count: int): int {
  let index = count & -LANES;
  let hash = index === 0 ? seed : hashInLanes(seed, start, kind, index);
  for (; index < count - 1; index += 2) {
    const pair = (Math.imul(elementAt(start, kind, index), FACTOR) + elementAt(start, kind, index + 1)) | 0;
    hash = (Math.imul(hash, FACTOR * FACTOR) + pair) | 0;
  }
  return index < count ? (Math.imul(hash, FACTOR) + elementAt(start, kind, index)) | 0 : hash;
}

/** @substitute java/lang/StringLatin1.hashCode @neverInline */
export function hashLatin1(text: Uint8Array): int {
  return hashElements(0, elementAddress(text, Kind.Byte, 0), Kind.Boolean, text.length);
}

/** @substitute java/lang/StringUTF16.hashCode @neverInline */
export function hashUtf16(text: Uint8Array): int {
  return hashElements(0, elementAddress(text, Kind.Byte, 0), Kind.Char, text.length >> 1);
}

/** @substitute java/util/Arrays.hashCode([B)I @neverInline */
export function hashBytes(array: Int8Array | null): int {
  return array === null ? 0 : hashElements(1, elementAddress(array, Kind.Byte, 0), Kind.Byte, array.length);
}

/** @substitute java/util/Arrays.hashCode([C)I @neverInline */
export function hashChars(array: Uint16Array | null): int {
  return array === null ? 0 : hashElements(1, elementAddress(array, Kind.Char, 0), Kind.Char, array.length);
}

/** @substitute java/util/Arrays.hashCode([I)I @neverInline */
export function hashInts(array: Int32Array | null): int {
  return array === null ? 0 : hashElements(1, elementAddress(array, Kind.Int, 0), Kind.Int, array.length);
}
