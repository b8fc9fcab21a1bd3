// The objects that no collector moves or frees: those of the boot image, and pinned ones. What they refer to is live.

import { throwOutOfMemory } from '../../vm/runtime/exceptions';
import { SpinLock } from '../../vm/runtime/locks';
import { loadInt } from '../../vm/system/memory';
import { alignDown, shiftAddressRight } from '../../vm/system/numbers';
import { referenceAt } from '../../vm/system/object-memory';
import type { Address, int, Reference } from '../../vm/system/types';
import { layout, type FieldVisitor } from '../layout/layout';
import { PINNED_SIZE, PINNED_START, pinnedSpace } from './pinned-space';

export const IMAGE_START: Address = 0x40000000;

/** An entry of the image's root table is an object's address and a field's offset, in 32 bits each. */
export const ROOT_ENTRY_SIZE: int = 8;
export const ROOT_ENTRY_OFFSET: int = 4;

export class ImmovableObjects {
  /** The builder lists the image's reference fields that can change, so a collection need not read the others. */
  rootTableStart: Address = 0;
  rootTableEnd: Address = 0;
  private readonly lock: SpinLock = new SpinLock();

  start(): void {
    pinnedSpace.placeAt(PINNED_START);
  }

  /** @inline */
  contains(object: Reference): boolean {
    const cell = layout.cellOf(object);
    return cell >= IMAGE_START && cell < PINNED_START + PINNED_SIZE;
  }

  /** Nothing here is ever reused, so the cell is still zero. @neverInline @allocates */
  allocate(size: Address): Address {
    if (pinnedSpace.used + size > PINNED_SIZE) throwOutOfMemory('Metaspace');
    this.lock.lock();
    pinnedSpace.prepareFor(size);
    const cell = pinnedSpace.append(size);
    this.lock.unlock();
    return cell;
  }

  /** @inline */
  visitReferences(visitor: FieldVisitor): void {
    for (let entry = this.rootTableStart; entry < this.rootTableEnd; entry += ROOT_ENTRY_SIZE) {
      visitor.visitField(referenceAt(loadInt(entry)) as Reference, loadInt(entry + ROOT_ENTRY_OFFSET));
    }
    pinnedSpace.visitReferencesBetween(pinnedSpace.start, pinnedSpace.top, visitor);
  }

  /** The root table is in order of address. */
  visitReferencesIn(start: Address, end: Address, visitor: FieldVisitor): void {
    if (start >= PINNED_START) return pinnedSpace.visitReferencesBetween(start, end, visitor);
    let entry = this.rootTableStart;
    let high = this.rootTableEnd;
    while (entry < high) {
      const middle = entry + alignDown(shiftAddressRight(high - entry, 1), ROOT_ENTRY_SIZE);
      if (fieldOfEntry(middle) < start) entry = middle + ROOT_ENTRY_SIZE;
      else high = middle;
    }
    for (; entry < this.rootTableEnd && fieldOfEntry(entry) < end; entry += ROOT_ENTRY_SIZE) {
      visitor.visitField(referenceAt(loadInt(entry)) as Reference, loadInt(entry + ROOT_ENTRY_OFFSET));
    }
  }
}

/** @inline */
function fieldOfEntry(entry: Address): Address {
  return loadInt(entry) + loadInt(entry + ROOT_ENTRY_OFFSET);
}

export const immovableObjects: ImmovableObjects = new ImmovableObjects();
