// Cheney's algorithm. The copies themselves are the queue of objects whose fields are still to be visited.

import { ReferenceStrength } from '../../vm/classes/hub';
import { discoveredReferences, type Survival } from '../../vm/runtime/reference-processing';
import { visitRoots, visitWeakRoots } from '../../vm/runtime/roots';
import { unlikely } from '../../vm/system/machine';
import { loadLong, loadPointer, storeLong, storePointer, WORD_SIZE } from '../../vm/system/memory';
import { moveBytes } from '../../vm/system/move-bytes';
import type { Address, int, Reference } from '../../vm/system/types';
import { layout, type FieldVisitor } from '../layout/layout';
import { references } from '../reference/reference';
import type { BumpSpace } from './bump-space';
import type { SlotVisitor } from './heap';
import { immovableObjects } from './immovable-objects';

const LARGEST_WORDWISE_COPY: int = 128;

/** @pinned */
export class Evacuator implements FieldVisitor, SlotVisitor, Survival {
  private fromStart: Address = 0;
  private fromEnd: Address = 0;
  private next: Address = 0;
  private readonly weakRootUpdater: WeakRootUpdater = new WeakRootUpdater(this);

  /** Moves all that is reachable in `from` to the empty space `to`. @noAllocation */
  evacuate(from: BumpSpace, to: BumpSpace, clearSoftReferences: boolean): void {
    this.fromStart = from.start;
    this.fromEnd = from.top;
    this.next = to.start;
    visitRoots(this);
    immovableObjects.visitReferences(this);
    this.scanCopies(to.start, clearSoftReferences);
    discoveredReferences.process(this);
    visitWeakRoots(this.weakRootUpdater);
    to.top = this.next;
  }

  private scanCopies(start: Address, clearSoftReferences: boolean): void {
    let cell = start;
    while (cell < this.next) {
      const object = layout.objectIn(cell);
      const strength = layout.hubOf(object).referenceStrength;
      if (unlikely(strength !== ReferenceStrength.None))
        discoveredReferences.add(object, strength, clearSoftReferences);
      cell += layout.sizeOf(object);
      layout.visitReferences(object, this);
    }
  }

  /** @inline */
  visitField(holder: Reference, offset: Address): void {
    const object = references.read(holder, offset);
    if (this.isCondemned(object))
      references.write(holder, offset, layout.forwardedTo(object as Reference) ?? this.copy(object as Reference));
  }

  visitSlot(slot: Address): void {
    const object = loadPointer(slot);
    if (this.isCondemned(object))
      storePointer(slot, layout.forwardedTo(object as Reference) ?? this.copy(object as Reference));
  }

  survivorOf(object: Reference | null): Reference | null {
    return this.isCondemned(object) ? layout.forwardedTo(object as Reference) : object;
  }

  /** Null needs no test of its own: it lies in no space. @inline */
  private isCondemned(object: Reference | null): boolean {
    const cell = layout.cellOf(object as Reference);
    return cell >= this.fromStart && cell < this.fromEnd;
  }

  /** @inline */
  private copy(object: Reference): Reference {
    const source = layout.cellOf(object);
    const size = layout.sizeOf(object);
    const target = this.next;
    this.next = target + size;
    if (unlikely(size > LARGEST_WORDWISE_COPY)) {
      moveBytes(target, source, size);
    } else {
      for (let offset: Address = 0; offset < size; offset += WORD_SIZE)
        storeLong(target + offset, loadLong(source + offset));
    }
    const copy = layout.objectIn(target);
    layout.forward(object, copy);
    return copy;
  }
}

class WeakRootUpdater implements SlotVisitor {
  constructor(private readonly survival: Survival) {}

  visitSlot(slot: Address): void {
    storePointer(slot, this.survival.survivorOf(loadPointer(slot)));
  }
}
