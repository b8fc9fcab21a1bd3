// Constants, allocation, type tests and locks. What is long is a call to shared code, which keeps baseline code small.

import { framePointer, unlikely } from '../../../vm/system/machine';
import type { Address, int, long, Reference } from '../../../vm/system/types';
import { enterMonitor, exitMonitor, hubOf, mirrorOf, newInstance } from '../../interface/baseline';
import { lockInFrame, releaseFrameLocks, unlockInFrame } from '../../interface/baseline';
import { throwClassCast, throwNullPointer } from '../../interface/runtime';
import { increment, knownAnswer, NO_ANSWER, ReceiverCounter, recordAnswer } from '../../interface/profile-sites';
import { isSubtype, type ClassCell, type ConstantCell, type Hub, type JavaClass } from '../../interface/vm';
import { cellOfSite } from './sites';

// What the site of a type test remembers about a class.
const FAILS: int = 1;
const PASSES: int = 2;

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
export function checkCast(object: Reference | null, site: Address): Reference | null {
  return castOrThrow(object, site);
}

/** @neverInline */
function castOrThrow(object: Reference | null, site: Address): Reference | null {
  if (unlikely(!testAndRecord(object, site) && object !== null)) {
    throwClassCast(object as Reference, (cellOfSite(site, framePointer(), false) as ClassCell).hub as Hub);
  }
  return object;
}

/** @template instanceof */
export function instanceOf(object: Reference | null, site: Address): int {
  return testInstance(object, site);
}

/** @neverInline */
function testInstance(object: Reference | null, site: Address): int {
  return testAndRecord(object, site) ? 1 : 0;
}

/**
 * A test of null does not resolve the class.
 * @inline
 */
function testAndRecord(object: Reference | null, site: Address): boolean {
  if (object === null) {
    increment(site, ReceiverCounter.Null);
    return false;
  }
  const hub = hubOf(object);
  const known = knownAnswer(site, hub);
  if (!unlikely(known === NO_ANSWER)) return known === PASSES;
  const cell = cellOfSite(site, framePointer(), false) as ClassCell;
  const passes = isSubtype(hub, cell.hub ?? cell.link());
  recordAnswer(site, hub, passes ? PASSES : FAILS);
  return passes;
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

/** @template CheckedLock */
export function lockChecked(object: Reference | null): void {
  lockInFrame(object, framePointer());
}

/** @template CheckedUnlock */
export function unlockChecked(object: Reference | null): void {
  unlockInFrame(object, framePointer());
}

/** @template ReleaseLocks */
export function releaseLocks(own: Reference | null): void {
  releaseFrameLocks(own, framePointer());
}

/**
 * What is left of `monitorenter` and `monitorexit` in a method that takes no locks.
 * @template CheckNotNull
 */
export function checkNotNull(object: Reference | null): void {
  if (unlikely(object === null)) throwNullPointer();
}
