// Making arrays, and reading and writing their elements. A float or a double travels as its bits.

import { Kind } from '../../../vm/system/kind';
import { framePointer, unlikely } from '../../../vm/system/machine';
import { loadInt, WORD_SIZE } from '../../../vm/system/memory';
import type { Address, int, long, Reference } from '../../../vm/system/types';
import {
  arrayLength,
  canStoreInArray,
  hubOf,
  newArray,
  readByteElement,
  readCharElement,
  readIntElement,
  readLongElement,
  readReferenceElement,
  readShortElement,
  writeByteElement,
  writeIntElement,
  writeLongElement,
  writeReferenceElement,
  writeShortElement,
} from '../../interface/baseline';
import {
  throwArrayStore,
  throwIndexOutOfBounds,
  throwNegativeArraySize,
  throwNullPointer,
} from '../../interface/runtime';
import { knownAnswer, NO_ANSWER, recordAnswer } from '../../interface/profile-sites';
import { arrayClassOf, type ClassCell, type Hub } from '../../interface/vm';

/** A store's site only counts the classes of arrays, so any answer will do. */
const SEEN: int = 1;

/** @inline */
function checked(array: Reference | null, index: int): Reference {
  if (unlikely(array === null) || unlikely(index < 0) || unlikely(index >= arrayLength(array as Reference))) {
    throwForAccess(array, index);
  }
  return array as Reference;
}

/** @neverInline */
function throwForAccess(array: Reference | null, index: int): never {
  if (array === null) return throwNullPointer();
  return throwIndexOutOfBounds(index, arrayLength(array));
}

/** @template arraylength */
export function lengthOfArray(array: Reference | null): int {
  if (unlikely(array === null)) throwNullPointer();
  return arrayLength(array as Reference);
}

/** @template baload */
export function loadByteElement(array: Reference | null, index: int): int {
  return readByteElement(checked(array, index), index);
}

/** @template caload */
export function loadCharElement(array: Reference | null, index: int): int {
  return readCharElement(checked(array, index), index);
}

/** @template saload */
export function loadShortElement(array: Reference | null, index: int): int {
  return readShortElement(checked(array, index), index);
}

/** @template iaload, faload */
export function loadIntElement(array: Reference | null, index: int): int {
  return readIntElement(checked(array, index), index);
}

/** @template laload, daload */
export function loadLongElement(array: Reference | null, index: int): long {
  return readLongElement(checked(array, index), index);
}

/** @template aaload */
export function loadReferenceElement(array: Reference | null, index: int): Reference | null {
  return readReferenceElement(checked(array, index), index);
}

/** @template bastore */
export function storeByteElement(array: Reference | null, index: int, value: int): void {
  const bytes = checked(array, index);
  writeByteElement(bytes, index, hubOf(bytes).elementKind === Kind.Boolean ? value & 1 : value);
}

/** @template sastore, castore */
export function storeShortElement(array: Reference | null, index: int, value: int): void {
  writeShortElement(checked(array, index), index, value);
}

/** @template iastore, fastore */
export function storeIntElement(array: Reference | null, index: int, value: int): void {
  writeIntElement(checked(array, index), index, value);
}

/** @template lastore, dastore */
export function storeLongElement(array: Reference | null, index: int, value: long): void {
  writeLongElement(checked(array, index), index, value);
}

/** @template aastore */
export function storeReferenceElement(
  array: Reference | null,
  index: int,
  value: Reference | null,
  site: Address,
): void {
  checkAndStore(array, index, value, site);
}

/** @neverInline */
function checkAndStore(array: Reference | null, index: int, value: Reference | null, site: Address): void {
  const elements = checked(array, index);
  if (knownAnswer(site, hubOf(elements)) === NO_ANSWER) recordAnswer(site, hubOf(elements), SEEN);
  if (unlikely(!canStoreInArray(elements, value))) throwArrayStore(value as Reference);
  writeReferenceElement(elements, index, value);
}

/** @template newarray */
export function newPrimitiveArray(length: int, hub: Hub): Reference {
  return allocateArray(length, hub);
}

/** @neverInline */
function allocateArray(length: int, hub: Hub): Reference {
  if (unlikely(length < 0)) throwNegativeArraySize(length);
  return newArray(hub, length);
}

/** @template anewarray */
export function newReferenceArray(length: int, cell: ClassCell): Reference {
  return allocateArrayOf(length, cell);
}

/** @neverInline */
function allocateArrayOf(length: int, cell: ClassCell): Reference {
  const element = cell.hub ?? cell.link();
  return allocateArray(length, element.arrayHub ?? arrayClassOf(element.javaClass).hub);
}

/**
 * The lengths are on the operand stack, from `lengthsOffset` in the frame downwards.
 * @template multianewarray
 */
export function newArrayOfArrays(cell: ClassCell, dimensions: int, lengthsOffset: int): Reference {
  return checkAndAllocateNested(cell, dimensions, framePointer() + lengthsOffset);
}

/** @neverInline */
function checkAndAllocateNested(cell: ClassCell, dimensions: int, lengths: Address): Reference {
  const hub = cell.hub ?? cell.link();
  for (let i = 0; i < dimensions; i++) {
    const length = loadInt(lengths - i * WORD_SIZE);
    if (length < 0) throwNegativeArraySize(length);
  }
  return allocateNested(hub, dimensions, lengths);
}

/** @neverInline */
function allocateNested(hub: Hub, dimensions: int, lengths: Address): Reference {
  const length = loadInt(lengths);
  const array = newArray(hub, length);
  for (let i = 0; dimensions > 1 && i < length; i++) {
    const element = allocateNested(hub.elementHub as Hub, dimensions - 1, lengths - WORD_SIZE);
    writeReferenceElement(array, i, element);
  }
  return array;
}
