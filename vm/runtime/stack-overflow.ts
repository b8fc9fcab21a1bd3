// Only Java methods check the stack. Below their limit lies a reserve, for the VM code and C code that the deepest one
// may call. While a `StackOverflowError` is made and thrown, Java code may use the top third of it.

import type { JavaMethod } from '../classes/java-method';
import { Mark } from '../classfile/marks';
import { newThrowable } from '../jdk/throwables';
import { framePointer, stackPointer } from '../system/machine';
import { divideAddress } from '../system/numbers';
import { HOSTED, type Address, type int } from '../system/types';
import { preallocated } from './exceptions';
import { walkJavaFrames } from './frames';
import { fatal, logEvent } from './log';
import { resetStackLimit } from './safepoint';
import { currentThread, type VmThread } from './thread';
import { throwException } from './unwinder';

export const STACK_RESERVE: int = 192 * 1024;
const SLOT_SIZE: int = 8;
const LOCKS_PACKAGE = 'java/util/concurrent/locks';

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

/**
 * For the start of a Java method. A critical section may go on a little way into the reserve. The limit stays where it
 * is, so each call there comes here again, and the first one outside the section overflows as usual.
 */
export function checkJavaStack(): void {
  const thread = currentThread();
  const limit = thread.javaStackLimit;
  if (stackPointer() >= limit) return;
  const allowance = divideAddress(reserveOf(thread), 12);
  if (stackPointer() < limit - allowance || !hasCriticalFrameBelow(limit + allowance)) throwStackOverflow();
}

function hasCriticalFrameBelow(end: Address): boolean {
  const frames = walkJavaFrames();
  while (frames.next() && frames.fp < end) if (isCritical(frames.method)) return true;
  return false;
}

/** The JDK annotates only the core of each lock. With that alone, `lock` could succeed where `unlock` then overflows. */
function isCritical(method: JavaMethod): boolean {
  const holder = method.holder;
  return method.hasMark(Mark.ReservedStackAccess) || (holder.loader.isBoot && holder.packageName === LOCKS_PACKAGE);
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
