// The report that a fault or a broken invariant ends in. It works from the first moments of start-up.
//
// The VM's state may be corrupt, so printing may fault too. The handler then runs again, on top of itself, and goes on
// with the next section.

import { futexWait } from '../os/futex';
import { abort } from '../os/libc';
import { currentPthread } from '../os/pthreads';
import { DEFAULT_ACTION, handleSignal, SA_NODEFER, SA_ONSTACK, SA_RESTART, SA_SIGINFO, Signal } from '../os/signals';
import { ContextRegister, faultAddress, registerInContext } from '../os/signals';
import { compilerFence, framePointer, offsetOfField } from '../system/machine';
import { loadAddress, loadByte, WORD_SIZE } from '../system/memory';
import { longToAddress } from '../system/numbers';
import { addressOf, compareAndExchangeInt } from '../system/object-memory';
import type { Address, int } from '../system/types';
import { codeAt } from './code-cache';
import { crashBuffer, openCrashOutput, put, putCodeName, putDecimal, putHex } from './crash-output';
import { printCallers, printStackAtSignal } from './crash-stack';
import { entryPointAddress } from './entry-points';
import { EVENT_CAPACITY, events } from './log';
import { isWorldStopped } from './safepoint';
import { ThreadState, type VmThread } from './thread';
import { threadOfCaller } from './thread-lifecycle';
import { attachingThread, firstThread } from './thread-list';

/** In the order of a `ucontext_t`. */
const REGISTER_NAMES: string[] = 'r8 ,r9 ,r10,r11,r12,r13,r14,r15,rdi,rsi,rbp,rbx,rdx,rax,rcx,rsp,rip,flg'.split(',');

const REGISTERS_PER_LINE: int = 3;
const BYTES_AROUND_PC: int = 16;
const STACK_WORDS: int = 16;
const EVENTS_SHOWN: int = 32;
const THREADS_SHOWN: int = 16;
const OTHER_FRAMES_SHOWN: int = 8;

enum Section {
  Thread,
  Stack,
  Registers,
  Instructions,
  StackWords,
  Events,
  OtherThreads,
  End,
}

/** @pinned */
class Crash {
  /** 1 once a thread has begun to report. */
  isClaimed: int = 0;
  reporter: Address = 0;
  nextSection: int = 0;
  /** The `ucontext_t` of a signal, or else zero and the frame that called `fatal`. */
  context: Address = 0;
  frame: Address = 0;
}

const crash: Crash = new Crash();

export function installSignalHandlers(): void {
  openCrashOutput();
  const buffer = crashBuffer();
  const handler = entryPointAddress('reportSignal');
  const flags = SA_SIGINFO | SA_ONSTACK | SA_NODEFER;
  handleSignal(Signal.SegmentationFault, handler, flags, buffer);
  handleSignal(Signal.BusError, entryPointAddress('handleBusError'), flags, buffer);
  handleSignal(Signal.IllegalInstruction, handler, flags, buffer);
  handleSignal(Signal.Arithmetic, handler, flags, buffer);
  handleSignal(Signal.Trap, handler, flags, buffer);
  handleSignal(Signal.Abort, handler, flags, buffer);
  handleSignal(Signal.BrokenPipe, entryPointAddress('ignoreSignal'), SA_RESTART, buffer);
  handleSignal(Signal.FileTooLarge, entryPointAddress('ignoreSignal'), SA_RESTART, buffer);
}

/**
 * The failed system call reports the error. Ignoring the signal outright would be inherited by child processes.
 * @entry ignoreSignal raw
 */
export function ignoreSignal(signal: int): void {}

/** @entry reportSignal raw */
export function reportSignal(signal: int, information: Address, context: Address): void {
  if (beginReport()) {
    crash.context = context;
    put(signalName(signal));
    put(' at pc ');
    putHex(savedRegister(ContextRegister.Rip), 1);
    put(', address ');
    putHex(faultAddress(information), 1);
    put('\n');
  }
  finishReport();
}

/** @neverInline */
export function reportFatalError(message: string, subject: string | null): never {
  if (beginReport()) {
    crash.frame = framePointer();
    put(message);
    putWord(subject);
    put('\n');
  }
  return finishReport();
}

/** False if this thread has failed in the middle of its report. Any other thread waits here for the process to end. */
function beginReport(): boolean {
  const claim = offsetOfField(crash.isClaimed);
  if (compareAndExchangeInt(crash, claim, 0, 1) !== 0) {
    while (crash.reporter !== currentPthread()) futexWait(addressOf(crash) + claim, 1);
    put('\n  (the rest of this section cannot be read)\n');
    return false;
  }
  crash.reporter = currentPthread();
  openCrashOutput();
  put('\nOuro has crashed: ');
  return true;
}

