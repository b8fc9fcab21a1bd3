// A collector that never moves an object, and needs no barriers. Each thread has a run of free cells for each size
// class, and allocates by bumping a pointer there.
//
//     | blocks ->          <- large objects |

import { memset } from '../../vm/os/libc';
import { MEGABYTE } from '../../vm/os/virtual-memory';
import { currentThread, type VmThread } from '../../vm/runtime/thread';
import { unlikely } from '../../vm/system/machine';
import { loadAddress, storeAddress, WORD_SIZE } from '../../vm/system/memory';
import { alignDown, word } from '../../vm/system/numbers';
import type { Address, int } from '../../vm/system/types';
import { HEAP_START, HEAP_TABLE, heapEnd, HUGE_PAGE_SIZE, mapHeapTable } from './address-space';
import { BlockSpace } from './block-space';
import { CollectedHeap, Effort } from './collected-heap';
import { NO_ROOM, type HeapSpace } from './heap';
import { larger, smaller } from './heap-limits';
import { LargeObjectSpace } from './large-object-space';
import { MarkBitmap } from './mark-bitmap';
import { Marker } from './marker';
import {
  cellSizeOf,
  exactSizeClass,
  LARGEST_CLASS_SIZE,
  LARGEST_EXACT_SIZE,
  SIZE_CLASS_COUNT,
  sizeClassOf,
} from './size-classes';

/** A run is two words: its next free cell, and its end. */
const RUN_END: int = WORD_SIZE;
const RUN_SIZE: int = 2 * WORD_SIZE;
/** Room for a run of each size class. */
const RUNS_PER_THREAD_SIZE: int = 1024;

/** After a collection there is room for this many times the live data, and at least `LEAST_ROOM`. */
const ROOM_PER_LIVE_BYTE: int = 2;
const LEAST_ROOM: int = 24 * MEGABYTE;

/** @inline */
function runOf(thread: VmThread, sizeClass: int): Address {
  return word(thread.id) * RUNS_PER_THREAD_SIZE + (word(sizeClass) * RUN_SIZE + HEAP_TABLE);
}

function lengthOf(run: Address): Address {
  return loadAddress(run + RUN_END) - loadAddress(run);
}

export class MarkSweepHeap extends CollectedHeap {
  private readonly marks: MarkBitmap = new MarkBitmap();
  private readonly blocks: BlockSpace = new BlockSpace(this.marks);
  private readonly large: LargeObjectSpace = new LargeObjectSpace(LARGEST_CLASS_SIZE);
  private readonly marker: Marker = new Marker(this.marks, this.large);
  /** For the blocks and the large objects together. */
  private allowance: Address = 0;

  constructor() {
    super('mark-sweep', false);
  }

  protected placeSpaces(): void {
    mapHeapTable();
    this.blocks.placeAt(HEAP_START);
    this.large.placeBelow(heapEnd());
  }

  protected largestMaximum(): Address {
    return heapEnd() - HEAP_START - 2 * HUGE_PAGE_SIZE;
  }

  protected setAllowances(): void {
    this.allowFor(0);
  }

  private allowFor(size: Address): void {
    const room = larger(LEAST_ROOM, this.usedBytes() * ROOM_PER_LIVE_BYTE);
    this.allowance = smaller(larger(this.occupiedBytes() + size + room, this.initial), this.maximum);
  }

  /** @inline */
  protected override allocateQuickly(size: Address): Address {
    if (unlikely(size > LARGEST_EXACT_SIZE)) return this.allocateOrFail(size);
    const run = runOf(currentThread(), exactSizeClass(size));
    const cell = loadAddress(run);
    const top = cell + size;
    if (unlikely(top > loadAddress(run + RUN_END))) return this.allocateOrFail(size);
    storeAddress(run, top);
    return cell;
  }

  protected take(size: Address, overdraft: Address): Address {
    const allowance = this.allowance + overdraft;
    if (size > LARGEST_CLASS_SIZE) {
      return this.occupiedBytes() + size > allowance ? NO_ROOM : this.takeLarge(this.large, size, this.blocksReach());
    }
    const sizeClass = sizeClassOf(size);
    const run = runOf(currentThread(), sizeClass);
    if (lengthOf(run) === 0) {
      if (!this.blocks.takeRun(sizeClass, run, allowance - this.large.used, this.large.mappedStart)) return NO_ROOM;
      memset(loadAddress(run), 0, lengthOf(run));
      currentThread().takenBytes += lengthOf(run);
    }
    const cell = loadAddress(run);
    storeAddress(run, cell + cellSizeOf(sizeClass));
    return cell;
  }

  protected hasRoom(size: Address): boolean {
    if (size <= LARGEST_CLASS_SIZE) {
      return this.blocks.hasRun(sizeClassOf(size), this.allowance - this.large.used, this.large.mappedStart);
    }
    this.allowFor(size);
    return this.occupiedBytes() + size <= this.allowance && this.large.hasGap(size, this.blocksReach());
  }

  /** Leaves a margin, as another thread may be adding a block. */
  private blocksReach(): Address {
    return alignDown(this.blocks.top, HUGE_PAGE_SIZE) + 2 * HUGE_PAGE_SIZE;
  }

  override allocatedBytes(thread: VmThread): Address {
    let bytes = thread.takenBytes;
    for (let sizeClass = 0; sizeClass < SIZE_CLASS_COUNT; sizeClass++) bytes -= lengthOf(runOf(thread, sizeClass));
    return bytes;
  }

  override retireBuffer(thread: VmThread): void {
    thread.takenBytes = this.allocatedBytes(thread);
    memset(runOf(thread, 0), 0, RUNS_PER_THREAD_SIZE);
  }

  protected reclaim(effort: Effort): void {
    this.marker.markAll(this.blocks.top, effort === Effort.ClearingSoftReferences);
    this.blocks.sweep();
    this.large.sweep();
    this.setAllowances();
    this.blocks.trim(this.allowance - this.occupiedBytes());
    this.large.trim(this.allowance - this.occupiedBytes());
  }

  private occupiedBytes(): Address {
    return this.blocks.occupied + this.large.used;
  }

  usedBytes(): Address {
    return this.blocks.used + this.large.used;
  }

  committedBytes(): Address {
    return larger(this.allowance, this.occupiedBytes());
  }

  spaces(): HeapSpace[] {
    return [this.blocks.describe(this.committedBytes() - this.large.used), this.large.describe()];
  }

  isFree(address: Address): boolean {
    return !this.blocks.contains(address) && !this.large.contains(address);
  }
}
