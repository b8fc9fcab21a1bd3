import { madvise, munmap } from '../../vm/os/libc';
import { PAGE_SIZE, reserveMemory } from '../../vm/os/virtual-memory';
import { SpinLock } from '../../vm/runtime/locks';
import { alignUp } from '../../vm/system/numbers';
import type { Address, int } from '../../vm/system/types';

export const NO_ROOM: Address = 0;

const MADV_DONTNEED: int = 4;
const MADV_HUGEPAGE: int = 14;

/**
 * A range of memory that fills from the bottom: `start <= top <= limit <= end`. The heap's policy sets the limit.
 * @pinned
 */
export class BumpSpace {
  start: Address = 0;
  top: Address = 0;
  limit: Address = 0;
  end: Address = 0;
  private readonly lock: SpinLock = new SpinLock();

  get used(): Address {
    return this.top - this.start;
  }

  get capacity(): Address {
    return this.end - this.start;
  }

  occupy(start: Address, size: Address): void {
    this.start = start;
    this.top = start;
    this.end = start + size;
    this.limit = this.end;
  }

  /** Exchanges the space's memory, and what is in it, for `size` new bytes. False if the system has none. */
  reserve(size: Address): boolean {
    const start = reserveMemory(size);
    if (start === NO_ROOM) return false;
    madvise(start, size, MADV_HUGEPAGE);
    if (this.capacity > 0) munmap(this.start, this.capacity);
    this.occupy(start, size);
    return true;
  }

  /** Any thread may call this. The memory is not zeroed. */
  take(size: Address): Address {
    this.lock.lock();
    const cell = this.top + size <= this.limit ? this.top : NO_ROOM;
    if (cell !== NO_ROOM) this.top = cell + size;
    this.lock.unlock();
    return cell;
  }

  /** Empties the space, and gives the system back the pages beyond the first `keep` bytes. */
  clear(keep: Address): void {
    const surplus = alignUp(this.start + keep, PAGE_SIZE);
    if (surplus < this.top) madvise(surplus, this.top - surplus, MADV_DONTNEED);
    this.top = this.start;
  }
}
