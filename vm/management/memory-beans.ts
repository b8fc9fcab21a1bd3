// The memory beans: a pool each for the heap, the pinned space and compiled code, and a manager for each.

import { heap } from '../../schemes/heap/heap';
import { PINNED_SIZE } from '../../schemes/heap/pinned-space';
import { bootLoader } from '../classes/loader';
import { findClass, loadBootClass } from '../classes/loading';
import { newArrayOf } from '../jdk/mirrors';
import { toJavaString } from '../jdk/strings';
import { PAGE_SIZE } from '../os/virtual-memory';
import { CODE_CACHE_SIZE, codeCacheUsedBytes } from '../runtime/code-cache';
import { initialHeapSize, verboseGc } from '../runtime/options';
import { addressToLong, alignUp } from '../system/numbers';
import type { Address, FixedArray, long, Reference } from '../system/types';
import { construct, methodCall } from './interface';
import { Threshold } from './thresholds';

const FACTORY = 'sun/management/ManagementFactoryHelper';
/** In the module jdk.management, which a run may lack. */
export const EXTENDED_COLLECTOR = 'com/sun/management/internal/GarbageCollectorExtImpl';
const POOL = 'java/lang/management/MemoryPoolMXBean';
const MANAGER = 'java/lang/management/MemoryManagerMXBean';
const COLLECTOR = 'java/lang/management/GarbageCollectorMXBean';
export const USAGE = 'java/lang/management/MemoryUsage';
const STRING = 'Ljava/lang/String;';

const THRESHOLD_UNSET: long = 0n;
const THRESHOLD_UNSUPPORTED: long = -1n;

enum Area {
  Heap,
  Metadata,
  Code,
  /** The two before it together. */
  NonHeap,
}

export class Pool {
  readonly bean: Reference;
  readonly usageThreshold: Threshold = new Threshold();
  readonly collectionThreshold: Threshold = new Threshold();
  /** The most that this pool was seen to use. */
  peak: Address = 0;

  constructor(
    name: string,
    readonly area: Area,
    readonly manager: Reference,
  ) {
    const call = methodCall(FACTORY, 'createMemoryPool', `(${STRING}ZJJ)L${POOL};`);
    call.addReference(toJavaString(name)).addInt(area === Area.Heap ? 1 : 0);
    call.addLong(THRESHOLD_UNSET).addLong(area === Area.Heap ? THRESHOLD_UNSET : THRESHOLD_UNSUPPORTED);
    this.bean = call.callForReference() as Reference;
  }

  get isHeap(): boolean {
    return this.area === Area.Heap;
  }

  notePeak(): void {
    const used = usedBytes(this.area);
    this.peak = atLeast(this.peak, this.isHeap ? atLeast(heap.log.peakUsed, used) : used);
  }
}

/** Made at the first request, under the JDK's lock on MemoryImpl. */
let pools: Pool[] | null = null;

export function allPools(): Pool[] {
  pools ??= [
    new Pool('Heap', Area.Heap, newCollector()),
    new Pool('Metaspace', Area.Metadata, newManager('Metaspace Manager')),
    new Pool('CodeCache', Area.Code, newManager('CodeCacheManager')),
  ];
  return pools;
}

function newCollector(): Reference {
  const factory = findClass(bootLoader, EXTENDED_COLLECTOR) === null ? FACTORY : EXTENDED_COLLECTOR;
  const call = methodCall(factory, 'createGarbageCollector', `(${STRING}${STRING})L${COLLECTOR};`);
  return call.addReference(toJavaString(heap.name)).addReference(null).callForReference() as Reference;
}

function newManager(name: string): Reference {
  const call = methodCall(FACTORY, 'createMemoryManager', `(${STRING})L${MANAGER};`);
  return call.addReference(toJavaString(name)).callForReference() as Reference;
}

export function poolOf(bean: Reference): Pool {
  return allPools().find((pool) => pool.bean === bean || pool.manager === bean) as Pool;
}

function beanArray(className: string, beans: Reference[]): FixedArray<Reference> {
  const array = newArrayOf<Reference>(loadBootClass(className), beans.length);
  for (let index = 0; index < array.length; index++) array[index] = beans[index];
  return array;
}

