// Warnings of low memory. A pool's thresholds are checked after each collection, and when one is set.
// The JDK keeps a sensor for each, which counts the crossings and tells the listeners.

import { heap } from '../../schemes/heap/heap';
import { longToAddress } from '../system/numbers';
import type { Address, long, Reference } from '../system/types';
import { methodCall } from './interface';
import { allPools, newUsage, poolOf, USAGE, usedBytes, type Pool } from './memory-beans';
import { startNotifier, wakeNotifier } from './notifier';

const SENSOR = 'sun/management/Sensor';
const DISABLED: Address = 0;

export class Threshold {
  /** The JDK hands it over before the first limit. */
  sensor: Reference | null = null;
  /** @volatile */
  limit: Address = DISABLED;
  isExceeded: boolean = false;
}

/** @volatile */
let isAnySet: boolean = false;
let checkedCollections: long = 0n;

/** @substitute sun/management/MemoryPoolImpl.setPoolUsageSensor */
export function setUsageSensor(bean: Reference, sensor: Reference): void {
  poolOf(bean).usageThreshold.sensor = sensor;
}

/** @substitute sun/management/MemoryPoolImpl.setPoolCollectionSensor */
export function setCollectionSensor(bean: Reference, sensor: Reference): void {
  poolOf(bean).collectionThreshold.sensor = sensor;
}

/** @substitute sun/management/MemoryPoolImpl.setUsageThreshold0 */
export function setUsageThreshold(bean: Reference, previous: long, limit: long): void {
  setLimit(poolOf(bean).usageThreshold, limit);
}

/** @substitute sun/management/MemoryPoolImpl.setCollectionThreshold0 */
export function setCollectionThreshold(bean: Reference, previous: long, limit: long): void {
  checkedCollections = heap.log.count;
  setLimit(poolOf(bean).collectionThreshold, limit);
}

function setLimit(threshold: Threshold, limit: long): void {
  threshold.limit = longToAddress(limit);
  isAnySet = true;
  startNotifier();
  wakeNotifier();
}

/** A usage threshold warns once until the usage falls below it. A collection threshold warns each time. */
export function checkThresholds(): void {
  if (!isAnySet) return;
  const { count, usedAfter } = heap.log;
  const hasCollected = count !== checkedCollections;
  checkedCollections = count;
  for (const pool of allPools()) {
    check(pool, pool.usageThreshold, usedBytes(pool.area), false);
    if (pool.isHeap && hasCollected) check(pool, pool.collectionThreshold, usedAfter, true);
  }
}

function check(pool: Pool, threshold: Threshold, used: Address, repeats: boolean): void {
  const limit = threshold.limit;
  const wasExceeded = threshold.isExceeded;
  threshold.isExceeded = limit !== DISABLED && used >= limit;
  if (!threshold.isExceeded) {
    if (wasExceeded) methodCall(SENSOR, 'clear', '()V').addReference(threshold.sensor).call();
  } else if (repeats || !wasExceeded) {
    const usage = newUsage(pool.area, used);
    methodCall(SENSOR, 'trigger', `(IL${USAGE};)V`).addReference(threshold.sensor).addInt(1).addReference(usage).call();
  }
}
