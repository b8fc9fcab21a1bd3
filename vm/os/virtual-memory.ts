// Address space from the kernel. It reads as zero, and costs nothing until it is touched.

import { alignDown, alignUp } from '../system/numbers';
import type { Address, int } from '../system/types';
import { madvise, mmap } from './libc';

export const PAGE_SIZE: int = 4096;
export const KILOBYTE: int = 1024;
export const MEGABYTE: int = 1048576;

// The arguments and the result of `mmap`.
export const READ: int = 0x1;
export const READ_WRITE: int = 0x3;
export const READ_WRITE_EXECUTE: int = 0x7;
export const MAP_PRIVATE: int = 0x2;
export const MAP_FIXED: int = 0x10;
const MAP_ANONYMOUS: int = 0x20;
const MAP_NORESERVE: int = 0x4000;
const MAP_FIXED_NOREPLACE: int = 0x100000;
const PRIVATE_ZEROES: int = MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE;
export const MAP_FAILED: int = -1;

const MADV_DONTNEED: int = 4;
const MADV_HUGEPAGE: int = 14;
const MADV_NOHUGEPAGE: int = 15;

/** For a large range of which little is likely to be used. Zero if there is no room. */
export function reserveMemory(size: Address): Address {
  const start = mmap(0, size, READ_WRITE, PRIVATE_ZEROES, -1, 0);
  if (start === MAP_FAILED) return 0;
  madvise(start, size, MADV_NOHUGEPAGE);
  return start;
}

/** False if something else lies there. */
export function reserveMemoryAt(start: Address, size: Address): boolean {
  return mmap(start, size, READ_WRITE, PRIVATE_ZEROES | MAP_FIXED_NOREPLACE, -1, 0) === start;
}

/** The same, and executable. */
export function reserveCodeMemoryAt(start: Address, size: Address): boolean {
  return mmap(start, size, READ_WRITE_EXECUTE, PRIVATE_ZEROES | MAP_FIXED_NOREPLACE, -1, 0) === start;
}

/** For a range that fills densely, where they make the first touch cheaper. */
export function preferHugePages(start: Address, size: Address): void {
  madvise(start, size, MADV_HUGEPAGE);
}

export function preferSmallPages(start: Address, size: Address): void {
  madvise(start, size, MADV_NOHUGEPAGE);
}

/** The pages read as zero again. */
export function releasePages(start: Address, size: Address): void {
  madvise(start, size, MADV_DONTNEED);
}

/** For a range that may start and end in the middle of a page. Those two pages stay as they are. */
export function releaseWholePages(start: Address, end: Address): void {
  const first = alignUp(start, PAGE_SIZE);
  const last = alignDown(end, PAGE_SIZE);
  if (first < last) releasePages(first, last - first);
}
