// Telling the collector bean's listeners about collections. A collector can run no Java code, so it only wakes a thread.
// That reports the latest collection, and so misses any that came while it was busy.

import { heap } from '../../schemes/heap/heap';
import { startServiceThread } from '../jdk/java-threads';
import { toJavaString } from '../jdk/strings';
import { currentThread, type VmThread } from '../runtime/thread';
import type { long, Reference } from '../system/types';
import { methodCall } from './interface';
import { EXTENDED_COLLECTOR } from './memory-beans';
import { uptime } from './runtime-beans';

const INFORMATION = 'Lcom/sun/management/GcInfo;';
const STRING = 'Ljava/lang/String;';
const UNTIL_WOKEN: long = 0n;

let hasStarted: boolean = false;
/** @volatile */
let notifier: VmThread | null = null;

/**
 * The JDK calls this under the bean's lock. With no listeners left it drops each notice, so the thread may go on.
 * @substitute com/sun/management/internal/GarbageCollectorExtImpl.setNotificationEnabled
 */
export function startNotices(collector: Reference): void {
  if (hasStarted) return;
  hasStarted = true;
  const count = heap.log.count;
  startServiceThread('Notification Thread', () => sendNoticesAfter(count, collector));
}

/** Follows each collection. */
export function wakeNotifier(): void {
  notifier?.unpark();
}

function sendNoticesAfter(count: long, collector: Reference): void {
  notifier = currentThread();
  let reported = count;
  while (true) {
    while (heap.log.count === reported) currentThread().park(UNTIL_WOKEN);
    reported = heap.log.count;
    try {
      sendNotice(collector);
    } catch {
      // Neither a full heap nor one listener's failure may end the notices.
    }
  }
}

function sendNotice(collector: Reference): void {
  const { wasFull, cause } = heap.log;
  const latest = methodCall(EXTENDED_COLLECTOR, 'getLastGcInfo', `()${INFORMATION}`).addReference(collector);
  const information = latest.callForReference();
  const call = methodCall(EXTENDED_COLLECTOR, 'createGCNotification', `(J${STRING}${STRING}${STRING}${INFORMATION})V`);
  call.addReference(collector).addLong(uptime()).addReference(toJavaString(heap.name));
  call.addReference(toJavaString(wasFull ? 'end of major GC' : 'end of minor GC'));
  call.addReference(toJavaString(cause)).addReference(information).call();
}
