// What threads are doing at one moment: their frames, the locks that they hold and want, and any deadlock among them.

import type { SlotVisitor } from '../../schemes/heap/heap';
import { monitors } from '../../schemes/monitor/monitor';
import { knownClass } from '../classes/known-classes';
import type { JavaThread } from '../jdk/aliases';
import { backtraceOf, type Backtrace } from '../jdk/backtrace';
import { liveJavaThreads } from '../jdk/thread-natives';
import { isInstance } from '../runtime/operations';
import { visitStackOf } from '../runtime/roots';
import { resumeTheWorld, stopTheWorld } from '../runtime/safepoint';
import { JavaStatus, type VmThread } from '../runtime/thread';
import { threadWithId } from '../runtime/thread-list';
import { loadPointer } from '../system/memory';
import { newFixedArray, type Address, type FixedArray, type int, type Reference } from '../system/types';

const synchroniserClass = knownClass('java/util/concurrent/locks/AbstractOwnableSynchronizer');

/** @alias java/util/concurrent/locks/AbstractOwnableSynchronizer */
export abstract class Synchroniser {
  exclusiveOwnerThread!: JavaThread | null;
}

/** @alias java/lang/Thread */
export abstract class ParkedThread {
  parkBlocker!: Reference | null;
}

/** Made while the world is stopped. */
export class ThreadSnapshot {
  readonly status: JavaStatus;
  readonly backtrace: Backtrace;
  /** What the thread wants to lock, is waiting on, or is parked for. */
  readonly blocker: Reference | null;
  readonly blockerOwner: JavaThread | null;
  readonly lockedMonitors: Reference[];
  /** Nothing lists the synchronisers that exist, so these are the ones that another thread is parked for. */
  readonly lockedSynchronisers: Reference[];

  constructor(
    readonly javaThread: JavaThread,
    thread: VmThread,
  ) {
    this.status = thread.javaStatus;
    this.backtrace = backtraceOf(thread, false);
    this.blocker = blockerOf(javaThread);
    this.blockerOwner = ownerOfBlocker(javaThread);
    this.lockedMonitors = monitorsHeldBy(thread);
    this.lockedSynchronisers = wantedSynchronisersOf(javaThread);
  }

  get isInNative(): boolean {
    if (this.status !== JavaStatus.Runnable || this.backtrace.depth === 0) return false;
    const method = this.backtrace.methods[0];
    return method.isNative && method.substitute === null;
  }
}

/** Of the live threads for which `isWanted` is true. */
export function takeSnapshots(isWanted: (javaThread: JavaThread) => boolean): ThreadSnapshot[] {
  stopTheWorld();
  try {
    const javaThreads = liveJavaThreads().filter((javaThread) => isWanted(javaThread));
    return javaThreads.map((javaThread) => new ThreadSnapshot(javaThread, javaThread.vmThread as VmThread));
  } finally {
    resumeTheWorld();
  }
}

export function isParked(status: JavaStatus): boolean {
  return status === JavaStatus.Parked || status === JavaStatus.TimedParked;
}

function blockerOf(javaThread: JavaThread): Reference | null {
  const thread = javaThread.vmThread;
  if (thread === null || thread.javaStatus === JavaStatus.Runnable) return null;
  if (isParked(thread.javaStatus)) return (javaThread as unknown as ParkedThread).parkBlocker;
  return monitors.blockedOn(thread) ?? monitors.waitingOn(thread);
}

function ownerOfBlocker(javaThread: JavaThread): JavaThread | null {
  const blocker = blockerOf(javaThread);
  if (blocker === null) return null;
  if (!isParked(javaThread.threadStatus)) return threadWithId(monitors.ownerOf(blocker))?.javaThread ?? null;
  return isInstance(blocker, synchroniserClass.get().hub) ? (blocker as Synchroniser).exclusiveOwnerThread : null;
}

function wantedSynchronisersOf(owner: JavaThread): Reference[] {
  const found: Reference[] = [];
  for (const other of liveJavaThreads()) {
    if (!isParked(other.threadStatus) || ownerOfBlocker(other) !== owner) continue;
    const synchroniser = blockerOf(other) as Reference;
    if (!found.includes(synchroniser)) found.push(synchroniser);
  }
  return found;
}

/** A visitor may not allocate, so it counts what it has no room for. */
class HeldMonitorFinder implements SlotVisitor {
  count: int = 0;

  constructor(
    private readonly ownerId: int,
    readonly found: FixedArray<Reference>,
  ) {}

  visitSlot(slot: Address): void {
    const object = loadPointer(slot);
    if (object === null || monitors.ownerOf(object) !== this.ownerId) return;
    if (this.count < this.found.length) this.found[this.count] = object;
    this.count++;
  }
}

/** Locks live in objects, not in frames. But a frame must keep a reference to each object that it has yet to unlock. */
function monitorsHeldBy(thread: VmThread): Reference[] {
  let finder = new HeldMonitorFinder(thread.id, newFixedArray<Reference>(0));
  visitStackOf(thread, finder);
  while (finder.count > finder.found.length) {
    finder = new HeldMonitorFinder(thread.id, newFixedArray<Reference>(finder.count));
    visitStackOf(thread, finder);
  }
  const held = thread.monitorsHeldByC.slice();
  for (let index = 0; index < finder.count; index++) held.push(finder.found[index]);
  return held.filter((object, index) => held.indexOf(object) === index);
}

/** Each cycle lists threads that wait for the next one, and the last for the first. */
export function findDeadlocks(includesSynchronisers: boolean): JavaThread[][] {
  stopTheWorld();
  try {
    const cycles: JavaThread[][] = [];
    const seen = new Set<JavaThread>();
    for (const first of liveJavaThreads()) {
      const path: JavaThread[] = [];
      let next: JavaThread | null = first;
      for (; next !== null && !seen.has(next); next = awaitedBy(next, includesSynchronisers)) {
        seen.add(next);
        path.push(next);
      }
      if (next !== null && path.includes(next)) cycles.push(path.slice(path.indexOf(next)));
    }
    return cycles;
  } finally {
    resumeTheWorld();
  }
}

function awaitedBy(javaThread: JavaThread, includesSynchronisers: boolean): JavaThread | null {
  const status: JavaStatus = javaThread.threadStatus;
  if (isParked(status)) return includesSynchronisers ? ownerOfBlocker(javaThread) : null;
  const owner = status === JavaStatus.Blocked ? ownerOfBlocker(javaThread) : null;
  // A thread that has just been given the lock is still marked as blocked.
  return owner === javaThread ? null : owner;
}