function finishReport(): never {
  while (crash.nextSection < Section.End) {
    const section: Section = crash.nextSection;
    crash.nextSection++;
    compilerFence();
    printSection(section, threadOfCaller());
  }
  handleSignal(Signal.Abort, DEFAULT_ACTION, 0, crashBuffer());
  while (true) abort();
}

/**
 * @neverInline
 * @noAllocation
 */
function printSection(section: Section, thread: VmThread | null): void {
  if (section === Section.Thread) printThread(thread);
  else if (section === Section.Stack) printStack(thread);
  else if (section === Section.Events) printEvents();
  else if (section === Section.OtherThreads) printOtherThreads(thread);
  else if (crash.context === 0) return;
  else if (section === Section.Registers) printRegisters();
  else if (section === Section.Instructions) printInstructions();
  else printStackWords();
}

function signalName(signal: int): string {
  if (signal === Signal.SegmentationFault) return 'SIGSEGV';
  if (signal === Signal.BusError) return 'SIGBUS';
  if (signal === Signal.IllegalInstruction) return 'SIGILL';
  if (signal === Signal.Abort) return 'SIGABRT';
  return signal === Signal.Arithmetic ? 'SIGFPE' : 'SIGTRAP';
}

function savedRegister(index: int): Address {
  return loadAddress(registerInContext(crash.context, index));
}

function putWord(text: string | null): void {
  if (text === null) return;
  put(' ');
  put(text);
}

function printThread(thread: VmThread | null): void {
  if (thread === null) return put('The thread is not attached.\n');
  put('Thread ');
  putDecimal(thread.id);
  putWord(thread.name);
  put(thread.state === ThreadState.Native ? ', native, stack ' : ', running, stack ');
  putHex(thread.stackBottom, 1);
  put(' to ');
  putHex(thread.stackTop, 1);
  put(isWorldStopped() ? ', with the world stopped\n' : '\n');
}

function printStack(thread: VmThread | null): void {
  put('\nStack:\n');
  if (crash.context === 0) return printCallers(crash.frame, 0);
  const pc = savedRegister(ContextRegister.Rip);
  printStackAtSignal(thread, pc, savedRegister(ContextRegister.Rbp), savedRegister(ContextRegister.Rsp));
}

function printRegisters(): void {
  put('\nRegisters:\n');
  for (let index = 0; index < REGISTER_NAMES.length; index++) {
    put('  ');
    put(REGISTER_NAMES[index]);
    put(' ');
    putHex(savedRegister(index), 16);
    if (index % REGISTERS_PER_LINE === REGISTERS_PER_LINE - 1) put('\n');
  }
}

function printInstructions(): void {
  put('\nInstructions, with the pc at the bar:\n ');
  for (let offset = -BYTES_AROUND_PC; offset < BYTES_AROUND_PC; offset++) {
    put(offset === 0 ? ' | ' : ' ');
    putHex(loadByte(savedRegister(ContextRegister.Rip) + offset) & 0xff, 2);
  }
  put('\n');
}

function printStackWords(): void {
  put('\nTop of the stack:\n');
  for (let index = 0; index < STACK_WORDS; index++) {
    const slot = savedRegister(ContextRegister.Rsp) + WORD_SIZE * index;
    put('  ');
    putHex(slot, 1);
    put(':');
    printValue(loadAddress(slot), 16);
    put('\n');
  }
}

function printValue(value: Address, minimumDigits: int): void {
  put(' ');
  putHex(value, minimumDigits);
  if (codeAt(value) === null) return;
  put(' ');
  putCodeName(value);
}

function printEvents(): void {
  put('\nLatest events, oldest first:\n');
  const count = events.count;
  for (let age = EVENTS_SHOWN; age > 0; age--) {
    const index = (count - age) & (EVENT_CAPACITY - 1);
    if (events.actions[index] === null) continue;
    put('  [');
    putDecimal(events.threadIds[index]);
    put(']');
    putWord(events.actions[index]);
    putWord(events.subjects[index]);
    putWord(events.details[index]);
    if (events.values[index] !== 0n) printValue(longToAddress(events.values[index]), 1);
    put('\n');
  }
}

function printOtherThreads(crashed: VmThread | null): void {
  put('\nOther threads:\n');
  let shown = 0;
  for (let thread: VmThread | null = firstThread; thread !== null && shown < THREADS_SHOWN; thread = thread.next) {
    if (thread === crashed || thread === attachingThread || thread.inUse === 0) continue;
    printThread(thread);
    if (thread.state === ThreadState.Native) printCallers(thread.anchor, thread.stackTop, OTHER_FRAMES_SHOWN);
    shown++;
  }
}
