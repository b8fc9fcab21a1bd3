// Where the objects live that compiled code may name by address: hubs, methods, link cells, profiles. They never move.
// A full collection marks and sweeps them, whichever heap runs it, and that is all that unloading a class takes.
//
// The space may start with the objects of a saved state, which refer only to each other and to the image. Under a heap
// that marks cards those are permanent: a collection reads only the few that have been stored into, as roots.
//
// A side table has a byte for each granule. It is zero unless an object's cell starts there. Searching it backwards
// from every dirty card of a large array would take quadratic time, so another table leads from those cards to the cell.

import { FreeRanges, NO_RANGE, SMALLEST_RANGE } from '../../vm/os/free-ranges';
import { memset } from '../../vm/os/libc';
import { MEGABYTE, preferHugePages, reserveCodeMemoryAt, reserveMemory } from '../../vm/os/virtual-memory';
import { SpinLock } from '../../vm/runtime/locks';
import { fatal } from '../../vm/runtime/log';
import { Kind } from '../../vm/system/kind';
import { unlikely } from '../../vm/system/machine';
import { loadByte, loadInt, storeByte, storeInt } from '../../vm/system/memory';
import { addressToInt, alignDown, alignUp, shiftAddressRight } from '../../vm/system/numbers';
import { addressOf, compareAndExchangeInt } from '../../vm/system/object-memory';
import type { Address, int, Reference } from '../../vm/system/types';
import { layout, type FieldVisitor } from '../layout/layout';
import { references } from '../reference/reference';
import { CARD_SHIFT, CARD_SIZE, hasCardTable, wasCardWritten } from './card-table';
import { larger, smaller } from './heap-limits';

export const PINNED_START: Address = 0x50000000;
export const PINNED_SIZE: int = 256 * MEGABYTE;
export const PINNED_END: Address = PINNED_START + PINNED_SIZE;

const GRANULE: int = SMALLEST_RANGE;
const GRANULE_SHIFT: int = Math.log2(GRANULE);
const GRANULE_COUNT: int = PINNED_SIZE >> GRANULE_SHIFT;

// The bits of a granule's byte. The two colours swap meanings when marking begins, which unmarks everything at once.
const FIRST_COLOUR: int = 1;
const BOTH_COLOURS: int = 3;
const WEAK_ARRAY: int = 4;

const ENTRIES_PER_WORD: int = 4;
const BITS_PER_ENTRY: int = 8;

/** Every address in the space fits in an int. */
const CELL_ADDRESS_SIZE: int = 4;
const SMALLEST_LARGE_CELL: int = 8 * CARD_SIZE;

/** Has room for every object of the space. */
class CellStack {
  private bottom: Address = 0;
  private top: Address = 0;

  reserve(): void {
    this.bottom = reserveTable(GRANULE_COUNT * CELL_ADDRESS_SIZE);
    this.top = this.bottom;
  }

  get isEmpty(): boolean {
    return this.top === this.bottom;
  }

  push(cell: Address): void {
    storeInt(this.top, addressToInt(cell));
    this.top += CELL_ADDRESS_SIZE;
  }

  pop(): Reference | null {
    if (this.isEmpty) return null;
    this.top -= CELL_ADDRESS_SIZE;
    return layout.objectIn(loadInt(this.top));
  }
}

export class PinnedSpace {
  private readonly lock: SpinLock = new SpinLock();
  private readonly ranges: FreeRanges = new FreeRanges(PINNED_START, PINNED_END);
  private table: Address = 0;
  /** For each card, the last large cell that `take` has put there. It may have been freed since. */
  private largeCells: Address = 0;
  /** Between full collections every object has the other colour. */
  unmarkedColour: int = FIRST_COLOUR;
  largestCell: Address = 0;
  /** The objects below it are permanent. */
  mortalStart: Address = PINNED_START;
  private readonly unscanned: CellStack = new CellStack();
  private readonly markedWeakArrays: CellStack = new CellStack();

  start(): void {
    if (!reserveCodeMemoryAt(PINNED_START, PINNED_SIZE)) fatal('the addresses for pinned objects are taken');
    preferHugePages(PINNED_START, PINNED_SIZE);
    this.table = reserveTable(GRANULE_COUNT);
    this.largeCells = reserveTable((PINNED_SIZE >> CARD_SHIFT) * CELL_ADDRESS_SIZE);
    this.unscanned.reserve();
    this.markedWeakArrays.reserve();
  }

  /** No object lies at or above it. */
  get top(): Address {
    return this.ranges.top;
  }

  get usedBytes(): Address {
    return this.ranges.usedBytes;
  }

