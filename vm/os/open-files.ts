// How many files the process may have open.

import { loadLong, storeLong, WORD_SIZE } from '../system/memory';
import { nativeOnly, type Address, type int } from '../system/types';

const RLIMIT_NOFILE: int = 7;

/** @c */
function getrlimit(resource: int, limits: Address): int {
  return nativeOnly();
}

/** @c */
function setrlimit(resource: int, limits: Address): int {
  return nativeOnly();
}

/** The soft limit is often only 1024. `buffer` is two words of C memory, for that one and the hard one. */
export function raiseOpenFileLimit(buffer: Address): void {
  if (getrlimit(RLIMIT_NOFILE, buffer) !== 0) return;
  storeLong(buffer, loadLong(buffer + WORD_SIZE));
  setrlimit(RLIMIT_NOFILE, buffer);
}
