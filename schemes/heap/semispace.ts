// The simplest moving collector: objects fill one space, and a collection copies the live ones to the other.
// It needs no barriers, and a collection costs only as much as what survives it.

import { MEGABYTE } from '../../vm/os/virtual-memory';
import { alignDown, divideAddress } from '../../vm/system/numbers';
import type { Address, int } from '../../vm/system/types';
import { HEAP_START, heapEnd, HUGE_PAGE_SIZE } from './address-space';
import { bytesTakenFor } from './basic-heap';
import { BumpSpace } from './bump-space';
import { CollectedHeap, Effort } from './collected-heap';
import { Evacuator } from './evacuator';
import type { HeapSpace } from './heap';
import { larger, smaller } from './heap-limits';

/** After a collection there is room for this many times the live data, and at least `LEAST_ROOM`. */
const ROOM_PER_LIVE_BYTE: int = 3;
const LEAST_ROOM: int = 24 * MEGABYTE;

export class SemispaceHeap extends CollectedHeap {
  private current: BumpSpace = new BumpSpace();
  private spare: BumpSpace = new BumpSpace();
  private allowance: Address = 0;
  private readonly evacuator: Evacuator = new Evacuator();

  constructor() {
    super('semispace', true);
  }

  protected placeSpaces(): void {
    this.current.placeAt(HEAP_START);
    this.spare.placeAt(HEAP_START + addressesPerSpace());
  }

  protected largestMaximum(): Address {
    return addressesPerSpace() - HUGE_PAGE_SIZE;
  }

  protected setAllowances(): void {
    this.allowFor(this.current.used);
  }

  /** The maximum is the most that can be live. Both spaces together stay within it until a third of it is. */
  private allowFor(live: Address): void {
    const comfortable = live + larger(LEAST_ROOM, live * ROOM_PER_LIVE_BYTE);
    const frugal = larger(divideAddress(this.maximum, 2), live + divideAddress(live, 2));
    this.allowance = smaller(smaller(larger(comfortable, divideAddress(this.initial, 2)), frugal), this.maximum);
  }

  protected take(size: Address, overdraft: Address): Address {
    return this.takeFrom(this.current, size, this.allowance + overdraft);
  }

  /** The space grows for an object that is larger than its usual room. */
  protected hasRoom(size: Address): boolean {
    const needed = this.current.used + bytesTakenFor(size);
    if (needed > this.allowance) this.allowFor(needed);
    return needed <= this.allowance;
  }

  protected reclaim(effort: Effort): void {
    const from = this.current;
    this.evacuator.evacuate(from, this.spare, effort === Effort.ClearingSoftReferences);
    this.current = this.spare;
    this.spare = from;
    this.setAllowances();
    this.current.trim(this.allowance);
    this.spare.trim(this.allowance);
  }

  usedBytes(): Address {
    return this.current.used;
  }

  committedBytes(): Address {
    return larger(this.initial, larger(this.allowance, this.current.used));
  }

  spaces(): HeapSpace[] {
    return [this.current.describe('from-space', this.allowance), this.spare.describe('to-space', this.allowance)];
  }

  isFree(address: Address): boolean {
    return !this.current.contains(address);
  }
}

function addressesPerSpace(): Address {
  return alignDown(divideAddress(heapEnd() - HEAP_START, 2), HUGE_PAGE_SIZE);
}
