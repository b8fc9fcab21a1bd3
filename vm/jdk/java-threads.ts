// The life of a java.lang.Thread: how it gets a VM thread, and what happens when it ends.

import { monitors } from '../../schemes/monitor/monitor';
import { knownClass } from '../classes/known-classes';
import type { JavaMethod } from '../classes/java-method';
import { ensureInitialised } from '../classes/initialisation';
import { releaseMonitorsHeldByC } from '../jni/classes';
import { noteThreadEnded, noteThreadStarted } from '../management/thread-counts';
import { Arguments } from '../runtime/calls';
import { throwJava, toJavaThrowable } from '../runtime/exceptions';
import { VmLock } from '../runtime/locks';
import { printError } from '../runtime/log';
import { hubOf, newInstance } from '../runtime/operations';
import { restoreReserve, useReserve } from '../runtime/out-of-memory';
import { currentThread, HeapReserve, JavaStatus, type VmThread } from '../runtime/thread';
import { newThread, startThread } from '../runtime/thread-lifecycle';
import { addressToLong, longToAddress } from '../system/numbers';
import { addressOf } from '../system/object-memory';
import { nativeOnly, type int, type Reference } from '../system/types';
import type { JavaString, JavaThread } from './aliases';
import { fromJavaString, toJavaString } from './strings';

const NORMAL_PRIORITY: int = 5;
const CANNOT_START = 'unable to create native thread: possibly out of memory or process/resource limits reached';

const threadClass = knownClass('java/lang/Thread');

let systemGroup: Reference | null = null;
let mainGroup: Reference | null = null;
let holdsBackThreads: boolean = false;

/** Guards `userThreadCount`, and is notified when that falls. */
const userThreadLock: VmLock = new VmLock();
/** The live threads that are not daemons. */
let userThreadCount: int = 0;

/** @alias new java/lang/ThreadGroup.<init>()V */
function newSystemGroup(): Reference {
  return nativeOnly();
}

/** @alias new java/lang/ThreadGroup.<init>(Ljava/lang/Void;Ljava/lang/ThreadGroup;Ljava/lang/String;)V */
function newGroup(unused: Reference | null, parent: Reference, name: JavaString): Reference {
  return nativeOnly();
}

/** @alias virtual java/lang/ThreadGroup.add(Ljava/lang/Thread;)V */
function addToGroup(group: Reference, thread: JavaThread): void {
  return nativeOnly();
}

/** @alias new java/lang/Thread.<init>(Ljava/lang/ThreadGroup;Ljava/lang/String;)V */
function newJavaThread(group: Reference, name: JavaString): JavaThread {
  return nativeOnly();
}

/** @alias virtual java/lang/Thread.run()V */
export function callRun(thread: JavaThread): void {
  return nativeOnly();
}

/** @alias virtual java/lang/Thread.dispatchUncaughtException(Ljava/lang/Throwable;)V */
function callUncaughtExceptionHandler(thread: JavaThread, throwable: Reference): void {
  return nativeOnly();
}

/** @alias virtual java/lang/Thread.exit()V */
function callExit(thread: JavaThread): void {
  return nativeOnly();
}

/** `System.initPhase1` adds the thread to its group. */
export function createMainThread(): void {
  const root = newSystemGroup();
  const group = newGroup(null, root, toJavaString('main'));
  systemGroup = root;
  mainGroup = group;
  constructCurrentThread(group, 'main', false);
}

/** Gives a Thread object to a thread that C code made. */
export function adoptCurrentThread(group: Reference | null, name: string | null, isDaemon: boolean): void {
  const chosenGroup = group ?? (mainGroup as Reference);
  addToGroup(chosenGroup, constructCurrentThread(chosenGroup, name, isDaemon));
}

/** The constructor copies settings from the current thread, so the object must be that before it is constructed. */
function constructCurrentThread(group: Reference, name: string | null, isDaemon: boolean): JavaThread {
  const javaClass = threadClass.get();
  ensureInitialised(javaClass);
  const javaThread = newInstance(javaClass.hub) as JavaThread;
  javaThread.priority = NORMAL_PRIORITY;
  javaThread.daemon = isDaemon;
  bind(javaThread, currentThread());

  // With no name, the constructor that takes a Runnable makes one up.
  const second = name === null ? 'Ljava/lang/Runnable;' : 'Ljava/lang/String;';
  const call = new Arguments(javaClass.findMethod('<init>', `(Ljava/lang/ThreadGroup;${second})V`) as JavaMethod);
  call.addReference(javaThread);
  call.addReference(group);
  call.addReference(name === null ? null : toJavaString(name));
  try {
    call.call();
  } finally {
    // The constructor's field initialisers have cleared it.
    javaThread.daemon = isDaemon;
  }
  currentThread().name = fromJavaString(javaThread.name);
  return javaThread;
}

