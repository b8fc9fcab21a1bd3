// Loading shared libraries, and the small services that the JDK's own libraries expect of libjvm.so.

import { isSupportedVersion } from '../jni/versions';
import { fromCString, fromCStringOrNull, toCString } from '../os/c-strings';
import { calloc, dlclose, dlerror, dlopen, dlsym, free } from '../os/libc';
import { throwJava } from '../runtime/exceptions';
import { enterNative, leaveNative } from '../runtime/safepoint';
import { nativeOnly, type Address, type int } from '../system/types';

const RTLD_LAZY: int = 1;
/** Room for a `pthread_mutex_t`, which is ready for use when it is all zeros. */
const MUTEX_SIZE: int = 64;

let javaLibrary: Address = 0;

/** Returns what went wrong, if anything did. */
export function openJavaLibrary(home: string): string | null {
  const path = toCString(`${home}/lib/libjava.so`);
  javaLibrary = openLibrary(path);
  const problem = javaLibrary === 0 ? fromCStringOrNull(dlerror()) : null;
  free(path);
  return problem;
}

/** Zero if libjava.so has no such symbol. */
export function findInJavaLibrary(symbol: string): Address {
  const symbolText = toCString(symbol);
  const address = dlsym(javaLibrary, symbolText);
  free(symbolText);
  return address;
}

/**
 * A library's initialisers may block, or call the VM.
 * @neverInline
 */
function openLibrary(path: Address): Address {
  enterNative();
  const library = dlopen(path, RTLD_LAZY);
  leaveNative();
  return library;
}

/** @export JVM_LoadLibrary */
export function loadLibrary(path: Address, throwsOnFailure: boolean): Address {
  const library = openLibrary(path);
  if (library !== 0 || !throwsOnFailure) return library;
  const reason = fromCStringOrNull(dlerror()) ?? 'cannot be loaded';
  return throwJava('java/lang/UnsatisfiedLinkError', `${fromCString(path)}: ${reason}`);
}

/** @export JVM_UnloadLibrary raw */
export function unloadLibrary(library: Address): void {
  dlclose(library);
}

/** @export JVM_FindLibraryEntry raw */
export function findLibraryEntry(library: Address, symbol: Address): Address {
  return dlsym(library, symbol);
}

/** @export JVM_IsSupportedJNIVersion raw */
export function supportsJniVersion(version: int): boolean {
  return isSupportedVersion(version);
}

/**
 * Paths need no conversion on Linux.
 * @export JVM_NativePath raw
 */
export function nativePath(path: Address): Address {
  return path;
}

/** @c pthread_mutex_lock */
function lockMutex(mutex: Address): int {
  return nativeOnly();
}

/** @c pthread_mutex_unlock */
function unlockMutex(mutex: Address): int {
  return nativeOnly();
}

/** @export JVM_RawMonitorCreate raw */
export function createRawMonitor(): Address {
  return calloc(1, MUTEX_SIZE);
}

/** @export JVM_RawMonitorDestroy raw */
export function destroyRawMonitor(monitor: Address): void {
  free(monitor);
}

/** @export JVM_RawMonitorEnter raw */
export function enterRawMonitor(monitor: Address): int {
  return lockMutex(monitor);
}

/** @export JVM_RawMonitorExit raw */
export function exitRawMonitor(monitor: Address): void {
  unlockMutex(monitor);
}
