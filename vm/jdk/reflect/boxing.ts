// Primitives whose kind is known only at run time. They travel as the bits of a long: an integer with its own value,
// a float or a double as its raw bits.

import { ensureInitialised } from '../../classes/initialisation';
import type { JavaClass } from '../../classes/java-class';
import type { JavaField } from '../../classes/java-field';
import { knownClass, type KnownClass } from '../../classes/known-classes';
import { throwJava } from '../../runtime/exceptions';
import {
  hubOf,
  newInstance,
  readByte,
  readChar,
  readInt,
  readLong,
  readShort,
  writeByte,
  writeInt,
  writeLong,
  writeShort,
} from '../../runtime/operations';
import { Kind, primitiveSize } from '../../system/kind';
import {
  bitsToFloat,
  doubleToBits,
  floatToBits,
  floatToDouble,
  intToLong,
  longToDouble,
  longToFloat,
  longToInt,
} from '../../system/numbers';
import type { Address, int, long, Reference } from '../../system/types';

/** In the order of `Kind`. */
const boxClasses: KnownClass[] = ['Boolean', 'Byte', 'Character', 'Short', 'Integer', 'Float', 'Long', 'Double'].map(
  (name) => knownClass(`java/lang/${name}`),
);

export function readPrimitive(object: Reference, offset: Address, kind: Kind): long {
  if (kind === Kind.Char) return intToLong(readChar(object, offset));
  const size = primitiveSize(kind);
  if (size === 1) return intToLong(readByte(object, offset));
  if (size === 2) return intToLong(readShort(object, offset));
  return size === 4 ? intToLong(readInt(object, offset)) : readLong(object, offset);
}

export function writePrimitive(object: Reference, offset: Address, kind: Kind, bits: long): void {
  const size = primitiveSize(kind);
  if (size === 1) writeByte(object, offset, longToInt(bits));
  else if (size === 2) writeShort(object, offset, longToInt(bits));
  else if (size === 4) writeInt(object, offset, longToInt(bits));
  else writeLong(object, offset, bits);
}

function valueOffset(boxClass: JavaClass): int {
  return (boxClass.findFieldNamed('value') as JavaField).offset;
}

/** Always a new object, as HotSpot's reflection gives. */
export function box(kind: Kind, bits: long): Reference {
  const boxClass = boxClasses[kind].get();
  ensureInitialised(boxClass);
  const boxed = newInstance(boxClass.hub);
  writePrimitive(boxed, valueOffset(boxClass), kind, bits);
  return boxed;
}

/** `Void` if the object is not a box. */
export function boxedKind(object: Reference): Kind {
  const javaClass = hubOf(object).javaClass;
  for (let kind = 0; kind < boxClasses.length; kind++) if (boxClasses[kind].get() === javaClass) return kind;
  return Kind.Void;
}

export function unbox(object: Reference): long {
  return readPrimitive(object, valueOffset(hubOf(object).javaClass), boxedKind(object));
}

/** The identity conversion and the widening ones (JLS 5.1.2). */
export function canWiden(from: Kind, to: Kind): boolean {
  if (from === to) return true;
  const isSmallInteger = from >= Kind.Byte && from <= Kind.Int;
  switch (to) {
    case Kind.Short:
      return from === Kind.Byte;
    case Kind.Int:
    case Kind.Long:
      return isSmallInteger;
    case Kind.Float:
      return isSmallInteger || from === Kind.Long;
    case Kind.Double:
      return isSmallInteger || from === Kind.Long || from === Kind.Float;
    default:
      return false;
  }
}

/** Throws `IllegalArgumentException` unless `canWiden`. */
export function widen(bits: long, from: Kind, to: Kind): long {
  if (from === to) return bits;
  if (!canWiden(from, to)) throwJava('java/lang/IllegalArgumentException', 'argument type mismatch');
  if (to === Kind.Float) return intToLong(floatToBits(longToFloat(bits)));
  if (to !== Kind.Double) return bits;
  return doubleToBits(from === Kind.Float ? floatToDouble(bitsToFloat(longToInt(bits))) : longToDouble(bits));
}

/** What reflection does to an object where a primitive is wanted. */
export function unboxAs(object: Reference | null, kind: Kind): long {
  if (object === null) throwJava('java/lang/IllegalArgumentException', null);
  const from = boxedKind(object);
  return widen(from === Kind.Void ? 0n : unbox(object), from, kind);
}