  /** Takes over the objects that a saved state has mapped here, with their part of the table. */
  adopt(top: Address, unmarkedColour: int, largestCell: Address): void {
    this.ranges.fillUpTo(top);
    this.unmarkedColour = unmarkedColour;
    this.largestCell = largestCell;
  }

  /** For the objects of a saved state, before any is written to. False if the heap cannot tell which then are. */
  makeAllPermanent(): boolean {
    if (hasCardTable()) this.mortalStart = this.top;
    return hasCardTable();
  }

  /** Steps through the space, from null to null. No other thread may be allocating. */
  objectAfter(object: Reference | null): Reference | null {
    const from = object === null ? PINNED_START : layout.cellOf(object) + GRANULE;
    const cell = this.cellFrom(from, this.top);
    return cell < this.top ? layout.objectIn(cell) : null;
  }

  /** A zeroed cell, or `NO_RANGE`. */
  take(size: Address): Address {
    this.lock.lock();
    const cell = this.ranges.take(alignUp(size, GRANULE));
    this.largestCell = larger(this.largestCell, size);
    this.lock.unlock();
    if (cell === NO_RANGE) return cell;
    memset(cell, 0, size);
    storeByte(this.entryOf(cell), this.unmarkedColour ^ BOTH_COLOURS);
    if (size >= SMALLEST_LARGE_CELL) this.noteLargeCell(cell, size);
    return cell;
  }

  private noteLargeCell(cell: Address, size: Address): void {
    for (let card = alignUp(cell, CARD_SIZE); card < cell + size; card += CARD_SIZE) {
      storeInt(this.largeCellEntryOf(card), addressToInt(cell));
    }
  }

  private largeCellEntryOf(address: Address): Address {
    return this.largeCells + shiftAddressRight(address - PINNED_START, CARD_SHIFT) * CELL_ADDRESS_SIZE;
  }

  /** From now on, marking does not follow the array's elements. */
  makeWeak(array: Reference): void {
    const entry = this.entryOf(layout.cellOf(array));
    storeByte(entry, loadByte(entry) | WEAK_ARRAY);
  }

  /** Null lies in no space. @inline */
  contains(object: Reference | null): boolean {
    const cell = layout.cellOf(object as Reference);
    return cell < PINNED_END && cell >= PINNED_START;
  }

  /** Whether this really is an object of the space. For checking a heap. */
  holds(object: Reference): boolean {
    const cell = layout.cellOf(object);
    return this.contains(object) && cell === alignDown(cell, GRANULE) && this.startsAt(cell);
  }

  /** The permanent objects that have changed count as reached. */
  beginMarking(): void {
    this.unmarkedColour ^= BOTH_COLOURS;
    for (let cell = this.changedFrom(PINNED_START); cell < this.mortalStart; cell = this.changedAfter(cell)) {
      if ((loadByte(this.entryOf(cell)) & WEAK_ARRAY) === 0) this.unscanned.push(cell);
      else this.markedWeakArrays.push(cell);
    }
  }

  /** Shows once each field that can refer to a mortal object, weak or not. @inline */
  visitReferences(visitor: FieldVisitor): void {
    for (let cell = this.changedFrom(PINNED_START); cell < this.mortalStart; cell = this.changedAfter(cell)) {
      layout.visitReferences(layout.objectIn(cell), visitor);
    }
    this.visitReferencesIn(this.mortalStart, PINNED_END, visitor);
  }

  private changedAfter(cell: Address): Address {
    return this.changedFrom(cell + sizeOfCell(cell));
  }

  /** The first permanent cell that reaches past `start` and onto a written card, or else `mortalStart`. */
  private changedFrom(start: Address): Address {
    for (let from = start; from < this.mortalStart; from = alignDown(from, CARD_SIZE) + CARD_SIZE) {
      if (!wasCardWritten(from)) continue;
      const cardEnd = smaller(alignDown(from, CARD_SIZE) + CARD_SIZE, this.mortalStart);
      const cell = from === start ? this.cellFrom(from, cardEnd) : this.cellAround(from, cardEnd);
      if (cell < cardEnd) return cell;
    }
    return this.mortalStart;
  }

  /** Takes any reference. Outside a full collection it is false. @inline */
  isUnmarked(object: Reference | null): boolean {
    const cell = layout.cellOf(object as Reference);
    return cell < PINNED_END && cell >= this.mortalStart && (loadByte(this.entryOf(cell)) & this.unmarkedColour) !== 0;
  }

  /** Marks the object, if it is one of this space. @inline */
  reach(object: Reference | null): void {
    const cell = layout.cellOf(object as Reference);
    if (unlikely(this.isUnmarked(object)) && this.mark(cell)) this.unscanned.push(cell);
  }

