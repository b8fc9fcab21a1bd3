// The part of a collection that is the same for every heap: where tracing starts, and what becomes of all that holds
// an object weakly. The heap supplies a `Tracer`, which marks or copies the objects of its own spaces.

import { ReferenceStrength } from '../../vm/classes/hub';
import { reportUnloadedClasses } from '../../vm/classes/unloading';
import {
  evictIdleCode,
  forgetYoungCode,
  sweepCode,
  visitCodeRoots,
  visitYoungCodeRoots,
} from '../../vm/runtime/code-cache';
import { isInCriticalRegion } from '../../vm/runtime/critical-regions';
import { fatal } from '../../vm/runtime/log';
import { discoveredReferences } from '../../vm/runtime/reference-processing';
import { keepRunningCode, visitRoots, visitWeakRoots } from '../../vm/runtime/roots';
import { unlikely } from '../../vm/system/machine';
import { loadPointer, storePointer } from '../../vm/system/memory';
import type { Address, Reference } from '../../vm/system/types';
import { layout, type FieldVisitor } from '../layout/layout';
import { references } from '../reference/reference';
import { heap, type SlotVisitor } from './heap';
import { immovableObjects } from './immovable-objects';
import { resetMetadataThreshold } from './metadata-policy';
import { pinnedSpace } from './pinned-space';

export interface ReferenceVisitor extends FieldVisitor, SlotVisitor {}

/**
 * Keeps alive what it is shown, and must itself be immovable. It has two duties to the rest of the VM: to call
 * `noteTraced` before it visits the fields of an object, and, in a full collection, to pass each reference that is not
 * its own to `pinnedSpace.reach`.
 */
export interface Tracer extends ReferenceVisitor {
  /** Visits the fields of the objects that it has reached, until none is left. A collection calls it several times. */
  drain(): void;
  /** Where the object is now, or null if it has not been reached. An object that is not being collected survives. */
  survivorOf(object: Reference | null): Reference | null;
}

/** An object keeps its class alive, and a `java.lang.ref.Reference` may not keep its referent. @inline */
export function noteTraced(object: Reference): void {
  pinnedSpace.reach(layout.hubOf(object));
  discoverReference(object);
}

/** The half of `noteTraced` that any thread may do, and all that a nursery collection needs. @inline */
export function discoverReference(object: Reference): void {
  const hub = layout.hubOf(object);
  if (unlikely(hub.referenceStrength !== ReferenceStrength.None))
    discoveredReferences.add(object, hub.referenceStrength);
}

/**
 * Traces all that is alive, and frees the dead pinned objects and code. It reads dead objects, so the heap must not
 * have reused their memory yet.
 * @noAllocation
 */
export function traceAll(tracer: Tracer, clearSoftReferences: boolean): void {
  checkNothingIsHeldByC();
  discoveredReferences.beginFullCollection(clearSoftReferences);
  pinnedSpace.beginMarking();
  forgetYoungCode();
  keepRunningCode(tracer);
  evictIdleCode();
  visitRoots(tracer);
  immovableObjects.visitImageReferences(tracer);
  finishTracing(tracer);

  for (let array = pinnedSpace.takeMarkedWeakArray(); array !== null; array = pinnedSpace.takeMarkedWeakArray()) {
    layout.visitReferences(array, weakUpdater);
  }
  reportUnloadedClasses();
  sweepCode(weakUpdater);
  pinnedSpace.sweep();
  resetMetadataThreshold();
}

/**
 * For a nursery collection, once the heap has cleaned and visited its dirty cards. Those stand for the old, pinned and
 * image objects, which all count as alive, with all that they hold weakly.
 * @noAllocation
 */
export function traceYoung(tracer: Tracer): void {
  checkNothingIsHeldByC();
  visitRoots(tracer);
  visitYoungCodeRoots(tracer);
  finishTracing(tracer);
}

/** Shows once each reference that is in no object of the heap's own spaces, weak or not. A compactor updates them. */
export function visitOutsideReferences(visitor: ReferenceVisitor): void {
  visitRoots(visitor);
  visitWeakRoots(visitor);
  visitCodeRoots(visitor);
  immovableObjects.visitReferences(visitor);
}

/** Other threads have left their critical regions by the time that the world stops. */
function checkNothingIsHeldByC(): void {
  if (heap.movesObjects && isInCriticalRegion()) fatal('native code used the heap inside a JNI critical region');
}

/** In the order of the levels of reachability that the package `java.lang.ref` defines. */
function finishTracing(tracer: Tracer): void {
  drain(tracer);
  discoveredReferences.clearSoftAndWeak(tracer);
  discoveredReferences.reviveFinalisable(tracer);
  drain(tracer);
  discoveredReferences.clearPhantom(tracer);
  weakUpdater.tracer = tracer;
  visitWeakRoots(weakUpdater);
}

/** The heap's objects lead to pinned ones, and those lead back. */
function drain(tracer: Tracer): void {
  tracer.drain();
  while (pinnedSpace.hasUnscanned) {
    for (let object = pinnedSpace.takeUnscanned(); object !== null; object = pinnedSpace.takeUnscanned()) {
      noteTraced(object);
      layout.visitReferences(object, tracer);
    }
    tracer.drain();
  }
}

/** Like the tracer's own, but it also knows about pinned objects. */
export function survivorOf(object: Reference | null, tracer: Tracer): Reference | null {
  return pinnedSpace.isUnmarked(object) ? null : tracer.survivorOf(object);
}

/** Points each weak reference at where its object is now, or at nothing. */
class WeakUpdater implements ReferenceVisitor {
  tracer: Tracer | null = null;

  visitSlot(slot: Address): void {
    storePointer(slot, survivorOf(loadPointer(slot), this.tracer as Tracer));
  }

  visitField(array: Reference, offset: Address): void {
    const object = references.read(array, offset);
    if (object === null) return;
    const survivor = survivorOf(object, this.tracer as Tracer);
    if (survivor !== object) heap.writeReference(array, offset, survivor);
  }
}

const weakUpdater: WeakUpdater = new WeakUpdater();
