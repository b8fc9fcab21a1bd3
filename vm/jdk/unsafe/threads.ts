// Parking, on which java.util.concurrent stands, and the wait that makes it safe to free shared memory.

import { knownClass } from '../../classes/known-classes';
import { wallClockNanoseconds } from '../../os/clock';
import { yieldProcessor } from '../../os/libc';
import { walkJavaFrames } from '../../runtime/frames';
import { FOREVER } from '../../runtime/parker';
import { resumeTheWorld, stopTheWorld } from '../../runtime/safepoint';
import { currentThread, JavaStatus, type VmThread } from '../../runtime/thread';
import { firstThread } from '../../runtime/thread-list';
import { MAX_LONG, multiplyLong, subtractLong } from '../../system/numbers';
import type { long, Reference } from '../../system/types';
import type { JavaThread } from '../aliases';

const NANOSECONDS_PER_MILLISECOND: long = 1_000_000n;
const LATEST_DEADLINE: long = MAX_LONG / NANOSECONDS_PER_MILLISECOND;
/** Parking for a negative time takes the permit, if there is one, and never sleeps. */
const NO_TIME: long = -1n;

const scopedAccessClass = knownClass('jdk/internal/misc/ScopedMemoryAccess');

function timeUntil(epochMilliseconds: long): long {
  if (epochMilliseconds <= 0n) return NO_TIME;
  if (epochMilliseconds > LATEST_DEADLINE) return MAX_LONG;
  const left = subtractLong(multiplyLong(epochMilliseconds, NANOSECONDS_PER_MILLISECOND), wallClockNanoseconds());
  return left > 0n ? left : NO_TIME;
}

/**
 * `time` is a date in milliseconds, or else a duration in nanoseconds with zero for no limit.
 * @substitute jdk/internal/misc/Unsafe.park
 */
export function park(unsafe: Reference, isAbsolute: boolean, time: long): void {
  const thread = currentThread();
  const nanoseconds = isAbsolute ? timeUntil(time) : time;
  thread.javaStatus = nanoseconds === FOREVER ? JavaStatus.Parked : JavaStatus.TimedParked;
  // An interrupt that comes after this test leaves a permit.
  thread.lockSupportParker.park((thread.javaThread as JavaThread).interrupted ? NO_TIME : nanoseconds);
  thread.javaStatus = JavaStatus.Runnable;
}

/**
 * If the thread ends meanwhile, the next one to use its `VmThread` wakes spuriously, which parking allows.
 * @substitute jdk/internal/misc/Unsafe.unpark
 */
export function unpark(unsafe: Reference, javaThread: JavaThread | null): void {
  const thread = javaThread === null ? null : javaThread.vmThread;
  if (thread !== null) thread.lockSupportParker.unpark();
}

function isAccessingScopedMemory(thread: VmThread): boolean {
  stopTheWorld();
  try {
    if (thread.javaThread === null) return false;
    const frames = walkJavaFrames(thread);
    while (frames.next()) {
      const method = frames.method;
      if (method.holder === scopedAccessClass.get() && method.name.endsWith('Internal')) return true;
    }
    return false;
  } finally {
    resumeTheWorld();
  }
}

/**
 * The scope is already marked as closing, so no new access can begin. This waits for those that have begun.
 * @substitute jdk/internal/misc/ScopedMemoryAccess.closeScope0
 */
export function closeScope(access: Reference, scope: Reference, error: Reference): boolean {
  for (let thread: VmThread | null = firstThread; thread !== null; thread = thread.next) {
    while (thread !== currentThread() && isAccessingScopedMemory(thread)) yieldProcessor();
  }
  return true;
}
