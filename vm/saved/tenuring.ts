// A full collection that copies every live object into the pinned space. Afterwards the heap's own spaces hold nothing
// that matters, so a saved state is the same whichever heap made it, and needs no help from the one that resumes it.

import { heap } from '../../schemes/heap/heap';
import { pinnedSpace } from '../../schemes/heap/pinned-space';
import { noteTraced, traceAll, type Tracer } from '../../schemes/heap/tracing';
import { layout, LOWEST_HEAP_ADDRESS } from '../../schemes/layout/layout';
import { monitors } from '../../schemes/monitor/monitor';
import { references } from '../../schemes/reference/reference';
import type { Hub } from '../classes/hub';
import { NO_RANGE } from '../os/free-ranges';
import { memcpy, memset } from '../os/libc';
import { releasePages, reserveMemory } from '../os/virtual-memory';
import { fatal } from '../runtime/log';
import { pendingReferences } from '../runtime/reference-processing';
import { resumeTheWorld, stopTheWorld } from '../runtime/safepoint';
import { Kind } from '../system/kind';
import { loadPointer, storePointer, WORD_SIZE } from '../system/memory';
import { addressToInt, shiftAddressRight, word } from '../system/numbers';
import { addressOf } from '../system/object-memory';
import type { Address, int, Reference } from '../system/types';

/** There is room for twice as many objects as the pinned space can hold. */
const SLOT_BITS: int = 25;
const SLOT_SIZE: int = 2 * WORD_SIZE;
const TABLE_SIZE: int = SLOT_SIZE << SLOT_BITS;
const ALIGNMENT_SHIFT: int = 3;

/** A header can be forwarded only to the heap's own spaces, so a table leads from each object to its copy. */
class Tenurer implements Tracer {
  private table: Address = 0;
  private stackBottom: Address = 0;
  private stackTop: Address = 0;

  /** @noAllocation */
  tenure(): void {
    if (this.table === 0) {
      this.table = reserveMemory(TABLE_SIZE);
      this.stackBottom = reserveMemory(TABLE_SIZE);
      this.stackTop = this.stackBottom;
    }
    if (this.table === 0 || this.stackBottom === 0) fatal('there is no address space for saving the state');
    traceAll(this, false);
    releasePages(this.table, TABLE_SIZE);
  }

  visitField(holder: Reference, offset: Address): void {
    const object = references.read(holder, offset);
    const kept = this.keep(object);
    if (kept !== object) references.write(holder, offset, kept);
  }

  visitSlot(slot: Address): void {
    storePointer(slot, this.keep(loadPointer(slot)));
  }

  drain(): void {
    while (this.stackTop > this.stackBottom) {
      this.stackTop -= WORD_SIZE;
      const copy = loadPointer(this.stackTop) as Reference;
      noteTraced(copy);
      layout.visitReferences(copy, this);
    }
  }

  survivorOf(object: Reference | null): Reference | null {
    return isInHeap(object) ? loadPointer(this.slotOf(object as Reference) + WORD_SIZE) : object;
  }

  private keep(object: Reference | null): Reference | null {
    if (isInHeap(object)) return this.survivorOf(object) ?? this.copy(object as Reference);
    pinnedSpace.reach(object);
    return object;
  }

  private copy(object: Reference): Reference {
    const size = layout.sizeOf(object);
    const cell = pinnedSpace.take(size);
    if (cell === NO_RANGE) fatal('the state is too large to save');
    memcpy(cell, layout.cellOf(object), size);
    const copy = layout.objectIn(cell);
    const slot = this.slotOf(object);
    storePointer(slot, object);
    storePointer(slot + WORD_SIZE, copy);
    storePointer(this.stackTop, copy);
    this.stackTop += WORD_SIZE;
    return copy;
  }

  /** The object's slot, or the empty one that it would get. Neighbours get neighbours, so few pages are touched. */
  private slotOf(object: Reference): Address {
    let index = addressToInt(shiftAddressRight(addressOf(object), ALIGNMENT_SHIFT));
    for (; ; index = (index + 1) | 0) {
      const slot = this.table + word(index & ((1 << SLOT_BITS) - 1)) * SLOT_SIZE;
      const found = loadPointer(slot);
      if (found === null || found === object) return slot;
    }
  }
}

function isInHeap(object: Reference | null): boolean {
  return layout.cellOf(object as Reference) >= LOWEST_HEAP_ADDRESS;
}

const tenurer: Tenurer = new Tenurer();

/** @alias java/lang/ref/Reference */
abstract class PendingReference {
  discovered!: PendingReference | null;
}

/** There must be no other thread. References whose referents have died are cleared, but never enqueued. */
export function tenureEverything(): void {
  stopTheWorld();
  monitors.deflateIdle();
  tenurer.tenure();
  resumeTheWorld();
  // Or a dirty card could lead a later collection to an original, which nobody keeps up to date.
  heap.collect('Saving the state', false);
  let pending = pendingReferences.takeAll() as PendingReference | null;
  while (pending !== null) {
    const next: PendingReference | null = pending.discovered;
    pending.discovered = null;
    pending = next;
  }
}

export function renewHeaders(): void {
  for (let object = pinnedSpace.objectAfter(null); object !== null; object = pinnedSpace.objectAfter(object)) {
    renewHeader(object, layout.hubOf(object));
  }
}

/** A header may name a thread or a side record, and those are not saved. No object is locked, so the hash is enough. */
export function renewHeader(object: Reference, hub: Hub): void {
  const hash = layout.identityHash(object);
  const length = hub.isArray ? layout.arrayLength(object) : 0;
  const cell = layout.cellOf(object);
  const contents: Address = hub.isArray ? layout.elementOffset(Kind.Byte, 0) : layout.firstFieldOffset;
  memset(cell, 0, addressOf(object) + contents - cell);
  if (hub.isArray) layout.initialiseArray(cell, hub, length);
  else layout.initialiseInstance(cell, hub);
  if (hash !== 0) layout.offerIdentityHash(object, hash);
}
