// Signal handlers, and the stacks that they run on. Each `buffer` is C memory of at least `ACTION_SIZE` bytes.

import { loadAddress, loadInt, storeAddress, storeInt, WORD_SIZE } from '../system/memory';
import { nativeOnly, type Address, type int } from '../system/types';
import { memset, sigaction, sigaltstack } from './libc';

export enum Signal {
  HangUp = 1,
  Interrupt = 2,
  Quit = 3,
  IllegalInstruction = 4,
  Trap = 5,
  Abort = 6,
  BusError = 7,
  Arithmetic = 8,
  SegmentationFault = 11,
  BrokenPipe = 13,
  Terminate = 15,
  FileTooLarge = 25,
}

/** If one of these is blocked when it happens, the kernel ends the process without running the handler. */
export const FAULTS: Signal[] = [
  Signal.IllegalInstruction,
  Signal.BusError,
  Signal.Arithmetic,
  Signal.SegmentationFault,
];

export const DEFAULT_ACTION: Address = 0;

/** The handler gets a `siginfo_t` and a `ucontext_t`. */
export const SA_SIGINFO: int = 0x4;
export const SA_ONSTACK: int = 0x08000000;
export const SA_RESTART: int = 0x10000000;
export const SA_NODEFER: int = 0x40000000;

export const ACTION_SIZE: int = 152;
const ACTION_FLAGS_OFFSET: int = 136;

const STACK_FLAGS_OFFSET: int = 8;
const STACK_SIZE_OFFSET: int = 16;
const SS_DISABLE: int = 2;

const SIG_UNBLOCK: int = 1;
const SET_SIZE: int = 128;

// A `siginfo_t`.
const CAUSE_OFFSET: int = 8;
const FAULT_ADDRESS_OFFSET: int = 16;
const BUS_ADRERR: int = 2;

const REGISTERS_OFFSET: int = 40;

/** Places in a `ucontext_t`. */
export enum ContextRegister {
  Rbp = 10,
  Rsp = 15,
  Rip = 16,
}

/** The place of each register, by its number in an instruction. */
const CONTEXT_PLACES: int[] = [13, 14, 12, 11, 15, 10, 9, 8, 0, 1, 2, 3, 4, 5, 6, 7];

/** @c pthread_sigmask */
function changeMask(how: int, signals: Address, oldSignals: Address): int {
  return nativeOnly();
}

/** For the calling thread, and those that it starts. A process inherits its mask, and a C thread may have set one. */
export function unblockSignals(signals: Signal[], buffer: Address): void {
  memset(buffer, 0, SET_SIZE);
  for (let index = 0; index < signals.length; index++) storeInt(buffer, loadInt(buffer) | (1 << (signals[index] - 1)));
  changeMask(SIG_UNBLOCK, buffer, 0);
}

export function faultAddress(information: Address): Address {
  return loadAddress(information + FAULT_ADDRESS_OFFSET);
}

/** Of SIGBUS: whether the page has no part of a file behind it. */
export function isMissingPage(information: Address): boolean {
  return loadInt(information + CAUSE_OFFSET) === BUS_ADRERR;
}

/** The address of the word that the register is restored from when the handler returns. */
export function registerInContext(context: Address, place: int): Address {
  return context + REGISTERS_OFFSET + WORD_SIZE * place;
}

export function slotOfRegister(context: Address, register: int): Address {
  return registerInContext(context, CONTEXT_PLACES[register]);
}

export function handleSignal(signal: Signal, handler: Address, flags: int, buffer: Address): void {
  memset(buffer, 0, ACTION_SIZE);
  storeAddress(buffer, handler);
  storeInt(buffer + ACTION_FLAGS_OFFSET, flags);
  sigaction(signal, buffer, 0);
}

export function useSignalStack(start: Address, size: Address, buffer: Address): void {
  setSignalStack(start, size, 0, buffer);
}

export function removeSignalStack(buffer: Address): void {
  setSignalStack(0, 0, SS_DISABLE, buffer);
}

function setSignalStack(start: Address, size: Address, flags: int, buffer: Address): void {
  storeAddress(buffer, start);
  storeInt(buffer + STACK_FLAGS_OFFSET, flags);
  storeAddress(buffer + STACK_SIZE_OFFSET, size);
  sigaltstack(buffer, 0);
}
