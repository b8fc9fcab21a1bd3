// Reading and writing fields and array elements, with no null, bounds or type check. A boolean is a byte here.
// Both compilers inline these, so this is where their code gets its offsets and barriers.

import { heap } from '../../schemes/heap/heap';
import { layout } from '../../schemes/layout/layout';
import { Kind } from '../system/kind';
import {
  getByte,
  getChar,
  getDouble,
  getFloat,
  getInt,
  getLong,
  getShort,
  putByte,
  putDouble,
  putFloat,
  putInt,
  putLong,
  putShort,
} from '../system/object-memory';
import type { Address, float, int, long, Reference } from '../system/types';

/** @inline */
export function readByte(object: Reference | null, offset: Address): int {
  return getByte(object, offset);
}

/** @inline */
export function writeByte(object: Reference | null, offset: Address, value: int): void {
  putByte(object, offset, value);
}

/** @inline */
export function readByteElement(array: Reference, index: int): int {
  return readByte(array, layout.elementOffset(Kind.Byte, index));
}

/** @inline */
export function writeByteElement(array: Reference, index: int, value: int): void {
  writeByte(array, layout.elementOffset(Kind.Byte, index), value);
}

/** @inline */
export function readChar(object: Reference | null, offset: Address): int {
  return getChar(object, offset);
}

/** @inline */
export function writeChar(object: Reference | null, offset: Address, value: int): void {
  putShort(object, offset, value);
}

/** @inline */
export function readCharElement(array: Reference, index: int): int {
  return readChar(array, layout.elementOffset(Kind.Char, index));
}

/** @inline */
export function writeCharElement(array: Reference, index: int, value: int): void {
  writeChar(array, layout.elementOffset(Kind.Char, index), value);
}

/** @inline */
export function readShort(object: Reference | null, offset: Address): int {
  return getShort(object, offset);
}

/** @inline */
export function writeShort(object: Reference | null, offset: Address, value: int): void {
  putShort(object, offset, value);
}

/** @inline */
export function readShortElement(array: Reference, index: int): int {
  return readShort(array, layout.elementOffset(Kind.Short, index));
}

/** @inline */
export function writeShortElement(array: Reference, index: int, value: int): void {
  writeShort(array, layout.elementOffset(Kind.Short, index), value);
}

/** @inline */
export function readInt(object: Reference | null, offset: Address): int {
  return getInt(object, offset);
}

/** @inline */
export function writeInt(object: Reference | null, offset: Address, value: int): void {
  putInt(object, offset, value);
}

/** @inline */
export function readIntElement(array: Reference, index: int): int {
  return readInt(array, layout.elementOffset(Kind.Int, index));
}

/** @inline */
export function writeIntElement(array: Reference, index: int, value: int): void {
  writeInt(array, layout.elementOffset(Kind.Int, index), value);
}

/** @inline */
export function readFloat(object: Reference | null, offset: Address): float {
  return getFloat(object, offset);
}

/** @inline */
export function writeFloat(object: Reference | null, offset: Address, value: float): void {
  putFloat(object, offset, value);
}

/** @inline */
export function readFloatElement(array: Reference, index: int): float {
  return readFloat(array, layout.elementOffset(Kind.Float, index));
}

/** @inline */
export function writeFloatElement(array: Reference, index: int, value: float): void {
  writeFloat(array, layout.elementOffset(Kind.Float, index), value);
}

/** @inline */
export function readLong(object: Reference | null, offset: Address): long {
  return getLong(object, offset);
}

/** @inline */
export function writeLong(object: Reference | null, offset: Address, value: long): void {
  putLong(object, offset, value);
}

/** @inline */
export function readLongElement(array: Reference, index: int): long {
  return readLong(array, layout.elementOffset(Kind.Long, index));
}

/** @inline */
export function writeLongElement(array: Reference, index: int, value: long): void {
  writeLong(array, layout.elementOffset(Kind.Long, index), value);
}

/** @inline */
export function readDouble(object: Reference | null, offset: Address): number {
  return getDouble(object, offset);
}

/** @inline */
export function writeDouble(object: Reference | null, offset: Address, value: number): void {
  putDouble(object, offset, value);
}

/** @inline */
export function readDoubleElement(array: Reference, index: int): number {
  return readDouble(array, layout.elementOffset(Kind.Double, index));
}

/** @inline */
export function writeDoubleElement(array: Reference, index: int, value: number): void {
  writeDouble(array, layout.elementOffset(Kind.Double, index), value);
}

/** @inline */
export function readReference(object: Reference | null, offset: Address): Reference | null {
  return heap.readReference(object, offset);
}

/** @inline */
export function writeReference(object: Reference | null, offset: Address, value: Reference | null): void {
  heap.writeReference(object, offset, value);
}

/** For an instance from `newInstance`, with no safepoint since. @inline */
export function initialiseReference(object: Reference, offset: Address, value: Reference | null): void {
  heap.initialiseReference(object, offset, value);
}

/** @inline */
export function readReferenceElement(array: Reference, index: int): Reference | null {
  return readReference(array, layout.elementOffset(Kind.Reference, index));
}

/** @inline */
export function writeReferenceElement(array: Reference, index: int, value: Reference | null): void {
  writeReference(array, layout.elementOffset(Kind.Reference, index), value);
}
