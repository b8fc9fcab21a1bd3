// How a thread of the operating system gets a `VmThread`, and gives it back.

import { heap } from '../../schemes/heap/heap';
import { jniFunctionTable } from '../jni/environment';
import { createPthread, currentPthread, findStack, getThreadLocal, newThreadLocalKey } from '../os/pthreads';
import { currentCpuClock, nameCurrentPthread, setThreadLocal } from '../os/pthreads';
import { FAULTS, removeSignalStack, unblockSignals, useSignalStack } from '../os/signals';
import { PAGE_SIZE, reserveMemory } from '../os/virtual-memory';
import { compilerFence, setThreadRegister } from '../system/machine';
import { loadAddress, storeAddress, WORD_SIZE } from '../system/memory';
import { alignUp } from '../system/numbers';
import { addressOf, referenceAt } from '../system/object-memory';
import type { Address, int, Reference } from '../system/types';
import { entryPointAddress, innermostEntryFrame } from './entry-points';
import { throwOutOfMemory } from './exceptions';
import { LOCAL_HANDLE_SPACE } from './handles';
import { SpinLock } from './locks';
import { fatal, logEvent } from './log';
import { options } from './options';
import { enterNativeAt, leaveNative } from './safepoint';
import { setStackBounds, STACK_RESERVE } from './stack-overflow';
import { ENTRY_ANCHOR_OFFSET } from './stubs';
import { currentThread, type VmThread } from './thread';
import { attachingThread, firstThread, returnToPool, takeFromPool } from './thread-list';
import { reportUncaught } from './unwinder';

// A thread's private memory holds these, in this order, and then its local handles.
const JNI_ENVIRONMENT_SIZE: int = 16;
const TIME_BUFFER_SIZE: int = 16;
export const SCRATCH_SIZE: int = 4 * 1024 * 1024;
const SIGNAL_STACK_SIZE: int = 128 * 1024;

const SMALLEST_JAVA_STACK: int = 192 * 1024;
/** More than the address space holds, and small enough to add to. */
const LARGEST_JAVA_STACK: Address = 0x1000000000000;

const NO_KEY: int = -1;

/** Finds the `VmThread` of a caller from C, where the thread register holds something else. */
let threadKey: int = NO_KEY;

const attachingLock: SpinLock = new SpinLock();

/** Null if the caller is not attached. It works with any value in the thread register. */
export function threadOfCaller(): VmThread | null {
  return threadKey === NO_KEY ? null : (referenceAt(getThreadLocal(threadKey)) as VmThread | null);
}

/**
 * Makes the caller the first thread. There is no heap yet, so this neither allocates nor stores a reference.
 * @neverInline
 */
export function adoptFirstThread(): void {
  if (!giveMemory(firstThread)) fatal('no memory for the first thread');
  firstThread.inUse = 1;
  threadKey = newThreadLocalKey(entryPointAddress('stayAttached'), firstThread.scratch);
  bindToCaller(firstThread);
  setThreadRegister(firstThread);
  startRunning();
}

/**
 * Libraries detach their threads from a destructor of their own, which may run after this one.
 * @entry stayAttached raw
 */
export function stayAttached(thread: Address): void {
  setThreadLocal(threadKey, thread);
}

export function prepareJniEnvironment(thread: VmThread): void {
  storeAddress(thread.jniEnvironment, jniFunctionTable());
}

/** A `VmThread` that nothing runs on yet. Pass it to `startThread`. */
export function newThread(name: string): VmThread {
  const thread = takeFromPool();
  if (!giveMemory(thread)) {
    returnToPool(thread);
    throwOutOfMemory('unable to create native thread: possibly out of memory or process/resource limits reached');
  }
  thread.name = name;
  thread.lockSupportParker.dropPermit();
  prepareJniEnvironment(thread);
  return thread;
}

function giveMemory(thread: VmThread): boolean {
  if (thread.jniEnvironment !== 0) return true;
  const buffers = JNI_ENVIRONMENT_SIZE + TIME_BUFFER_SIZE + SCRATCH_SIZE;
  const start = reserveMemory(buffers + SIGNAL_STACK_SIZE + LOCAL_HANDLE_SPACE);
  if (start === 0) return false;
  thread.jniEnvironment = start;
  thread.timeBuffer = start + JNI_ENVIRONMENT_SIZE;
  thread.scratch = thread.timeBuffer + TIME_BUFFER_SIZE;
  thread.signalStack = start + buffers;
  thread.handleStart = thread.signalStack + SIGNAL_STACK_SIZE;
  thread.handleBase = thread.handleStart;
  thread.handleTop = thread.handleStart;
  return true;
}

