import { memset } from '../../vm/os/libc';
import { unlikely } from '../../vm/system/machine';
import { loadLong, storeLong, WORD_SIZE } from '../../vm/system/memory';
import { addressToInt, alignDown, bitCountLong, shiftAddressRight, shiftLongLeft } from '../../vm/system/numbers';
import { trailingZerosLong } from '../../vm/system/numbers';
import { compareAndExchangeLong } from '../../vm/system/object-memory';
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

  /** Marks a cell. False if it was marked already. `isShared` says that other threads are marking too. @inline */
  mark(start: Address, end: Address, isShared: boolean): boolean {
    const groupEnd = alignDown(start, GROUP_SIZE) + GROUP_SIZE;
    const bits = unlikely(end >= groupEnd) ? bitsFrom(start) : bitsFrom(start) & ~bitsFrom(end);
    if ((this.setBits(start, bits, isShared) & bits) !== 0n) return false;
    if (unlikely(end > groupEnd)) this.markRest(groupEnd, end, isShared);
    return true;
  }

  /** From the start of a group. A group that lies wholly in one cell is no other thread's concern. @neverInline */
  private markRest(start: Address, end: Address, isShared: boolean): void {
    let group = start;
    for (; group + GROUP_SIZE <= end; group += GROUP_SIZE) storeLong(this.groupOf(group), ALL_BITS);
    this.setBits(group, ~bitsFrom(end), isShared);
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

  /** Returns the group's bits as they were. @inline */
  private setBits(address: Address, bits: long, isShared: boolean): long {
    const group = this.groupOf(address);
    let before = loadLong(group);
    if (!isShared) storeLong(group, before | bits);
    else while (compareAndExchangeLong(null, group, before, before | bits) !== before) before = loadLong(group);
    return before;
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
