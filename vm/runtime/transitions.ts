// A thread's side of a safepoint: going native, and coming back only while the world is running.
//
// The thread stores its state, fences, and loads the request. Whoever stops the world stores the request, fences, and
// loads the state. So at least one of the two sees the other.

import { futexWait, futexWake } from '../os/futex';
import { compilerFence, framePointer, fullFence, offsetOfField, unlikely } from '../system/machine';
import { loadInt, storeInt } from '../system/memory';
import { addressOf } from '../system/object-memory';
import type { Address, int } from '../system/types';
import { currentThread, ThreadState, type VmThread } from './thread';

/** @pinned */
class Gate {
  /** A futex that stopped threads sleep on. It counts the times that they were let go. */
  resumptions: int = 0;
}

const gate: Gate = new Gate();

/** @neverInline */
export function blockForSafepoint(): void {
  const thread = currentThread();
  thread.anchor = framePointer();
  waitUntilResumed(thread);
}

/**
 * Lets collections happen until `leaveNative`. The function that calls both must be marked never to be inlined, and
 * may use no movable object after this call: the collector starts reading the stack at that function's caller.
 * @inline
 */
export function enterNative(): void {
  enterNativeAt(framePointer());
}

/** @inline */
export function enterNativeAt(anchor: Address): void {
  const thread = currentThread();
  thread.anchor = anchor;
  compilerFence();
  storeInt(stateAddress(thread), ThreadState.Native);
  compilerFence();
}

/** @inline */
export function leaveNative(): void {
  const thread = currentThread();
  storeInt(stateAddress(thread), ThreadState.Running);
  fullFence();
  if (unlikely(thread.safepointRequested)) waitUntilResumed(thread);
  compilerFence();
}

/** @neverInline */
function waitUntilResumed(thread: VmThread): void {
  const state = stateAddress(thread);
  do {
    const resumptions = loadInt(resumptionsAddress());
    storeInt(state, ThreadState.Native);
    futexWake(state);
    if (thread.safepointRequested) futexWait(resumptionsAddress(), resumptions);
    storeInt(state, ThreadState.Running);
    fullFence();
  } while (thread.safepointRequested);
}

/** After their requests have been cleared. */
export function wakeStoppedThreads(): void {
  storeInt(resumptionsAddress(), (loadInt(resumptionsAddress()) + 1) | 0);
  futexWake(resumptionsAddress());
}

/** @inline */
export function stateAddress(thread: VmThread): Address {
  return addressOf(thread) + offsetOfField(thread.state);
}

/** @inline */
function resumptionsAddress(): Address {
  return addressOf(gate) + offsetOfField(gate.resumptions);
}
