// Reading and writing fields. A float or a double travels as its bits, so it shares the template of an int or a long.
// A volatile read needs nothing more on x86-64; a volatile write is followed by a fence.

import { fullFence, unlikely } from '../../../vm/system/machine';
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
import { throwNullPointer } from '../../interface/runtime';
import { UNLINKED, type FieldCell } from '../../interface/vm';

/** @inline */
function offsetIn(object: Reference | null, cell: FieldCell): Address {
  const offset = cell.offset;
  return unlikely(offset === UNLINKED) || unlikely(object === null) ? linkOrThrow(object, cell) : offset;
}

/**
 * A linkage error comes before a null pointer.
 * @neverInline
 */
function linkOrThrow(object: Reference | null, cell: FieldCell): int {
  const offset = cell.link();
  if (object === null) throwNullPointer();
  return offset;
}

/**
 * Initialises the field's class if need be. After this, `cell.offset` is set.
 * @inline
 */
function staticsOf(cell: FieldCell): Reference {
  const statics = cell.statics;
  return unlikely(statics === null) ? cell.linkStatic() : (statics as Reference);
}

/** @inline */
function finishWrite(cell: FieldCell): void {
  if (unlikely(cell.isVolatile)) fullFence();
}

/** @template getfield Boolean, getfield Byte */
export function getByteField(object: Reference | null, cell: FieldCell): int {
  return readByte(object, offsetIn(object, cell));
}

/** @template getfield Char */
export function getCharField(object: Reference | null, cell: FieldCell): int {
  return readChar(object, offsetIn(object, cell));
}

/** @template getfield Short */
export function getShortField(object: Reference | null, cell: FieldCell): int {
  return readShort(object, offsetIn(object, cell));
}

/** @template getfield Int, getfield Float */
export function getIntField(object: Reference | null, cell: FieldCell): int {
  return readInt(object, offsetIn(object, cell));
}

/** @template getfield Long, getfield Double */
export function getLongField(object: Reference | null, cell: FieldCell): long {
  return readLong(object, offsetIn(object, cell));
}

/** @template getfield Reference */
export function getReferenceField(object: Reference | null, cell: FieldCell): Reference | null {
  return readReference(object, offsetIn(object, cell));
}

/** @template putfield Boolean */
export function putBooleanField(object: Reference | null, value: int, cell: FieldCell): void {
  writeByte(object, offsetIn(object, cell), value & 1);
  finishWrite(cell);
}

/** @template putfield Byte */
export function putByteField(object: Reference | null, value: int, cell: FieldCell): void {
  writeByte(object, offsetIn(object, cell), value);
  finishWrite(cell);
}

/** @template putfield Short, putfield Char */
export function putShortField(object: Reference | null, value: int, cell: FieldCell): void {
  writeShort(object, offsetIn(object, cell), value);
  finishWrite(cell);
}

/** @template putfield Int, putfield Float */
export function putIntField(object: Reference | null, value: int, cell: FieldCell): void {
  writeInt(object, offsetIn(object, cell), value);
  finishWrite(cell);
}

/** @template putfield Long, putfield Double */
export function putLongField(object: Reference | null, value: long, cell: FieldCell): void {
  writeLong(object, offsetIn(object, cell), value);
  finishWrite(cell);
}

/** @template putfield Reference */
export function putReferenceField(object: Reference | null, value: Reference | null, cell: FieldCell): void {
  writeReference(object, offsetIn(object, cell), value);
  finishWrite(cell);
}

/** @template getstatic Boolean, getstatic Byte */
export function getStaticByte(cell: FieldCell): int {
  return readByte(staticsOf(cell), cell.offset);
}

/** @template getstatic Char */
export function getStaticChar(cell: FieldCell): int {
  return readChar(staticsOf(cell), cell.offset);
}

/** @template getstatic Short */
export function getStaticShort(cell: FieldCell): int {
  return readShort(staticsOf(cell), cell.offset);
}

/** @template getstatic Int, getstatic Float */
export function getStaticInt(cell: FieldCell): int {
  return readInt(staticsOf(cell), cell.offset);
}

/** @template getstatic Long, getstatic Double */
export function getStaticLong(cell: FieldCell): long {
  return readLong(staticsOf(cell), cell.offset);
}

/** @template getstatic Reference */
export function getStaticReference(cell: FieldCell): Reference | null {
  return readReference(staticsOf(cell), cell.offset);
}

/** @template putstatic Boolean */
export function putStaticBoolean(value: int, cell: FieldCell): void {
  writeByte(staticsOf(cell), cell.offset, value & 1);
  finishWrite(cell);
}

/** @template putstatic Byte */
export function putStaticByte(value: int, cell: FieldCell): void {
  writeByte(staticsOf(cell), cell.offset, value);
  finishWrite(cell);
}

/** @template putstatic Short, putstatic Char */
export function putStaticShort(value: int, cell: FieldCell): void {
  writeShort(staticsOf(cell), cell.offset, value);
  finishWrite(cell);
}

/** @template putstatic Int, putstatic Float */
export function putStaticInt(value: int, cell: FieldCell): void {
  writeInt(staticsOf(cell), cell.offset, value);
  finishWrite(cell);
}

/** @template putstatic Long, putstatic Double */
export function putStaticLong(value: long, cell: FieldCell): void {
  writeLong(staticsOf(cell), cell.offset, value);
  finishWrite(cell);
}

/** @template putstatic Reference */
export function putStaticReference(value: Reference | null, cell: FieldCell): void {
  writeReference(staticsOf(cell), cell.offset, value);
  finishWrite(cell);
}
