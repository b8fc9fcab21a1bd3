// The two ways that a Java program ends: its last user thread does, or it calls `exit` or `halt`.

import { exit } from '../os/libc';
import { runExitActions } from '../runtime/exit-actions';
import { useReserve } from '../runtime/out-of-memory';
import { enterNative } from '../runtime/safepoint';
import { currentThread, HeapReserve } from '../runtime/thread';
import { nativeOnly, type int } from '../system/types';
import { adoptCurrentThread, awaitOtherUserThreads, endCurrentThread } from './java-threads';

/** @alias static java/lang/Shutdown.shutdown()V */
function runShutdownHooks(): void {
  return nativeOnly();
}

/** The launcher chooses the exit status, from how `main` ended. */
export function shutDownJdk(): void {
  useReserve(HeapReserve.Ending);
  if (currentThread().javaThread === null) adoptCurrentThread(null, 'DestroyJavaVM', false);
  awaitOtherUserThreads();
  try {
    runShutdownHooks();
  } catch {
    // A hook cannot keep the VM from ending.
  }
  runExitActions();
  endCurrentThread(null);
}

/**
 * The VM has nothing to write out before the hooks run.
 * @export JVM_BeforeHalt raw
 */
export function beforeHalt(): void {}

/**
 * The C library's exit handlers may block, or call the VM.
 * @export JVM_Halt
 * @neverInline
 */
export function halt(status: int): void {
  runExitActions();
  enterNative();
  exit(status);
}
