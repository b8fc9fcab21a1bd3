import { memset } from '../../vm/os/libc';
import { loadLong, storeLong, WORD_SIZE } from '../../vm/system/memory';
import { addressToInt, alignDown, bitCountLong, shiftAddressRight, shiftLongLeft } from '../../vm/system/numbers';
import { trailingZerosLong } from '../../vm/system/numbers';
import type { Address, int, long } from '../../vm/system/types';
import { smaller } from './heap-limits';
import { SideTable } from './side-table';

/** A group is the 64 words of memory whose bits make one word of the bitmap. */
export const GROUP_SHIFT: int = 9;
export const GROUP_SIZE: int = 1 << GROUP_SHIFT;

const ALL_BITS: long = -1n;
const NO_BITS: long = 0n;

/** A bit for each word of a space. Every word of a live object is marked, so runs of clear bits are free memory. */
export class MarkBitmap {
  private readonly bits: SideTable = new SideTable();
  start: Address = 0;
  end: Address = 0;

  /** Makes the bitmap cover this range, with nothing marked. */
  reset(start: Address, end: Address): void {
    const size = (shiftAddressRight(end - start, GROUP_SHIFT) + 1) * WORD_SIZE;
    this.bits.ensure(size);
    memset(this.bits.start, 0, size);
    this.start = start;
    this.end = end;
  }

  /** @inline */
  covers(address: Address): boolean {
    return address >= this.start && address < this.end;
  }

  /** @inline */
  isMarked(address: Address): boolean {
    return (loadLong(this.groupOf(address)) & shiftLongLeft(1n, bitOf(address))) !== 0n;
  }

  /** False if it was marked already. @inline */
  mark(address: Address): boolean {
    const group = this.groupOf(address);
    const bits = loadLong(group);
    const bit = shiftLongLeft(1n, bitOf(address));
    if ((bits & bit) !== 0n) return false;
    storeLong(group, bits | bit);
    return true;
  }

  /** @inline */
  markRange(start: Address, end: Address): void {
    let address = start;
    for (let next = alignDown(start, GROUP_SIZE) + GROUP_SIZE; next <= end; next += GROUP_SIZE) {
      this.setBits(address, bitsFrom(address));
      address = next;
    }
    this.setBits(address, bitsFrom(address) & ~bitsFrom(end));
  }

  /** The first marked address from `start` on, or `limit` if there is none before that. @inline */
  nextMarked(start: Address, limit: Address): Address {
    return this.nextDifferentFrom(NO_BITS, start, limit);
  }

  /** @inline */
  nextUnmarked(start: Address, limit: Address): Address {
    return this.nextDifferentFrom(ALL_BITS, start, limit);
  }

  /** @inline */
  markedBytesInGroup(group: Address): int {
    return bitCountLong(loadLong(this.groupOf(group))) * WORD_SIZE;
  }

  /** For a range of whole groups. */
  markedBytesBetween(start: Address, end: Address): Address {
    let bytes: Address = 0;
    for (let group = start; group < end; group += GROUP_SIZE) bytes += this.markedBytesInGroup(group);
    return bytes;
  }

  /** Counts from the start of the address's group. @inline */
  markedBytesBefore(address: Address): int {
    return bitCountLong(loadLong(this.groupOf(address)) & ~bitsFrom(address)) * WORD_SIZE;
  }

  private nextDifferentFrom(skipped: long, start: Address, limit: Address): Address {
    let address = start;
    while (address < limit) {
      const group = alignDown(address, GROUP_SIZE);
      const bits = (loadLong(this.groupOf(address)) ^ skipped) & bitsFrom(address);
      if (bits !== 0n) return smaller(group + trailingZerosLong(bits) * WORD_SIZE, limit);
      address = group + GROUP_SIZE;
    }
    return limit;
  }

  /** @inline */
  private setBits(address: Address, bits: long): void {
    const group = this.groupOf(address);
    storeLong(group, loadLong(group) | bits);
  }

  /** @inline */
  private groupOf(address: Address): Address {
    return this.bits.start + shiftAddressRight(address - this.start, GROUP_SHIFT) * WORD_SIZE;
  }
}

/** @inline */
function bitOf(address: Address): int {
  return (addressToInt(address) >> 3) & 63;
}

/** The bits of an address and of those after it in its group. @inline */
function bitsFrom(address: Address): long {
  return shiftLongLeft(ALL_BITS, bitOf(address));
}
