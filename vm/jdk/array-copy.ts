// System.arraycopy. The VM's own collections use it too, so the common case needs nothing to be started.

import { nameOfKind } from '../classfile/descriptors';
import { isSubtype } from '../classes/dispatch';
import type { Hub } from '../classes/hub';
import { throwJava, throwNullPointer } from '../runtime/exceptions';
import { arrayLength, copyElements, hubOf, passesCast } from '../runtime/operations';
import { readReferenceElement, writeReferenceElement } from '../runtime/operations';
import { Kind } from '../system/kind';
import { unlikely } from '../system/machine';
import { intToLong } from '../system/numbers';
import type { int, Reference } from '../system/types';

/** @substitute java/lang/System.arraycopy @neverInline */
export function arraycopy(source: Reference | null, from: int, target: Reference | null, to: int, length: int): void {
  if (source === null || target === null) return throwNullPointer();
  const hub = hubOf(source);
  if (unlikely(hub !== hubOf(target) || !hub.isArray)) return copyBetweenTypes(source, from, target, to, length);
  checkRanges(source, from, target, to, length);
  copyElements(hub.elementKind, source, from, target, to, length);
}

/** @neverInline */
function copyBetweenTypes(source: Reference, from: int, target: Reference, to: int, length: int): void {
  const sourceHub = hubOf(source);
  const targetHub = hubOf(target);
  if (!sourceHub.isArray) refuse(`source type ${sourceHub.javaClass.externalName} is not an array`);
  if (!targetHub.isArray) refuse(`destination type ${targetHub.javaClass.externalName} is not an array`);
  if (sourceHub.elementKind !== targetHub.elementKind) {
    refuse(`type mismatch: can not copy ${elementName(source)}[] into ${elementName(target)}[]`);
  }
  checkRanges(source, from, target, to, length);
  if (isSubtype(sourceHub, targetHub)) copyElements(sourceHub.elementKind, source, from, target, to, length);
  else copyWithCasts(source, from, target, to, length);
}

/** The arrays have different types, so they do not overlap. What comes before a misfit is copied. */
function copyWithCasts(source: Reference, from: int, target: Reference, to: int, length: int): void {
  const bound = hubOf(target).elementHub as Hub;
  for (let index = 0; index < length; index++) {
    const element = readReferenceElement(source, from + index);
    if (!passesCast(element, bound)) refuseElement(hubOf(source).elementHub as Hub, bound);
    writeReferenceElement(target, to + index, element);
  }
}

function refuseElement(sourceElement: Hub, targetElement: Hub): never {
  const source = sourceElement.javaClass.externalName;
  const target = targetElement.javaClass.externalName;
  if (!isSubtype(targetElement, sourceElement)) refuse(`type mismatch: can not copy ${source}[] into ${target}[]`);
  return refuse(
    `element type mismatch: can not cast one of the elements of ${source}[] to the type of the destination array, ${target}`,
  );
}

function refuse(reason: string): never {
  return throwJava('java/lang/ArrayStoreException', `arraycopy: ${reason}`);
}

/** @inline */
function checkRanges(source: Reference, from: int, target: Reference, to: int, length: int): void {
  if (unlikely((from | to | length) < 0 || length > arrayLength(source) - from || length > arrayLength(target) - to)) {
    throwBadRange(source, from, target, to, length);
  }
}

/** @neverInline */
function throwBadRange(source: Reference, from: int, target: Reference, to: int, length: int): never {
  const reason = describeBadRange(source, from, target, to, length);
  return throwJava('java/lang/ArrayIndexOutOfBoundsException', `arraycopy: ${reason}`);
}

function describeBadRange(source: Reference, from: int, target: Reference, to: int, length: int): string {
  if (from < 0) return `source index ${from} ${outOfBoundsFor(source)}`;
  if (to < 0) return `destination index ${to} ${outOfBoundsFor(target)}`;
  if (length < 0) return `length ${length} is negative`;
  if (length > arrayLength(source) - from) {
    return `last source index ${intToLong(from) + intToLong(length)} ${outOfBoundsFor(source)}`;
  }
  return `last destination index ${intToLong(to) + intToLong(length)} ${outOfBoundsFor(target)}`;
}

function outOfBoundsFor(array: Reference): string {
  return `out of bounds for ${elementName(array)}[${arrayLength(array)}]`;
}

function elementName(array: Reference): string {
  const kind = hubOf(array).elementKind;
  return kind === Kind.Reference ? 'object array' : nameOfKind(kind);
}
