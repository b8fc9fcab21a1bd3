// A heap that never collects. It shows what a program costs without barriers or pauses.

import type { Address, long } from '../../vm/system/types';
import { HEAP_START, heapEnd, HUGE_PAGE_SIZE } from './address-space';
import { BasicHeap } from './basic-heap';
import { BumpSpace } from './bump-space';
import type { HeapSpace } from './heap';
import { larger } from './heap-limits';

export class NoGcHeap extends BasicHeap {
  private readonly space: BumpSpace = new BumpSpace();

  constructor() {
    super('no-gc', false);
  }

  protected placeSpaces(): void {
    this.space.placeAt(HEAP_START);
  }

  protected largestMaximum(): Address {
    return heapEnd() - HEAP_START - HUGE_PAGE_SIZE;
  }

  protected setAllowances(): void {}

  protected take(size: Address, overdraft: Address): Address {
    return this.takeFrom(this.space, size, this.maximum + overdraft);
  }

  protected makeRoom(size: Address, collectionsSeen: long): boolean {
    return false;
  }

  collect(cause: string, clearSoftReferences: boolean): void {}

  usedBytes(): Address {
    return this.space.used;
  }

  committedBytes(): Address {
    return larger(this.initial, this.space.used);
  }

  spaces(): HeapSpace[] {
    return [this.space.describe('objects', this.maximum)];
  }

  isFree(address: Address): boolean {
    return !this.space.contains(address);
  }
}
