// Reading and writing a field whose offset the compiler knows, in an object that is not null: see compile-fields.ts.

import type { Address, int, long, Reference } from '../../../vm/system/types';
import {
  readByte,
  readChar,
  readInt,
  readLong,
  readReference,
  readShort,
  writeByte,
  writeInt,
  writeLong,
  writeReference,
  writeShort,
} from '../../interface/baseline';

/** @template GetKnownField Boolean, GetKnownField Byte */
export function getKnownByte(object: Reference, offset: Address): int {
  return readByte(object, offset);
}

/** @template GetKnownField Char */
export function getKnownChar(object: Reference, offset: Address): int {
  return readChar(object, offset);
}

/** @template GetKnownField Short */
export function getKnownShort(object: Reference, offset: Address): int {
  return readShort(object, offset);
}

/** @template GetKnownField Int, GetKnownField Float */
export function getKnownInt(object: Reference, offset: Address): int {
  return readInt(object, offset);
}

/** @template GetKnownField Long, GetKnownField Double */
export function getKnownLong(object: Reference, offset: Address): long {
  return readLong(object, offset);
}

/** @template GetKnownField Reference */
export function getKnownReference(object: Reference, offset: Address): Reference | null {
  return readReference(object, offset);
}

/** @template PutKnownField Boolean */
export function putKnownBoolean(object: Reference, value: int, offset: Address): void {
  writeByte(object, offset, value & 1);
}

/** @template PutKnownField Byte */
export function putKnownByte(object: Reference, value: int, offset: Address): void {
  writeByte(object, offset, value);
}

/** @template PutKnownField Short, PutKnownField Char */
export function putKnownShort(object: Reference, value: int, offset: Address): void {
  writeShort(object, offset, value);
}

/** @template PutKnownField Int, PutKnownField Float */
export function putKnownInt(object: Reference, value: int, offset: Address): void {
  writeInt(object, offset, value);
}

/** @template PutKnownField Long, PutKnownField Double */
export function putKnownLong(object: Reference, value: long, offset: Address): void {
  writeLong(object, offset, value);
}

/** @template PutKnownField Reference */
export function putKnownReference(object: Reference, value: Reference | null, offset: Address): void {
  writeReference(object, offset, value);
}
