// What System, Runtime and their helpers ask about time, memory and the machine.

import { heap } from '../../schemes/heap/heap';
import { useContainerSupport } from '../../schemes/heap/heap-limits';
import { monotonicNanoseconds, wallClockNanoseconds } from '../os/clock';
import { calloc } from '../os/libc';
import { BooleanFlag, IntFlag } from '../runtime/flags';
import { storeLong, WORD_SIZE } from '../system/memory';
import { addressToLong, divideLong, remainderLong } from '../system/numbers';
import { NANOSECONDS_PER_SECOND } from '../system/time-units';
import { nativeOnly, type Address, type int, type long, type Reference } from '../system/types';
import type { JavaString } from './aliases';
import { usableProcessors } from './processors';
import { toJavaString } from './strings';

export const NANOSECONDS_PER_MILLISECOND: long = 1000000n;

/** In seconds. A larger adjustment might not fit a long of nanoseconds. */
const LARGEST_ADJUSTMENT: long = 0x100000000n;

const activeProcessorCount: IntFlag = new IntFlag('ActiveProcessorCount', -1, 'Processors that the program is told of');
const disableExplicitGc: BooleanFlag = new BooleanFlag('DisableExplicitGC', false, 'Make System.gc do nothing');

/** @substitute java/lang/System.nanoTime */
export function nanoTime(): long {
  return monotonicNanoseconds();
}

/** @export JVM_NanoTime */
export function nanoTimeForC(environment: Address): long {
  return monotonicNanoseconds();
}

/** @substitute java/lang/System.currentTimeMillis */
export function currentTimeMillis(): long {
  return divideLong(wallClockNanoseconds(), NANOSECONDS_PER_MILLISECOND);
}

/**
 * The nanoseconds since `epochSecond`, or -1 if that is too far from now.
 * @substitute jdk/internal/misc/VM.getNanoTimeAdjustment
 */
export function nanoTimeAdjustment(epochSecond: long): long {
  const now = wallClockNanoseconds();
  const seconds = BigInt.asIntN(64, divideLong(now, NANOSECONDS_PER_SECOND) - epochSecond);
  if (seconds >= LARGEST_ADJUSTMENT || seconds <= -LARGEST_ADJUSTMENT) return -1n;
  return seconds * NANOSECONDS_PER_SECOND + remainderLong(now, NANOSECONDS_PER_SECOND);
}

/** @export JVM_ActiveProcessorCount */
export function availableProcessors(): int {
  return activeProcessorCount.value > 0 ? activeProcessorCount.value : usableProcessors();
}

/** @export JVM_GC */
export function collectGarbage(): void {
  if (!disableExplicitGc.value) heap.collect('System.gc()', false);
}

/** @export JVM_TotalMemory */
export function totalMemory(): long {
  return addressToLong(heap.committedBytes());
}

/** @export JVM_FreeMemory */
export function freeMemory(): long {
  return addressToLong(heap.committedBytes() - heap.usedBytes());
}

/** @export JVM_MaxMemory */
export function maximumMemory(): long {
  return addressToLong(heap.maximumBytes());
}

/** @export JVM_GetTemporaryDirectory */
export function temporaryDirectory(environment: Address): JavaString {
  return toJavaString('/tmp');
}

/**
 * Lets the JDK read its container's limits.
 * @export JVM_IsUseContainerSupport raw
 */
export function supportsContainers(): boolean {
  return useContainerSupport.value;
}

/**
 * There is no class data archive.
 * @substitute jdk/internal/misc/CDS.isDumpingClassList0
 * @substitute jdk/internal/misc/CDS.isDumpingArchive0
 * @substitute jdk/internal/misc/CDS.isSharingEnabled0
 */
export function usesArchive(): boolean {
  return false;
}

/**
 * Leaves the class's archived fields null, so that it computes them.
 * @substitute jdk/internal/misc/CDS.initializeFromArchive
 */
export function initialiseFromArchive(mirror: Reference): void {}

/**
 * Zero says that no archive is being written.
 * @substitute jdk/internal/misc/CDS.getRandomSeedForDumping
 */
export function seedForArchive(): long {
  return 0n;
}

/** @alias new java/nio/DirectByteBuffer.<init>(JI)V */
export function newDirectByteBuffer(address: long, capacity: int): Reference {
  return nativeOnly();
}

/**
 * The JDK counts a few things in memory that tools could map. Here the counters work, but only it sees them.
 * @substitute jdk/internal/perf/Perf.createLong
 */
export function createCounter(perf: Reference, name: JavaString, variability: int, units: int, value: long): Reference {
  const counter = calloc(1, WORD_SIZE);
  storeLong(counter, value);
  return newDirectByteBuffer(addressToLong(counter), WORD_SIZE);
}

/** @substitute jdk/internal/perf/Perf.highResCounter */
export function highResolutionCounter(perf: Reference): long {
  return monotonicNanoseconds();
}

/** @substitute jdk/internal/perf/Perf.highResFrequency */
export function highResolutionFrequency(perf: Reference): long {
  return NANOSECONDS_PER_SECOND;
}

/** @substitute jdk/internal/perf/Perf.registerNatives */
export function registerNothing(): void {}
