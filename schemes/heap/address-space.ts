// Where a heap's memory lies. Spaces have fixed addresses, low enough for compressed references, and are mapped only
// as far as they are used.

import { exitAtOnce } from '../../vm/os/libc';
import { MEGABYTE, preferHugePages, preferSmallPages, reserveMemoryAt } from '../../vm/os/virtual-memory';
import { printError } from '../../vm/runtime/log';
import type { Address, int } from '../../vm/system/types';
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

/** A reference may point just past its cell, so the last page stays empty. @inline */
export function heapEnd(): Address {
  return smaller(objectAddressLimit(), HIGHEST_HEAP_END) - HUGE_PAGE_SIZE;
}

export function mapSpace(start: Address, end: Address): void {
  if (!reserveMemoryAt(start, end - start)) exitForLackOfMemory();
  preferHugePages(start, end - start);
}

export function mapHeapTable(): void {
  if (!reserveMemoryAt(HEAP_TABLE, HEAP_TABLE_SIZE)) exitForLackOfMemory();
  preferSmallPages(HEAP_TABLE, HEAP_TABLE_SIZE);
}

/** It may be called before there is a thread, or in the middle of a collection. */
export function exitForLackOfMemory(): void {
  printError('The system has refused memory for the heap. Try a smaller -Xmx, or a larger limit on virtual memory.');
  exitAtOnce(1);
}
