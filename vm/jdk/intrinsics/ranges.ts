// From arrays to raw memory. An address is good until the next allocation or call of Java code.

import { throwIndexOutOfBounds, throwNullPointer } from '../../runtime/exceptions';
import { arrayLength, elementAddress, elementOffset } from '../../runtime/operations';
import { Kind, primitiveSize } from '../../system/kind';
import { unlikely } from '../../system/machine';
import { loadByte, loadChar, loadInt } from '../../system/memory';
import { word } from '../../system/numbers';
import type { Address, int, Reference } from '../../system/types';
import { getVector, type Vector } from '../../system/vectors';

/**
 * The address of `count` elements of an array of that kind. The JDK checks its ranges first, but a racing thread can
 * spoil them, and that must not spoil the heap.
 * @inline
 */
export function rangeOf(array: Reference | null, kind: Kind, from: int, count: int): Address {
  return rangeAs(array, kind, kind, from, count);
}

/**
 * Likewise, for a `byte[]` that holds elements of `kind`, as a string's does.
 * @inline
 */
export function textRangeOf(bytes: Uint8Array | null, kind: Kind, from: int, count: int): Address {
  return rangeAs(bytes, Kind.Byte, kind, from, count);
}

/** @inline */
function rangeAs(array: Reference | null, declared: Kind, kind: Kind, from: int, count: int): Address {
  if (array === null) return throwNullPointer();
  const length = kind === Kind.Char && declared === Kind.Byte ? arrayLength(array) >> 1 : arrayLength(array);
  if (unlikely((from | count) < 0 || count > length - from)) return refuseRange(from, length);
  return elementAddress(array, declared, 0) + sizeOf(kind, from);
}

/** @neverInline */
function refuseRange(from: int, length: int): never {
  return throwIndexOutOfBounds(from < 0 ? from : Math.max(from, length), length);
}

/** @inline */
export function sizeOf(kind: Kind, count: int): Address {
  return word(count) * primitiveSize(kind);
}

/** An element of at most four bytes. Boolean stands for an unsigned byte. @inline */
export function elementAt(start: Address, kind: Kind, index: int): int {
  const address = start + sizeOf(kind, index);
  if (kind === Kind.Int) return loadInt(address);
  if (kind === Kind.Char) return loadChar(address);
  return kind === Kind.Boolean ? loadByte(address) & 0xff : loadByte(address);
}

/** Nothing checks that the array is long enough. @inline */
export function vectorAt(array: Reference, kind: Kind, index: int): Vector {
  return getVector(array, elementOffset(kind, index));
}
