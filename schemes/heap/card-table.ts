// A byte for each 512 bytes of memory, set when a reference is stored there. The dirty cards tell a nursery collection
// where older objects may refer to young ones, so that it need not read the rest.

import { memset } from '../../vm/os/libc';
import { loadByte, storeByte } from '../../vm/system/memory';
import { shiftAddressLeft, shiftAddressRight } from '../../vm/system/numbers';
import { nativeOnly, type Address, type int } from '../../vm/system/types';
import { HEAP_TABLE } from './address-space';
import { larger, smaller } from './heap-limits';

export const CARD_SHIFT: int = 9;
export const CARD_SIZE: int = 1 << CARD_SHIFT;

const CLEAN: int = 0;
const DIRTY: int = 1;

/** @c */
function memchr(start: Address, byte: int, size: Address): Address {
  return nativeOnly();
}

/** @inline */
function cardOf(address: Address): Address {
  return shiftAddressRight(address, CARD_SHIFT) + HEAP_TABLE;
}

/** @inline */
function startOf(card: Address): Address {
  return shiftAddressLeft(card - HEAP_TABLE, CARD_SHIFT);
}

/** The write barrier. @inline */
export function dirtyCard(field: Address): void {
  storeByte(cardOf(field), DIRTY);
}

/** @inline */
export function dirtyCards(start: Address, end: Address): void {
  const last = cardOf(end - 1);
  for (let card = cardOf(start); card <= last; card += 1) storeByte(card, DIRTY);
}

export function cleanCards(start: Address, end: Address): void {
  if (start < end) memset(cardOf(start), CLEAN, cardOf(end - 1) + 1 - cardOf(start));
}

export function isCardDirty(field: Address): boolean {
  return loadByte(cardOf(field)) === DIRTY;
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
    if (this.end >= this.limit) return false;
    const afterLast = cardOf(this.limit - 1) + 1;
    let card = memchr(cardOf(this.end), DIRTY, afterLast - cardOf(this.end));
    if (card === 0) return false;
    this.start = larger(startOf(card), this.end);
    for (; card < afterLast && loadByte(card) === DIRTY; card += 1) storeByte(card, CLEAN);
    this.end = smaller(startOf(card), this.limit);
    return true;
  }
}
