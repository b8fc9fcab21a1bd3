// The objects that no collector moves: those of the boot image, which never die, and those of the pinned space.

import { NO_RANGE } from '../../vm/os/free-ranges';
import { throwOutOfMemory } from '../../vm/runtime/exceptions';
import { loadInt } from '../../vm/system/memory';
import { alignDown, divideAddress } from '../../vm/system/numbers';
import { referenceAt } from '../../vm/system/object-memory';
import type { Address, int, Reference } from '../../vm/system/types';
import { layout, type FieldVisitor } from '../layout/layout';
import { CARD_SIZE, hasCardTable, wasCardWritten } from './card-table';
import { larger } from './heap-limits';
import { collectIfMetadataHasGrown, collectToFreeMetadata } from './metadata-policy';
import { PINNED_END, PINNED_START, pinnedSpace } from './pinned-space';

export const IMAGE_START: Address = 0x40000000;

/** An entry of the image's root table is an object's address and a field's offset, in 32 bits each. */
export const ROOT_ENTRY_SIZE: int = 8;
export const ROOT_ENTRY_OFFSET: int = 4;

export function isPermanent(object: Reference): boolean {
  return layout.cellOf(object) < pinnedSpace.mortalStart;
}

export class ImmovableObjects {
  /**
   * The builder lists the image's reference fields that can change, in order of address, so a collection need not read
   * the others. The table follows the last object.
   */
  rootTableStart: Address = 0;
  rootTableEnd: Address = 0;

  start(): void {
    pinnedSpace.start();
  }

  /** @inline */
  contains(object: Reference): boolean {
    const cell = layout.cellOf(object);
    return cell >= IMAGE_START && cell < PINNED_END;
  }

  /** A zeroed cell. @neverInline @allocates */
  allocate(size: Address): Address {
    collectIfMetadataHasGrown();
    let cell = pinnedSpace.take(size);
    if (cell === NO_RANGE) {
      collectToFreeMetadata();
      cell = pinnedSpace.take(size);
    }
    if (cell === NO_RANGE) throwOutOfMemory('Metaspace');
    return cell;
  }

  /** Every reference that can lead from the image or the pinned space to a mortal object, weak or not. @inline */
  visitReferences(visitor: FieldVisitor): void {
    this.visitImageReferences(visitor);
    pinnedSpace.visitReferences(visitor);
  }

  /** At least the changeable references that lie from `start` up to `end`: a run of dirty cards, say. @inline */
  visitReferencesIn(start: Address, end: Address, visitor: FieldVisitor): void {
    if (start < PINNED_START) this.visitEntries(this.firstEntryFrom(start), this.firstEntryFrom(end), visitor);
    if (end > PINNED_START) pinnedSpace.visitReferencesIn(larger(start, PINNED_START), end, visitor);
  }

  /** Those that can lead to a mortal object. @inline */
  visitImageReferences(visitor: FieldVisitor): void {
    if (!hasCardTable()) {
      this.visitEntries(this.rootTableStart, this.rootTableEnd, visitor);
      return;
    }
    for (let card = IMAGE_START; card < this.rootTableStart; card += CARD_SIZE) {
      if (wasCardWritten(card))
        this.visitEntries(this.firstEntryFrom(card), this.firstEntryFrom(card + CARD_SIZE), visitor);
    }
  }

  /** @inline */
  private visitEntries(first: Address, end: Address, visitor: FieldVisitor): void {
    for (let entry = first; entry < end; entry += ROOT_ENTRY_SIZE) {
      visitor.visitField(referenceAt(loadInt(entry)) as Reference, loadInt(entry + ROOT_ENTRY_OFFSET));
    }
  }

  private firstEntryFrom(address: Address): Address {
    let low = this.rootTableStart;
    let high = this.rootTableEnd;
    while (low < high) {
      const middle = low + alignDown(divideAddress(high - low, 2), ROOT_ENTRY_SIZE);
      if (loadInt(middle) + loadInt(middle + ROOT_ENTRY_OFFSET) < address) low = middle + ROOT_ENTRY_SIZE;
      else high = middle;
    }
    return low;
  }
}

export const immovableObjects: ImmovableObjects = new ImmovableObjects();
