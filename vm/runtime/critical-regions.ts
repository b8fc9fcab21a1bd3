// While C code has the address of an array's elements, nothing may move. So the world does not stop until every such
// region has ended, and none begins while it is stopping. JNI requires a region to be short and never to block.

import { futexWaitFor } from '../os/futex';
import { fullFence, offsetOfField } from '../system/machine';
import { addressOf, getAndAddInt } from '../system/object-memory';
import type { int, long } from '../system/types';
import { isWorldStopped } from './safepoint';
import { currentThread } from './thread';
import { threadListLock } from './thread-list';

const RECHECK_NANOSECONDS: long = 50000n;

/** @pinned */
class ThreadsInside {
  /** @volatile */
  count: int = 0;

  add(change: int): void {
    getAndAddInt(this, offsetOfField(this.count), change);
  }

  waitUntil(wanted: int): void {
    const address = addressOf(this) + offsetOfField(this.count);
    for (let seen = this.count; seen !== wanted; seen = this.count) {
      futexWaitFor(address, seen, RECHECK_NANOSECONDS, currentThread().timeBuffer);
    }
  }
}

const threadsInside: ThreadsInside = new ThreadsInside();

/** Regions nest. The outermost may wait for a collection, so take the address afterwards. */
export function enterCriticalRegion(): void {
  const thread = currentThread();
  if (thread.criticalDepth === 0) join();
  thread.criticalDepth++;
}

function join(): void {
  threadsInside.add(1);
  if (!isWorldStopped()) return;
  threadsInside.add(-1);
  // Whoever stops the world has this lock until it resumes.
  threadListLock.lock();
  threadsInside.add(1);
  threadListLock.unlock();
}

export function leaveCriticalRegion(): void {
  const thread = currentThread();
  if (thread.criticalDepth === 0) return;
  thread.criticalDepth--;
  if (thread.criticalDepth === 0) threadsInside.add(-1);
}

export function isInCriticalRegion(): boolean {
  return currentThread().criticalDepth > 0;
}

/** For the thread that is stopping the world, once `isWorldStopped` says so and before it stops anyone. */
export function waitForCriticalRegions(): void {
  fullFence();
  threadsInside.waitUntil(isInCriticalRegion() ? 1 : 0);
}
