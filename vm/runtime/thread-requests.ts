// `Thread.stop` and `Thread.suspend`. A request is left while the world is stopped. The thread honours it at the poll
// where it stood, if that is in Java code, and otherwise as it next enters a method: its stack check keeps failing.

import type { JavaThread } from '../jdk/aliases';
import type { Address, int, long, Reference } from '../system/types';
import { codeCalling } from './code-cache';
import { throwJava } from './exceptions';
import { JavaFrameWalker, returnAddress } from './frames';
import { OptimisedCode } from './optimised-code';
import { resumeTheWorld, stopTheWorld } from './safepoint';
import { currentThread, JavaStatus, type VmThread } from './thread';
import { throwException } from './unwinder';

const MOST_REMINDERS: int = 50;
const NANOSECONDS_BETWEEN_REMINDERS: long = 1_000_000n;

/** As on HotSpot, it also interrupts the thread. */
export function requestStop(javaThread: JavaThread, throwable: Reference): void {
  whileStopped(javaThread, (thread) => {
    thread.stopRequest = throwable;
    javaThread.interrupted = true;
    thread.unparkAll();
  });
  remind(javaThread, (thread) => thread.stopRequest === null);
}

export function requestSuspension(javaThread: JavaThread): void {
  whileStopped(javaThread, (thread) => {
    thread.isSuspended = true;
  });
  if (javaThread.vmThread === currentThread()) waitWhileSuspended();
  else remind(javaThread, (thread) => thread.isAwaitingResumption);
}

export function endSuspension(javaThread: JavaThread): void {
  whileStopped(javaThread, (thread) => {
    thread.isSuspended = false;
    thread.unpark();
  });
}

function whileStopped(javaThread: JavaThread, action: (thread: VmThread) => void): void {
  stopTheWorld();
  const thread = javaThread.vmThread;
  if (thread !== null) action(thread);
  resumeTheWorld();
}

/** A thread that was in the VM at the time may go back to a loop that calls nothing. Only another safepoint finds it. */
function remind(javaThread: JavaThread, hasHonoured: (thread: VmThread) => boolean): void {
  for (let count = 0; count < MOST_REMINDERS; count++) {
    const thread = javaThread.vmThread;
    if (thread === null || hasHonoured(thread) || javaThread.threadStatus !== JavaStatus.Runnable) return;
    currentThread().park(NANOSECONDS_BETWEEN_REMINDERS);
    stopTheWorld();
    resumeTheWorld();
  }
}

/** For a place where an exception may be thrown. */
export function honourRequests(): void {
  waitWhileSuspended();
  const thread = currentThread();
  if (thread.hasMappingFault) {
    thread.hasMappingFault = false;
    throwJava('java/lang/InternalError', 'a fault occurred in a recent unsafe memory access operation');
  }
  const throwable = thread.stopRequest;
  if (throwable === null) return;
  thread.stopRequest = null;
  throwException(throwable);
}

/** `callee` is the frame that the poll has called. VM code that polls may hold locks, and is left to go on. */
export function honourRequestsAtPoll(callee: Address): void {
  const method = codeCalling(returnAddress(callee)).method;
  if (method === null || method.isVmCode) return;
  waitWhileSuspended();
  if (canThrowFromPoll(callee)) honourRequests();
}

/** A poll in optimised code has no landing pad, so its frame must have no handler to run and no lock to give up. */
function canThrowFromPoll(callee: Address): boolean {
  const frames = new JavaFrameWalker(callee);
  if (!frames.next()) return false;
  if (!(frames.code instanceof OptimisedCode)) return true;
  const fp = frames.fp;
  do {
    if (frames.method.isSynchronized || frames.method.handlers.length > 0) return false;
  } while (frames.next() && frames.fp === fp);
  return true;
}

function waitWhileSuspended(): void {
  const thread = currentThread();
  thread.isAwaitingResumption = thread.isSuspended;
  while (thread.isSuspended) thread.park(0n);
  thread.isAwaitingResumption = false;
}
