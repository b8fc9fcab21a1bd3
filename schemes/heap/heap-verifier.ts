// Follows every reference from the roots, with marks of its own, and stops the VM at the first one that is wrong.

import { reserveMemory } from '../../vm/os/virtual-memory';
import { fatal, logEvent, printError } from '../../vm/runtime/log';
import { loadByte, loadPointer, storeByte } from '../../vm/system/memory';
import { addressToInt, alignDown, shiftAddressRight } from '../../vm/system/numbers';
import { addressOf } from '../../vm/system/object-memory';
import type { Address, int, Reference } from '../../vm/system/types';
import { layout, OBJECT_ALIGNMENT } from '../layout/layout';
import { references } from '../reference/reference';
import { exitForLackOfMemory, HEAP_START, heapEnd } from './address-space';
import type { CollectedHeap } from './collected-heap';
import { IMAGE_START, immovableObjects } from './immovable-objects';
import { pinnedSpace } from './pinned-space';
import { AddressStack } from './side-table';
import { visitOutsideReferences, type ReferenceVisitor } from './tracing';

/** A byte of marks covers eight words. */
const MARK_BYTE_SHIFT: int = 6;

export class HeapVerifier implements ReferenceVisitor {
  private heap!: CollectedHeap;
  private headline: string = '';
  private marks: Address = 0;
  private readonly unscanned: AddressStack = new AddressStack();
  private readonly scanned: AddressStack = new AddressStack();

  /** The world must be stopped. `headline` is printed if a check fails. */
  verify(heap: CollectedHeap, headline: string): void {
    if (this.marks === 0) this.marks = reserveMemory(shiftAddressRight(heapEnd(), MARK_BYTE_SHIFT));
    if (this.marks === 0) exitForLackOfMemory();
    this.heap = heap;
    this.headline = headline;
    visitOutsideReferences(this);
    immovableObjects.visitReferencesIn(IMAGE_START, pinnedSpace.mortalStart, this);
    while (!this.unscanned.isEmpty) {
      const cell = this.unscanned.pop();
      this.scanned.push(cell);
      layout.visitReferences(layout.objectIn(cell), this);
    }
    while (!this.scanned.isEmpty) storeByte(this.markByteOf(this.scanned.pop()), 0);
  }

  visitField(holder: Reference, offset: Address): void {
    const object = references.read(holder, offset);
    if (object === null) return;
    let problem = this.reach(object);
    if (problem === null && !this.heap.isRemembered(holder, offset, object)) {
      problem = 'a reference was stored without the write barrier, in';
    }
    if (problem !== null) this.fail(problem, layout.hubOf(holder).javaClass.name, addressOf(holder) + offset, object);
  }

  visitSlot(slot: Address): void {
    const object = loadPointer(slot);
    if (object === null) return;
    const problem = this.reach(object);
    if (problem !== null) this.fail(problem, 'a root', slot, object);
  }

  /** Returns what is wrong with the reference, if anything is. */
  private reach(object: Reference): string | null {
    const cell = layout.cellOf(object);
    if (cell < IMAGE_START || cell >= heapEnd() || alignDown(cell, OBJECT_ALIGNMENT) !== cell) {
      return 'something that is no reference stands for one, in';
    }
    const marks = this.markByteOf(cell);
    const bit = 1 << ((addressToInt(cell) >> 3) & 7);
    if ((loadByte(marks) & bit) !== 0) return null;
    if (!this.isAllocated(object)) return 'a reference leads to free memory, in';
    if (layout.forwardedTo(object) !== null) return 'a reference leads to where an object was before it moved, in';
    if (!this.isHub(layout.hubOf(object))) return 'a reference leads to something without a header, in';
    storeByte(marks, loadByte(marks) | bit);
    this.unscanned.push(cell);
    return null;
  }

  private isAllocated(object: Reference): boolean {
    const cell = layout.cellOf(object);
    if (cell >= HEAP_START) return !this.heap.isFree(cell);
    return (cell >= IMAGE_START && cell < immovableObjects.rootTableStart) || pinnedSpace.holds(object);
  }

  private isHub(object: Reference): boolean {
    if (!immovableObjects.contains(object) || !this.isAllocated(object)) return false;
    return layout.hubOf(object) === layout.hubOf(layout.hubOf(this));
  }

  private markByteOf(cell: Address): Address {
    return this.marks + shiftAddressRight(cell, MARK_BYTE_SHIFT);
  }

  private fail(problem: string, holder: string, address: Address, object: Reference): never {
    printError(this.headline);
    logEvent('the bad reference is at', null, null, address);
    logEvent('the bad reference is', null, null, addressOf(object));
    return fatal(problem, holder);
  }
}
