// The locks of the VM's own data structures. On Node there is one thread, and they do nothing.

import { yieldProcessor } from '../os/libc';
import { compilerFence, offsetOfField, spinPause } from '../system/machine';
import { compareAndExchangeInt } from '../system/object-memory';
import { HOSTED, type int, type long } from '../system/types';
import { currentThread, type VmThread } from './thread';

const SPINS_BEFORE_YIELD: int = 64;
const NO_OWNER: int = 0;

/** For a few instructions that neither allocate nor block: a thread that spins here holds up safepoints. */
export class SpinLock {
  private taken: int = 0;

  lock(): void {
    if (HOSTED) return;
    let spins = 0;
    while (compareAndExchangeInt(this, offsetOfField(this.taken), 0, 1) !== 0) {
      if (spins < SPINS_BEFORE_YIELD) {
        spins++;
        spinPause();
      } else {
        yieldProcessor();
      }
    }
  }

  /** @inline */
  unlock(): void {
    compilerFence();
    this.taken = 0;
  }
}

/** A re-entrant lock with a condition. Taking it may block, and so may let a collection happen. */
export class VmLock {
  private readonly guard: SpinLock = new SpinLock();
  private ownerId: int = NO_OWNER;
  private depth: int = 0;
  /** Threads that want the lock, and threads in `wait`. Both lists run through `VmThread.nextQueued`. */
  private blocked: VmThread | null = null;
  private waiting: VmThread | null = null;

  isHeld(): boolean {
    if (HOSTED) return true;
    return this.ownerId === currentThread().id;
  }

  lock(): void {
    if (HOSTED) return;
    const thread = currentThread();
    if (this.ownerId !== thread.id) this.acquire(thread);
    this.depth++;
  }

  unlock(): void {
    if (HOSTED) return;
    this.depth--;
    if (this.depth === 0) this.release();
  }

  /** Gives up the lock until `notifyAll`, or for `nanoseconds` unless that is zero. It may return early. */
  wait(nanoseconds: long = 0n): void {
    if (HOSTED) return;
    const thread = currentThread();
    const depth = this.depth;
    this.guard.lock();
    this.waiting = enqueue(thread, this.waiting);
    this.guard.unlock();
    this.depth = 0;
    this.release();

    thread.vmLockParker.park(nanoseconds);

    this.guard.lock();
    if (thread.isQueued) this.waiting = remove(thread, this.waiting);
    this.guard.unlock();
    this.acquire(thread);
    this.depth = depth;
  }

  notifyAll(): void {
    if (HOSTED) return;
    while (this.waiting !== null) {
      this.guard.lock();
      const thread: VmThread | null = this.waiting;
      if (thread !== null) this.waiting = remove(thread, thread);
      this.guard.unlock();
      if (thread !== null) thread.vmLockParker.unpark();
    }
  }

  private acquire(thread: VmThread): void {
    this.guard.lock();
    while (this.ownerId !== NO_OWNER) {
      this.blocked = enqueue(thread, this.blocked);
      this.guard.unlock();
      while (thread.isQueued) thread.vmLockParker.park(0n);
      this.guard.lock();
    }
    this.ownerId = thread.id;
    this.guard.unlock();
  }

  private release(): void {
    this.guard.lock();
    this.ownerId = NO_OWNER;
    let oldest = this.blocked;
    while (oldest !== null && oldest.nextQueued !== null) oldest = oldest.nextQueued;
    if (oldest !== null) this.blocked = remove(oldest, this.blocked);
    this.guard.unlock();
    if (oldest !== null) oldest.vmLockParker.unpark();
  }
}

function enqueue(thread: VmThread, first: VmThread | null): VmThread {
  thread.nextQueued = first;
  thread.isQueued = true;
  return thread;
}

/** Returns the list without `thread`, which must be in it. */
function remove(thread: VmThread, first: VmThread | null): VmThread | null {
  const rest = thread.nextQueued;
  thread.nextQueued = null;
  thread.isQueued = false;
  if (first === thread) return rest;
  let previous = first as VmThread;
  while (previous.nextQueued !== thread) previous = previous.nextQueued as VmThread;
  previous.nextQueued = rest;
  return first;
}
