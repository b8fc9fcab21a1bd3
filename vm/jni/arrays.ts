// Arrays and direct buffers, for C code. C gets a copy of an array's elements, unless the array cannot move or C
// asks for them in a critical region, during which nothing moves.

import { heap } from '../../schemes/heap/heap';
import { knownClass } from '../classes/known-classes';
import { arrayClassOf, primitiveClass } from '../classes/loading';
import type { JavaClass } from '../classes/java-class';
import type { JavaMirror } from '../jdk/aliases';
import { classOfMirror } from '../jdk/mirrors';
import { newDirectByteBuffer } from '../jdk/system-natives';
import { free, malloc } from '../os/libc';
import { enterCriticalRegion, leaveCriticalRegion } from '../runtime/critical-regions';
import { throwIndexOutOfBounds, throwJava, throwNegativeArraySize, throwOutOfMemory } from '../runtime/exceptions';
import { arrayLength, canStoreInArray, elementAddress, hubOf, isInstance, newArray } from '../runtime/operations';
import { readReferenceElement, writeReferenceElement } from '../runtime/operations';
import { Kind, primitiveSize } from '../system/kind';
import { storeByte } from '../system/memory';
import { moveBytes } from '../system/move-bytes';
import { addressToLong, intToLong, longToInt, word } from '../system/numbers';
import type { Address, int, long, Reference } from '../system/types';

// How elements are released. Zero means both to copy them back and to free them.
const KEEP_BUFFER: int = 1;
const DISCARD_CHANGES: int = 2;

const directBuffer = knownClass('sun/nio/ch/DirectBuffer');

/** @alias java/nio/Buffer */
export abstract class JavaBuffer {
  address!: Address;
  capacity!: int;
}

function newArrayChecked(elementClass: JavaClass, length: int): Reference {
  if (length < 0) throwNegativeArraySize(length);
  return newArray(arrayClassOf(elementClass).hub, length);
}

/** @entry NewBooleanArray */
export function newBooleanArray(environment: Address, length: int): Reference {
  return newArrayChecked(primitiveClass(Kind.Boolean), length);
}

/** @entry NewByteArray */
export function newByteArray(environment: Address, length: int): Reference {
  return newArrayChecked(primitiveClass(Kind.Byte), length);
}

/** @entry NewCharArray */
export function newCharArray(environment: Address, length: int): Reference {
  return newArrayChecked(primitiveClass(Kind.Char), length);
}

/** @entry NewShortArray */
export function newShortArray(environment: Address, length: int): Reference {
  return newArrayChecked(primitiveClass(Kind.Short), length);
}

/** @entry NewIntArray */
export function newIntArray(environment: Address, length: int): Reference {
  return newArrayChecked(primitiveClass(Kind.Int), length);
}

/** @entry NewLongArray */
export function newLongArray(environment: Address, length: int): Reference {
  return newArrayChecked(primitiveClass(Kind.Long), length);
}

/** @entry NewFloatArray */
export function newFloatArray(environment: Address, length: int): Reference {
  return newArrayChecked(primitiveClass(Kind.Float), length);
}

/** @entry NewDoubleArray */
export function newDoubleArray(environment: Address, length: int): Reference {
  return newArrayChecked(primitiveClass(Kind.Double), length);
}

/** @entry NewObjectArray */
export function newObjectArray(
  environment: Address,
  length: int,
  element: JavaMirror,
  initial: Reference | null,
): Reference {
  const array = newArrayChecked(classOfMirror(element), length);
  if (initial !== null) for (let index = 0; index < length; index++) writeReferenceElement(array, index, initial);
  return array;
}

/** @entry GetArrayLength */
export function getArrayLength(environment: Address, array: Reference): int {
  return arrayLength(array);
}

/** @entry GetObjectArrayElement */
export function getElement(environment: Address, array: Reference, index: int): Reference | null {
  checkIndex(array, index);
  return readReferenceElement(array, index);
}

/** @entry SetObjectArrayElement */
export function setElement(environment: Address, array: Reference, index: int, value: Reference | null): void {
  checkIndex(array, index);
  if (!canStoreInArray(array, value)) refuseElement(array, index, value as Reference);
  writeReferenceElement(array, index, value);
}

