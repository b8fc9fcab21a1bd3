// How large the generational heap lets its parts become. It follows the program: the first touch of a page is slow,
// so memory is taken only when collections have proved costly without it.

import { KILOBYTE, MEGABYTE } from '../../vm/os/virtual-memory';
import { SizeFlag } from '../../vm/runtime/flags';
import { divideAddress, longToAddress } from '../../vm/system/numbers';
import type { Address, int, long } from '../../vm/system/types';
import { larger, smaller } from './heap-limits';
import { LARGEST_EDEN, SURVIVOR_RATIO } from './nursery';

const fixedEden: SizeFlag = new SizeFlag('MaxNewSize', 0, 'Bytes of eden (-Xmn); 0 lets the heap choose');

/** Enough to start the JDK and run a short program without a collection. */
const FIRST_EDEN: int = 16 * MEGABYTE;
const SMALLEST_EDEN: int = 256 * KILOBYTE;
/**
 * What memory is worth in time. To double an eden that is a tenth of the process's memory, the pauses must take a tenth
 * of this share of the time.
 */
const TIME_PERCENT_WORTH_ALL_MEMORY: int = 30;
/** About what the VM itself and the class library take. */
const MEMORY_OUTSIDE_HEAP: int = 64 * MEGABYTE;
/** About what the first touch of memory costs. */
const NANOSECONDS_PER_FRESH_BYTE: int = 1;
/** Eden may grow to this size whatever the program keeps, and beyond that to `EDEN_PER_OLD_BYTE` times what is old. */
const MODEST_EDEN: int = 128 * MEGABYTE;
const EDEN_PER_OLD_BYTE: int = 2;
/** Between full collections the old objects may double, and may grow by at least this. */
const LEAST_OLD_ROOM: int = 32 * MEGABYTE;
/** They get twice that room after a full collection that took more than this share of the time since the last. */
const COSTLY_FULL_PERCENT: long = 3n;

export class GenerationSizes {
  eden: Address = 0;
  /** The collection after the old and large objects have passed this is a full one. */
  old: Address = 0;
  private wantedEden: Address = FIRST_EDEN;
  /** By how many nanoseconds the recent nursery pauses have overrun their share of the time. */
  private overrun: Address = 0;
  private isFullCollectionCostly: boolean = false;

  get survivors(): Address {
    return divideAddress(this.eden, SURVIVOR_RATIO);
  }

  /** The newer part of eden. A survivor from the rest has had its time to die, and is copied only once. */
  get ageing(): Address {
    return divideAddress(this.eden, 2);
  }

  /** `period` is the time since the last collection ended. A burst of long pauses is not worth more memory. */
  noteNurseryPause(pause: long, period: long, oldBytes: Address): void {
    const eden = this.wantedEden;
    const sharePercent = divideAddress(eden * TIME_PERCENT_WORTH_ALL_MEMORY, MEMORY_OUTSIDE_HEAP + oldBytes + eden);
    const allowed = divideAddress(longToAddress(period) * sharePercent, 100);
    this.overrun = larger(0, this.overrun + longToAddress(pause) - allowed);
    if (this.overrun < eden * NANOSECONDS_PER_FRESH_BYTE) return;
    this.overrun = 0;
    this.wantedEden = larger(eden, smaller(2 * eden, largestEdenFor(oldBytes)));
  }

  /** `period` is the time since the last full collection ended. */
  noteFullPause(pause: long, period: long): void {
    this.isFullCollectionCostly = 100n * pause > COSTLY_FULL_PERCENT * period;
  }

  /** For a full collection that was not due. A program that asks for one probably wants memory back. */
  shrinkEden(): void {
    this.wantedEden = larger(FIRST_EDEN, divideAddress(this.wantedEden, 2));
  }

  /** After a full collection. A program that has let go of its data gives up the eden that went with it. */
  sizeOld(live: Address, initial: Address, maximum: Address): void {
    const room = larger(LEAST_OLD_ROOM, live);
    const wanted = larger(live + (this.isFullCollectionCostly ? 2 * room : room), twoThirds(initial));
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
