// The thread bean. It names a thread by `Thread.getId`, and zero means the running one.

import { heap } from '../../schemes/heap/heap';
import { knownClass } from '../classes/known-classes';
import { loadBootClass } from '../classes/loading';
import type { JavaThread } from '../jdk/aliases';
import { newArrayOf } from '../jdk/mirrors';
import { newElements } from '../jdk/stack-traces';
import { liveJavaThreads } from '../jdk/thread-natives';
import { threadCpuNanoseconds } from '../os/clock';
import { currentThread, type VmThread } from '../runtime/thread';
import { firstThread } from '../runtime/thread-list';
import { addressToLong } from '../system/numbers';
import type { Address, FixedArray, int, long, Reference } from '../system/types';
import { construct } from './interface';
import { toMilliseconds } from './runtime-beans';
import { findDeadlocks, takeSnapshots, type ThreadSnapshot } from './thread-snapshots';
import { setTimesWaits, timesWaits, totalsOf } from './thread-totals';

const THREAD_INFO = 'java/lang/management/ThreadInfo';
const THREAD_INFO_CONSTRUCTOR =
  '(Ljava/lang/Thread;ILjava/lang/Object;Ljava/lang/Thread;JJJJ[Ljava/lang/StackTraceElement;[Ljava/lang/Object;[I[Ljava/lang/Object;)V';

const UNKNOWN: long = -1n;
const UNKNOWN_FRAME: int = -1;
/** Added to a thread's status. */
const IN_NATIVE: int = 0x400000;

const objectClass = knownClass('java/lang/Object');
const threadClass = knownClass('java/lang/Thread');

// Both are always measured. These say only whether the JDK gives them out.
let showsCpuTime: boolean = true;
let showsAllocation: boolean = true;

/** @substitute sun/management/VMManagementImpl.getDaemonThreadCount */
export function daemonCount(): int {
  return liveJavaThreads().filter((javaThread) => javaThread.daemon).length;
}

function threadNumbered(id: long): VmThread | null {
  if (id === 0n) return currentThread();
  return liveJavaThreads().find((javaThread) => javaThread.tid === id)?.vmThread ?? null;
}

/** @substitute sun/management/VMManagementImpl.isThreadCpuTimeEnabled */
export function isCpuTimeEnabled(): boolean {
  return showsCpuTime;
}

/** @substitute sun/management/ThreadImpl.setThreadCpuTimeEnabled0 */
export function enableCpuTime(isOn: boolean): void {
  showsCpuTime = isOn;
}

/** @substitute sun/management/ThreadImpl.getThreadTotalCpuTime0 */
export function cpuTime(id: long): long {
  const thread = threadNumbered(id);
  return thread === null ? UNKNOWN : threadCpuNanoseconds(thread, false);
}

/** @substitute sun/management/ThreadImpl.getThreadUserCpuTime0 */
export function userTime(id: long): long {
  const thread = threadNumbered(id);
  return thread === null ? UNKNOWN : threadCpuNanoseconds(thread, true);
}

/** @substitute sun/management/ThreadImpl.getThreadTotalCpuTime1 */
export function cpuTimes(ids: BigInt64Array, results: BigInt64Array): void {
  for (let index = 0; index < ids.length; index++) results[index] = cpuTime(ids[index]);
}

/** @substitute sun/management/ThreadImpl.getThreadUserCpuTime1 */
export function userTimes(ids: BigInt64Array, results: BigInt64Array): void {
  for (let index = 0; index < ids.length; index++) results[index] = userTime(ids[index]);
}

/** @substitute sun/management/VMManagementImpl.isThreadAllocatedMemoryEnabled */
export function isAllocationEnabled(): boolean {
  return showsAllocation;
}

/** @substitute sun/management/ThreadImpl.setThreadAllocatedMemoryEnabled0 */
export function enableAllocation(isOn: boolean): void {
  showsAllocation = isOn;
}

/** @substitute sun/management/ThreadImpl.getThreadAllocatedMemory0 */
export function allocation(id: long): long {
  const thread = threadNumbered(id);
  const javaThread = thread?.javaThread ?? null;
  if (thread === null || javaThread === null) return UNKNOWN;
  return addressToLong(heap.allocatedBytes(thread) - totalsOf(javaThread).allocatedBefore);
}

/** @substitute sun/management/ThreadImpl.getThreadAllocatedMemory1 */
export function allocations(ids: BigInt64Array, results: BigInt64Array): void {
  for (let index = 0; index < ids.length; index++) results[index] = allocation(ids[index]);
}

/**
 * Of all threads that there have been. Early updates of JDK 17 lack this method.
 * @substitute sun/management/ThreadImpl.getTotalThreadAllocatedMemory
 */
