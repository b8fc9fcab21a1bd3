// Sleeping in the kernel until an int in memory changes.

import { loadInt, storeInt, storeLong, WORD_SIZE } from '../system/memory';
import { divideLong, remainderLong } from '../system/numbers';
import { NANOSECONDS_PER_SECOND } from '../system/time-units';
import type { Address, int, long } from '../system/types';
import { errnoLocation, syscall } from './libc';

const SYS_FUTEX: int = 202;
const FUTEX_WAIT_PRIVATE: int = 128;
const FUTEX_WAKE_PRIVATE: int = 129;
const EVERY_WAITER: int = 0x7fffffff;

/** Returns at once unless `address` holds `expected`, and may return early for no reason. */
export function futexWait(address: Address, expected: int): void {
  wait(address, expected, 0);
}

/** `buffer` is two words of C memory. */
export function futexWaitFor(address: Address, expected: int, nanoseconds: long, buffer: Address): void {
  storeLong(buffer, divideLong(nanoseconds, NANOSECONDS_PER_SECOND));
  storeLong(buffer + WORD_SIZE, remainderLong(nanoseconds, NANOSECONDS_PER_SECOND));
  wait(address, expected, buffer);
}

/** Any JNI function may wait for a safepoint, and C code calls them between a failed call and reading `errno`. */
function wait(address: Address, expected: int, timeout: Address): void {
  const errno = loadInt(errnoLocation());
  syscall(SYS_FUTEX, address, FUTEX_WAIT_PRIVATE, expected, timeout);
  storeInt(errnoLocation(), errno);
}

export function futexWake(address: Address): void {
  syscall(SYS_FUTEX, address, FUTEX_WAKE_PRIVATE, EVERY_WAITER, 0);
}
