// Unsafe's ordered loads and stores. On x86-64 every load acquires and every store releases, so most have only to hold
// the optimiser back. A volatile store alone needs a fence instruction. The JDK defines the weaker modes as the
// volatile one, so only the common releasing stores, where that would cost a fence, have functions of their own.

import { compilerFence, fullFence } from '../../system/machine';
import type { Address, float, int, long, Reference } from '../../system/types';
import {
  getBoolean,
  getByte,
  getChar,
  getDouble,
  getFloat,
  getInt,
  getLong,
  getReference,
  getShort,
  putBoolean,
  putByte,
  putChar,
  putDouble,
  putFloat,
  putInt,
  putLong,
  putReference,
  putShort,
} from './plain-access';

/**
 * @substitute jdk/internal/misc/Unsafe.getBooleanVolatile
 * @inline
 */
export function getBooleanVolatile(unsafe: Reference, object: Reference | null, offset: Address): boolean {
  const value = getBoolean(unsafe, object, offset);
  compilerFence();
  return value;
}

/**
 * @substitute jdk/internal/misc/Unsafe.putBooleanVolatile
 * @inline
 */
export function putBooleanVolatile(unsafe: Reference, object: Reference | null, offset: Address, value: boolean): void {
  compilerFence();
  putBoolean(unsafe, object, offset, value);
  fullFence();
}

/**
 * @substitute jdk/internal/misc/Unsafe.getByteVolatile
 * @inline
 */
export function getByteVolatile(unsafe: Reference, object: Reference | null, offset: Address): int {
  const value = getByte(unsafe, object, offset);
  compilerFence();
  return value;
}

/**
 * @substitute jdk/internal/misc/Unsafe.putByteVolatile
 * @inline
 */
export function putByteVolatile(unsafe: Reference, object: Reference | null, offset: Address, value: int): void {
  compilerFence();
  putByte(unsafe, object, offset, value);
  fullFence();
}

/**
 * @substitute jdk/internal/misc/Unsafe.getCharVolatile
 * @inline
 */
export function getCharVolatile(unsafe: Reference, object: Reference | null, offset: Address): int {
  const value = getChar(unsafe, object, offset);
  compilerFence();
  return value;
}

/**
 * @substitute jdk/internal/misc/Unsafe.putCharVolatile
 * @inline
 */
export function putCharVolatile(unsafe: Reference, object: Reference | null, offset: Address, value: int): void {
  compilerFence();
  putChar(unsafe, object, offset, value);
  fullFence();
}

/**
 * @substitute jdk/internal/misc/Unsafe.getShortVolatile
 * @inline
 */
export function getShortVolatile(unsafe: Reference, object: Reference | null, offset: Address): int {
  const value = getShort(unsafe, object, offset);
  compilerFence();
  return value;
}

/**
 * @substitute jdk/internal/misc/Unsafe.putShortVolatile
 * @inline
 */
export function putShortVolatile(unsafe: Reference, object: Reference | null, offset: Address, value: int): void {
  compilerFence();
  putShort(unsafe, object, offset, value);
  fullFence();
}

/**
 * @substitute jdk/internal/misc/Unsafe.getIntVolatile
 * @inline
 */
export function getIntVolatile(unsafe: Reference, object: Reference | null, offset: Address): int {
  const value = getInt(unsafe, object, offset);
  compilerFence();
  return value;
}

/**
 * @substitute jdk/internal/misc/Unsafe.putIntVolatile
 * @inline
 */
export function putIntVolatile(unsafe: Reference, object: Reference | null, offset: Address, value: int): void {
  compilerFence();
  putInt(unsafe, object, offset, value);
  fullFence();
}

/**
 * @substitute jdk/internal/misc/Unsafe.putIntRelease
 * @substitute jdk/internal/misc/Unsafe.putIntOpaque
 * @inline
 */
export function putIntRelease(unsafe: Reference, object: Reference | null, offset: Address, value: int): void {
  compilerFence();
  putInt(unsafe, object, offset, value);
}

/**
 * @substitute jdk/internal/misc/Unsafe.getFloatVolatile
 * @inline
 */
export function getFloatVolatile(unsafe: Reference, object: Reference | null, offset: Address): float {
  const value = getFloat(unsafe, object, offset);
  compilerFence();
  return value;
}

/**
 * @substitute jdk/internal/misc/Unsafe.putFloatVolatile
 * @inline
 */
export function putFloatVolatile(unsafe: Reference, object: Reference | null, offset: Address, value: float): void {
  compilerFence();
  putFloat(unsafe, object, offset, value);
  fullFence();
}

/**
 * @substitute jdk/internal/misc/Unsafe.getLongVolatile
 * @inline
 */
export function getLongVolatile(unsafe: Reference, object: Reference | null, offset: Address): long {
  const value = getLong(unsafe, object, offset);
  compilerFence();
  return value;
}

/**
 * @substitute jdk/internal/misc/Unsafe.putLongVolatile
 * @inline
 */
export function putLongVolatile(unsafe: Reference, object: Reference | null, offset: Address, value: long): void {
  compilerFence();
  putLong(unsafe, object, offset, value);
  fullFence();
}

/**
 * @substitute jdk/internal/misc/Unsafe.putLongRelease
 * @substitute jdk/internal/misc/Unsafe.putLongOpaque
 * @inline
 */
export function putLongRelease(unsafe: Reference, object: Reference | null, offset: Address, value: long): void {
  compilerFence();
  putLong(unsafe, object, offset, value);
}

/**
 * @substitute jdk/internal/misc/Unsafe.getDoubleVolatile
 * @inline
 */
export function getDoubleVolatile(unsafe: Reference, object: Reference | null, offset: Address): number {
  const value = getDouble(unsafe, object, offset);
  compilerFence();
  return value;
}

/**
 * @substitute jdk/internal/misc/Unsafe.putDoubleVolatile
 * @inline
 */
export function putDoubleVolatile(unsafe: Reference, object: Reference | null, offset: Address, value: number): void {
  compilerFence();
  putDouble(unsafe, object, offset, value);
  fullFence();
}

/**
 * @substitute jdk/internal/misc/Unsafe.getReferenceVolatile
 * @inline
 */
export function getReferenceVolatile(unsafe: Reference, object: Reference | null, offset: Address): Reference | null {
  const value = getReference(unsafe, object, offset);
  compilerFence();
  return value;
}

/**
 * @substitute jdk/internal/misc/Unsafe.putReferenceVolatile
 * @inline
 */
export function putReferenceVolatile(
  unsafe: Reference,
  object: Reference | null,
  offset: Address,
  value: Reference | null,
): void {
  compilerFence();
  putReference(unsafe, object, offset, value);
  fullFence();
}

/**
 * @substitute jdk/internal/misc/Unsafe.putReferenceRelease
 * @substitute jdk/internal/misc/Unsafe.putReferenceOpaque
 * @inline
 */
export function putReferenceRelease(
  unsafe: Reference,
  object: Reference | null,
  offset: Address,
  value: Reference | null,
): void {
  compilerFence();
  putReference(unsafe, object, offset, value);
}

/**
 * @substitute jdk/internal/misc/Unsafe.loadFence
 * @substitute jdk/internal/misc/Unsafe.storeFence
 * @inline
 */
export function oneWayFence(unsafe: Reference): void {
  compilerFence();
}

/**
 * @substitute jdk/internal/misc/Unsafe.fullFence
 * @inline
 */
export function twoWayFence(unsafe: Reference): void {
  fullFence();
}
