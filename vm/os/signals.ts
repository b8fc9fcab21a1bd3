// Signal handlers, and the stacks that they run on. Each `buffer` is C memory of at least `ACTION_SIZE` bytes.

import { storeAddress, storeInt } from '../system/memory';
import type { Address, int } from '../system/types';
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
