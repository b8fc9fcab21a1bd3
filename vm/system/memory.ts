// Memory at an absolute address.

import {
  getAddress,
  getByte,
  getChar,
  getDouble,
  getFloat,
  getInt,
  getLong,
  getPointer,
  getShort,
  putAddress,
  putByte,
  putDouble,
  putFloat,
  putInt,
  putLong,
  putPointer,
  putShort,
} from './object-memory';
import type { Address, float, int, long, Reference } from './types';

export const WORD_SIZE: int = 8;

/** @inline */
export function loadByte(address: Address): int {
  return getByte(null, address);
}

/** @inline */
export function storeByte(address: Address, value: int): void {
  putByte(null, address, value);
}

/** @inline */
export function loadShort(address: Address): int {
  return getShort(null, address);
}

/** @inline */
export function storeShort(address: Address, value: int): void {
  putShort(null, address, value);
}

/** @inline */
export function loadChar(address: Address): int {
  return getChar(null, address);
}

/** @inline */
export function loadInt(address: Address): int {
  return getInt(null, address);
}

/** @inline */
export function storeInt(address: Address, value: int): void {
  putInt(null, address, value);
}

/** @inline */
export function loadLong(address: Address): long {
  return getLong(null, address);
}

/** @inline */
export function storeLong(address: Address, value: long): void {
  putLong(null, address, value);
}

/** @inline */
export function loadFloat(address: Address): float {
  return getFloat(null, address);
}

/** @inline */
export function storeFloat(address: Address, value: float): void {
  putFloat(null, address, value);
}

/** @inline */
export function loadDouble(address: Address): number {
  return getDouble(null, address);
}

/** @inline */
export function storeDouble(address: Address, value: number): void {
  putDouble(null, address, value);
}

/** @inline */
export function loadAddress(address: Address): Address {
  return getAddress(null, address);
}

/** @inline */
export function storeAddress(address: Address, value: Address): void {
  putAddress(null, address, value);
}

/** @inline */
export function loadPointer(address: Address): Reference | null {
  return getPointer(null, address);
}

/** @inline */
export function storePointer(address: Address, value: Reference | null): void {
  putPointer(null, address, value);
}
