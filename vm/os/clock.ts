// The system's clocks.

import { currentThread } from '../runtime/thread';
import { loadLong, WORD_SIZE } from '../system/memory';
import { HOSTED, type int, type long } from '../system/types';
import { NANOSECONDS_PER_SECOND } from './futex';
import { clockGetTime } from './libc';

const CLOCK_REALTIME: int = 0;
const CLOCK_MONOTONIC: int = 1;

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

function readClock(clock: int): long {
  const time = currentThread().timeBuffer;
  clockGetTime(clock, time);
  return loadLong(time) * NANOSECONDS_PER_SECOND + loadLong(time + WORD_SIZE);
}
