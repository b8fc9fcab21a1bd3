// The runtime, class-loading and compilation beans, and which optional features of the others there are.

import { monotonicNanoseconds, wallClockNanoseconds } from '../os/clock';
import { getpid } from '../os/libc';
import { options } from '../runtime/options';
import { NANOSECONDS_PER_MILLISECOND } from '../system/time-units';
import type { int, long } from '../system/types';
import { counters } from './counters';

export function noteVmStart(): void {
  counters.startEpochNanoseconds = wallClockNanoseconds();
  counters.startNanoseconds = monotonicNanoseconds();
}

export function toMilliseconds(nanoseconds: long): long {
  return nanoseconds / NANOSECONDS_PER_MILLISECOND;
}

/** A moment of the monotonic clock, in milliseconds since the VM started. */
export function uptimeAt(nanoseconds: long): long {
  return toMilliseconds(nanoseconds - counters.startNanoseconds);
}

/**
 * Every feature stays off, but for those whose getters are substituted below.
 * @substitute sun/management/VMManagementImpl.initOptionalSupportFields
 */
export function initialiseSupport(): void {}

/**
 * @substitute sun/management/VMManagementImpl.isCompilationTimeMonitoringSupported
 * @substitute sun/management/VMManagementImpl.isThreadContentionMonitoringSupported
 * @substitute sun/management/VMManagementImpl.isCurrentThreadCpuTimeSupported
 * @substitute sun/management/VMManagementImpl.isOtherThreadCpuTimeSupported
 * @substitute sun/management/VMManagementImpl.isThreadAllocatedMemorySupported
 * @substitute sun/management/VMManagementImpl.isGcNotificationSupported
 * @substitute sun/management/VMManagementImpl.isObjectMonitorUsageSupported
 * @substitute sun/management/VMManagementImpl.isSynchronizerUsageSupported
 */
export function isSupported(): boolean {
  return true;
}

/** @substitute sun/management/VMManagementImpl.getStartupTime */
export function startTime(): long {
  return toMilliseconds(counters.startEpochNanoseconds);
}

/** @substitute sun/management/VMManagementImpl.getUptime0 */
export function uptime(): long {
  return uptimeAt(monotonicNanoseconds());
}

/** @substitute sun/management/VMManagementImpl.getProcessId */
export function processId(): int {
  return getpid();
}

/** @substitute sun/management/VMManagementImpl.getTotalCompileTime */
export function compilationTime(): long {
  return toMilliseconds(counters.compilationNanoseconds);
}

/** @substitute sun/management/VMManagementImpl.getTotalClassCount */
export function loadedClasses(): long {
  return counters.loadedClasses;
}

/** @substitute sun/management/VMManagementImpl.getUnloadedClassCount */
export function unloadedClasses(): long {
  return counters.unloadedClasses;
}

/** @substitute sun/management/VMManagementImpl.getVerboseClass */
export function isVerboseClass(): boolean {
  return options.verboseClass;
}

/** @substitute sun/management/ClassLoadingImpl.setVerboseClass */
export function setVerboseClass(isOn: boolean): void {
  options.verboseClass = isOn;
}
