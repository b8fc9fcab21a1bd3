// Memory in blocks, each cut into cells of one size class. There are no free lists: the marks of the last collection
// stay, and allocation sweeps a block as it goes, handing out each run of unmarked cells.

import { KILOBYTE, releaseWholePages } from '../../vm/os/virtual-memory';
import { SpinLock } from '../../vm/runtime/locks';
import { loadAddress, loadInt, storeAddress, storeInt, WORD_SIZE } from '../../vm/system/memory';
import { addressToInt, alignDown, shiftAddressRight, word } from '../../vm/system/numbers';
import type { Address, int } from '../../vm/system/types';
import { BumpSpace } from './bump-space';
import { NO_ROOM, type HeapSpace } from './heap';
import { smaller } from './heap-limits';
import type { MarkBitmap } from './mark-bitmap';
import { SideTable } from './side-table';
import { cellSizeOf, SIZE_CLASS_COUNT } from './size-classes';

const BLOCK_SHIFT: int = 16;
const BLOCK_SIZE: int = 1 << BLOCK_SHIFT;
/** A thread takes about this much at a time, so that an idle one holds little. */
const LONGEST_RUN: int = 4 * KILOBYTE;

// What is recorded for each block.
const NEXT_BLOCK: int = 0;
const SIZE_CLASS: int = 8;
/** The offset of the first cell that allocation has not looked at since the last collection. */
const SWEPT: int = 12;
const RECORD_SIZE: int = 16;

/** The size class of a block that holds nothing. */
const EMPTY: int = 0;
const NO_BLOCK: Address = 0;

export class BlockSpace {
  /** Of the blocks that are not empty. */
  occupied: Address = 0;
  /** What was live at the last collection, and what has been handed out since. */
  used: Address = 0;

  private readonly memory: BumpSpace = new BumpSpace();
  private readonly records: SideTable = new SideTable();
  /** For each size class, and for `EMPTY`, the first of the blocks that may have free cells. The lowest comes first. */
  private readonly lists: SideTable = new SideTable();
  private readonly lock: SpinLock = new SpinLock();

  constructor(private readonly marks: MarkBitmap) {}

  placeAt(start: Address): void {
    this.memory.placeAt(start);
    this.lists.ensure(SIZE_CLASS_COUNT * WORD_SIZE);
  }

  get top(): Address {
    return this.memory.top;
  }

  /**
   * Stores the start and the end of some free cells in the two words at `run`. They are not zeroed. It fails if more
   * than `allowance` would be occupied, or a block would lie above `ceiling`. Any thread may call this.
   */
  takeRun(sizeClass: int, run: Address, allowance: Address, ceiling: Address): boolean {
    this.lock.lock();
    let start = this.findFreeCell(sizeClass);
    if (start === NO_ROOM && this.mayAddBlock(allowance, ceiling)) start = this.addBlock(sizeClass);
    if (start !== NO_ROOM) {
      storeAddress(run, start);
      storeAddress(run + WORD_SIZE, this.claimFrom(start, cellSizeOf(sizeClass)));
    }
    this.lock.unlock();
    return start !== NO_ROOM;
  }

  hasRun(sizeClass: int, allowance: Address, ceiling: Address): boolean {
    return this.findFreeCell(sizeClass) !== NO_ROOM || this.mayAddBlock(allowance, ceiling);
  }

  /** Drops the blocks that it finds full from their list. */
  private findFreeCell(sizeClass: int): Address {
    const cellSize = cellSizeOf(sizeClass);
    for (let block = this.firstBlock(sizeClass); block !== NO_BLOCK; block = this.dropFirstBlock(sizeClass)) {
      for (let cell = block + this.sweptOf(block); cell + cellSize <= block + BLOCK_SIZE; cell += cellSize) {
        if (!this.wasLive(cell)) return cell;
      }
    }
    return NO_ROOM;
  }

  /** Returns the end of the run. */
  private claimFrom(start: Address, cellSize: int): Address {
    const block = alignDown(start, BLOCK_SIZE);
    let limit = smaller(start + LONGEST_RUN + cellSize, block + BLOCK_SIZE);
    if (this.marks.covers(start)) limit = this.marks.nextMarked(start, limit);
    const length = addressToInt(limit - start);
    const end = start + (length - (length % cellSize));
    storeInt(this.recordOf(block) + SWEPT, addressToInt(end - block));
    this.used += end - start;
    return end;
  }

