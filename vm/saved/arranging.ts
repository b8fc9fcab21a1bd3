// Puts the pinned objects in a new order, so that a start touches few pages. The kernel maps sixteen pages for each one
// that is read, so one useful object among useless ones costs 64 KiB.
//
// Pinned objects can move only now: every object is pinned, there is no code that names one, and no other thread.

import { PINNED_SIZE, PINNED_START, pinnedSpace, sizeOfCell } from '../../schemes/heap/pinned-space';
import { visitOutsideReferences, type ReferenceVisitor } from '../../schemes/heap/tracing';
import { layout, type FieldVisitor } from '../../schemes/layout/layout';
import { references } from '../../schemes/reference/reference';
import { Hub } from '../classes/hub';
import { JavaClass } from '../classes/java-class';
import { LinkCell } from '../classes/link-cells';
import { Loader } from '../classes/loader';
import { Member } from '../classes/member';
import { memcpy, memset } from '../os/libc';
import { reserveMemory } from '../os/virtual-memory';
import { codeCacheUsedBytes } from '../runtime/code-cache';
import { fatal } from '../runtime/log';
import { Kind } from '../system/kind';
import { loadAddress, loadByte, loadPointer, storeAddress, storeByte, storePointer, WORD_SIZE } from '../system/memory';
import type { Address, Reference } from '../system/types';
import { renewHeader, tenureEverything } from './tenuring';

/** What is to lie first, in order. It need not be complete, and may name an object twice. */
export class Arrangement {
  /** Each takes along only its arrays of numbers. */
  readonly single: (Reference | string | null)[] = [];
  /** Each takes along all that it leads to, short of classes and their parts. */
  readonly whole: (Reference | null)[] = [];
}

function isPartOfClass(object: Reference): boolean {
  if (object instanceof JavaClass || object instanceof Hub || object instanceof Loader) return true;
  return object instanceof Member || object instanceof LinkCell;
}

function isArrayOfNumbers(object: Reference): boolean {
  const hub = layout.hubOf(object);
  return hub.isArray && hub.elementKind !== Kind.Reference;
}

/** Gives each object its new place. */
class Planner implements FieldVisitor {
  /** A shadow of the space, with each object's new cell in the place of its old one. */
  private newCells: Address = 0;
  private stackBottom: Address = 0;
  private stackTop: Address = 0;
  private takesAll: boolean = false;
  top: Address = PINNED_START;

  plan(arrangement: Arrangement): void {
    this.newCells = reserveScratch();
    this.stackBottom = reserveScratch();
    this.stackTop = this.stackBottom;
    for (const object of arrangement.single) this.placeWithFollowers(object as Reference | null);
    this.takesAll = true;
    for (const object of arrangement.whole) this.placeWithFollowers(object);
    for (let object = pinnedSpace.objectAfter(null); object !== null; object = pinnedSpace.objectAfter(object)) {
      this.place(object);
    }
  }

  private placeWithFollowers(first: Reference | null): void {
    if (first === null || !pinnedSpace.contains(first)) return;
    this.place(first);
    layout.visitReferences(first, this);
    while (this.stackTop > this.stackBottom) {
      this.stackTop -= WORD_SIZE;
      layout.visitReferences(loadPointer(this.stackTop) as Reference, this);
    }
  }

  visitField(holder: Reference, offset: Address): void {
    const object = references.read(holder, offset);
    if (object === null || !pinnedSpace.contains(object)) return;
    const follows = this.takesAll ? !isPartOfClass(object) : isArrayOfNumbers(object);
    if (!follows || !this.place(object)) return;
    storePointer(this.stackTop, object);
    this.stackTop += WORD_SIZE;
  }

  /** False if it has a place already. */
  private place(object: Reference): boolean {
    if (this.newCellOf(object) !== 0) return false;
    storeAddress(this.newCells + layout.cellOf(object) - PINNED_START, this.top);
    this.top += sizeOfCell(layout.cellOf(object));
    return true;
  }

  newCellOf(object: Reference): Address {
    return loadAddress(this.newCells + layout.cellOf(object) - PINNED_START);
  }

  /** Takes any reference. */
  moved(object: Reference | null): Reference | null {
    return pinnedSpace.contains(object) ? layout.objectIn(this.newCellOf(object as Reference)) : object;
  }
}

const planner: Planner = new Planner();

/** Leaves the pinned objects themselves alone, as their hubs are needed to the end. */
class Redirector implements ReferenceVisitor {
  visitField(holder: Reference, offset: Address): void {
    if (!pinnedSpace.contains(holder)) references.write(holder, offset, planner.moved(references.read(holder, offset)));
  }

  visitSlot(slot: Address): void {
    storePointer(slot, planner.moved(loadPointer(slot)));
  }
}

const redirector: Redirector = new Redirector();

export function arrangePinnedObjects(arrangement: Arrangement): void {
  tenureEverything();
  if (codeCacheUsedBytes() !== 0) throw new Error('some code of this run is still alive');
  planner.plan(arrangement);
  moveAsPlanned();
}

/** The new space and its table are drafted elsewhere, and then copied over the old. @noAllocation */
function moveAsPlanned(): void {
  const draft = reserveScratch();
  const draftTable = reserveScratch();
  const table = pinnedSpace.entryOf(PINNED_START);
  for (let object = pinnedSpace.objectAfter(null); object !== null; object = pinnedSpace.objectAfter(object)) {
    const cell = layout.cellOf(object);
    const newCell = planner.newCellOf(object);
    memcpy(draft + newCell - PINNED_START, cell, layout.sizeOf(object));
    layout.visitReferences(layout.objectIn(draft + newCell - PINNED_START), redirector);
    storeByte(draftTable + pinnedSpace.entryOf(newCell) - table, loadByte(pinnedSpace.entryOf(cell)));
  }
  visitOutsideReferences(redirector);
  memset(PINNED_START, 0, pinnedSpace.top - PINNED_START);
  memcpy(PINNED_START, draft, planner.top - PINNED_START);
  memcpy(table, draftTable, pinnedSpace.entryOf(pinnedSpace.top) - table);
  pinnedSpace.adopt(planner.top, pinnedSpace.unmarkedColour, pinnedSpace.largestCell);
  for (let object = pinnedSpace.objectAfter(null); object !== null; object = pinnedSpace.objectAfter(object)) {
    renewHeader(object, planner.moved(layout.hubOf(object)) as Hub);
  }
}

function reserveScratch(): Address {
  const start = reserveMemory(PINNED_SIZE);
  return start === 0 ? fatal('there is no address space for saving the state') : start;
}
