// The operations on objects that compiled code is made of. The optimiser lowers its nodes by inlining them and the
// baseline templates call them, so neither compiler knows a layout, a barrier or a lock protocol.
// None checks for null.

import { heap } from '../../schemes/heap/heap';
import { layout } from '../../schemes/layout/layout';
import { monitors } from '../../schemes/monitor/monitor';
import { isSubtype, selectInterface, selectVirtual } from '../classes/dispatch';
import type { Hub } from '../classes/hub';
import type { JavaMethod } from '../classes/java-method';
import { canDeoptimise, deoptimise, unlikely } from '../system/machine';
import { HOSTED, type int, type Reference } from '../system/types';
import { throwOutOfMemory } from './exceptions';

export * from './operations-access';
export * from './operations-bulk';
export { checkStackAndPoll, isStackCheckDue, pollSafepoint } from './safepoint';

/** The same as HotSpot's. */
const LONGEST_ARRAY: int = 0x7ffffffd;

/** @inline */
export function newInstance(hub: Hub): Reference {
  return layout.initialiseInstance(heap.allocate(hub.instanceSize), hub);
}

/** What `new` means for a `@pinned` class. @neverInline */
export function newPinnedInstance(hub: Hub): Reference {
  return layout.initialiseInstance(heap.allocatePinned(hub.instanceSize), hub);
}

/** `hub` is the array's own, and `length` is not negative. @inline */
export function newArray(hub: Hub, length: int): Reference {
  if (unlikely(length > LONGEST_ARRAY)) {
    if (canDeoptimise()) deoptimise();
    throwOutOfMemory('Requested array size exceeds VM limit');
  }
  return layout.initialiseArray(heap.allocate(layout.arraySize(hub.elementKind, length)), hub, length);
}

/** Stands for the object that holds a class's static fields, until the builder writes the real one. @hostedOnly */
export class StaticsOnNode {
  constructor(readonly hub: Hub) {}
}

export function allocateStatics(hub: Hub): Reference {
  if (HOSTED) return new StaticsOnNode(hub);
  return newPinnedInstance(hub);
}

/** @inline */
export function hubOf(object: Reference): Hub {
  return layout.hubOf(object);
}

/** @inline */
export function arrayLength(array: Reference): int {
  return layout.arrayLength(array);
}

/** @inline */
export function isInstance(object: Reference | null, target: Hub): boolean {
  return object !== null && isSubtype(hubOf(object), target);
}

/** @inline */
export function passesCast(object: Reference | null, target: Hub): boolean {
  return object === null || isSubtype(hubOf(object), target);
}

/** @inline */
export function canStoreInArray(array: Reference, value: Reference | null): boolean {
  if (value === null) return true;
  const hub = hubOf(value);
  const elementHub = hubOf(array).elementHub as Hub;
  return hub === elementHub || isSubtype(hub, elementHub);
}

/** @inline */
export function virtualTarget(receiver: Reference, method: JavaMethod): JavaMethod {
  return selectVirtual(hubOf(receiver), method);
}

/** @inline */
export function interfaceTarget(receiver: Reference, method: JavaMethod): JavaMethod {
  return selectInterface(hubOf(receiver), method);
}

/** @inline */
export function enterMonitor(object: Reference): void {
  monitors.enter(object);
}

/** @inline */
export function exitMonitor(object: Reference): void {
  monitors.exit(object);
}
