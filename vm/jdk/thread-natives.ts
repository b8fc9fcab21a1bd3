// The native methods of java.lang.Thread.

import { monitors } from '../../schemes/monitor/monitor';
import { knownClass } from '../classes/known-classes';
import { monotonicNanoseconds } from '../os/clock';
import { yieldProcessor } from '../os/libc';
import { nameCurrentPthread } from '../os/pthreads';
import { throwException, throwJava, throwNullPointer } from '../runtime/exceptions';
import { currentThread, JavaStatus, type VmThread } from '../runtime/thread';
import { firstThread } from '../runtime/thread-list';
import { endSuspension, honourRequests, requestStop, requestSuspension } from '../runtime/thread-requests';
import { fullFence, spinPause } from '../system/machine';
import type { Address, FixedArray, int, long, Reference } from '../system/types';
import type { JavaString, JavaThread } from './aliases';
import { callRun, startJavaThread } from './java-threads';
import { newArrayOf } from './mirrors';
import { fromJavaString } from './strings';
import { NANOSECONDS_PER_MILLISECOND } from './system-natives';

/** About a century. Longer timeouts are cut to this, so that deadlines do not overflow. */
const LONGEST_TIMEOUT_MILLISECONDS: long = 3000000000000n;

const threadClass = knownClass('java/lang/Thread');

/**
 * @substitute java/lang/Thread.currentThread
 * @inline
 */
export function currentJavaThread(): JavaThread {
  return currentThread().javaThread as JavaThread;
}

/** @export JVM_StartThread */
export function start(environment: Address, javaThread: JavaThread): void {
  startJavaThread(javaThread, () => callRun(javaThread));
}

/**
 * Early updates of JDK 17 ask this. Later ones read `eetop`.
 * @export JVM_IsThreadAlive
 */
export function isAlive(environment: Address, javaThread: JavaThread): boolean {
  return javaThread.eetop !== 0n;
}

/** @substitute java/lang/Thread.yield */
export function yieldThread(): void {
  yieldProcessor();
}

/**
 * @substitute java/lang/Thread.onSpinWait
 * @inline
 */
export function onSpinWait(): void {
  spinPause();
}

export function timeoutInNanoseconds(milliseconds: long): long {
  if (milliseconds < 0n) throwJava('java/lang/IllegalArgumentException', 'timeout value is negative');
  const bounded = milliseconds < LONGEST_TIMEOUT_MILLISECONDS ? milliseconds : LONGEST_TIMEOUT_MILLISECONDS;
  return bounded * NANOSECONDS_PER_MILLISECOND;
}

/** Clears the interrupt as it throws. */
export function throwIfInterrupted(message: string | null): void {
  const javaThread = currentJavaThread();
  if (!javaThread.interrupted) return;
  javaThread.interrupted = false;
  throwJava('java/lang/InterruptedException', message);
}

/** @export JVM_Sleep */
export function sleep(environment: Address, threadMirror: Address, milliseconds: long): void {
  let remaining = timeoutInNanoseconds(milliseconds);
  const deadline = monotonicNanoseconds() + remaining;
  const thread = currentThread();
  if (remaining === 0n) yieldProcessor();
  thread.javaStatus = JavaStatus.Sleeping;
  while (remaining > 0n && !currentJavaThread().interrupted) {
    thread.park(remaining);
    remaining = deadline - monotonicNanoseconds();
  }
  thread.javaStatus = JavaStatus.Runnable;
  honourRequests();
  throwIfInterrupted('sleep interrupted');
}

/**
 * The JDK has set `interrupted`. If the VM thread has meanwhile gone to another Thread, that sees a spurious wake-up.
 * @substitute java/lang/Thread.interrupt0
 */
export function interrupt(javaThread: JavaThread): void {
  fullFence();
  const thread = javaThread.vmThread;
  if (thread !== null) thread.unparkAll();
}

/** @substitute java/lang/Thread.holdsLock */
export function holdsLock(object: Reference | null): boolean {
  if (object === null) return throwNullPointer();
  return monitors.ownerOf(object) === currentThread().id;
}

/**
 * Priorities are not passed on to Linux, which would want privileges to honour them.
 * @substitute java/lang/Thread.setPriority0
 */
export function setPriority(javaThread: JavaThread, priority: int): void {
  javaThread.priority = priority;
}

/** @export JVM_SetNativeThreadName */
export function setNativeName(environment: Address, javaThread: JavaThread, javaName: JavaString): void {
  const thread = currentThread();
  if (javaThread.vmThread !== thread) return;
  thread.name = fromJavaString(javaName);
  nameCurrentPthread(thread.name);
}

/** @export JVM_StopThread */
export function stop(environment: Address, javaThread: JavaThread, throwable: Reference): void {
  if (javaThread.vmThread === currentThread()) throwException(throwable);
  requestStop(javaThread, throwable);
}

/** @export JVM_SuspendThread */
export function suspend(environment: Address, javaThread: JavaThread): void {
  requestSuspension(javaThread);
}

/** @export JVM_ResumeThread */
export function resume(environment: Address, javaThread: JavaThread): void {
  endSuspension(javaThread);
}

export function liveJavaThreads(): JavaThread[] {
  const javaThreads: JavaThread[] = [];
  for (let thread: VmThread | null = firstThread; thread !== null; thread = thread.next) {
    const javaThread: JavaThread | null = thread.javaThread;
    if (javaThread !== null && javaThread.vmThread === thread) javaThreads.push(javaThread);
  }
  return javaThreads;
}

/** @export JVM_GetAllThreads */
export function allThreads(environment: Address): FixedArray<JavaThread> {
  const javaThreads = liveJavaThreads();
  const array = newArrayOf<JavaThread>(threadClass.get(), javaThreads.length);
  for (let index = 0; index < array.length; index++) array[index] = javaThreads[index];
  return array;
}
