// How often and how long each thread has been blocked or waiting.

import type { JavaThread } from '../jdk/aliases';
import { monotonicNanoseconds } from '../os/clock';
import { JavaStatus } from '../runtime/thread';
import type { Address, long } from '../system/types';

/** @alias java/lang/Thread */
export abstract class ThreadTotals {
  /** @injected */
  blockedCount!: long;
  /** @injected */
  waitedCount!: long;
  /** @injected */
  blockedNanoseconds!: long;
  /** @injected */
  waitedNanoseconds!: long;
  /**
   * When the thread got its present status. Zero if that was not timed.
   * @injected
   */
  statusSince!: long;
  /**
   * What earlier threads had allocated through the same `VmThread`.
   * @injected
   */
  allocatedBefore!: Address;
}

/** Reading the clock at each wait costs time, so it is off until a program asks. */
export let timesWaits: boolean = false;

export function setTimesWaits(isOn: boolean): void {
  timesWaits = isOn;
}

export function totalsOf(javaThread: JavaThread): ThreadTotals {
  return javaThread as unknown as ThreadTotals;
}

/** Comes just before the thread gets `status`. */
export function noteStatusChange(javaThread: JavaThread, status: JavaStatus): void {
  const previous: JavaStatus = javaThread.threadStatus;
  if (status === previous) return;
  const totals = totalsOf(javaThread);
  if (status === JavaStatus.Blocked) totals.blockedCount += 1n;
  else if (status !== JavaStatus.Runnable) totals.waitedCount += 1n;

  const now = timesWaits ? monotonicNanoseconds() : 0n;
  const elapsed = timesWaits && totals.statusSince !== 0n ? now - totals.statusSince : 0n;
  if (previous === JavaStatus.Blocked) totals.blockedNanoseconds += elapsed;
  else if (previous !== JavaStatus.Runnable) totals.waitedNanoseconds += elapsed;
  totals.statusSince = now;
}
