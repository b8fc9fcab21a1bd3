// Objects too large to be worth copying. Each stays where it was put, and starts on a card of its own.
//
// The space grows downwards, towards a space that grows upwards, so that either can have all the addresses between.
// A table lists the objects from the highest down, and the gaps between them are the free memory.

import { memset, munmap } from '../../vm/os/libc';
import { releaseWholePages } from '../../vm/os/virtual-memory';
import { SpinLock } from '../../vm/runtime/locks';
import { loadAddress, loadInt, storeAddress, storeInt } from '../../vm/system/memory';
import { moveBytes } from '../../vm/system/move-bytes';
import { alignDown, alignUp, word } from '../../vm/system/numbers';
import { compareAndExchangeInt } from '../../vm/system/object-memory';
import type { Address, int } from '../../vm/system/types';
import { HUGE_PAGE_SIZE, mapSpace } from './address-space';
import { CARD_SIZE } from './card-table';
import { NO_ROOM, type HeapSpace } from './heap';
import { larger, smaller } from './heap-limits';
import { SideTable } from './side-table';

const ENTRY_END: int = 8;
const ENTRY_IS_MARKED: int = 16;
const ENTRY_SIZE: int = 24;

/**
 * A mark lasts until `clearMarks`. So between collections the unmarked objects are the new ones, and a nursery
 * collection can free those that it does not reach.
 */
export class LargeObjectSpace {
  /** No object lies outside these. */
  bottom: Address = 0;
  end: Address = 0;
  /** The space below must stay under this. */
  mappedStart: Address = 0;
  used: Address = 0;
  /** Allocated since the last sweep. */
  newBytes: Address = 0;
  count: int = 0;

  private readonly entries: SideTable = new SideTable();
  /** No gap above this entry can hold an object. */
  private firstGap: int = 0;
  /** Memory below this is still zero. */
  private touchedStart: Address = 0;
  private readonly lock: SpinLock = new SpinLock();

  constructor(readonly smallestObject: int) {}

  placeBelow(end: Address): void {
    this.bottom = end;
    this.end = end;
    this.mappedStart = end;
    this.touchedStart = end;
  }

  /** A zeroed cell that lies above `floor`. Any thread may call this. */
  take(size: Address, floor: Address): Address {
    const extent = alignUp(size, CARD_SIZE);
    this.lock.lock();
    const index = this.findGap(extent);
    const cell = this.gapEnd(index) - extent;
    const stale = larger(cell, this.touchedStart);
    const fits = alignDown(cell, HUGE_PAGE_SIZE) >= floor;
    if (fits) this.insert(index, cell, extent);
    this.lock.unlock();
    if (!fits) return NO_ROOM;
    if (stale < cell + size) memset(stale, 0, cell + size - stale);
    return cell;
  }

  hasGap(size: Address, floor: Address): boolean {
    const extent = alignUp(size, CARD_SIZE);
    return alignDown(this.gapEnd(this.findGap(extent)) - extent, HUGE_PAGE_SIZE) >= floor;
  }

  /** The entry below the highest gap that is large enough. */
  private findGap(size: Address): int {
    while (this.firstGap < this.count && this.gapSize(this.firstGap) < this.smallestObject) this.firstGap++;
    let index = this.firstGap;
    while (index < this.count && this.gapSize(index) < size) index++;
    return index;
  }

  private insert(index: int, cell: Address, extent: Address): void {
    this.entries.ensure(word(this.count + 1) * ENTRY_SIZE);
    const entry = this.entry(index);
    moveBytes(entry + ENTRY_SIZE, entry, word(this.count - index) * ENTRY_SIZE);
    storeAddress(entry, cell);
    storeAddress(entry + ENTRY_END, cell + extent);
    storeInt(entry + ENTRY_IS_MARKED, 0);
    this.count++;
    this.used += extent;
    this.newBytes += extent;
    this.bottom = smaller(this.bottom, cell);
    this.touchedStart = smaller(this.touchedStart, cell);
    if (cell < this.mappedStart) {
      mapSpace(alignDown(cell, HUGE_PAGE_SIZE), this.mappedStart);
      this.mappedStart = alignDown(cell, HUGE_PAGE_SIZE);
    }
  }

  /** The highest object that starts at or below `address`, or `count` if there is none. */
  indexOf(address: Address): int {
    let low = 0;
    let high = this.count;
    while (low < high) {
      const middle = (low + high) >> 1;
      if (this.cellAt(middle) > address) low = middle + 1;
      else high = middle;
    }
    return low;
  }

  contains(address: Address): boolean {
    const index = this.indexOf(address);
    return index < this.count && address < this.endAt(index);
  }

  cellAt(index: int): Address {
    return loadAddress(this.entry(index));
  }

  endAt(index: int): Address {
    return loadAddress(this.entry(index) + ENTRY_END);
  }

  isMarkedAt(index: int): boolean {
    return loadInt(this.entry(index) + ENTRY_IS_MARKED) !== 0;
  }

  isMarked(cell: Address): boolean {
    return this.isMarkedAt(this.indexOf(cell));
  }

  /** False if it was marked already. Any thread may call this. @neverInline */
  mark(cell: Address): boolean {
    const index = this.indexOf(cell);
    return !this.isMarkedAt(index) && compareAndExchangeInt(null, this.entry(index) + ENTRY_IS_MARKED, 0, 1) === 0;
  }

  clearMarks(): void {
    for (let index = 0; index < this.count; index++) storeInt(this.entry(index) + ENTRY_IS_MARKED, 0);
  }

  /** Frees the unmarked objects. */
  sweep(): void {
    let kept = 0;
    for (let index = 0; index < this.count; index++) {
      if (!this.isMarkedAt(index)) {
        this.used -= this.endAt(index) - this.cellAt(index);
      } else {
        if (kept < index) moveBytes(this.entry(kept), this.entry(index), ENTRY_SIZE);
        kept++;
      }
    }
    this.count = kept;
    this.bottom = this.gapEnd(kept);
    this.firstGap = 0;
    this.newBytes = 0;
  }

  /** Gives the system back the free memory, but for the `size` bytes that will be used first. */
  trim(size: Address): void {
    let kept = larger(size, 0);
    for (let index = 0; index < this.count; index++) {
      const keptHere = smaller(kept, this.gapSize(index));
      releaseWholePages(this.endAt(index), this.gapEnd(index) - keptHere);
      kept -= keptHere;
    }
    const lowestKept = alignDown(this.bottom - kept, HUGE_PAGE_SIZE);
    if (lowestKept <= this.mappedStart) return;
    munmap(this.mappedStart, lowestKept - this.mappedStart);
    this.mappedStart = lowestKept;
    this.touchedStart = larger(this.touchedStart, lowestKept);
  }

  describe(): HeapSpace {
    return {
      name: 'large objects',
      start: this.bottom,
      end: this.end,
      used: this.used,
      capacity: this.end - this.bottom,
    };
  }

  /** Of the gap just above an entry. */
  private gapEnd(index: int): Address {
    return index === 0 ? this.end : this.cellAt(index - 1);
  }

  private gapSize(index: int): Address {
    return this.gapEnd(index) - this.endAt(index);
  }

  /** @inline */
  private entry(index: int): Address {
    return this.entries.start + word(index) * ENTRY_SIZE;
  }
}
