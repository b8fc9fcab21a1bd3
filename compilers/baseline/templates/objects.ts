// Constants, allocation, type tests and locks. What is long is a call to shared code, which keeps baseline code small.

import { unlikely } from '../../../vm/system/machine';
import type { int, long, Reference } from '../../../vm/system/types';
import { enterMonitor, exitMonitor, hubOf, mirrorOf, newInstance } from '../../interface/baseline';
import { throwClassCast, throwNullPointer } from '../../interface/runtime';
import { ReceiverCounter, type MethodProfile } from '../../interface/profile';
import { isSubtype, type ClassCell, type ConstantCell, type Hub, type JavaClass } from '../../interface/vm';

/** @template ldc */
export function loadReferenceConstant(cell: ConstantCell): Reference | null {
  const value = cell.value;
  return unlikely(value === null) ? cell.resolve() : value;
}

/** @template PrimitiveConstant */
export function loadPrimitiveConstant(cell: ConstantCell): long {
  if (unlikely(!cell.isResolved)) cell.resolve();
  return cell.bits;
}

/** @template ClassMirror */
export function loadMirror(javaClass: JavaClass): Reference {
  return findMirror(javaClass);
}

/** @neverInline */
function findMirror(javaClass: JavaClass): Reference {
  return mirrorOf(javaClass);
}

/** @template new */
export function newObject(cell: ClassCell): Reference {
  return initialiseAndAllocate(cell);
}

/** @neverInline */
function initialiseAndAllocate(cell: ClassCell): Reference {
  return newInstance(cell.instantiableHub ?? cell.linkForNew());
}

/** @template checkcast */
export function checkCast(
  object: Reference | null,
  cell: ClassCell,
  profile: MethodProfile,
  counter: int,
): Reference | null {
  return castOrThrow(object, cell, profile, counter);
}

/** @neverInline */
function castOrThrow(
  object: Reference | null,
  cell: ClassCell,
  profile: MethodProfile,
  counter: int,
): Reference | null {
  if (!testAndRecord(object, cell, profile, counter) && object !== null) throwClassCast(object, cell.hub as Hub);
  return object;
}

/** @template instanceof */
export function instanceOf(object: Reference | null, cell: ClassCell, profile: MethodProfile, counter: int): int {
  return testInstance(object, cell, profile, counter);
}

/** @neverInline */
function testInstance(object: Reference | null, cell: ClassCell, profile: MethodProfile, counter: int): int {
  return testAndRecord(object, cell, profile, counter) ? 1 : 0;
}

/**
 * A test of null does not resolve the class.
 * @inline
 */
function testAndRecord(object: Reference | null, cell: ClassCell, profile: MethodProfile, counter: int): boolean {
  if (object === null) {
    profile.increment(counter + ReceiverCounter.Null);
    return false;
  }
  const hub = hubOf(object);
  profile.recordReceiver(counter, hub);
  return isSubtype(hub, cell.hub ?? cell.link());
}

/** @template monitorenter */
export function lockObject(object: Reference | null): void {
  lockUnlessNull(object);
}

/** @neverInline */
function lockUnlessNull(object: Reference | null): void {
  if (object === null) throwNullPointer();
  else enterMonitor(object);
}

/** @template monitorexit */
export function unlockObject(object: Reference | null): void {
  unlockUnlessNull(object);
}

/** @neverInline */
function unlockUnlessNull(object: Reference | null): void {
  if (object === null) throwNullPointer();
  else exitMonitor(object);
}

/**
 * What is left of `monitorenter` and `monitorexit` in a method that takes no locks.
 * @template CheckNotNull
 */
export function checkNotNull(object: Reference | null): void {
  if (unlikely(object === null)) throwNullPointer();
}
