// Where a heap's memory lies. Spaces have fixed addresses, low enough for compressed references, and are mapped only
// as far as they are used.

import { madvise, mmap } from '../../vm/os/libc';
import { MEGABYTE, PAGE_SIZE } from '../../vm/os/virtual-memory';
import { printError } from '../../vm/runtime/log';
import { alignDown, alignUp } from '../../vm/system/numbers';
import { nativeOnly, type Address, type int } from '../../vm/system/types';
import { LOWEST_HEAP_ADDRESS, objectAddressLimit } from '../layout/layout';
import { smaller } from './heap-limits';

/** Everything below is the image's, pinned, or code. */
export const HEAP_START: Address = LOWEST_HEAP_ADDRESS;
/** 128 GiB, which is as far as the card table reaches. */
const HIGHEST_HEAP_END: Address = 0x2000000000;

/** For the one table that a heap's inlined code uses. An address below 2 GiB fits in an instruction. */
export const HEAP_TABLE: Address = 0x20000000;
const HEAP_TABLE_SIZE: int = 256 * MEGABYTE;

/** Spaces are mapped and given back in whole huge pages. */
export const HUGE_PAGE_SIZE: int = 2 * MEGABYTE;

const READ_WRITE: int = 0x3;
/** MAP_PRIVATE, MAP_ANONYMOUS, MAP_NORESERVE and MAP_FIXED_NOREPLACE. */
const ZEROES_AT_ADDRESS: int = 0x104022;
const MADV_DONTNEED: int = 4;
const MADV_HUGEPAGE: int = 14;
const MADV_NOHUGEPAGE: int = 15;

/** A reference may point just past its cell, so the last page stays empty. @inline */
export function heapEnd(): Address {
  return smaller(objectAddressLimit(), HIGHEST_HEAP_END) - HUGE_PAGE_SIZE;
}

export function mapSpace(start: Address, end: Address): void {
  map(start, end - start, MADV_HUGEPAGE);
}

export function mapHeapTable(): void {
  map(HEAP_TABLE, HEAP_TABLE_SIZE, MADV_NOHUGEPAGE);
}

function map(start: Address, size: Address, advice: int): void {
  if (mmap(start, size, READ_WRITE, ZEROES_AT_ADDRESS, -1, 0) !== start) exitForLackOfMemory();
  madvise(start, size, advice);
}

/** Gives the system back the whole pages in a range. They read as zero afterwards. */
export function releasePages(start: Address, end: Address): void {
  const first = alignUp(start, PAGE_SIZE);
  const last = alignDown(end, PAGE_SIZE);
  if (first < last) madvise(first, last - first, MADV_DONTNEED);
}

/** It may be called before there is a thread, or in the middle of a collection. */
export function exitForLackOfMemory(): void {
  printError('The system has refused memory for the heap. Try a smaller -Xmx, or a larger limit on virtual memory.');
  exitAtOnce(1);
}

/** @c _exit */
function exitAtOnce(status: int): void {
  return nativeOnly();
}
