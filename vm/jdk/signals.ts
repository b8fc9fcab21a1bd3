// Signals for Java code. A handler only counts the signal; a thread of its own passes it to jdk.internal.misc.Signal.

import { printThreadDump } from '../management/thread-dump';
import { fromCString } from '../os/c-strings';
import { calloc, free, sigaction } from '../os/libc';
import { ACTION_SIZE, Signal, unblockSignals } from '../os/signals';
import { entryPointAddress } from '../runtime/entry-points';
import { toJavaThrowable } from '../runtime/exceptions';
import { printError } from '../runtime/log';
import { hubOf } from '../runtime/operations';
import { enterNative, leaveNative } from '../runtime/safepoint';
import { currentThread } from '../runtime/thread';
import { loadAddress, loadInt } from '../system/memory';
import { getAndAddInt } from '../system/object-memory';
import { nativeOnly, type Address, type int, type Reference } from '../system/types';
import { startServiceThread } from './java-threads';
import { reducesSignalUse } from './vm-arguments';

/** By number. */
const SIGNAL_NAMES: string[] =
  '- HUP INT QUIT ILL TRAP ABRT BUS FPE KILL USR1 SEGV USR2 PIPE ALRM TERM STKFLT CHLD CONT STOP TSTP TTIN TTOU URG XCPU XFSZ VTALRM PROF WINCH IO PWR SYS'.split(
    ' ',
  );

// Values that stand in for a handler's address. The first two are C's, and the last is the JDK's.
const REFUSED: Address = -1;
const IGNORED: Address = 1;
const HANDLED_IN_JAVA: Address = 2;

const SEMAPHORE_SIZE: int = 32;
const COUNT_SIZE: int = 4;

/** Both are C memory, since a handler may run on any thread and in the middle of a collection. */
let semaphore: Address = 0;
let pendingCounts: Address = 0;

/** @c signal */
function setHandler(signal: int, handler: Address): Address {
  return nativeOnly();
}

/** @c */
function raise(signal: int): int {
  return nativeOnly();
}

/** @c sem_init */
function initialiseSemaphore(semaphore: Address, isShared: int, value: int): int {
  return nativeOnly();
}

/** @c sem_post */
function postSemaphore(semaphore: Address): int {
  return nativeOnly();
}

/** @c sem_wait */
function awaitSemaphore(semaphore: Address): int {
  return nativeOnly();
}

/** @alias static jdk/internal/misc/Signal.dispatch(I)V */
function dispatchToJava(signal: int): void {
  return nativeOnly();
}

/** Comes before any Java code, which registers its handlers early. Signals wait until the dispatcher has started. */
export function prepareSignals(): void {
  semaphore = calloc(1, SEMAPHORE_SIZE);
  initialiseSemaphore(semaphore, 0, 0);
  pendingCounts = calloc(SIGNAL_NAMES.length, COUNT_SIZE);
  if (reducesSignalUse.value) return;
  setHandler(Signal.Quit, entryPointAddress('countSignal'));
  unblockSignals([Signal.HangUp, Signal.Interrupt, Signal.Quit, Signal.Terminate], currentThread().scratch);
}

export function startSignalDispatcher(): void {
  startServiceThread('Signal Dispatcher', () => dispatchSignals());
}

/** @entry countSignal raw */
export function countSignal(signal: int): void {
  getAndAddInt(null, pendingCounts + signal * COUNT_SIZE, 1);
  postSemaphore(semaphore);
}

function dispatchSignals(): void {
  while (true) {
    awaitSignal();
    for (let signal = 1; signal < SIGNAL_NAMES.length; signal++) {
      const count = pendingCounts + signal * COUNT_SIZE;
      while (loadInt(count) > 0) {
        getAndAddInt(null, count, -1);
        dispatch(signal);
      }
    }
  }
}

/** @neverInline */
function awaitSignal(): void {
  const address = semaphore;
  enterNative();
  awaitSemaphore(address);
  leaveNative();
}

function dispatch(signal: int): void {
  try {
    if (signal === Signal.Quit) printThreadDump();
    else dispatchToJava(signal);
  } catch (caught) {
    const type = hubOf(toJavaThrowable(caught as Reference)).javaClass.externalName;
    printError(`Ouro warning: ${type} was thrown while handling SIG${SIGNAL_NAMES[signal]}`);
  }
}

/** @export JVM_FindSignal */
export function findSignal(name: Address): int {
  return SIGNAL_NAMES.indexOf(fromCString(name));
}

/**
 * Returns the handler that there was before.
 * @export JVM_RegisterSignal
 */
export function registerSignal(signal: int, handler: Address): Address {
  if (isReserved(signal)) return REFUSED;
  // As under nohup: whoever started the process meant it to outlive this signal.
  if (asksForShutdown(signal) && isIgnored(signal)) return IGNORED;
  const counter = entryPointAddress('countSignal');
  const previous = setHandler(signal, handler === HANDLED_IN_JAVA ? counter : handler);
  return previous === counter ? HANDLED_IN_JAVA : previous;
}

/** @export JVM_RaiseSignal */
export function raiseSignal(signal: int): boolean {
  if (asksForShutdown(signal) && (reducesSignalUse.value || isIgnored(signal))) return false;
  raise(signal);
  return true;
}

function isReserved(signal: int): boolean {
  if (signal <= 0 || signal >= SIGNAL_NAMES.length || signal === Signal.Quit) return true;
  if (asksForShutdown(signal)) return reducesSignalUse.value;
  return signal === Signal.IllegalInstruction || signal === Signal.Arithmetic || signal === Signal.SegmentationFault;
}

function asksForShutdown(signal: int): boolean {
  return signal === Signal.HangUp || signal === Signal.Interrupt || signal === Signal.Terminate;
}

function isIgnored(signal: int): boolean {
  const action = calloc(1, ACTION_SIZE);
  sigaction(signal, 0, action);
  const handler = loadAddress(action);
  free(action);
  return handler === IGNORED;
}