/**
 * Runs `body` on a new thread with `stackSize` bytes for Java frames; zero means what -Xss says. If the system refuses,
 * `thread` goes back to the pool and the result is false.
 */
export function startThread(thread: VmThread, stackSize: Address, body: () => void): boolean {
  let size = stackSize <= 0 ? options.stackSize : stackSize;
  if (size < SMALLEST_JAVA_STACK) size = SMALLEST_JAVA_STACK;
  if (size > LARGEST_JAVA_STACK) size = LARGEST_JAVA_STACK;
  size = alignUp(size + STACK_RESERVE, PAGE_SIZE);
  thread.body = body;
  if (createPthread(entryPointAddress('runThread'), addressOf(thread), size, currentThread().scratch)) return true;
  thread.body = null;
  thread.javaThread = null;
  returnToPool(thread);
  return false;
}

/** @entry runThread raw */
export function runThread(argument: Address): Address {
  const thread = referenceAt(argument) as VmThread;
  bindToCaller(thread);
  setThreadRegister(thread);
  startRunning();
  runBody();
  detachCurrentThread();
  return 0;
}

/** @neverInline */
function runBody(): void {
  const thread = currentThread();
  const body = thread.body as () => void;
  thread.body = null;
  logEvent('start thread', thread.name);
  nameCurrentPthread(thread.name);
  try {
    body();
  } catch (thrown) {
    reportUncaught(thrown as Reference);
  }
}

function bindToCaller(thread: VmThread): void {
  thread.pthread = currentPthread();
  thread.cpuClock = currentCpuClock(thread.scratch);
  setThreadLocal(threadKey, addressOf(thread));
  useSignalStack(thread.signalStack, SIGNAL_STACK_SIZE, thread.scratch);
  unblockSignals(FAULTS, thread.scratch);
  findStack(thread.scratch);
  setStackBounds(thread, loadAddress(thread.scratch), loadAddress(thread.scratch + WORD_SIZE));
}

function unbindFromCaller(thread: VmThread): void {
  removeSignalStack(thread.scratch);
  setThreadLocal(threadKey, 0);
}

/**
 * A call of its own, so that no use of the thread register can be moved above the store to it.
 * @neverInline
 */
function startRunning(): void {
  leaveNative();
}

/**
 * For a raw entry point: enters the VM, first attaching the caller if it has no `VmThread`. The entry point must end
 * with `leaveVm` or `detachCurrentThread`, unless there is no memory to attach it and the result is null.
 * @neverInline
 */
export function attachCurrentThread(): VmThread | null {
  const thread = threadOfCaller() ?? attachCaller();
  if (thread === null) return null;
  setThreadRegister(thread);
  startRunning();
  storeAddress(innermostEntryFrame() + ENTRY_ANCHOR_OFFSET, thread.anchor);
  return thread;
}

/** @neverInline */
function attachCaller(): VmThread | null {
  attachingLock.lock();
  if (!giveMemory(attachingThread)) fatal('no memory to attach a thread');
  bindToCaller(attachingThread);
  setThreadRegister(attachingThread);
  const thread = makeThreadForCaller();
  if (thread !== null) bindToCaller(thread);
  else unbindFromCaller(attachingThread);
  attachingLock.unlock();
  return thread;
}

/** @neverInline */
function makeThreadForCaller(): VmThread | null {
  leaveNative();
  try {
    return newThread('attached');
  } catch {
    return null;
  } finally {
    enterNativeAt(0);
  }
}

/**
 * Ends what `attachCurrentThread` or `startRuntime` began. The thread stays attached.
 * @neverInline
 */
export function leaveVm(): void {
  enterNativeAt(loadAddress(innermostEntryFrame() + ENTRY_ANCHOR_OFFSET));
}

/** In a raw entry point that has entered the VM: whether the C code that called it was called by the VM. */
export function hasOuterFrames(): boolean {
  return loadAddress(innermostEntryFrame() + ENTRY_ANCHOR_OFFSET) !== 0;
}

/**
 * Gives up the running thread's `VmThread`. All that the caller may still do is return to C.
 * @neverInline
 */
export function detachCurrentThread(): void {
  const thread = currentThread();
  logEvent('end thread', thread.name);
  heap.retireBuffer(thread);
  thread.takenBytes = 0;
  thread.javaThread = null;
  thread.pendingException = null;
  thread.handleBase = thread.handleStart;
  thread.handleTop = thread.handleStart;
  thread.freeHandle = 0;
  thread.cpuClock = 0;
  thread.hasMappingFault = false;
  unbindFromCaller(thread);
  enterNativeAt(0);
  compilerFence();
  returnToPool(thread);
}
