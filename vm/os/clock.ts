// The system's clocks.

import { currentThread, type VmThread } from '../runtime/thread';
import { loadLong, WORD_SIZE } from '../system/memory';
import { NANOSECONDS_PER_SECOND } from '../system/time-units';
import { HOSTED, type Address, type int, type long } from '../system/types';
import { clockGetTime } from './libc';

const CLOCK_REALTIME: int = 0;
const CLOCK_MONOTONIC: int = 1;
const CLOCK_THREAD_CPUTIME: int = 3;
/** Linux keeps in the low bits of a thread's clock what it measures. */
const MEASURE_BITS: int = 3;
const USER_TIME: int = 1;

/** Since an arbitrary moment. It never goes back. */
export function monotonicNanoseconds(): long {
  if (HOSTED) return process.hrtime.bigint();
  return readClock(CLOCK_MONOTONIC);
}

/** Since the start of 1970. */
export function wallClockNanoseconds(): long {
  if (HOSTED) return BigInt(Date.now()) * 1000000n;
  return readClock(CLOCK_REALTIME);
}

/** Zero before the thread runs, and -1 if it has just ended. */
export function threadCpuNanoseconds(thread: VmThread, isUserTimeOnly: boolean): long {
  const clock = thread.cpuClock;
  if (clock === 0) return 0n;
  return readClock(isUserTimeOnly ? (clock & ~MEASURE_BITS) | USER_TIME : clock);
}

/** For a thread that may have no `VmThread`. `buffer` is two words of C memory. */
export function ownCpuNanoseconds(buffer: Address): long {
  return readClock(CLOCK_THREAD_CPUTIME, buffer);
}

function readClock(clock: int, time: Address = currentThread().timeBuffer): long {
  if (clockGetTime(clock, time) !== 0) return -1n;
  return loadLong(time) * NANOSECONDS_PER_SECOND + loadLong(time + WORD_SIZE);
}
