// What the collector has done: its counts, its times and its latest collection.

import { heap } from '../../schemes/heap/heap';
import type { FixedArray, int, long, Reference } from '../system/types';
import { construct } from './interface';
import { allPools, newUsage, USAGE, usedBytes } from './memory-beans';
import { toMilliseconds, uptime, uptimeAt } from './runtime-beans';

/**
 * Ouro has no figures to add to the standard ones.
 * @substitute com/sun/management/internal/GcInfoBuilder.getNumGcExtAttributes
 */
export function extraAttributeCount(): int {
  return 0;
}

/** @substitute com/sun/management/internal/GcInfoBuilder.fillGcAttributeInfo */
export function describeExtraAttributes(): void {}

/**
 * `before` and `after` have a place for each pool.
 * @substitute com/sun/management/internal/GcInfoBuilder.getLastGcInfo0
 */
export function lastCollection(
  builder: Reference,
  collector: Reference,
  extraCount: int,
  extraValues: Reference,
  extraTypes: Reference,
  before: FixedArray<Reference>,
  after: FixedArray<Reference>,
): Reference | null {
  // Read before anything is allocated, which may bring another collection.
  const { count, startTime, endTime, usedBefore, usedAfter } = heap.log;
  if (count === 0n) return null;
  for (let index = 0; index < before.length; index++) {
    const { area, isHeap } = allPools()[index];
    before[index] = newUsage(area, isHeap ? usedBefore : usedBytes(area));
    after[index] = newUsage(area, isHeap ? usedAfter : usedBytes(area));
  }
  const descriptor = `(Lcom/sun/management/internal/GcInfoBuilder;JJJ[L${USAGE};[L${USAGE};[Ljava/lang/Object;)V`;
  return construct('com/sun/management/GcInfo', descriptor, (call) => {
    call.addReference(builder).addLong(count).addLong(uptimeAt(startTime)).addLong(uptimeAt(endTime));
    call.addReference(before).addReference(after).addReference(extraValues);
  });
}

/** @substitute sun/management/GarbageCollectorImpl.getCollectionCount */
export function collectionCount(): long {
  return heap.collectionCount();
}

/** @substitute sun/management/GarbageCollectorImpl.getCollectionTime */
export function collectionTime(): long {
  return toMilliseconds(heap.collectionNanoseconds());
}

/**
 * RMI asks how long ago, in milliseconds, every object was last looked at, and collects if that is too long.
 * @export JVM_MaxObjectInspectionAge
 */
export function ageOfLastFullCollection(): long {
  return uptime() - (heap.log.fullCount === 0n ? 0n : uptimeAt(heap.log.fullEndTime));
}
