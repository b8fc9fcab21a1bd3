// The invocation interface: how the launcher, or any C program, starts the VM and attaches its threads.
//
// These are raw entry points, since their callers may have no thread yet. Each does its real work in a function that is
// never inlined, and so starts with the thread register set.

import { run } from '../../schemes/run/run';
import { adoptCurrentThread, endCurrentThread } from '../jdk/java-threads';
import { noteVmStart } from '../management/runtime-beans';
import { fromCString, fromCStringOrNull } from '../os/c-strings';
import { describeThrown } from '../runtime/exceptions';
import { OptionError } from '../runtime/flags';
import { resolveHandle } from '../runtime/handles';
import { printError } from '../runtime/log';
import { DEFAULT_STACK_SIZE } from '../runtime/options';
import { stopTheWorld } from '../runtime/safepoint';
import { startRuntime } from '../runtime/start-up';
import { currentThread } from '../runtime/thread';
import {
  attachCurrentThread,
  detachCurrentThread,
  hasOuterFrames,
  leaveVm,
  threadOfCaller,
} from '../runtime/thread-lifecycle';
import { loadAddress, loadByte, loadInt, storeAddress, storeInt } from '../system/memory';
import type { Address, int, Reference } from '../system/types';
import { newJavaVm } from './environment';
import { isSupportedVersion, Status, VERSION_1_1 } from './versions';

// `JavaVMInitArgs`, after its version.
const OPTION_COUNT_OFFSET: int = 4;
const OPTIONS_OFFSET: int = 8;
const IGNORE_UNRECOGNISED_OFFSET: int = 16;
const OPTION_SIZE: int = 16;

// `JavaVMAttachArgs`, after its version.
const THREAD_NAME_OFFSET: int = 8;
const THREAD_GROUP_OFFSET: int = 16;

/** In the arguments of JNI 1.1, through which the launcher still asks how large to make the main thread's stack. */
const OLD_STACK_SIZE_OFFSET: int = 24;

/** A process can have one VM, once. */
let hasStarted: boolean = false;
/** Zero before the VM is created, and after it is destroyed. */
let javaVm: Address = 0;

/** @export JNI_GetDefaultJavaVMInitArgs raw */
export function getDefaultArguments(settings: Address): int {
  const version = loadInt(settings);
  if (version === VERSION_1_1) storeInt(settings + OLD_STACK_SIZE_OFFSET, DEFAULT_STACK_SIZE);
  return version !== VERSION_1_1 && isSupportedVersion(version) ? Status.Ok : Status.Error;
}

/** @export JNI_CreateJavaVM raw */
export function createJavaVm(vmResult: Address, environmentResult: Address, settings: Address): int {
  if (hasStarted) return Status.AlreadyCreated;
  if (loadInt(settings) === VERSION_1_1 || !isSupportedVersion(loadInt(settings))) return Status.WrongVersion;
  hasStarted = true;
  startRuntime();
  const status = startVm(settings, environmentResult);
  storeAddress(vmResult, javaVm);
  leaveVm();
  return status;
}

/** @neverInline */
function startVm(settings: Address, environmentResult: Address): int {
  noteVmStart();
  // The JDK's libraries ask for it as they are loaded.
  javaVm = newJavaVm();
  try {
    if (run.start(readOptions(settings), loadByte(settings + IGNORE_UNRECOGNISED_OFFSET) !== 0)) {
      storeAddress(environmentResult, currentThread().jniEnvironment);
      return Status.Ok;
    }
  } catch (caught) {
    printError(caught instanceof OptionError ? caught.message : describeThrown(caught as Reference));
  }
  javaVm = 0;
  return Status.InvalidArguments;
}

function readOptions(settings: Address): string[] {
  const texts: string[] = [];
  const first = loadAddress(settings + OPTIONS_OFFSET);
  for (let index = 0; index < loadInt(settings + OPTION_COUNT_OFFSET); index++) {
    texts.push(fromCString(loadAddress(first + index * OPTION_SIZE)));
  }
  return texts;
}

/** @export JNI_GetCreatedJavaVMs raw */
export function getCreatedVms(buffer: Address, capacity: int, countResult: Address): int {
  if (javaVm !== 0 && capacity > 0) storeAddress(buffer, javaVm);
  if (countResult !== 0) storeInt(countResult, javaVm === 0 ? 0 : 1);
  return Status.Ok;
}

/** @entry GetJavaVM raw */
export function getJavaVm(environment: Address, result: Address): int {
  storeAddress(result, javaVm);
  return Status.Ok;
}

/** @entry DestroyJavaVM raw */
export function destroyJavaVm(vm: Address): int {
  if (javaVm === 0) return Status.Error;
  if (attachCurrentThread() === null) return Status.NoMemory;
  const status = finishVm();
  leaveVm();
  return status;
}

/**
 * Daemon threads are stopped for good.
 * @neverInline
 */
function finishVm(): int {
  if (hasOuterFrames()) return Status.Error;
  try {
    run.finish();
  } catch (caught) {
    printError(describeThrown(caught as Reference));
    return Status.Error;
  }
  stopTheWorld();
  javaVm = 0;
  return Status.Ok;
}

/** @entry GetEnv raw */
export function getEnvironment(vm: Address, result: Address, version: int): int {
  storeAddress(result, 0);
  const thread = threadOfCaller();
  if (thread === null || javaVm === 0) return Status.Detached;
  if (!isSupportedVersion(version)) return Status.WrongVersion;
  storeAddress(result, thread.jniEnvironment);
  return Status.Ok;
}

/** @entry AttachCurrentThread raw */
export function attachUserThread(vm: Address, result: Address, settings: Address): int {
  return attach(result, settings, false);
}

/** @entry AttachCurrentThreadAsDaemon raw */
export function attachDaemonThread(vm: Address, result: Address, settings: Address): int {
  return attach(result, settings, true);
}

function attach(result: Address, settings: Address, isDaemon: boolean): int {
  if (javaVm === 0) return Status.Error;
  const thread = attachCurrentThread();
  if (thread === null) return Status.NoMemory;
  if (!giveJavaThread(settings, isDaemon)) {
    detachCurrentThread();
    return Status.Error;
  }
  storeAddress(result, thread.jniEnvironment);
  leaveVm();
  return Status.Ok;
}

/** @neverInline */
function giveJavaThread(settings: Address, isDaemon: boolean): boolean {
  if (currentThread().javaThread !== null) return true;
  try {
    const name = settings === 0 ? null : fromCStringOrNull(loadAddress(settings + THREAD_NAME_OFFSET));
    const group = settings === 0 ? null : resolveHandle(loadAddress(settings + THREAD_GROUP_OFFSET));
    adoptCurrentThread(group, name, isDaemon);
    return true;
  } catch {
    endCurrentThread(null);
    return false;
  }
}

/** @entry DetachCurrentThread raw */
export function detach(vm: Address): int {
  if (threadOfCaller() === null || javaVm === 0) return Status.Ok;
  attachCurrentThread();
  if (hasOuterFrames()) {
    leaveVm();
    return Status.Error;
  }
  endJavaThread();
  detachCurrentThread();
  return Status.Ok;
}

/**
 * This is where an exception that escaped from `main` is reported.
 * @neverInline
 */
function endJavaThread(): void {
  const thread = currentThread();
  const uncaught = thread.pendingException;
  thread.pendingException = null;
  endCurrentThread(uncaught);
}
