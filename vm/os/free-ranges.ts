// Hands out pieces of a range of memory whose contents never move. Nothing is freed singly: after a collection the
// owner names the pieces that are still in use, and the gaps between them become holes for later requests.

import { loadAddress, storeAddress, WORD_SIZE } from '../system/memory';
import { addressToInt, leadingZeros, trailingZeros } from '../system/numbers';
import type { Address, int } from '../system/types';
import { KILOBYTE, releaseWholePages } from './virtual-memory';

export const NO_RANGE: Address = 0;

/** A hole starts with the address of the next one in its bin, and then its size. */
export const SMALLEST_RANGE: int = 2 * WORD_SIZE;
const HOLE_SIZE_OFFSET: int = WORD_SIZE;

const BIN_COUNT: int = 32;
const SMALLEST_GAP_TO_RELEASE: int = 256 * KILOBYTE;

/** The memory lies below 2 GiB, and sizes are multiples of `SMALLEST_RANGE`. The owner does the locking. */
export class FreeRanges {
  /** Nothing from here on is in use. */
  top: Address;
  usedBytes: Address = 0;
  /** Bin `n` is a list of holes of at least 2^n bytes and under twice that. */
  private readonly bins: Int32Array = new Int32Array(BIN_COUNT);
  /** A bit for each bin that has a hole. */
  private filledBins: int = 0;
  private sweptTo: Address = 0;

  constructor(
    private readonly start: Address,
    private readonly end: Address,
  ) {
    this.top = start;
  }

  /** The memory is not zeroed. */
  take(size: Address): Address {
    if (size > this.end - this.start) return NO_RANGE;
    const binsThatFit = this.filledBins & (-2 << binOf(size - 1));
    if (binsThatFit === 0 && this.top + size > this.end) return NO_RANGE;
    this.usedBytes += size;
    if (binsThatFit !== 0) return this.takeFromBin(trailingZeros(binsThatFit), size);
    this.top += size;
    return this.top - size;
  }

  private takeFromBin(bin: int, size: Address): Address {
    const hole: Address = this.bins[bin];
    this.bins[bin] = addressToInt(loadAddress(hole));
    if (this.bins[bin] === 0) this.filledBins &= ~(1 << bin);
    const rest = loadAddress(hole + HOLE_SIZE_OFFSET) - size;
    if (rest > 0) this.addHole(hole + size, rest);
    return hole;
  }

  private addHole(hole: Address, size: Address): void {
    const bin = binOf(size);
    storeAddress(hole, this.bins[bin]);
    storeAddress(hole + HOLE_SIZE_OFFSET, size);
    this.bins[bin] = addressToInt(hole);
    this.filledBins |= 1 << bin;
  }

  /** Until the next sweep, everything below `top` counts as in use. */
  fillUpTo(top: Address): void {
    this.forgetHoles();
    this.top = top;
    this.usedBytes = top - this.start;
  }

  private forgetHoles(): void {
    for (let bin = 0; bin < BIN_COUNT; bin++) this.bins[bin] = 0;
    this.filledBins = 0;
  }

  /** All below `from` stays in use. */
  beginSweep(from: Address = this.start): void {
    this.forgetHoles();
    this.usedBytes = from - this.start;
    this.sweptTo = from;
  }

  /** In order of address. It overwrites what lay between the previous piece and this one. @inline */
  keep(piece: Address, size: Address): void {
    if (piece > this.sweptTo) {
      release(this.sweptTo + SMALLEST_RANGE, piece);
      this.addHole(this.sweptTo, piece - this.sweptTo);
    }
    this.sweptTo = piece + size;
    this.usedBytes += size;
  }

  endSweep(): void {
    release(this.sweptTo, this.top);
    this.top = this.sweptTo;
  }
}

function binOf(size: Address): int {
  return BIN_COUNT - 1 - leadingZeros(addressToInt(size));
}

/** Gives the system back the whole pages of a large gap. */
function release(start: Address, end: Address): void {
  if (end - start >= SMALLEST_GAP_TO_RELEASE) releaseWholePages(start, end);
}
