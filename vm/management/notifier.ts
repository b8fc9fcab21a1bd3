// The thread that tells the beans' listeners what has happened. A collector can run no Java code, so it only wakes
// this thread, which therefore misses any collection that comes and goes while it is busy.

import { startServiceThread } from '../jdk/java-threads';
import { SpinLock } from '../runtime/locks';
import { currentThread, type VmThread } from '../runtime/thread';
import type { long } from '../system/types';
import { reportCollection } from './collection-notices';
import { checkThresholds } from './thresholds';

const UNTIL_WOKEN: long = 0n;

const startLock: SpinLock = new SpinLock();
let hasStarted: boolean = false;
/** @volatile */
let notifier: VmThread | null = null;
/**
 * The thread's own permit is not enough, as any wait of a listener's may use that up.
 * @volatile
 */
let hasNews: boolean = false;

export function startNotifier(): void {
  startLock.lock();
  const isFirst = !hasStarted;
  hasStarted = true;
  startLock.unlock();
  if (isFirst) startServiceThread('Notification Thread', () => notifyForEver());
}

/** Follows each collection. */
export function wakeNotifier(): void {
  hasNews = true;
  notifier?.unpark();
}

function notifyForEver(): void {
  notifier = currentThread();
  while (true) {
    while (!hasNews) currentThread().park(UNTIL_WOKEN);
    hasNews = false;
    attempt(() => reportCollection());
    attempt(() => checkThresholds());
  }
}

function attempt(report: () => void): void {
  try {
    report();
  } catch {
    // Neither a full heap nor one listener's failure may end the notices.
  }
}
