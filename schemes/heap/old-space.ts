import { loadChar, storeShort } from '../../vm/system/memory';
import { addressToInt, alignDown, alignUp, shiftAddressRight } from '../../vm/system/numbers';
import type { Address, int } from '../../vm/system/types';
import { BumpSpace } from './bump-space';
import { CARD_SHIFT, CARD_SIZE } from './card-table';
import { SideTable } from './side-table';

const ENTRY_SIZE: int = 2;
const WORD_SHIFT: int = 3;

/** A space without gaps that can be read from any card on. Its objects are smaller than 512 KiB. */
export class OldSpace extends BumpSpace {
  /** For each card, how many words before it the cell starts that holds its first byte. */
  private readonly distances: SideTable = new SideTable();

  override prepareFor(size: Address): void {
    super.prepareFor(size);
    this.distances.ensure((shiftAddressRight(this.used + size, CARD_SHIFT) + 1) * ENTRY_SIZE);
  }

  /** For a collector, after `prepareFor`. @inline */
  append(size: Address): Address {
    const cell = this.top;
    const end = cell + size;
    this.top = end;
    for (let card = alignUp(cell, CARD_SIZE); card < end; card += CARD_SIZE) {
      storeShort(this.entryOf(card), addressToInt(card - cell) >> WORD_SHIFT);
    }
    return cell;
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