  private mayAddBlock(allowance: Address, ceiling: Address): boolean {
    if (this.occupied + BLOCK_SIZE > allowance) return false;
    return this.firstBlock(EMPTY) !== NO_BLOCK || this.memory.top + BLOCK_SIZE <= ceiling;
  }

  private addBlock(sizeClass: int): Address {
    let block = this.firstBlock(EMPTY);
    if (block === NO_BLOCK) {
      block = this.memory.take(BLOCK_SIZE, this.memory.used + BLOCK_SIZE);
      this.records.ensure(shiftAddressRight(this.memory.used, BLOCK_SHIFT) * RECORD_SIZE);
    } else {
      this.dropFirstBlock(EMPTY);
    }
    this.enlist(block, sizeClass);
    this.occupied += BLOCK_SIZE;
    return block;
  }

  /** After marking: sorts the blocks into their lists again. */
  sweep(): void {
    for (let sizeClass = 0; sizeClass < SIZE_CLASS_COUNT; sizeClass++) storeAddress(this.listOf(sizeClass), NO_BLOCK);
    this.occupied = 0;
    this.used = 0;
    for (let block = this.memory.top - BLOCK_SIZE; block >= this.memory.start; block -= BLOCK_SIZE) {
      const live = this.marks.markedBytesBetween(block, block + BLOCK_SIZE);
      this.enlist(block, live === 0 ? EMPTY : this.sizeClassOf(block));
      if (live > 0) this.occupied += BLOCK_SIZE;
      this.used += live;
    }
  }

  /** Gives the system back the empty blocks, but for the `size` bytes that will be used first. */
  trim(size: Address): void {
    let block = this.firstBlock(EMPTY);
    for (let kept: Address = 0; block !== NO_BLOCK && kept < size; kept += BLOCK_SIZE) block = this.nextBlock(block);
    while (block !== NO_BLOCK) {
      const start = block;
      while (this.nextBlock(block) === block + BLOCK_SIZE) block += BLOCK_SIZE;
      releaseWholePages(start, block + BLOCK_SIZE);
      block = this.nextBlock(block);
    }
  }

  contains(address: Address): boolean {
    if (!this.memory.contains(address)) return false;
    const block = alignDown(address, BLOCK_SIZE);
    return address < block + this.sweptOf(block) || this.wasLive(address);
  }

  describe(allowance: Address): HeapSpace {
    return { name: 'blocks', start: this.memory.start, end: this.memory.top, used: this.used, capacity: allowance };
  }

  /** @inline */
  private wasLive(address: Address): boolean {
    return this.marks.covers(address) && this.marks.isMarked(address);
  }

  private enlist(block: Address, sizeClass: int): void {
    const record = this.recordOf(block);
    storeAddress(record + NEXT_BLOCK, this.firstBlock(sizeClass));
    storeInt(record + SIZE_CLASS, sizeClass);
    storeInt(record + SWEPT, 0);
    storeAddress(this.listOf(sizeClass), block);
  }

  /** Returns the new first. */
  private dropFirstBlock(sizeClass: int): Address {
    const next = this.nextBlock(this.firstBlock(sizeClass));
    storeAddress(this.listOf(sizeClass), next);
    return next;
  }

  private firstBlock(sizeClass: int): Address {
    return loadAddress(this.listOf(sizeClass));
  }

  private nextBlock(block: Address): Address {
    return loadAddress(this.recordOf(block) + NEXT_BLOCK);
  }

  private sizeClassOf(block: Address): int {
    return loadInt(this.recordOf(block) + SIZE_CLASS);
  }

  private sweptOf(block: Address): int {
    return loadInt(this.recordOf(block) + SWEPT);
  }

  private listOf(sizeClass: int): Address {
    return this.lists.start + word(sizeClass) * WORD_SIZE;
  }

  private recordOf(block: Address): Address {
    return this.records.start + shiftAddressRight(block - this.memory.start, BLOCK_SHIFT) * RECORD_SIZE;
  }
}
