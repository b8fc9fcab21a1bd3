// java.lang.reflect.Array. Its two hot methods also have substitutes, which save the trip through C.

import { layout } from '../../../schemes/layout/layout';
import { MAXIMUM_DIMENSIONS } from '../../classfile/names';
import { ARRAY_TYPE_KINDS, FIRST_ARRAY_TYPE } from '../../classfile/opcodes';
import type { Hub } from '../../classes/hub';
import type { JavaClass } from '../../classes/java-class';
import { arrayClassOf } from '../../classes/loading';
import { narrowBits } from '../../runtime/calls';
import { throwJava, throwNegativeArraySize, throwNullPointer } from '../../runtime/exceptions';
import { arrayLength, canStoreInArray, hubOf, newArray, readReference, writeReference } from '../../runtime/operations';
import { Kind } from '../../system/kind';
import type { Address, FixedArray, int, long, Reference } from '../../system/types';
import type { JavaMirror } from '../aliases';
import { classOfMirror } from '../mirrors';
import { box, readPrimitive, unboxAs, widen, writePrimitive } from './boxing';

const ILLEGAL_ARGUMENT = 'java/lang/IllegalArgumentException';

/** Nothing has checked the array before this, not even for null. */
function elementKindOf(array: Reference): Kind {
  if (array === null) throwNullPointer();
  const kind = hubOf(array).elementKind;
  if (kind === Kind.Void) throwJava(ILLEGAL_ARGUMENT, 'Argument is not an array');
  return kind;
}

function primitiveKindOf(array: Reference): Kind {
  const kind = elementKindOf(array);
  if (kind === Kind.Reference) throwJava(ILLEGAL_ARGUMENT, 'Argument is not an array of primitive type');
  return kind;
}

/** C names a primitive type as `newarray` does, in a byte. */
function kindOfCode(code: int): Kind {
  return ARRAY_TYPE_KINDS[(code & 0xff) - FIRST_ARRAY_TYPE];
}

function checkedOffset(array: Reference, index: int): Address {
  if (index < 0 || index >= arrayLength(array)) throwJava('java/lang/ArrayIndexOutOfBoundsException', null);
  return layout.elementOffset(hubOf(array).elementKind, index);
}

/** @substitute java/lang/reflect/Array.getLength */
export function lengthOf(array: Reference): int {
  elementKindOf(array);
  return arrayLength(array);
}

/** @export JVM_GetArrayLength */
export function getArrayLength(env: Address, array: Reference): int {
  return lengthOf(array);
}

/** @export JVM_GetArrayElement */
export function getArrayElement(env: Address, array: Reference, index: int): Reference | null {
  const kind = elementKindOf(array);
  const offset = checkedOffset(array, index);
  return kind === Kind.Reference ? readReference(array, offset) : box(kind, readPrimitive(array, offset, kind));
}

/**
 * The result is a `jvalue`, which C returns as it does a long.
 * @export JVM_GetPrimitiveArrayElement
 */
export function getPrimitiveArrayElement(env: Address, array: Reference, index: int, wantedCode: int): long {
  const kind = primitiveKindOf(array);
  return widen(readPrimitive(array, checkedOffset(array, index), kind), kind, kindOfCode(wantedCode));
}

/** @export JVM_SetArrayElement */
export function setArrayElement(env: Address, array: Reference, index: int, value: Reference | null): void {
  const kind = elementKindOf(array);
  if (kind !== Kind.Reference && value === null) throwJava(ILLEGAL_ARGUMENT, null);
  const offset = checkedOffset(array, index);
  if (kind !== Kind.Reference) writePrimitive(array, offset, kind, unboxAs(value, kind));
  else if (canStoreInArray(array, value)) writeReference(array, offset, value);
  else throwJava(ILLEGAL_ARGUMENT, 'array element type mismatch');
}

/** @export JVM_SetPrimitiveArrayElement */
export function setPrimitiveArrayElement(env: Address, array: Reference, index: int, value: long, code: int): void {
  const kind = primitiveKindOf(array);
  const valueKind = kindOfCode(code);
  writePrimitive(array, checkedOffset(array, index), kind, widen(narrowBits(value, valueKind), valueKind, kind));
}

function addDimensions(element: JavaClass, count: int): JavaClass {
  if (element.kind === Kind.Void || element.dimensions + count > MAXIMUM_DIMENSIONS) throwJava(ILLEGAL_ARGUMENT, null);
  return count === 0 ? element : arrayClassOf(addDimensions(element, count - 1));
}

/** @substitute java/lang/reflect/Array.newArray */
export function newArrayOfMirror(element: JavaMirror | null, length: int): Reference {
  if (element === null) throwNullPointer();
  if (length < 0) throwNegativeArraySize(length);
  const elementClass = classOfMirror(element);
  return newArray(elementClass.hub.arrayHub ?? addDimensions(elementClass, 1).hub, length);
}

/** @export JVM_NewArray */
export function newSingleArray(env: Address, element: JavaMirror | null, length: int): Reference {
  return newArrayOfMirror(element, length);
}

function newNestedArrays(hub: Hub, lengths: Int32Array, depth: int): Reference {
  const array = newArray(hub, lengths[depth]);
  if (depth + 1 < lengths.length) {
    const rows = array as FixedArray<Reference>;
    for (let i = 0; i < rows.length; i++) rows[i] = newNestedArrays(hub.elementHub as Hub, lengths, depth + 1);
  }
  return array;
}

/** @export JVM_NewMultiArray */
export function newMultiArray(env: Address, element: JavaMirror | null, dimensions: Int32Array | null): Reference {
  if (element === null || dimensions === null) throwNullPointer();
  if (dimensions.length === 0 || dimensions.length > MAXIMUM_DIMENSIONS) throwJava(ILLEGAL_ARGUMENT, null);
  // Another thread could change the caller's array between the check and the allocation.
  const lengths = dimensions.slice(0, dimensions.length);
  for (const length of lengths) if (length < 0) throwNegativeArraySize(length);
  return newNestedArrays(addDimensions(classOfMirror(element), lengths.length).hub, lengths, 0);
}
