// A whole Java monitor: an owner, the threads that want it, and the threads that wait on it.

import { monotonicNanoseconds } from '../../vm/os/clock';
import { SpinLock } from '../../vm/runtime/locks';
import { FOREVER } from '../../vm/runtime/parker';
import { currentThread, JavaStatus, type VmThread } from '../../vm/runtime/thread';
import { compilerFence, fullFence, offsetOfField, spinPause } from '../../vm/system/machine';
import { compareAndExchangeInt, getAndAddInt } from '../../vm/system/object-memory';
import type { int, long, Reference } from '../../vm/system/types';
import { ThreadQueue } from './thread-queue';

const NO_OWNER: int = 0;
/** A thread that waits longer between its looks lets the owner do many turns with the memory in its own cache. */
const SHORTEST_BACK_OFF: int = 32;
const LONGEST_BACK_OFF: int = 512;

export class InflatedMonitor {
  ownerId: int = NO_OWNER;
  /** How many more times than once the owner has entered. */
  private depth: int = 0;
  /** For both queues. */
  private readonly guard: SpinLock = new SpinLock();
  private readonly entering: ThreadQueue = new ThreadQueue();
  private readonly waiting: ThreadQueue = new ThreadQueue();
  /** Threads that are queueing or waiting. Each is counted before it can reach a safepoint. */
  private visitors: int = 0;

  constructor(readonly object: Reference) {}

  /** Carries on from a lock word. No other thread can see the monitor yet. */
  takeOver(ownerId: int, holds: int): void {
    this.ownerId = ownerId;
    this.depth = Math.max(0, holds - 1);
  }

  /** While the world is stopped: no thread would notice if the monitor were gone. */
  get isIdle(): boolean {
    return this.ownerId === NO_OWNER && this.visitors === 0;
  }

  isBlocking(thread: VmThread): boolean {
    return this.entering.has(thread);
  }

  hasWaiter(thread: VmThread): boolean {
    return this.waiting.has(thread);
  }

  enter(): void {
    const thread = currentThread();
    if (this.ownerId === thread.id) {
      this.depth++;
      return;
    }
    for (let pauses = SHORTEST_BACK_OFF; pauses <= LONGEST_BACK_OFF; pauses *= 2) {
      if (this.ownerId === NO_OWNER && this.tryAcquire(thread)) return;
      for (let pause = 0; pause < pauses; pause++) spinPause();
    }
    this.countVisitor(1);
    this.acquireInLine(thread);
    this.countVisitor(-1);
  }

  exit(): void {
    if (this.depth > 0) this.depth--;
    else this.release();
  }

  wait(nanoseconds: long): boolean {
    const thread = currentThread();
    const depth = this.depth;
    thread.javaStatus = nanoseconds === FOREVER ? JavaStatus.Waiting : JavaStatus.TimedWaiting;
    this.countVisitor(1);
    this.move(thread, this.waiting);
    this.depth = 0;
    this.release();

    this.sleepWhileWaiting(thread, nanoseconds);
    const wasNotified = this.acquireInLine(thread) === this.entering;
    this.countVisitor(-1);
    this.depth = depth;
    return wasNotified;
  }

  /** The waiter sleeps on until its turn comes to enter. */
  notify(): void {
    this.guard.lock();
    const waiter = this.waiting.first;
    if (waiter !== null) {
      this.waiting.remove(waiter);
      this.entering.add(waiter);
      waiter.javaStatus = JavaStatus.Blocked;
    }
    this.guard.unlock();
  }

  notifyAll(): void {
    while (this.waiting.first !== null) this.notify();
  }

  private sleepWhileWaiting(thread: VmThread, nanoseconds: long): void {
    const start = nanoseconds === FOREVER ? 0n : monotonicNanoseconds();
    let remaining = nanoseconds;
    while (this.waiting.has(thread) && !isInterrupted(thread)) {
      thread.park(remaining);
      if (nanoseconds === FOREVER) continue;
      remaining = nanoseconds - (monotonicNanoseconds() - start);
      if (remaining <= 0n) return;
    }
  }

  /** Returns the queue that the thread was in before. */
  private acquireInLine(thread: VmThread): ThreadQueue | null {
    thread.javaStatus = JavaStatus.Blocked;
    const earlierQueue = this.move(thread, this.entering);
    while (!this.tryAcquire(thread)) thread.park(FOREVER);
    this.move(thread, null);
    thread.javaStatus = JavaStatus.Runnable;
    return earlierQueue;
  }

  private countVisitor(change: int): void {
    getAndAddInt(this, offsetOfField(this.visitors), change);
  }

  private tryAcquire(thread: VmThread): boolean {
    return compareAndExchangeInt(this, offsetOfField(this.ownerId), NO_OWNER, thread.id) === NO_OWNER;
  }

  /** A thread gets in line before it tries to acquire, so either it sees the release or the release sees it. */
  private release(): void {
    compilerFence();
    this.ownerId = NO_OWNER;
    fullFence();
    const successor = this.entering.first;
    if (successor !== null) successor.unpark();
  }

  private move(thread: VmThread, queue: ThreadQueue | null): ThreadQueue | null {
    this.guard.lock();
    const earlierQueue = thread.monitorQueue as ThreadQueue | null;
    if (earlierQueue !== queue) {
      if (earlierQueue !== null) earlierQueue.remove(thread);
      if (queue !== null) queue.add(thread);
    }
    this.guard.unlock();
    return earlierQueue;
  }
}

function isInterrupted(thread: VmThread): boolean {
  const javaThread = thread.javaThread;
  return javaThread !== null && javaThread.interrupted;
}
