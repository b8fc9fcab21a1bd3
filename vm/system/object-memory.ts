// Memory at an offset from an object. Natively each function is one instruction, with no check and no barrier,
// and the optimiser keeps them in order. A null object makes the offset an absolute address.

import { attachedMemory, readBytes, writeBytes } from './attached-memory';
import { nativeOnly, type Address, type float, type int, type long, type Reference } from './types';

/**
 * Good only until the next allocation or safepoint, unless the object is immovable. Null is 0.
 * @intrinsic
 */
export function addressOf(object: Reference | null): Address {
  return object === null ? 0 : attachedMemory().addressOf(object);
}

/** @intrinsic */
export function referenceAt(address: Address): Reference | null {
  return address === 0 ? null : attachedMemory().objectAt(address);
}

/** @intrinsic */
export function getByte(object: Reference | null, offset: Address): int {
  return readBytes(addressOf(object) + offset, 1).getInt8(0);
}

/** @intrinsic */
export function putByte(object: Reference | null, offset: Address, value: int): void {
  writeBytes(addressOf(object) + offset, 1, (view) => view.setInt8(0, value));
}

/** @intrinsic */
export function getShort(object: Reference | null, offset: Address): int {
  return readBytes(addressOf(object) + offset, 2).getInt16(0, true);
}

/** @intrinsic */
export function putShort(object: Reference | null, offset: Address, value: int): void {
  writeBytes(addressOf(object) + offset, 2, (view) => view.setInt16(0, value, true));
}

/** @intrinsic */
export function getChar(object: Reference | null, offset: Address): int {
  return readBytes(addressOf(object) + offset, 2).getUint16(0, true);
}

/** @intrinsic */
export function getInt(object: Reference | null, offset: Address): int {
  return readBytes(addressOf(object) + offset, 4).getInt32(0, true);
}

/** @intrinsic */
export function putInt(object: Reference | null, offset: Address, value: int): void {
  writeBytes(addressOf(object) + offset, 4, (view) => view.setInt32(0, value, true));
}

/** @intrinsic */
export function getLong(object: Reference | null, offset: Address): long {
  return readBytes(addressOf(object) + offset, 8).getBigInt64(0, true);
}

/** @intrinsic */
export function putLong(object: Reference | null, offset: Address, value: long): void {
  writeBytes(addressOf(object) + offset, 8, (view) => view.setBigInt64(0, value, true));
}

/** @intrinsic */
export function getFloat(object: Reference | null, offset: Address): float {
  return readBytes(addressOf(object) + offset, 4).getFloat32(0, true);
}

/** @intrinsic */
export function putFloat(object: Reference | null, offset: Address, value: float): void {
  writeBytes(addressOf(object) + offset, 4, (view) => view.setFloat32(0, value, true));
}

/** @intrinsic */
export function getDouble(object: Reference | null, offset: Address): number {
  return readBytes(addressOf(object) + offset, 8).getFloat64(0, true);
}

/** @intrinsic */
export function putDouble(object: Reference | null, offset: Address, value: number): void {
  writeBytes(addressOf(object) + offset, 8, (view) => view.setFloat64(0, value, true));
}

/** @intrinsic */
export function getAddress(object: Reference | null, offset: Address): Address {
  return Number(getLong(object, offset));
}

/** @intrinsic */
export function putAddress(object: Reference | null, offset: Address, value: Address): void {
  putLong(object, offset, BigInt(value));
}

/**
 * Reads a full-width pointer. The fields of objects go through the heap scheme instead.
 * @intrinsic
 */
export function getPointer(object: Reference | null, offset: Address): Reference | null {
  return referenceAt(getAddress(object, offset));
}

/** @intrinsic */
export function putPointer(object: Reference | null, offset: Address, value: Reference | null): void {
  putAddress(object, offset, addressOf(value));
}

// The atomic operations return the value that was there before, and are full fences.

/** @intrinsic */
export function compareAndExchangeInt(object: Reference | null, offset: Address, expected: int, value: int): int {
  const found = getInt(object, offset);
  if (found === expected) putInt(object, offset, value);
  return found;
}

/** @intrinsic */
export function compareAndExchangeLong(object: Reference | null, offset: Address, expected: long, value: long): long {
  return nativeOnly();
}

/** @intrinsic */
export function compareAndExchangePointer(
  object: Reference | null,
  offset: Address,
  expected: Reference | null,
  value: Reference | null,
): Reference | null {
  return nativeOnly();
}

/** @intrinsic */
export function getAndAddInt(object: Reference | null, offset: Address, delta: int): int {
  return nativeOnly();
}

/** @intrinsic */
export function getAndAddLong(object: Reference | null, offset: Address, delta: long): long {
  return nativeOnly();
}

/** Starts to bring memory into the cache. It never faults. @intrinsic */
export function prefetch(object: Reference | null, offset: Address): void {}