export function totalAllocation(): long {
  let total: Address = 0;
  for (let thread: VmThread | null = firstThread; thread !== null; thread = thread.next) {
    total += heap.allocatedBytes(thread);
  }
  return addressToLong(total);
}

/** @substitute sun/management/VMManagementImpl.isThreadContentionMonitoringEnabled */
export function isContentionTimed(): boolean {
  return timesWaits;
}

/** @substitute sun/management/ThreadImpl.setThreadContentionMonitoringEnabled0 */
export function timeContention(isOn: boolean): void {
  setTimesWaits(isOn);
}

/**
 * Here zero means every thread.
 * @substitute sun/management/ThreadImpl.resetContentionTimes0
 */
export function resetContentionTimes(id: long): void {
  for (const javaThread of liveJavaThreads()) {
    if (id !== 0n && javaThread.tid !== id) continue;
    totalsOf(javaThread).blockedNanoseconds = 0n;
    totalsOf(javaThread).waitedNanoseconds = 0n;
  }
}

/** @substitute sun/management/ThreadImpl.findMonitorDeadlockedThreads0 */
export function deadlockedOnMonitors(): FixedArray<JavaThread> | null {
  return threadsIn(findDeadlocks(false));
}

/** @substitute sun/management/ThreadImpl.findDeadlockedThreads0 */
export function deadlockedOnAnyLock(): FixedArray<JavaThread> | null {
  return threadsIn(findDeadlocks(true));
}

function threadsIn(cycles: JavaThread[][]): FixedArray<JavaThread> | null {
  if (cycles.length === 0) return null;
  let javaThreads: JavaThread[] = [];
  for (const cycle of cycles) javaThreads = javaThreads.concat(cycle);
  const array = newArrayOf<JavaThread>(threadClass.get(), javaThreads.length);
  for (let index = 0; index < array.length; index++) array[index] = javaThreads[index];
  return array;
}

/** @substitute sun/management/ThreadImpl.getThreadInfo1 */
export function describeInto(ids: BigInt64Array, maximumDepth: int, results: FixedArray<Reference | null>): void {
  const described = describeThreads(ids, false, false, maximumDepth);
  for (let index = 0; index < described.length; index++) results[index] = described[index];
}

/**
 * No ids means every thread, and a negative depth every frame. A thread that is not alive gives null.
 * @substitute sun/management/ThreadImpl.dumpThreads0
 */
export function describeThreads(
  ids: BigInt64Array | null,
  withMonitors: boolean,
  withSynchronisers: boolean,
  maximumDepth: int,
): FixedArray<Reference | null> {
  const snapshots = takeSnapshots((javaThread) => ids === null || hasId(ids, javaThread.tid));
  const results = newArrayOf<Reference | null>(loadBootClass(THREAD_INFO), ids?.length ?? snapshots.length);
  for (let index = 0; index < results.length; index++) {
    const snapshot = ids === null ? snapshots[index] : snapshots.find((each) => each.javaThread.tid === ids[index]);
    if (snapshot !== undefined) results[index] = newThreadInfo(snapshot, withMonitors, withSynchronisers, maximumDepth);
  }
  return results;
}

function hasId(ids: BigInt64Array, wanted: long): boolean {
  for (const id of ids) if (id === wanted) return true;
  return false;
}

function newThreadInfo(
  snapshot: ThreadSnapshot,
  withMonitors: boolean,
  withSynchronisers: boolean,
  maximumDepth: int,
): Reference {
  const totals = totalsOf(snapshot.javaThread);
  const depth = maximumDepth < 0 ? snapshot.backtrace.depth : Math.min(maximumDepth, snapshot.backtrace.depth);
  const monitors = toObjectArray(withMonitors ? snapshot.lockedMonitors : []);
  return construct(THREAD_INFO, THREAD_INFO_CONSTRUCTOR, (call) => {
    call.addReference(snapshot.javaThread).addInt(snapshot.status | (snapshot.isInNative ? IN_NATIVE : 0));
    call.addReference(snapshot.blocker).addReference(snapshot.blockerOwner);
    call.addLong(totals.blockedCount).addLong(timesWaits ? toMilliseconds(totals.blockedNanoseconds) : UNKNOWN);
    call.addLong(totals.waitedCount).addLong(timesWaits ? toMilliseconds(totals.waitedNanoseconds) : UNKNOWN);
    call.addReference(newElements(snapshot.backtrace, depth));
    call.addReference(monitors).addReference(new Int32Array(monitors.length).fill(UNKNOWN_FRAME));
    call.addReference(toObjectArray(withSynchronisers ? snapshot.lockedSynchronisers : []));
  });
}

function toObjectArray(objects: Reference[]): FixedArray<Reference> {
  const array = newArrayOf<Reference>(objectClass.get(), objects.length);
  for (let index = 0; index < array.length; index++) array[index] = objects[index];
  return array;
}
