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
}

/** @fold */
export let monitors: MonitorScheme;

/** @hostedOnly */
export function selectMonitors(scheme: MonitorScheme): void {
  monitors = scheme;
}
