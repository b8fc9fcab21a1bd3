// Unsafe's plain loads and stores. A null object makes the offset an absolute address. x86-64 needs no alignment.

import {
  readByte,
  readChar,
  readDouble,
  readFloat,
  readInt,
  readLong,
  readReference,
  readShort,
  writeByte,
  writeChar,
  writeDouble,
  writeFloat,
  writeInt,
  writeLong,
  writeReference,
  writeShort,
} from '../../runtime/operations';
import type { Address, float, int, long, Reference } from '../../system/types';

/**
 * @substitute jdk/internal/misc/Unsafe.getBoolean(Ljava/lang/Object;J)Z
 * @inline
 */
export function getBoolean(unsafe: Reference, object: Reference | null, offset: Address): boolean {
  return readByte(object, offset) !== 0;
}

/**
 * @substitute jdk/internal/misc/Unsafe.putBoolean(Ljava/lang/Object;JZ)V
 * @inline
 */
export function putBoolean(unsafe: Reference, object: Reference | null, offset: Address, value: boolean): void {
  writeByte(object, offset, value ? 1 : 0);
}

/**
 * @substitute jdk/internal/misc/Unsafe.getByte(Ljava/lang/Object;J)B
 * @inline
 */
export function getByte(unsafe: Reference, object: Reference | null, offset: Address): int {
  return readByte(object, offset);
}

/**
 * @substitute jdk/internal/misc/Unsafe.putByte(Ljava/lang/Object;JB)V
 * @inline
 */
export function putByte(unsafe: Reference, object: Reference | null, offset: Address, value: int): void {
  writeByte(object, offset, value);
}

/**
 * @substitute jdk/internal/misc/Unsafe.getChar(Ljava/lang/Object;J)C
 * @substitute jdk/internal/misc/Unsafe.getCharUnaligned(Ljava/lang/Object;J)C
 * @inline
 */
export function getChar(unsafe: Reference, object: Reference | null, offset: Address): int {
  return readChar(object, offset);
}

/**
 * @substitute jdk/internal/misc/Unsafe.putChar(Ljava/lang/Object;JC)V
 * @substitute jdk/internal/misc/Unsafe.putCharUnaligned(Ljava/lang/Object;JC)V
 * @inline
 */
export function putChar(unsafe: Reference, object: Reference | null, offset: Address, value: int): void {
  writeChar(object, offset, value);
}

/**
 * @substitute jdk/internal/misc/Unsafe.getShort(Ljava/lang/Object;J)S
 * @substitute jdk/internal/misc/Unsafe.getShortUnaligned(Ljava/lang/Object;J)S
 * @inline
 */
export function getShort(unsafe: Reference, object: Reference | null, offset: Address): int {
  return readShort(object, offset);
}

/**
 * @substitute jdk/internal/misc/Unsafe.putShort(Ljava/lang/Object;JS)V
 * @substitute jdk/internal/misc/Unsafe.putShortUnaligned(Ljava/lang/Object;JS)V
 * @inline
 */
export function putShort(unsafe: Reference, object: Reference | null, offset: Address, value: int): void {
  writeShort(object, offset, value);
}

/**
 * @substitute jdk/internal/misc/Unsafe.getInt(Ljava/lang/Object;J)I
 * @substitute jdk/internal/misc/Unsafe.getIntUnaligned(Ljava/lang/Object;J)I
 * @inline
 */
export function getInt(unsafe: Reference, object: Reference | null, offset: Address): int {
  return readInt(object, offset);
}

/**
 * @substitute jdk/internal/misc/Unsafe.putInt(Ljava/lang/Object;JI)V
 * @substitute jdk/internal/misc/Unsafe.putIntUnaligned(Ljava/lang/Object;JI)V
 * @inline
 */
export function putInt(unsafe: Reference, object: Reference | null, offset: Address, value: int): void {
  writeInt(object, offset, value);
}

/**
 * @substitute jdk/internal/misc/Unsafe.getFloat(Ljava/lang/Object;J)F
 * @inline
 */
export function getFloat(unsafe: Reference, object: Reference | null, offset: Address): float {
  return readFloat(object, offset);
}

/**
 * @substitute jdk/internal/misc/Unsafe.putFloat(Ljava/lang/Object;JF)V
 * @inline
 */
export function putFloat(unsafe: Reference, object: Reference | null, offset: Address, value: float): void {
  writeFloat(object, offset, value);
}

/**
 * @substitute jdk/internal/misc/Unsafe.getLong(Ljava/lang/Object;J)J
 * @substitute jdk/internal/misc/Unsafe.getLongUnaligned(Ljava/lang/Object;J)J
 * @inline
 */
export function getLong(unsafe: Reference, object: Reference | null, offset: Address): long {
  return readLong(object, offset);
}

/**
 * @substitute jdk/internal/misc/Unsafe.putLong(Ljava/lang/Object;JJ)V
 * @substitute jdk/internal/misc/Unsafe.putLongUnaligned(Ljava/lang/Object;JJ)V
 * @inline
 */
export function putLong(unsafe: Reference, object: Reference | null, offset: Address, value: long): void {
  writeLong(object, offset, value);
}

/**
 * @substitute jdk/internal/misc/Unsafe.getDouble(Ljava/lang/Object;J)D
 * @inline
 */
export function getDouble(unsafe: Reference, object: Reference | null, offset: Address): number {
  return readDouble(object, offset);
}

/**
 * @substitute jdk/internal/misc/Unsafe.putDouble(Ljava/lang/Object;JD)V
 * @inline
 */
export function putDouble(unsafe: Reference, object: Reference | null, offset: Address, value: number): void {
  writeDouble(object, offset, value);
}

/**
 * @substitute jdk/internal/misc/Unsafe.getReference(Ljava/lang/Object;J)Ljava/lang/Object;
 * @inline
 */
export function getReference(unsafe: Reference, object: Reference | null, offset: Address): Reference | null {
  return readReference(object, offset);
}

/**
 * @substitute jdk/internal/misc/Unsafe.putReference(Ljava/lang/Object;JLjava/lang/Object;)V
 * @inline
 */
export function putReference(
  unsafe: Reference,
  object: Reference | null,
  offset: Address,
  value: Reference | null,
): void {
  writeReference(object, offset, value);
}
