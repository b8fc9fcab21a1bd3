// How large the generational heap lets its parts become. It follows the program: the first touch of a page is slow,
// so memory is taken only when collections have proved costly without it.

import { KILOBYTE, MEGABYTE } from '../../vm/os/virtual-memory';
import { SizeFlag } from '../../vm/runtime/flags';
import { divideAddress } from '../../vm/system/numbers';
import type { Address, int, long } from '../../vm/system/types';
import { larger, smaller } from './heap-limits';
import { LARGEST_EDEN, SURVIVOR_RATIO } from './nursery';

const fixedEden: SizeFlag = new SizeFlag('MaxNewSize', 0, 'Bytes of eden (-Xmn); 0 lets the heap choose');

/** Enough to start the JDK and run a short program without a collection. */
const FIRST_EDEN: int = 16 * MEGABYTE;
const SMALLEST_EDEN: int = 256 * KILOBYTE;
/** Eden doubles when the program ran for less than this many times a nursery collection's pause. */
const RUNNING_PER_PAUSE: long = 50n;
/** It does so up to this size whatever the program keeps, and beyond that to `EDEN_PER_OLD_BYTE` times what is old. */
const MODEST_EDEN: int = 64 * MEGABYTE;
const EDEN_PER_OLD_BYTE: int = 2;
/** How much the old objects may grow between full collections. */
const LEAST_OLD_ROOM: int = 32 * MEGABYTE;
const OLD_ROOM_PER_LIVE_BYTE: int = 2;

export class GenerationSizes {
  eden: Address = 0;
  /** The collection after the old and large objects have passed this is a full one. */
  old: Address = 0;
  private wantedEden: Address = FIRST_EDEN;

  get survivors(): Address {
    return divideAddress(this.eden, SURVIVOR_RATIO);
  }

  noteNurseryPause(pause: long, running: long, oldBytes: Address): void {
    if (running >= pause * RUNNING_PER_PAUSE) return;
    this.wantedEden = larger(this.wantedEden, smaller(2 * this.wantedEden, largestEdenFor(oldBytes)));
  }

  /** For a full collection that was not due. A program that asks for one probably wants memory back. */
  shrinkEden(): void {
    this.wantedEden = larger(FIRST_EDEN, divideAddress(this.wantedEden, 2));
  }

  /** After a full collection. A program that has let go of its data gives up the eden that went with it. */
  sizeOld(live: Address, initial: Address, maximum: Address): void {
    const wanted = larger(live + larger(LEAST_OLD_ROOM, live * OLD_ROOM_PER_LIVE_BYTE), twoThirds(initial));
    this.old = smaller(wanted, live + twoThirds(maximum - live));
    this.wantedEden = smaller(this.wantedEden, largestEdenFor(live));
  }

  /** Eden leaves a third of what is free for the copies of its survivors. */
  sizeEden(free: Address): void {
    const wanted = larger(fixedEden.value > 0 ? fixedEden.value : this.wantedEden, SMALLEST_EDEN);
    const room = larger(twoThirds(free), smaller(larger(free, 0), SMALLEST_EDEN));
    this.eden = smaller(smaller(wanted, LARGEST_EDEN), room);
  }
}

function largestEdenFor(oldBytes: Address): Address {
  return larger(MODEST_EDEN, oldBytes * EDEN_PER_OLD_BYTE);
}

function twoThirds(size: Address): Address {
  return divideAddress(2 * size, 3);
}
