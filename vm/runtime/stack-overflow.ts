// Only Java methods check the stack. Below their limit lies a reserve, for the VM code and C code that the deepest one
// may call. While a `StackOverflowError` is made and thrown, Java code may use the top third of it.

import { newThrowable } from '../jdk/throwables';
import { framePointer, stackPointer } from '../system/machine';
import { divideAddress } from '../system/numbers';
import { HOSTED, type Address, type int } from '../system/types';
import { preallocated } from './exceptions';
import { fatal, logEvent } from './log';
import { resetStackLimit } from './safepoint';
import { currentThread, type VmThread } from './thread';
import { throwException } from './unwinder';

export const STACK_RESERVE: int = 192 * 1024;
const SLOT_SIZE: int = 8;

export function setStackBounds(thread: VmThread, bottom: Address, size: Address): void {
  thread.stackBottom = bottom;
  thread.stackTop = bottom + size;
  closeReserve(thread);
}

/** A thread that C code made may have a small stack. */
function reserveOf(thread: VmThread): Address {
  const half = divideAddress(thread.stackTop - thread.stackBottom, 2);
  return half < STACK_RESERVE ? half : STACK_RESERVE;
}

/** Called when a handler is found above `thread.overflowFrame`. */
export function closeReserve(thread: VmThread): void {
  thread.overflowFrame = 0;
  thread.javaStackLimit = thread.stackBottom + reserveOf(thread);
  resetStackLimit(thread);
}

export function checkRoomForSlots(count: int): void {
  if (stackPointer() - count * SLOT_SIZE < currentThread().javaStackLimit) throwStackOverflow();
}

/** For VM code that recurses as deeply as a program's classes make it. It may use half of the top third. */
export function checkStack(): void {
  if (HOSTED) return;
  const thread = currentThread();
  if (stackPointer() < thread.javaStackLimit - divideAddress(reserveOf(thread), 6)) throwStackOverflow();
}

/** @neverInline */
export function throwStackOverflow(): never {
  const thread = currentThread();
  if (thread.overflowFrame !== 0) {
    return throwException(preallocated.stackOverflow ?? fatal('the stack overflowed during start-up'));
  }
  thread.overflowFrame = framePointer();
  thread.javaStackLimit = thread.javaStackLimit - divideAddress(reserveOf(thread), 3);
  resetStackLimit(thread);
  logEvent('stack overflow');
  return throwException(newThrowable('java/lang/StackOverflowError', null));
}
