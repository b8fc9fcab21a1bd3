// A whole Java monitor: an owner, the threads that want it, and the threads that wait on it.

import { monotonicNanoseconds } from '../../vm/os/clock';
import { SpinLock } from '../../vm/runtime/locks';
import { FOREVER } from '../../vm/runtime/parker';
import { currentThread, JavaStatus, type VmThread } from '../../vm/runtime/thread';
import { compilerFence, fullFence, offsetOfField, spinPause } from '../../vm/system/machine';
import { compareAndExchangeInt, getAndAddInt } from '../../vm/system/object-memory';
import type { int, long, Reference } from '../../vm/system/types';

const NO_OWNER: int = 0;
const SPINS_BEFORE_PARKING: int = 200;

/** A thread's place in a queue. */
class Ticket {
  next: Ticket | null = null;
  queue: TicketQueue | null = null;

  constructor(readonly thread: VmThread) {}
}

/** First in, first out. The monitor's guard protects it. */
class TicketQueue {
  first: Ticket | null = null;
  private last: Ticket | null = null;

  add(ticket: Ticket): void {
    if (this.last === null) this.first = ticket;
    else this.last.next = ticket;
    this.last = ticket;
    ticket.queue = this;
  }

  has(thread: VmThread): boolean {
    let ticket = this.first;
    while (ticket !== null && ticket.thread !== thread) ticket = ticket.next;
    return ticket !== null;
  }

  remove(ticket: Ticket): void {
    let previous: Ticket | null = null;
    for (let other = this.first as Ticket; other !== ticket; other = other.next as Ticket) previous = other;
    if (previous === null) this.first = ticket.next;
    else previous.next = ticket.next;
    if (this.last === ticket) this.last = previous;
    ticket.next = null;
    ticket.queue = null;
  }
}

export class InflatedMonitor {
  ownerId: int = NO_OWNER;
  /** How many more times than once the owner has entered. */
  private depth: int = 0;
  private readonly guard: SpinLock = new SpinLock();
  private readonly entering: TicketQueue = new TicketQueue();
  private readonly waiting: TicketQueue = new TicketQueue();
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
    for (let spins = 0; spins < SPINS_BEFORE_PARKING; spins++) {
      if (this.ownerId === NO_OWNER && this.tryAcquire(thread)) return;
      spinPause();
    }
    this.countVisitor(1);
    try {
      this.acquireInLine(new Ticket(thread));
    } finally {
      this.countVisitor(-1);
    }
  }

  exit(): void {
    if (this.depth > 0) this.depth--;
    else this.release();
  }

  wait(nanoseconds: long): boolean {
    const thread = currentThread();
    const ticket = new Ticket(thread);
    const depth = this.depth;
    thread.javaStatus = nanoseconds === FOREVER ? JavaStatus.Waiting : JavaStatus.TimedWaiting;
    this.countVisitor(1);
    this.move(ticket, this.waiting);
    this.depth = 0;
    this.release();

    this.sleepWhileWaiting(ticket, nanoseconds);
    const wasNotified = this.acquireInLine(ticket) === this.entering;
    this.countVisitor(-1);
    this.depth = depth;
    return wasNotified;
  }

  /** The waiter sleeps on until its turn comes to enter. */
  notify(): void {
    this.guard.lock();
    const ticket = this.waiting.first;
    if (ticket !== null) {
      this.waiting.remove(ticket);
      this.entering.add(ticket);
      ticket.thread.javaStatus = JavaStatus.Blocked;
    }
    this.guard.unlock();
  }

  notifyAll(): void {
    while (this.waiting.first !== null) this.notify();
  }

  private sleepWhileWaiting(ticket: Ticket, nanoseconds: long): void {
    const thread = ticket.thread;
    const start = nanoseconds === FOREVER ? 0n : monotonicNanoseconds();
    let remaining = nanoseconds;
    while (ticket.queue === this.waiting && !isInterrupted(thread)) {
      thread.park(remaining);
      if (nanoseconds === FOREVER) continue;
      remaining = nanoseconds - (monotonicNanoseconds() - start);
      if (remaining <= 0n) return;
    }
  }

  /** Returns the queue that the ticket was in before. */
  private acquireInLine(ticket: Ticket): TicketQueue | null {
    const thread = ticket.thread;
    thread.javaStatus = JavaStatus.Blocked;
    const earlierQueue = this.move(ticket, this.entering);
    while (!this.tryAcquire(thread)) thread.park(FOREVER);
    this.move(ticket, null);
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
    if (successor !== null) successor.thread.unpark();
  }

  private move(ticket: Ticket, queue: TicketQueue | null): TicketQueue | null {
    this.guard.lock();
    const earlierQueue = ticket.queue;
    if (earlierQueue !== queue) {
      if (earlierQueue !== null) earlierQueue.remove(ticket);
      if (queue !== null) queue.add(ticket);
    }
    this.guard.unlock();
    return earlierQueue;
  }
}

function isInterrupted(thread: VmThread): boolean {
  const javaThread = thread.javaThread;
  return javaThread !== null && javaThread.interrupted;
}
