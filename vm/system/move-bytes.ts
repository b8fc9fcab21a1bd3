import { loadByte, loadInt, loadLong, storeByte, storeInt, storeLong } from './memory';
import { nativeOnly, type Address } from './types';
import { loadVector, storeVector, VECTOR_SIZE } from './vectors';

/** @c */
function memmove(target: Address, source: Address, size: Address): Address {
  return nativeOnly();
}

/**
 * Copies between ranges that may overlap. Most copies are of a few bytes, and those are quicker as a few loads that may
 * cover the same bytes than as a call into the C library.
 * @neverInline
 */
export function moveBytes(target: Address, source: Address, size: Address): void {
  moveBytesInLine(target, source, size);
}

/** For the few callers that do little else. @inline */
export function moveBytesInLine(target: Address, source: Address, size: Address): void {
  if (size > 4 * VECTOR_SIZE) {
    memmove(target, source, size);
  } else if (size > VECTOR_SIZE) {
    moveVectors(target, source, size);
  } else if (size >= 8) {
    const head = loadLong(source);
    const tail = loadLong(source + size - 8);
    storeLong(target, head);
    storeLong(target + size - 8, tail);
  } else if (size >= 4) {
    const head = loadInt(source);
    const tail = loadInt(source + size - 4);
    storeInt(target, head);
    storeInt(target + size - 4, tail);
  } else if (size > 0) {
    const first = loadByte(source);
    const middle = loadByte(size > 1 ? source + 1 : source);
    const last = loadByte(source + size - 1);
    storeByte(target, first);
    storeByte(size > 1 ? target + 1 : target, middle);
    storeByte(target + size - 1, last);
  }
}

/** More than one vector, and at most four. Everything is read before anything is written. @inline */
function moveVectors(target: Address, source: Address, size: Address): void {
  const inner = size > 2 * VECTOR_SIZE ? VECTOR_SIZE : 0;
  const last = size - VECTOR_SIZE;
  const head = loadVector(source);
  const afterHead = loadVector(source + inner);
  const beforeTail = loadVector(source + last - inner);
  const tail = loadVector(source + last);
  storeVector(target, head);
  storeVector(target + inner, afterHead);
  storeVector(target + last - inner, beforeTail);
  storeVector(target + last, tail);
}
