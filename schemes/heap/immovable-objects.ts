// The objects that no collector moves or frees: those of the boot image, and pinned ones. What they refer to is live.

import { MEGABYTE, reserveCodeMemoryAt } from '../../vm/os/virtual-memory';
import { throwOutOfMemory } from '../../vm/runtime/exceptions';
import { fatal } from '../../vm/runtime/log';
import { loadInt } from '../../vm/system/memory';
import { referenceAt } from '../../vm/system/object-memory';
import type { Address, int, Reference } from '../../vm/system/types';
import { layout, type FieldVisitor } from '../layout/layout';
import { BumpSpace, NO_ROOM } from './bump-space';

export const IMAGE_START: Address = 0x40000000;
const PINNED_START: Address = 0x50000000;
const PINNED_SIZE: Address = 256 * MEGABYTE;

/** An entry of the image's root table is an object's address and a field's offset, in 32 bits each. */
export const ROOT_ENTRY_SIZE: int = 8;
export const ROOT_ENTRY_OFFSET: int = 4;

export class ImmovableObjects {
  /** The builder lists the image's reference fields that can change, so a collection need not read the others. */
  rootTableStart: Address = 0;
  rootTableEnd: Address = 0;
  private readonly pinned: BumpSpace = new BumpSpace();

  start(): void {
    if (!reserveCodeMemoryAt(PINNED_START, PINNED_SIZE)) fatal('the addresses for pinned objects are taken');
    this.pinned.occupy(PINNED_START, PINNED_SIZE);
  }

  /** @inline */
  contains(object: Reference): boolean {
    const cell = layout.cellOf(object);
    return cell >= IMAGE_START && cell < PINNED_START + PINNED_SIZE;
  }

  /** Nothing here is ever reused, so the cell is still zero. @neverInline @allocates */
  allocate(size: Address): Address {
    const cell = this.pinned.take(size);
    if (cell === NO_ROOM) throwOutOfMemory('Metaspace');
    return cell;
  }

  /** @inline */
  visitReferences(visitor: FieldVisitor): void {
    for (let entry = this.rootTableStart; entry < this.rootTableEnd; entry += ROOT_ENTRY_SIZE) {
      visitor.visitField(referenceAt(loadInt(entry)) as Reference, loadInt(entry + ROOT_ENTRY_OFFSET));
    }
    let cell = this.pinned.start;
    while (cell < this.pinned.top) {
      const object = layout.objectIn(cell);
      layout.visitReferences(object, visitor);
      cell += layout.sizeOf(object);
    }
  }
}

export const immovableObjects: ImmovableObjects = new ImmovableObjects();
