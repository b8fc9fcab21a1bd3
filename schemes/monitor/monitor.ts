import type { VmThread } from '../../vm/runtime/thread';
import type { int, long, Reference } from '../../vm/system/types';

/** How objects are locked and waited on. Misuse throws `IllegalMonitorStateException`. */
export interface MonitorScheme {
  readonly name: string;

  enter(object: Reference): void;
  exit(object: Reference): void;
  /** The id of the thread that holds the lock, or zero. */
  ownerOf(object: Reference): int;

  /**
   * Returns, with the lock held again, after a notification, after `nanoseconds` unless that is zero, or when the
   * thread is interrupted. True if it was notified. The caller throws `InterruptedException` if that is due.
   */
  wait(object: Reference, nanoseconds: long): boolean;
  notify(object: Reference): void;
  notifyAll(object: Reference): void;

  /** The lock word, in a state that the running thread may replace by a compare-and-exchange. It may block. */
  swappableWord(object: Reference): int;

  /** Whether a class's `synchronized` methods and blocks are compiled to `enter` and `exit`, or to nothing. */
  locksIn(className: string): boolean;

  // The world must be stopped for the rest.

  /** Gives up what is kept for objects whose locks are not in use. A heap calls it before each collection starts. */
  deflateIdle(): void;
  /** The object whose lock the thread is queueing for. */
  blockedOn(thread: VmThread): Reference | null;
  /** The object that the thread is in `wait` on, and has not been notified by. */
  waitingOn(thread: VmThread): Reference | null;
}

/** @fold */
export let monitors: MonitorScheme;

/** @hostedOnly */
export function selectMonitors(scheme: MonitorScheme): void {
  monitors = scheme;
}
