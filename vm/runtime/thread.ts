// What the VM keeps for each thread. Compiled code finds the running one in a register.

import type { JavaThread } from '../jdk/aliases';
import { noteStatusChange } from '../management/thread-totals';
import { threadRegister } from '../system/machine';
import { HOSTED, type Address, type int, type long, type Reference } from '../system/types';
import type { FrameLock } from './frame-locks';
import { Parker } from './parker';

export enum ThreadState {
  /** In C, or asleep. It touches no movable object, so a collection need not wait for it. */
  Native,
  /** In Java code or VM code. */
  Running,
}

/** The values of `Thread.threadStatus`, which are sums of JVMTI's thread state bits. */
export enum JavaStatus {
  New = 0x000,
  Terminated = 0x002,
  Runnable = 0x005,
  Sleeping = 0x0e1,
  Waiting = 0x191,
  TimedWaiting = 0x1a1,
  Parked = 0x291,
  TimedParked = 0x2a1,
  Blocked = 0x401,
}

/** How many bytes beyond the heap's limit a thread may allocate. Each use leaves something for the ones after it. */
export enum HeapReserve {
  None = 0,
  /** For making an `OutOfMemoryError`. */
  Error = 0x80000,
  /** For linking and baseline code, without which no handler could run, and for the JDK's reference handler. */
  Linking = 0xc0000,
  /** A thread, or the VM, must be able to end in a heap that stays full. */
  Ending = 0x140000,
  /** There is no good way to throw from a frame that is half deoptimised. */
  Deoptimisation = 0x180000,
  /** Taking a lock never throws, so compiled code has no handler for it. */
  Locking = 0x1c0000,
}

/**
 * Never freed: when its thread ends it waits, with its id, for the next one.
 * @pinned
 */
export class VmThread {
  /** The part of the heap that this thread alone allocates from. */
  bufferTop: Address = 0;
  bufferEnd: Address = 0;
  /** How much of the heap the thread has taken, its buffer included. */
  takenBytes: Address = 0;
  /** It goes on counting when another thread takes this object over. */
  hashesAssigned: long = 0n;

  /**
   * What compiled code compares the stack pointer with. A safepoint request raises it above every stack.
   * @volatile
   */
  stackLimit: Address = 0;
  /** @volatile */
  safepointRequested: boolean = false;
  /** A `ThreadState`, and a futex. The transitions order their own accesses to it. */
  state: int = 0;
  /** While the thread is native: the frame pointer of the function that left the VM, or zero if it has no frames. */
  anchor: Address = 0;

  /** The lowest address of the stack, and the one above its highest. */
  stackBottom: Address = 0;
  stackTop: Address = 0;
  /** Java code overflows here. The rest is for the VM and for C. */
  javaStackLimit: Address = 0;
  /** While a `StackOverflowError` is being made or thrown: the frame that found the overflow. Otherwise zero. */
  overflowFrame: Address = 0;

  /** The stack of local handles: its first word, the first word of the innermost frame, and the first free one. */
  handleStart: Address = 0;
  handleBase: Address = 0;
  handleTop: Address = 0;
  /** The first of a list of deleted handles in the innermost frame, or zero. */
  freeHandle: Address = 0;

  /** C memory for the arguments of a call, or for frames being built. Its contents last until the next call. */
  scratch: Address = 0;
  /** Room for a `timespec`. */
  timeBuffer: Address = 0;
  signalStack: Address = 0;
  /** The `JNIEnv*` that native code gets. */
  jniEnvironment: Address = 0;
  pthread: Address = 0;
  /** The clock that measures its processor time. Zero unless it is running. */
  cpuClock: int = 0;

  /** The innermost recording of a trace that this thread is making. */
  traceRecorder: Reference | null = null;

  name: string = '';
  /** Null for the VM's own threads. */
  javaThread: JavaThread | null = null;
  /** What JNI's `ExceptionOccurred` returns. */
  pendingException: Reference | null = null;
  /** One for each `MonitorEnter` of JNI that has not been undone. */
  readonly monitorsHeldByC: Reference[] = [];
  readonly frameLocks: FrameLock[] = [];
  /** What a thread that has not started yet will run. */
  body: (() => void) | null = null;
  /** How many JNI critical regions it is in. */
  criticalDepth: int = 0;
  /** What `Thread.stop` wants thrown, and whether `Thread.suspend` is in force: see thread-requests.ts. */
  stopRequest: Reference | null = null;
  /** @volatile */
  isSuspended: boolean = false;
  /** @volatile */
  isAwaitingResumption: boolean = false;
  /** Set by a signal handler: see mapping-faults.ts. @volatile */
  hasMappingFault: boolean = false;
  heapReserve: HeapReserve = HeapReserve.None;
  /** Whether it has used that reserve. */
  hasOverdrawn: boolean = false;
  isReportingOutOfMemory: boolean = false;
  /** How many calls of `throwJava` are still making their exception. */
  throwDepth: int = 0;
  /** The VM's `Error`s carry no stack trace, so the unwinder keeps that of the latest. */
  lastVmError: Error | null = null;
  lastVmErrorOrigin: string = '';

  /** For monitors and `Thread.sleep`, through `park` and `unpark`. */
  readonly monitorParker: Parker = new Parker();
  /** The queue of a monitor that it is entering or waiting on, and the thread behind it there. */
  monitorQueue: Reference | null = null;
  nextInMonitorQueue: VmThread | null = null;
  /** For `LockSupport`, whose permit nothing else may take. */
  readonly lockSupportParker: Parker = new Parker();

  readonly vmLockParker: Parker = new Parker();
  /** @volatile */
  isQueued: boolean = false;
  nextQueued: VmThread | null = null;

  /** 1 while a thread has this object, else 0. */
  inUse: int = 0;
  /** While it is not in use: the address of the next such object, or zero. */
  nextSpare: Address = 0;
  /** The list from `firstThread` holds every `VmThread`, in use or not. */
  next: VmThread | null = null;

  /** @param id small, and never zero */
  constructor(readonly id: int) {}

  get hasRequest(): boolean {
    return this.isSuspended || this.stopRequest !== null || this.hasMappingFault;
  }

  get javaStatus(): JavaStatus {
    const javaThread = this.javaThread;
    return javaThread === null ? JavaStatus.Runnable : javaThread.threadStatus;
  }

  set javaStatus(status: JavaStatus) {
    const javaThread = this.javaThread;
    if (javaThread === null) return;
    noteStatusChange(javaThread, status);
    javaThread.threadStatus = status;
  }

  /** Sleeps until `unpark`, for `nanoseconds` unless that is zero, or until a spurious wake-up. */
  park(nanoseconds: long): void {
    this.monitorParker.park(nanoseconds);
  }

  unpark(): void {
    this.monitorParker.unpark();
  }

  /** Wakes the thread wherever Java code may have put it to sleep, as an interrupt must. */
  unparkAll(): void {
    this.monitorParker.unpark();
    this.lockSupportParker.unpark();
  }
}

/** @hostedOnly */
let threadOnNode: VmThread | null = null;

/** @inline */
export function currentThread(): VmThread {
  if (HOSTED) return (threadOnNode ??= new VmThread(1));
  return threadRegister() as VmThread;
}
