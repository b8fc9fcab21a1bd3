// Where objects start their lives. They are born in eden, and the first collection that finds them live copies them to
// a survivor space. The two survivor spaces take turns.
//
//     | survivors | eden | survivors |
//
// Eden lies between them, so that whichever one is in use makes a single range with it.

import { MEGABYTE } from '../../vm/os/virtual-memory';
import type { Address, int } from '../../vm/system/types';
import { heapEnd, HUGE_PAGE_SIZE } from './address-space';
import { BumpSpace } from './bump-space';

export const LARGEST_EDEN: int = 512 * MEGABYTE;
/** A survivor space may hold one part in this many of eden's size. */
export const SURVIVOR_RATIO: int = 8;

const EDEN_ADDRESSES: int = LARGEST_EDEN + HUGE_PAGE_SIZE;
const SURVIVOR_ADDRESSES: int = (LARGEST_EDEN / SURVIVOR_RATIO) | 0;

/** The nursery has the highest addresses of the heap. @inline */
export function nurseryStart(): Address {
  return heapEnd() - (EDEN_ADDRESSES + 2 * SURVIVOR_ADDRESSES);
}

/** @inline */
function edenStart(): Address {
  return nurseryStart() + SURVIVOR_ADDRESSES;
}

/** @inline */
export function edenEnd(): Address {
  return edenStart() + EDEN_ADDRESSES;
}

export class Nursery {
  readonly eden: BumpSpace = new BumpSpace();
  survivors: BumpSpace = new BumpSpace();
  /** Empty, except during a collection. */
  spare: BumpSpace = new BumpSpace();

  place(): void {
    this.survivors.placeAt(nurseryStart());
    this.eden.placeAt(edenStart());
    this.spare.placeAt(edenEnd());
  }

  get used(): Address {
    return this.eden.used + this.survivors.used;
  }

  contains(address: Address): boolean {
    return this.eden.contains(address) || this.survivors.contains(address);
  }

  /** After the live objects have been copied out, some of them to `spare`. */
  flip(): void {
    const emptied = this.survivors;
    this.survivors = this.spare;
    this.spare = emptied;
    this.spare.clear();
    this.eden.clear();
  }

  /** It keeps a little to spare, as the sizes waver in a heap that is short of room. */
  trim(edenSize: Address, survivorSize: Address): void {
    this.eden.trim(edenSize + survivorSize);
    this.survivors.trim(survivorSize);
    this.spare.trim(survivorSize);
  }
}
