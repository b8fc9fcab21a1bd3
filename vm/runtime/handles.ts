// How C code holds an object. A handle is the address of a word that the collector keeps up to date, and null is zero.
// Nothing here reaches a safepoint. Words that hold no object, such as links in a free list, have their low bit set.

import type { SlotVisitor } from '../../schemes/heap/heap';
import { reserveMemory } from '../os/virtual-memory';
import { unlikely } from '../system/machine';
import { loadAddress, loadInt, loadPointer, storeAddress, storePointer, WORD_SIZE } from '../system/memory';
import type { Address, int, Reference } from '../system/types';
import { SpinLock } from './locks';
import { fatal } from './log';
import { currentThread, type VmThread } from './thread';

export const LOCAL_HANDLE_SPACE: int = 32 * 1024 * 1024;
const SHARED_HANDLE_SPACE: int = 256 * 1024 * 1024;
const NOT_AN_OBJECT: int = 1;
const FRAME_LINK_SIZE: int = 2 * WORD_SIZE;

/**
 * Any kind of handle. A deleted one gives null, as does a weak one whose object has died.
 * @inline
 */
export function resolveHandle(handle: Address): Reference | null {
  return handle === 0 || !holdsObject(handle) ? null : loadPointer(handle);
}

/** @inline */
function holdsObject(slot: Address): boolean {
  return (loadInt(slot) & NOT_AN_OBJECT) === 0;
}

/** Lasts until the native method returns, or until its local frame is popped. */
export function newLocalHandle(object: Reference | null): Address {
  if (object === null) return 0;
  const thread = currentThread();
  let handle = thread.freeHandle;
  if (handle === 0) handle = pushLocalWord(thread);
  else thread.freeHandle = loadAddress(handle) - NOT_AN_OBJECT;
  storePointer(handle, object);
  return handle;
}

/** @inline */
function pushLocalWord(thread: VmThread): Address {
  const slot = thread.handleTop;
  if (unlikely(slot >= thread.handleStart + LOCAL_HANDLE_SPACE)) fatal('a thread has too many JNI local references');
  thread.handleTop = slot + WORD_SIZE;
  return slot;
}

/** Only the innermost frame's words are used again, since a new handle must go when that frame does. */
export function deleteLocalHandle(handle: Address): void {
  if (!isLocalHandle(handle)) return;
  const thread = currentThread();
  const isReusable = handle >= thread.handleBase;
  storeAddress(handle, (isReusable ? thread.freeHandle : 0) + NOT_AN_OBJECT);
  if (isReusable) thread.freeHandle = handle;
}

export function isLocalHandle(handle: Address): boolean {
  const thread = currentThread();
  return handle >= thread.handleStart && handle < thread.handleTop && holdsObject(handle);
}

/** Returns a mark for `releaseLocalFrames`. Below a frame lie the base and free list of the frame before it. */
export function pushLocalFrame(): Address {
  const thread = currentThread();
  const link = pushLocalWord(thread);
  storeAddress(link, thread.handleBase + NOT_AN_OBJECT);
  storeAddress(pushLocalWord(thread), thread.freeHandle + NOT_AN_OBJECT);
  thread.handleBase = thread.handleTop;
  thread.freeHandle = 0;
  return link;
}

export function popLocalFrame(): void {
  const thread = currentThread();
  if (thread.handleBase > thread.handleStart) releaseLocalFrames(thread.handleBase - FRAME_LINK_SIZE);
}

/** Pops the frame that `mark` came from, and any that C code pushed after it and forgot. */
export function releaseLocalFrames(mark: Address): void {
  const thread = currentThread();
  thread.handleBase = loadAddress(mark) - NOT_AN_OBJECT;
  thread.freeHandle = loadAddress(mark + WORD_SIZE) - NOT_AN_OBJECT;
  thread.handleTop = mark;
}

export function visitLocalHandles(thread: VmThread, visitor: SlotVisitor): void {
  visitHandles(thread.handleStart, thread.handleTop, visitor);
}

function visitHandles(start: Address, end: Address, visitor: SlotVisitor): void {
  for (let slot = start; slot < end; slot = slot + WORD_SIZE) {
    if (holdsObject(slot)) visitor.visitSlot(slot);
  }
}

/** Handles that any thread may use, and that last until they are deleted. */
export class HandleTable {
  private readonly guard: SpinLock = new SpinLock();
  private start: Address = 0;
  private top: Address = 0;
  private firstFree: Address = 0;

  add(object: Reference | null): Address {
    if (object === null) return 0;
    this.guard.lock();
    const handle = this.takeSlot();
    storePointer(handle, object);
    this.guard.unlock();
    return handle;
  }

  private takeSlot(): Address {
    const free = this.firstFree;
    if (free !== 0) {
      this.firstFree = loadAddress(free) - NOT_AN_OBJECT;
      return free;
    }
    if (this.start === 0) {
      this.start = reserveMemory(SHARED_HANDLE_SPACE);
      this.top = this.start;
    }
    const slot = this.top;
    if (slot === 0 || slot === this.start + SHARED_HANDLE_SPACE) fatal('no room for more JNI global references');
    this.top = slot + WORD_SIZE;
    return slot;
  }

  delete(handle: Address): void {
    this.guard.lock();
    if (this.contains(handle)) {
      storeAddress(handle, this.firstFree + NOT_AN_OBJECT);
      this.firstFree = handle;
    }
    this.guard.unlock();
  }

  contains(handle: Address): boolean {
    return handle >= this.start && handle < this.top && holdsObject(handle);
  }

  visit(visitor: SlotVisitor): void {
    visitHandles(this.start, this.top, visitor);
  }
}

export const globalHandles: HandleTable = new HandleTable();
export const weakHandles: HandleTable = new HandleTable();
