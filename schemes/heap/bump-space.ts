import { munmap } from '../../vm/os/libc';
import { SpinLock } from '../../vm/runtime/locks';
import { alignUp } from '../../vm/system/numbers';
import type { Address } from '../../vm/system/types';
import { HUGE_PAGE_SIZE, mapSpace } from './address-space';
import { NO_ROOM, type HeapSpace } from './heap';
import { larger } from './heap-limits';

/** A range of memory that fills from the bottom. */
export class BumpSpace {
  start: Address = 0;
  top: Address = 0;
  mappedEnd: Address = 0;
  private readonly lock: SpinLock = new SpinLock();

  /** `start` is that of a huge page. How far the space may grow from there is the heap's concern. */
  placeAt(start: Address): void {
    this.start = start;
    this.top = start;
    this.mappedEnd = start;
  }

  get used(): Address {
    return this.top - this.start;
  }

  /** @inline */
  contains(cell: Address): boolean {
    return cell >= this.start && cell < this.top;
  }

  /** Fails if the space would then use more than `allowance`. Any thread may call this. The memory is not zeroed. */
  take(size: Address, allowance: Address): Address {
    this.lock.lock();
    const cell = this.used + size <= allowance ? this.top : NO_ROOM;
    if (cell !== NO_ROOM) {
      this.prepareFor(size);
      this.top = cell + size;
    }
    this.lock.unlock();
    return cell;
  }

  /** The unused end of what `take` gave. It stays a gap unless nothing has been taken since. */
  giveBack(start: Address, end: Address): void {
    this.lock.lock();
    if (end === this.top) this.top = start;
    else this.noteGap(start, end);
    this.lock.unlock();
  }

  protected noteGap(start: Address, end: Address): void {}

  /** Lets a collector raise `top` by up to `size`. */
  prepareFor(size: Address): void {
    if (this.top + size <= this.mappedEnd) return;
    const end = alignUp(this.top + size, HUGE_PAGE_SIZE);
    mapSpace(this.mappedEnd, end);
    this.mappedEnd = end;
  }

  clear(): void {
    this.top = this.start;
  }

  /** Gives the system back the unused memory beyond the first `size` bytes. */
  trim(size: Address): void {
    const end = alignUp(larger(this.top, this.start + size), HUGE_PAGE_SIZE);
    if (end >= this.mappedEnd) return;
    munmap(end, this.mappedEnd - end);
    this.mappedEnd = end;
  }

  describe(name: string, allowance: Address): HeapSpace {
    const capacity = larger(allowance, this.used);
    return { name, start: this.start, end: this.start + capacity, used: this.used, capacity };
  }
}