function refuseElement(array: Reference, index: int, value: Reference): void {
  let base = hubOf(array).javaClass.elementClass as JavaClass;
  let place = `[${index}]`;
  for (; base.elementClass !== null; base = base.elementClass) place += '[]';
  const problem = `can not store ${hubOf(value).javaClass.externalName} to ${base.externalName}${place}`;
  throwJava('java/lang/ArrayStoreException', `type mismatch: ${problem}`);
}

function checkIndex(array: Reference, index: int): void {
  if (index < 0 || index >= arrayLength(array)) throwIndexOutOfBounds(index, arrayLength(array));
}

function addressAt(array: Reference, index: int): Address {
  return elementAddress(array, hubOf(array).elementKind, index);
}

function sizeOfElements(array: Reference, count: int): Address {
  return word(count) * primitiveSize(hubOf(array).elementKind);
}

/** Memory that C code gives back through a `Release` function. `isCopyResult` is where it wants to be told, or zero. */
export function allocateCopy(size: Address, isCopyResult: Address): Address {
  // Room for a terminator, and never a request for nothing, which may fail.
  const copy = malloc(size + 2);
  if (copy === 0) throwOutOfMemory('C heap space');
  if (isCopyResult !== 0) storeByte(isCopyResult, 1);
  return copy;
}

/** @entry GetArrayElements */
export function getElements(environment: Address, array: Reference, isCopyResult: Address): Address {
  if (heap.isImmovable(array)) return elementsInPlace(array, isCopyResult);
  const size = sizeOfElements(array, arrayLength(array));
  const copy = allocateCopy(size, isCopyResult);
  moveBytes(copy, addressAt(array, 0), size);
  return copy;
}

/** @entry ReleaseArrayElements */
export function releaseElements(environment: Address, array: Reference, elements: Address, mode: int): void {
  if (elements === addressAt(array, 0)) return;
  if (mode !== DISCARD_CHANGES) moveBytes(addressAt(array, 0), elements, sizeOfElements(array, arrayLength(array)));
  if (mode !== KEEP_BUFFER) free(elements);
}

/** @entry GetPrimitiveArrayCritical */
export function getCritical(environment: Address, array: Reference, isCopyResult: Address): Address {
  enterCriticalRegion();
  return elementsInPlace(array, isCopyResult);
}

/** @entry ReleasePrimitiveArrayCritical */
export function releaseCritical(environment: Address): void {
  leaveCriticalRegion();
}

function elementsInPlace(array: Reference, isCopyResult: Address): Address {
  if (isCopyResult !== 0) storeByte(isCopyResult, 0);
  return addressAt(array, 0);
}

/** @entry GetArrayRegion */
export function getRegion(environment: Address, array: Reference, start: int, count: int, buffer: Address): void {
  checkRegion(array, start, count);
  moveBytes(buffer, addressAt(array, start), sizeOfElements(array, count));
}

/** @entry SetArrayRegion */
export function setRegion(environment: Address, array: Reference, start: int, count: int, buffer: Address): void {
  checkRegion(array, start, count);
  moveBytes(addressAt(array, start), buffer, sizeOfElements(array, count));
}

function checkRegion(array: Reference, start: int, count: int): void {
  const length = arrayLength(array);
  if (count >= 0 && start >= 0 && start <= length - count) return;
  const region = `Array region ${start}..${intToLong(start) + intToLong(count)} out of bounds for length ${length}`;
  throwJava('java/lang/ArrayIndexOutOfBoundsException', count < 0 ? `Length ${count} is negative` : region);
}

/** @entry NewDirectByteBuffer */
export function wrapMemory(environment: Address, start: Address, capacity: long): Reference {
  return newDirectByteBuffer(addressToLong(start), longToInt(capacity));
}

/** @entry GetDirectBufferAddress */
export function directBufferAddress(environment: Address, buffer: Reference | null): Address {
  return isInstance(buffer, directBuffer.get().hub) ? (buffer as JavaBuffer).address : 0;
}

/** @entry GetDirectBufferCapacity */
export function directBufferCapacity(environment: Address, buffer: Reference | null): long {
  return isInstance(buffer, directBuffer.get().hub) ? intToLong((buffer as JavaBuffer).capacity) : -1n;
}
