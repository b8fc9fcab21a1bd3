// The part of an object's header that belongs to the monitor scheme.
//
//     0                             unlocked
//     | thread's id | holds | 00    thin: that thread has entered `holds` times
//     | thread's id | holds | 10    biased: the same, but `holds` may be zero, and only that thread may write the word
//     | monitor's index     | 01    inflated

import { currentThread } from '../../vm/runtime/thread';
import { unlikely } from '../../vm/system/machine';
import { compareAndExchangeInt, getInt } from '../../vm/system/object-memory';
import type { int, Reference } from '../../vm/system/types';
import { layout, LOCK_WORD_BITS } from '../layout/layout';

export const UNLOCKED: int = 0;
const INFLATED: int = 1;
export const BIASED: int = 2;

const TAG_WIDTH: int = 2;
export const ONE_HOLD: int = 1 << TAG_WIDTH;
export const HOLD_BITS: int = 0xfc;
const THREAD_SHIFT: int = 8;

export const MOST_MONITORS: int = 1 << (LOCK_WORD_BITS - TAG_WIDTH);

/** @inline */
export function isInflated(word: int): boolean {
  return (word & INFLATED) !== 0;
}

export function inflatedWord(index: int): int {
  return (index << TAG_WIDTH) | INFLATED;
}

/** @inline */
export function monitorIndex(word: int): int {
  return word >> TAG_WIDTH;
}

/** The rest are for words that are not inflated. @inline */
export function holdsOf(word: int): int {
  return (word & HOLD_BITS) >> TAG_WIDTH;
}

/** The id of the thread that holds the lock, or zero. */
export function holderOf(word: int): int {
  return holdsOf(word) === 0 ? 0 : word >> THREAD_SHIFT;
}

/** A word that names the running thread, with no holds and no tag. @inline */
export function ownWord(): int {
  return currentThread().id << THREAD_SHIFT;
}

/**
 * For fast paths. It may also fail because the layout keeps the lock word elsewhere. It looks first, since an exchange
 * that fails costs as much as one that succeeds.
 * @inline
 */
export function swapInHeader(object: Reference, expected: int, value: int): boolean {
  if (unlikely(getInt(object, layout.lockWordOffset) !== expected)) return false;
  return compareAndExchangeInt(object, layout.lockWordOffset, expected, value) === expected;
}