  /** Any thread may call this. True if the caller must visit the object's fields. @neverInline */
  mark(cell: Address): boolean {
    const entry = this.entryOf(cell);
    const word = alignDown(entry, ENTRIES_PER_WORD);
    const shift = addressToInt(entry - word) * BITS_PER_ENTRY;
    let entries: int;
    do {
      entries = loadInt(word);
      if (((entries >> shift) & this.unmarkedColour) === 0) return false;
    } while (compareAndExchangeInt(null, word, entries, entries ^ (BOTH_COLOURS << shift)) !== entries);
    if (((entries >> shift) & WEAK_ARRAY) === 0) return true;
    this.lock.lock();
    this.markedWeakArrays.push(cell);
    this.lock.unlock();
    return false;
  }

  get hasUnscanned(): boolean {
    return !this.unscanned.isEmpty;
  }

  /** A marked object whose fields are still to be visited. */
  takeUnscanned(): Reference | null {
    return this.unscanned.pop();
  }

  takeMarkedWeakArray(): Reference | null {
    return this.markedWeakArrays.pop();
  }

  /** Shows each dead object while all of them are still readable. @inline */
  visitUnmarked(visitor: ObjectVisitor): void {
    let cell = this.cellFrom(this.mortalStart, this.top);
    while (cell < this.top) {
      if ((loadByte(this.entryOf(cell)) & this.unmarkedColour) !== 0) visitor.visitObject(layout.objectIn(cell));
      cell = this.cellFrom(cell + sizeOfCell(cell), this.top);
    }
  }

  /** It never asks a dead object its size, as the hub may have been overwritten already. */
  sweep(): void {
    this.ranges.beginSweep(this.mortalStart);
    let cell = this.cellFrom(this.mortalStart, this.top);
    while (cell < this.top) {
      let size: Address = GRANULE;
      if ((loadByte(this.entryOf(cell)) & this.unmarkedColour) !== 0) {
        storeByte(this.entryOf(cell), 0);
      } else {
        size = sizeOfCell(cell);
        this.ranges.keep(cell, size);
      }
      cell = this.cellFrom(cell + size, this.top);
    }
    this.ranges.endSweep();
  }

  /** At least the reference fields that lie from `start` up to `end`, weak or not. @inline */
  visitReferencesIn(start: Address, end: Address, visitor: FieldVisitor): void {
    const limit = smaller(end, this.top);
    for (let cell = this.cellAround(start, limit); cell < limit; cell = this.cellFrom(cell + sizeOfCell(cell), limit)) {
      const object = layout.objectIn(cell);
      if (layout.hubOf(object).elementKind === Kind.Reference) visitElementsIn(object, start, end, visitor);
      else layout.visitReferences(object, visitor);
    }
  }

  /** The cell that `address` lies in, or else the first after it. */
  private cellAround(address: Address, limit: Address): Address {
    const large: Address = loadInt(this.largeCellEntryOf(address));
    if (large !== 0 && this.startsAt(large) && large + sizeOfCell(large) > address) return large;
    const granule = alignDown(address, GRANULE);
    const lowest = larger(PINNED_START, granule - this.largestCell);
    let cell = granule;
    while (cell >= lowest && !this.startsAt(cell)) cell -= GRANULE;
    return cell >= lowest && cell + sizeOfCell(cell) > address ? cell : this.cellFrom(granule, limit);
  }

  /** The first cell at or after `granule`, or else an address that is not below `limit`. @inline */
  private cellFrom(granule: Address, limit: Address): Address {
    let cell = granule;
    while (cell < limit && !this.startsAt(cell)) cell += GRANULE;
    return cell;
  }

  /** @inline */
  private startsAt(granule: Address): boolean {
    return loadByte(this.entryOf(granule)) !== 0;
  }

  /** @inline */
  entryOf(cell: Address): Address {
    return this.table + shiftAddressRight(cell - PINNED_START, GRANULE_SHIFT);
  }
}

export interface ObjectVisitor {
  visitObject(object: Reference): void;
}

export function sizeOfCell(cell: Address): Address {
  return alignUp(layout.sizeOf(layout.objectIn(cell)), GRANULE);
}

/** @inline */
function visitElementsIn(array: Reference, start: Address, end: Address, visitor: FieldVisitor): void {
  const first = larger(layout.elementOffset(Kind.Reference, 0), alignDown(start - addressOf(array), references.size));
  const limit = smaller(layout.elementOffset(Kind.Reference, layout.arrayLength(array)), end - addressOf(array));
  for (let offset = first; offset < limit; offset += references.size) visitor.visitField(array, offset);
}

function reserveTable(size: Address): Address {
  const table = reserveMemory(size);
  if (table === 0) fatal('the system has no address space for the tables of the pinned space');
  return table;
}

export const pinnedSpace: PinnedSpace = new PinnedSpace();
