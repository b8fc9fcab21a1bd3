// All that a collector must trace besides its own spaces.

import { ReferenceStrength } from '../../vm/classes/hub';
import { discoveredReferences, type Survival } from '../../vm/runtime/reference-processing';
import { visitRoots, visitWeakRoots } from '../../vm/runtime/roots';
import { unlikely } from '../../vm/system/machine';
import { loadPointer, storePointer } from '../../vm/system/memory';
import type { Address, Reference } from '../../vm/system/types';
import { layout, type FieldVisitor } from '../layout/layout';
import type { SlotVisitor } from './heap';
import { immovableObjects } from './immovable-objects';

export interface ReferenceVisitor extends FieldVisitor, SlotVisitor {}

export interface Tracer extends ReferenceVisitor, Survival {
  drain(): void;
}

class WeakRootUpdater implements SlotVisitor {
  survival!: Survival;

  visitSlot(slot: Address): void {
    storePointer(slot, this.survival.survivorOf(loadPointer(slot)));
  }
}

const weakRootUpdater: WeakRootUpdater = new WeakRootUpdater();
let clearsSoftReferences: boolean = false;

export function traceAll(tracer: Tracer, clearSoftReferences: boolean): void {
  clearsSoftReferences = clearSoftReferences;
  immovableObjects.visitReferences(tracer);
  traceYoung(tracer);
  clearsSoftReferences = false;
}

export function traceYoung(tracer: Tracer): void {
  visitRoots(tracer);
  tracer.drain();
  discoveredReferences.process(tracer);
  weakRootUpdater.survival = tracer;
  visitWeakRoots(weakRootUpdater);
}

/** @inline */
export function noteTraced(object: Reference): void {
  const strength = layout.hubOf(object).referenceStrength;
  if (unlikely(strength !== ReferenceStrength.None)) discoveredReferences.add(object, strength, clearsSoftReferences);
}

export function visitOutsideReferences(visitor: ReferenceVisitor): void {
  visitRoots(visitor);
  visitWeakRoots(visitor);
  immovableObjects.visitReferences(visitor);
}