/** Starts a daemon that Java code can see, but whose work is the VM's. */
export function startServiceThread(name: string, body: () => void): void {
  const group = systemGroup as Reference;
  const javaThread = newJavaThread(group, toJavaString(name));
  javaThread.daemon = true;
  addToGroup(group, javaThread);
  startJavaThread(javaThread, body);
}

/** For a process that only prepares a state to save. From now on a thread that is started never runs. */
export function holdBackThreads(): void {
  holdsBackThreads = true;
}

export function startJavaThread(javaThread: JavaThread, body: () => void): void {
  if (holdsBackThreads) return;
  const stackSize = javaThread.stackSize > 0n ? longToAddress(javaThread.stackSize) : 0;
  const thread = newThread(fromJavaString(javaThread.name));
  const life = (): void => live(body);
  bind(javaThread, thread);
  if (startThread(thread, stackSize, life)) return;
  unbind(javaThread, JavaStatus.New);
  if (!javaThread.daemon) countUserThreads(-1);
  throwJava('java/lang/OutOfMemoryError', CANNOT_START);
}

function live(body: () => void): void {
  let uncaught: Reference | null = null;
  try {
    body();
  } catch (caught) {
    uncaught = toJavaThrowable(caught as Reference);
  }
  endCurrentThread(uncaught);
}

function bind(javaThread: JavaThread, thread: VmThread): void {
  thread.javaThread = javaThread;
  javaThread.vmThread = thread;
  javaThread.eetop = addressToLong(addressOf(thread));
  javaThread.threadStatus = JavaStatus.Runnable;
  noteThreadStarted(javaThread, thread);
  if (!javaThread.daemon) countUserThreads(1);
}

function unbind(javaThread: JavaThread, status: JavaStatus): void {
  noteThreadEnded();
  javaThread.threadStatus = status;
  javaThread.vmThread = null;
  javaThread.eetop = 0n;
}

/** Afterwards the thread is dead as far as Java code can tell, and must run none. */
export function endCurrentThread(uncaught: Reference | null): void {
  const thread = currentThread();
  const javaThread = thread.javaThread;
  if (javaThread === null) return;
  const reserve = useReserve(HeapReserve.Ending);
  if (uncaught !== null) reportUncaught(javaThread, uncaught);
  try {
    callExit(javaThread);
  } catch {
    // There is nobody left to tell, and those who wait for this thread must still be woken.
  }
  releaseMonitorsHeldByC();
  monitors.enter(javaThread);
  thread.javaThread = null;
  unbind(javaThread, JavaStatus.Terminated);
  thread.stopRequest = null;
  thread.isSuspended = false;
  monitors.notifyAll(javaThread);
  monitors.exit(javaThread);
  if (!javaThread.daemon) countUserThreads(-1);
  restoreReserve(reserve);
}

function reportUncaught(javaThread: JavaThread, uncaught: Reference): void {
  try {
    callUncaughtExceptionHandler(javaThread, uncaught);
  } catch (caught) {
    const type = hubOf(toJavaThrowable(caught as Reference)).javaClass.externalName;
    const name = fromJavaString(javaThread.name);
    printError(`\nException: ${type} thrown from the UncaughtExceptionHandler in thread "${name}"`);
  }
}

function countUserThreads(change: int): void {
  userThreadLock.lock();
  userThreadCount += change;
  if (change < 0) userThreadLock.notifyAll();
  userThreadLock.unlock();
}

/** Returns when every other live thread is a daemon. */
export function awaitOtherUserThreads(): void {
  const javaThread = currentThread().javaThread;
  const ownShare = javaThread === null || javaThread.daemon ? 0 : 1;
  userThreadLock.lock();
  while (userThreadCount > ownShare) userThreadLock.wait();
  userThreadLock.unlock();
}
