// Looking inside the objects that compiled code holds as constants. Natively they are in the heap. On Node they are
// JavaScript values, which only the image builder knows how to read.

import { heap } from '../../schemes/heap/heap';
import { layout } from '../../schemes/layout/layout';
import {
  arrayLength,
  hubOf,
  readByte,
  readChar,
  readInt,
  readLong,
  readReference,
  readShort,
} from '../../vm/runtime/operations';
import { Kind } from '../../vm/system/kind';
import { doubleToBits, floatToBits, intToLong } from '../../vm/system/numbers';
import { HOSTED, type Address, type int, type long, type Reference } from '../../vm/system/types';
import type { Hub, JavaClass, JavaField } from './vm';

/** @hostedOnly */
export interface ConstantReader {
  /** The hub that the object will have in the image. */
  hubOf(object: Reference): Hub;
  /** The JavaScript value of a constant field. A static field's object is the `statics` of its holder. */
  readField(object: Reference, field: JavaField): unknown;
}

/** @hostedOnly */
let reader: ConstantReader | null = null;

/** @hostedOnly */
export function installConstantReader(installed: ConstantReader): void {
  reader = installed;
}

/** Null if that is not known. */
export function classOfConstant(object: Reference): JavaClass | null {
  if (HOSTED) return reader === null ? null : classOfHub(reader.hubOf(object));
  return classOfHub(hubOf(object));
}

function classOfHub(hub: Hub): JavaClass | null {
  // A statics object has a hub of its own, which only claims to be that of `Object`.
  return hub.javaClass.hub === hub ? hub.javaClass : null;
}

export function isImmovable(object: Reference): boolean {
  if (HOSTED) return true;
  return heap.isImmovable(object);
}

export function lengthOfConstant(array: Reference): int {
  if (HOSTED) return (array as unknown[]).length;
  return arrayLength(array);
}

export function referenceInField(object: Reference, field: JavaField): Reference | null {
  if (HOSTED) return (reader!.readField(object, field) ?? null) as Reference | null;
  return readReference(object, field.offset);
}

/** An int or a float's bits come sign-extended. */
export function bitsInField(object: Reference, field: JavaField): long {
  if (HOSTED) return bitsOfValue(reader!.readField(object, field), field.kind);
  return bitsAt(object, field.offset, field.kind);
}

/** Only for arrays of the Java program, and so never on Node. */
export function referenceInElement(array: Reference, index: int): Reference | null {
  return readReference(array, layout.elementOffset(Kind.Reference, index));
}

export function bitsInElement(array: Reference, kind: Kind, index: int): long {
  return bitsAt(array, layout.elementOffset(kind, index), kind);
}

function bitsAt(object: Reference, offset: Address, kind: Kind): long {
  if (kind <= Kind.Byte) return intToLong(readByte(object, offset));
  if (kind === Kind.Char) return intToLong(readChar(object, offset));
  if (kind === Kind.Short) return intToLong(readShort(object, offset));
  return kind <= Kind.Float ? intToLong(readInt(object, offset)) : readLong(object, offset);
}

/** @hostedOnly */
function bitsOfValue(value: unknown, kind: Kind): long {
  if (kind === Kind.Double) return doubleToBits((value ?? 0) as number);
  if (kind === Kind.Float) return BigInt(floatToBits((value ?? 0) as number));
  return BigInt.asIntN(kind === Kind.Long ? 64 : 32, BigInt((value ?? 0) as number | bigint | boolean));
}
