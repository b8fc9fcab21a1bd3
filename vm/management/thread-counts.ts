// Counting the threads that Java code can see.

import { heap } from '../../schemes/heap/heap';
import type { JavaThread } from '../jdk/aliases';
import { SpinLock } from '../runtime/locks';
import type { VmThread } from '../runtime/thread';
import type { int, long } from '../system/types';
import { totalsOf } from './thread-totals';

const countLock: SpinLock = new SpinLock();

let started: long = 0n;
let live: int = 0;
let peak: int = 0;

export function noteThreadStarted(javaThread: JavaThread, thread: VmThread): void {
  totalsOf(javaThread).allocatedBefore = heap.allocatedBytes(thread);
  countLock.lock();
  started += 1n;
  live++;
  peak = Math.max(peak, live);
  countLock.unlock();
}

export function noteThreadEnded(): void {
  countLock.lock();
  live--;
  countLock.unlock();
}

/** @substitute sun/management/VMManagementImpl.getTotalThreadCount */
export function startedCount(): long {
  return started;
}

/** @substitute sun/management/VMManagementImpl.getLiveThreadCount */
export function liveCount(): int {
  return live;
}

/** @substitute sun/management/VMManagementImpl.getPeakThreadCount */
export function peakCount(): int {
  return peak;
}

/** @substitute sun/management/ThreadImpl.resetPeakThreadCount0 */
export function resetPeak(): void {
  countLock.lock();
  peak = live;
  countLock.unlock();
}
