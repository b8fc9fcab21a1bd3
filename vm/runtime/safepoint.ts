// Stopping every thread where the collector can read its stack.
//
// A native thread is already stopped in that sense. A running one polls a flag, and goes native when it finds it set.

import { futexWaitFor } from '../os/futex';
import { framePointer, fullFence, spinPause, stackPointer, unlikely } from '../system/machine';
import { loadInt } from '../system/memory';
import { HOSTED, type Address, type int, type long } from '../system/types';
import { waitForCriticalRegions } from './critical-regions';
import { checkJavaStack } from './stack-overflow';
import { currentThread, ThreadState, type VmThread } from './thread';
import { firstThread, threadListLock } from './thread-list';
import { honourRequests, honourRequestsAtPoll } from './thread-requests';
import { blockForSafepoint, stateAddress, wakeStoppedThreads } from './transitions';

export { enterNative, enterNativeAt, leaveNative } from './transitions';

const ABOVE_EVERY_STACK: Address = 0x8000000000000;
const SPINS_BEFORE_SLEEP: int = 100;
/** A thread that goes native of its own accord tells nobody, so whoever waits for it looks again this often. */
const RECHECK_NANOSECONDS: long = 100000n;

/** How many times the one thread that runs has called `stopTheWorld`. @volatile */
let stopDepth: int = 0;

/** @inline */
export function pollSafepoint(): void {
  if (unlikely(currentThread().safepointRequested)) pollFailed();
}

/** @neverInline */
function pollFailed(): void {
  blockForSafepoint();
  if (currentThread().hasRequest) honourRequestsAtPoll(framePointer());
}

/**
 * For the start of a Java method: one comparison finds both a full stack and a safepoint request.
 * @inline
 */
export function checkStackAndPoll(): void {
  if (unlikely(isStackCheckDue())) stackCheckFailed();
}

/** @inline */
export function isStackCheckDue(): boolean {
  return stackPointer() < currentThread().stackLimit;
}

/** @neverInline */
function stackCheckFailed(): void {
  const thread = currentThread();
  resetStackLimit(thread);
  if (thread.safepointRequested) blockForSafepoint();
  if (thread.hasRequest) honourRequests();
  checkJavaStack();
}

/** Makes compiled code see the running thread's `javaStackLimit`, without losing a request from another thread. */
export function resetStackLimit(thread: VmThread): void {
  thread.stackLimit = thread.javaStackLimit;
  fullFence();
  if (thread.safepointRequested || thread.hasRequest) thread.stackLimit = ABOVE_EVERY_STACK;
}

/**
 * Returns when no other thread runs. Another thread may stop the world first, so objects may move during the call.
 * Calls nest. Until `resumeTheWorld` the caller must take no lock that a stopped thread could hold.
 */
export function stopTheWorld(): void {
  if (HOSTED) return;
  threadListLock.lock();
  stopDepth++;
  if (stopDepth > 1) return;
  waitForCriticalRegions();
  const self = currentThread();
  for (let thread: VmThread | null = firstThread; thread !== null; thread = thread.next) {
    if (thread === self) continue;
    thread.safepointRequested = true;
    thread.stackLimit = ABOVE_EVERY_STACK;
  }
  fullFence();
  for (let thread: VmThread | null = firstThread; thread !== null; thread = thread.next) {
    if (thread !== self) waitUntilNative(stateAddress(thread));
  }
}

function waitUntilNative(state: Address): void {
  for (let spins = 0; spins < SPINS_BEFORE_SLEEP && loadInt(state) !== ThreadState.Native; spins++) spinPause();
  while (loadInt(state) !== ThreadState.Native) {
    futexWaitFor(state, ThreadState.Running, RECHECK_NANOSECONDS, currentThread().timeBuffer);
  }
}

/** Each thread lowers its own stack limit again, the next time that it fails the check. */
export function resumeTheWorld(): void {
  if (HOSTED) return;
  stopDepth--;
  if (stopDepth === 0) {
    for (let thread: VmThread | null = firstThread; thread !== null; thread = thread.next) {
      thread.safepointRequested = false;
    }
    wakeStoppedThreads();
  }
  threadListLock.unlock();
}

/** Also true while threads are still coming to a stop. */
export function isWorldStopped(): boolean {
  return stopDepth > 0;
}

/** Whether it is the running thread that has stopped the others. */
export function hasStoppedTheWorld(): boolean {
  return stopDepth > 0 && threadListLock.isHeld();
}