/** @substitute sun/management/MemoryImpl.getMemoryPools0 */
export function poolBeans(): FixedArray<Reference> {
  const beans = allPools().map((pool) => pool.bean);
  return beanArray(POOL, beans);
}

/** @substitute sun/management/MemoryImpl.getMemoryManagers0 */
export function managerBeans(): FixedArray<Reference> {
  const beans = allPools().map((pool) => pool.manager);
  return beanArray(MANAGER, beans);
}

/** @substitute sun/management/MemoryPoolImpl.getMemoryManagers0 */
export function managersOfPool(bean: Reference): FixedArray<Reference> {
  return beanArray(MANAGER, [poolOf(bean).manager]);
}

/** @substitute sun/management/MemoryManagerImpl.getMemoryPools0 */
export function poolsOfManager(manager: Reference): FixedArray<Reference> {
  return beanArray(POOL, [poolOf(manager).bean]);
}

export function usedBytes(area: Area): Address {
  if (area === Area.NonHeap) return usedBytes(Area.Metadata) + usedBytes(Area.Code);
  if (area === Area.Heap) return heap.usedBytes();
  return area === Area.Metadata ? heap.pinnedBytes() : codeCacheUsedBytes();
}

function maximumBytes(area: Area): Address {
  if (area === Area.NonHeap) return maximumBytes(Area.Metadata) + maximumBytes(Area.Code);
  if (area === Area.Heap) return heap.maximumBytes();
  return area === Area.Metadata ? PINNED_SIZE : CODE_CACHE_SIZE;
}

/** The JDK insists on used <= committed <= maximum, and `used` may be from another moment than the rest. */
export function newUsage(area: Area, used: Address): Reference {
  const isHeap = area === Area.Heap;
  const initial = isHeap ? initialHeapSize.value : 0;
  const committed = atLeast(used, isHeap ? heap.committedBytes() : alignUp(used, PAGE_SIZE));
  const maximum = atLeast(committed, maximumBytes(area));
  return construct(USAGE, '(JJJJ)V', (call) => {
    call.addLong(addressToLong(initial)).addLong(addressToLong(used));
    call.addLong(addressToLong(committed)).addLong(addressToLong(maximum));
  });
}

function atLeast(floor: Address, size: Address): Address {
  return size < floor ? floor : size;
}

/** @substitute sun/management/MemoryImpl.getMemoryUsage0 */
export function totalUsage(memoryBean: Reference, isHeap: boolean): Reference {
  const area = isHeap ? Area.Heap : Area.NonHeap;
  return newUsage(area, usedBytes(area));
}

/** @substitute sun/management/MemoryPoolImpl.getUsage0 */
export function poolUsage(bean: Reference): Reference {
  const pool = poolOf(bean);
  pool.notePeak();
  return newUsage(pool.area, usedBytes(pool.area));
}

/** @substitute sun/management/MemoryPoolImpl.getPeakUsage0 */
export function peakUsage(bean: Reference): Reference {
  const pool = poolOf(bean);
  pool.notePeak();
  return newUsage(pool.area, pool.peak);
}

/** @substitute sun/management/MemoryPoolImpl.resetPeakUsage0 */
export function resetPeakUsage(bean: Reference): void {
  const pool = poolOf(bean);
  pool.peak = 0;
  if (pool.isHeap) heap.log.peakUsed = 0;
}

/**
 * As the last collection left it. Null says that the pool is not collected.
 * @substitute sun/management/MemoryPoolImpl.getCollectionUsage0
 */
export function usageAfterCollection(bean: Reference): Reference | null {
  return poolOf(bean).isHeap ? newUsage(Area.Heap, heap.log.usedAfter) : null;
}

/** @substitute sun/management/VMManagementImpl.getVerboseGC */
export function isVerbose(): boolean {
  return verboseGc.value;
}

/** @substitute sun/management/MemoryImpl.setVerboseGC */
export function setVerbose(memoryBean: Reference, isOn: boolean): void {
  verboseGc.value = isOn;
}
