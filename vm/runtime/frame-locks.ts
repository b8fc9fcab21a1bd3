// Structured locking, enforced as it happens, for the rare method in which classfile/lock-pairing.ts cannot prove it.
// Such a method only ever runs as baseline code, so a frame keeps its address, and that can name it.

import type { Address, int, Reference } from '../system/types';
import { throwJava, throwNullPointer } from './exceptions';
import { enterMonitor, exitMonitor } from './operations';
import { currentThread } from './thread';

const NOT_HELD: int = -1;

export class FrameLock {
  constructor(
    readonly frame: Address,
    readonly object: Reference,
  ) {}
}

/** @neverInline */
export function lockInFrame(object: Reference | null, frame: Address): void {
  const lock = new FrameLock(frame, object ?? throwNullPointer());
  const locks = currentThread().frameLocks;
  locks.push(lock);
  try {
    enterMonitor(lock.object);
  } catch (failure) {
    locks.pop();
    throw failure;
  }
}

/** @neverInline */
export function unlockInFrame(object: Reference | null, frame: Address): void {
  if (!tryToUnlock(object ?? throwNullPointer(), frame)) throwUnstructured();
}

/**
 * Gives up all of the frame's locks, and throws unless that was just `own`, the lock of a synchronized method.
 * @neverInline
 */
export function releaseFrameLocks(own: Reference | null, frame: Address): void {
  let isStructured = own === null || tryToUnlock(own, frame);
  const locks = currentThread().frameLocks;
  while (locks.length > 0 && locks[locks.length - 1].frame === frame) {
    isStructured = false;
    exitMonitor((locks.pop() as FrameLock).object);
  }
  if (!isStructured) throwUnstructured();
}

function tryToUnlock(object: Reference, frame: Address): boolean {
  const index = indexOfLock(object, frame);
  if (index === NOT_HELD) return false;
  const locks = currentThread().frameLocks;
  for (let next = index + 1; next < locks.length; next++) locks[next - 1] = locks[next];
  locks.pop();
  exitMonitor(object);
  return true;
}

/** The locks of the innermost frame come last. */
function indexOfLock(object: Reference, frame: Address): int {
  const locks = currentThread().frameLocks;
  for (let index = locks.length - 1; index >= 0 && locks[index].frame === frame; index--) {
    if (locks[index].object === object) return index;
  }
  return NOT_HELD;
}

function throwUnstructured(): never {
  return throwJava('java/lang/IllegalMonitorStateException', null);
}
