import { memset } from '../../vm/os/libc';
import { loadChar, loadLong, storeShort } from '../../vm/system/memory';
import { addressToInt, alignDown, alignUp, shiftAddressRight } from '../../vm/system/numbers';
import type { Address, int, long } from '../../vm/system/types';
import { BumpSpace } from './bump-space';
import { CARD_SHIFT, CARD_SIZE } from './card-table';
import { SideTable } from './side-table';

const ENTRY_SIZE: int = 2;
const WORD_SHIFT: int = 3;

/** No object starts with this word. */
const FILLER: long = -1n;
const FILLER_BYTE: int = 0xff;

/** @inline */
export function isFiller(cell: Address): boolean {
  return loadLong(cell) === FILLER;
}

/** A space of objects and filler words that can be read from any card on. Its objects are smaller than 512 KiB. */
export class OldSpace extends BumpSpace {
  /** For each card, how many words before it the cell starts that holds its first byte. */
  private readonly distances: SideTable = new SideTable();

  override prepareFor(size: Address): void {
    super.prepareFor(size);
    this.distances.ensure((shiftAddressRight(this.used + size, CARD_SHIFT) + 1) * ENTRY_SIZE);
  }

  /** For a collector that has put an object there, after `prepareFor`. @inline */
  noteCell(cell: Address, end: Address): void {
    for (let card = alignUp(cell, CARD_SIZE); card < end; card += CARD_SIZE) {
      storeShort(this.entryOf(card), addressToInt(card - cell) >> WORD_SHIFT);
    }
  }

  protected override noteGap(start: Address, end: Address): void {
    memset(start, FILLER_BYTE, end - start);
    this.noteCell(start, end);
  }

  /** The first cell that reaches into the card of `address`. */
  firstCellOnCard(address: Address): Address {
    const card = alignDown(address, CARD_SIZE);
    return card - (loadChar(this.entryOf(card)) << WORD_SHIFT);
  }

  /** @inline */
  private entryOf(card: Address): Address {
    return this.distances.start + shiftAddressRight(card - this.start, CARD_SHIFT) * ENTRY_SIZE;
  }
}
