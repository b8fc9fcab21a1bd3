// Memory outside the heap for a collector's own records, since a collection cannot allocate objects.

import { mremap } from '../../vm/os/libc';
import { PAGE_SIZE, reserveMemory } from '../../vm/os/virtual-memory';
import { unlikely } from '../../vm/system/machine';
import { loadAddress, storeAddress, WORD_SIZE } from '../../vm/system/memory';
import { alignUp, divideAddress } from '../../vm/system/numbers';
import type { Address, int } from '../../vm/system/types';
import { exitForLackOfMemory } from './address-space';

const MREMAP_MAYMOVE: int = 1;

/** Bytes that start as zero. Growing keeps them, but may change `start`. */
export class SideTable {
  start: Address = 0;
  capacity: Address = 0;

  /** @inline */
  ensure(size: Address): void {
    if (unlikely(size > this.capacity)) this.grow(alignUp(2 * size, PAGE_SIZE));
  }

  /** @neverInline */
  private grow(capacity: Address): void {
    const isNew = this.capacity === 0;
    this.start = isNew ? reserveMemory(capacity) : mremap(this.start, this.capacity, capacity, MREMAP_MAYMOVE);
    if (this.start <= 0) exitForLackOfMemory();
    this.capacity = capacity;
  }
}

/** Such as the cells that a trace has still to scan. */
export class AddressStack extends SideTable {
  private size: Address = 0;

  /** @inline */
  get isEmpty(): boolean {
    return this.size === 0;
  }

  get count(): Address {
    return divideAddress(this.size, WORD_SIZE);
  }

  /** @inline */
  push(address: Address): void {
    const size = this.size;
    this.ensure(size + WORD_SIZE);
    storeAddress(this.start + size, address);
    this.size = size + WORD_SIZE;
  }

  /** @inline */
  pop(): Address {
    const size = this.size - WORD_SIZE;
    this.size = size;
    return loadAddress(this.start + size);
  }
}
