// Reading and writing fields from C. For a static field the object is its class, and is not used.

import { noteRewrite } from '../classes/assumption';
import type { JavaField } from '../classes/java-field';
import { readByte, readChar, readInt, readLong, readReference, readShort } from '../runtime/operations';
import { writeByte, writeInt, writeLong, writeReference, writeShort } from '../runtime/operations';
import { isFloatingPoint, Kind } from '../system/kind';
import { fullFence } from '../system/machine';
import { doubleToBits, intToLong, longToInt } from '../system/numbers';
import type { Address, long, Reference } from '../system/types';
import { fieldWithId } from './member-ids';

/** @inline */
function containerOf(field: JavaField, object: Reference | null): Reference | null {
  return field.isStatic ? field.holder.statics : object;
}

/** @entry GetObjectField */
export function getObjectField(environment: Address, object: Reference | null, id: Address): Reference | null {
  const field = fieldWithId(id);
  return readReference(containerOf(field, object), field.offset);
}

/** @entry SetObjectField */
export function setObjectField(
  environment: Address,
  object: Reference | null,
  id: Address,
  value: Reference | null,
): void {
  const field = fieldWithId(id);
  noteRewrite(field);
  writeReference(containerOf(field, object), field.offset, value);
  if (field.isVolatile) fullFence();
}

/** @entry GetPrimitiveField */
export function getPrimitiveField(environment: Address, object: Reference | null, id: Address): long {
  const field = fieldWithId(id);
  const container = containerOf(field, object);
  switch (field.kind) {
    case Kind.Boolean:
    case Kind.Byte:
      return intToLong(readByte(container, field.offset));
    case Kind.Char:
      return intToLong(readChar(container, field.offset));
    case Kind.Short:
      return intToLong(readShort(container, field.offset));
    case Kind.Int:
    case Kind.Float:
      return intToLong(readInt(container, field.offset));
    default:
      return readLong(container, field.offset);
  }
}

/**
 * The value is in the next integer register or in the first floating-point one, so this takes both.
 * @entry SetPrimitiveField
 */
export function setPrimitiveField(
  environment: Address,
  object: Reference | null,
  id: Address,
  integer: long,
  floating: number,
): void {
  const field = fieldWithId(id);
  const bits = isFloatingPoint(field.kind) ? doubleToBits(floating) : integer;
  noteRewrite(field);
  writeBits(containerOf(field, object), field.offset, field.kind, bits);
  if (field.isVolatile) fullFence();
}

function writeBits(container: Reference | null, offset: Address, kind: Kind, bits: long): void {
  switch (kind) {
    case Kind.Boolean:
      return writeByte(container, offset, longToInt(bits) & 1);
    case Kind.Byte:
      return writeByte(container, offset, longToInt(bits));
    case Kind.Char:
    case Kind.Short:
      return writeShort(container, offset, longToInt(bits));
    case Kind.Int:
    case Kind.Float:
      return writeInt(container, offset, longToInt(bits));
    default:
      return writeLong(container, offset, bits);
  }
}
