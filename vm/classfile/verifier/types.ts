// The types that the verifier gives to local variables and stack entries (JVMS 4.10.1.2). Each is packed in an int, so
// that equal types are equal numbers: a sort, a count of array dimensions, and a payload whose meaning the sort gives.

import type { Kind } from '../../system/kind';
import type { int } from '../../system/types';

/** Those up to `Uninitialised` are the tags that a stack map uses. A sort with no payload is a whole type. */
export enum Sort {
  /** Anything, and so of no use. */
  Top,
  Int,
  Float,
  Double,
  Long,
  Null,
  UninitialisedThis,
  /** A class or an interface, or an array of them. The payload is the number of its name in the `TypeTable`. */
  Named,
  /** The payload is the position of the `new` that made the object. */
  Uninitialised,
  /** The slot after a long or a double. */
  SecondHalf,
  /** The payload is the position of the subroutine. */
  ReturnAddress,
  /** The payload is the `Kind` of the innermost elements. */
  PrimitiveArray,
  Void,
}

const SORT_MASK: int = 0xf;
const DIMENSIONS_SHIFT: int = 4;
const DIMENSIONS_MASK: int = 0xff;
const PAYLOAD_SHIFT: int = 12;
export const PAYLOAD_LIMIT: int = 1 << (31 - PAYLOAD_SHIFT);

/** @inline */
export function makeType(sort: Sort, dimensions: int, payload: int): int {
  return sort | (dimensions << DIMENSIONS_SHIFT) | (payload << PAYLOAD_SHIFT);
}

/** @inline */
export function sortOf(type: int): Sort {
  return type & SORT_MASK;
}

/** @inline */
export function dimensionsOf(type: int): int {
  return (type >> DIMENSIONS_SHIFT) & DIMENSIONS_MASK;
}

/** @inline */
export function payloadOf(type: int): int {
  return type >> PAYLOAD_SHIFT;
}

/** @inline */
export function isArray(type: int): boolean {
  return dimensionsOf(type) > 0;
}

/** @inline */
export function isTwoSlots(type: int): boolean {
  return type === Sort.Long || type === Sort.Double;
}

/** Null, an array, or an object whose constructor has run. */
export function isInitialisedReference(type: int): boolean {
  return sortOf(type) === Sort.Named || type === Sort.Null || isArray(type);
}

export function isUninitialised(type: int): boolean {
  return type === Sort.UninitialisedThis || sortOf(type) === Sort.Uninitialised;
}

export function isReference(type: int): boolean {
  return isInitialisedReference(type) || isUninitialised(type);
}

/** In the order of `Kind`. */
const SORTS_OF_KINDS: Uint8Array = Uint8Array.from([
  ...[Sort.Int, Sort.Int, Sort.Int, Sort.Int, Sort.Int],
  ...[Sort.Float, Sort.Long, Sort.Double, Sort.Top, Sort.Void],
]);

/**
 * Not for `Kind.Reference`.
 * @inline
 */
export function primitiveType(kind: Kind): int {
  return SORTS_OF_KINDS[kind];
}

export function primitiveArrayType(kind: Kind): int {
  return makeType(Sort.PrimitiveArray, 1, kind);
}

export function hasReferenceElements(type: int): boolean {
  return dimensionsOf(type) > (sortOf(type) === Sort.PrimitiveArray ? 1 : 0);
}

/** Of an array that `hasReferenceElements`. */
export function elementType(array: int): int {
  return array - (1 << DIMENSIONS_SHIFT);
}

/** Of a class or an array. */
export function arrayType(element: int): int {
  return element + (1 << DIMENSIONS_SHIFT);
}
