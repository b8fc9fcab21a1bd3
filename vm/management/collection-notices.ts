// Telling the collector bean's listeners about the latest collection.

import { heap } from '../../schemes/heap/heap';
import { toJavaString } from '../jdk/strings';
import type { long, Reference } from '../system/types';
import { methodCall } from './interface';
import { EXTENDED_COLLECTOR } from './memory-beans';
import { startNotifier } from './notifier';
import { uptime } from './runtime-beans';

const INFORMATION = 'Lcom/sun/management/GcInfo;';
const STRING = 'Ljava/lang/String;';

/** @volatile */
let watchedCollector: Reference | null = null;
let reportedCount: long = 0n;

/**
 * The JDK calls this under the bean's lock. With no listeners left it drops each notice, so the notices may go on.
 * @substitute com/sun/management/internal/GarbageCollectorExtImpl.setNotificationEnabled
 */
export function startNotices(collector: Reference): void {
  if (watchedCollector !== null) return;
  reportedCount = heap.log.count;
  watchedCollector = collector;
  startNotifier();
}

export function reportCollection(): void {
  const collector = watchedCollector;
  if (collector === null || heap.log.count === reportedCount) return;
  reportedCount = heap.log.count;
  sendNotice(collector);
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
