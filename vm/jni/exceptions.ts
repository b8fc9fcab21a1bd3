// The pending exception: what is thrown, once the native method returns, if C code does not clear it.

import type { JavaMirror } from '../jdk/aliases';
import { classOfMirror } from '../jdk/mirrors';
import { fromJavaString } from '../jdk/strings';
import { newThrowableOfClass } from '../jdk/throwables';
import { fromCString, fromCStringOrNull, toCString } from '../os/c-strings';
import { free, STANDARD_ERROR, strlen } from '../os/libc';
import { toJavaThrowable } from '../runtime/exceptions';
import { fatal, writeAll } from '../runtime/log';
import { currentThread } from '../runtime/thread';
import { nativeOnly, type Address, type int, type Reference } from '../system/types';
import { Status } from './versions';

/** @alias virtual java/lang/Throwable.printStackTrace()V */
function printStackTrace(throwable: Reference): void {
  return nativeOnly();
}

/** For the functions whose result on failure is not zero. */
export function failWith(caught: Reference): int {
  currentThread().pendingException = toJavaThrowable(caught);
  return Status.Error;
}

/** @entry Throw */
export function throwObject(environment: Address, throwable: Reference): int {
  currentThread().pendingException = throwable;
  return Status.Ok;
}

/** @entry ThrowNew */
export function throwNew(environment: Address, mirror: JavaMirror, message: Address): int {
  try {
    return throwObject(environment, newThrowableOfClass(classOfMirror(mirror), fromCStringOrNull(message), null));
  } catch (caught) {
    return failWith(caught as Reference);
  }
}

/** @entry ExceptionOccurred */
export function pendingException(environment: Address): Reference | null {
  return currentThread().pendingException;
}

/** @entry ExceptionCheck */
export function hasPendingException(environment: Address): boolean {
  return currentThread().pendingException !== null;
}

/** @entry ExceptionClear */
export function clearException(environment: Address): void {
  currentThread().pendingException = null;
}

/** @entry ExceptionDescribe */
export function describeException(environment: Address): void {
  const thread = currentThread();
  const throwable = thread.pendingException;
  if (throwable === null) return;
  thread.pendingException = null;
  const javaThread = thread.javaThread;
  const name = javaThread === null ? thread.name : fromJavaString(javaThread.name);
  const heading = toCString(`Exception in thread "${name}" `);
  writeAll(STANDARD_ERROR, heading, heading + strlen(heading));
  free(heading);
  try {
    printStackTrace(throwable);
  } catch {
    // This function promises to leave no exception pending.
  }
}

/** @entry FatalError */
export function fatalError(environment: Address, message: Address): void {
  fatal(`FATAL ERROR in native method: ${fromCString(message)}`);
}
