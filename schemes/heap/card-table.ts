// A byte for each 512 bytes of memory, set when a reference is stored there. The dirty cards tell a nursery collection
// where older objects may refer to young ones, so that it need not read the rest. A card that was never
// written tells a full collection that the permanent objects there lead to no mortal one.

import { memchr, memset } from '../../vm/os/libc';
import { loadByte, storeByte } from '../../vm/system/memory';
import { shiftAddressLeft, shiftAddressRight } from '../../vm/system/numbers';
import type { Address, int } from '../../vm/system/types';
import { HEAP_TABLE, mapHeapTable } from './address-space';
import { larger, smaller } from './heap-limits';

export const CARD_SHIFT: int = 9;
export const CARD_SIZE: int = 1 << CARD_SHIFT;

const UNWRITTEN: int = 0;
const DIRTY: int = 1;
/** Dirty once, but it has referred to nothing young since a nursery collection. */
const CLEANED: int = 2;

let isInUse: boolean = false;

/** For a heap whose barrier marks a card at every store of a reference. */
export function startCardTable(): void {
  mapHeapTable();
  isInUse = true;
}

export function hasCardTable(): boolean {
  return isInUse;
}

/** @inline */
function cardOf(address: Address): Address {
  return shiftAddressRight(address, CARD_SHIFT) + HEAP_TABLE;
}

/** @inline */
function startOf(card: Address): Address {
  return shiftAddressLeft(card - HEAP_TABLE, CARD_SHIFT);
}

/**
 * The write barrier. It looks first, as 32 KB of memory have their cards in one cache line, and threads that stored
 * to it every time would keep taking it from each other.
 * @inline
 */
export function dirtyCard(field: Address): void {
  const card = cardOf(field);
  if (loadByte(card) !== DIRTY) storeByte(card, DIRTY);
}

/** @inline */
export function dirtyCards(start: Address, end: Address): void {
  const last = cardOf(end - 1);
  for (let card = cardOf(start); card <= last; card += 1) storeByte(card, DIRTY);
}

/** As if nothing had ever been stored there. */
export function resetCards(start: Address, end: Address): void {
  if (start < end) memset(cardOf(start), UNWRITTEN, cardOf(end - 1) + 1 - cardOf(start));
}

export function isCardDirty(field: Address): boolean {
  return loadByte(cardOf(field)) === DIRTY;
}

/** @inline */
export function wasCardWritten(field: Address): boolean {
  return loadByte(cardOf(field)) !== UNWRITTEN;
}

/** The first address from `start` on whose card is dirty, or else `limit`. */
export function firstDirty(start: Address, limit: Address): Address {
  if (start >= limit) return limit;
  const card = memchr(cardOf(start), DIRTY, cardOf(limit - 1) + 1 - cardOf(start));
  return card === 0 ? limit : larger(startOf(card), start);
}

/** Steps through the runs of dirty cards in a range of memory, and cleans each before it is used. */
export class DirtyRuns {
  /** The memory under the current run. */
  start: Address = 0;
  end: Address = 0;
  private limit: Address = 0;

  search(start: Address, limit: Address): void {
    this.end = start;
    this.limit = limit;
  }

  next(): boolean {
    this.start = firstDirty(this.end, this.limit);
    if (this.start === this.limit) return false;
    const afterLast = cardOf(this.limit - 1) + 1;
    let card = cardOf(this.start);
    for (; card < afterLast && loadByte(card) === DIRTY; card += 1) storeByte(card, CLEANED);
    this.end = larger(this.start, smaller(startOf(card), this.limit));
    return true;
  }
}
