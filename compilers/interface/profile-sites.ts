// The counters of one profiled bytecode, as baseline code sees them: a few ints at a fixed address, called a site.
//
// A site also remembers what its bytecode has found out, such as the method to call. So the usual call or cast reads
// one cache line, where asking the link cell and the dispatch tables would read five. All that a site names is pinned,
// and is kept there as a bare address.

import { compilerFence } from '../../vm/system/machine';
import { loadInt, storeInt } from '../../vm/system/memory';
import { addressToInt, unsignedWord } from '../../vm/system/numbers';
import { addressOf, compareAndExchangeInt, referenceAt } from '../../vm/system/object-memory';
import type { Address, int, Reference } from '../../vm/system/types';
import type { Hub } from './vm';

export const COUNTER_SIZE: int = 4;

export enum BranchCounter {
  Reached,
  NotTaken,
}

/** For a call that does not depend on the class of its receiver. */
export enum CallCounter {
  Reached,
  Target,
}

/** For a bytecode that asks something of an object's class. It has an entry for each of the first two that it meets. */
export enum ReceiverCounter {
  First = 0,
  Second = 4,
  /** Times that the class was in neither entry. */
  Other = 8,
  Null,
  LinkCell,
}

/** From the start of such an entry. */
export enum EntryCounter {
  Hub,
  Answer,
  Reached,
  /** Times that a class with no entry had the same answer. */
  Alike,
}

export const BRANCH_COUNTERS: int = 2;
export const CALL_COUNTERS: int = 2;
export const RECEIVER_COUNTERS: int = 11;

export const NO_ANSWER: int = 0;
/** In the place of an entry's hub. */
export const VACANT: int = 0;
export const BEING_FILLED: int = 1;

/** @inline */
export function counterAt(site: Address, counter: int): int {
  return loadInt(site + counter * COUNTER_SIZE);
}

/** @inline */
export function setCounter(site: Address, counter: int, value: int): void {
  storeInt(site + counter * COUNTER_SIZE, value);
}

/** @inline */
export function increment(site: Address, counter: int): void {
  setCounter(site, counter, (counterAt(site, counter) + 1) | 0);
}

/** @inline */
export function pinnedAddress(object: Reference): int {
  return addressToInt(addressOf(object));
}

/** @inline */
export function pinnedObject(address: int): Reference | null {
  return referenceAt(unsignedWord(address));
}

/**
 * Counts the class and returns what was found out about it, if it has an entry.
 * @inline
 */
export function knownAnswer(site: Address, hub: Hub): int {
  const address = pinnedAddress(hub);
  if (counterAt(site, ReceiverCounter.First + EntryCounter.Hub) === address) return use(site, ReceiverCounter.First);
  if (counterAt(site, ReceiverCounter.Second + EntryCounter.Hub) === address) return use(site, ReceiverCounter.Second);
  return NO_ANSWER;
}

/** @inline */
function use(site: Address, entry: ReceiverCounter): int {
  increment(site, entry + EntryCounter.Reached);
  return counterAt(site, entry + EntryCounter.Answer);
}

/**
 * Counts a class that had no entry, and gives it one if there is room.
 * @inline
 */
export function recordAnswer(site: Address, hub: Hub, answer: int): void {
  if (tryToAnswer(site, ReceiverCounter.First, hub, answer)) return;
  if (tryToAnswer(site, ReceiverCounter.Second, hub, answer)) return;
  if (tryToFill(site, ReceiverCounter.First, hub, answer) || tryToFill(site, ReceiverCounter.Second, hub, answer))
    return;
  increment(site, ReceiverCounter.Other);
  countIfAlike(site, ReceiverCounter.First, answer);
  countIfAlike(site, ReceiverCounter.Second, answer);
}

/** @inline */
function countIfAlike(site: Address, entry: ReceiverCounter, answer: int): void {
  if (counterAt(site, entry + EntryCounter.Answer) === answer) increment(site, entry + EntryCounter.Alike);
}

/**
 * A profile from a training run has classes without answers.
 * @inline
 */
function tryToAnswer(site: Address, entry: ReceiverCounter, hub: Hub, answer: int): boolean {
  if (counterAt(site, entry + EntryCounter.Hub) !== pinnedAddress(hub)) return false;
  setCounter(site, entry + EntryCounter.Answer, answer);
  return true;
}

/**
 * A count may be lost in a race, but an answer must never be paired with another thread's class.
 * @inline
 */
function tryToFill(site: Address, entry: ReceiverCounter, hub: Hub, answer: int): boolean {
  const hubCounter = entry + EntryCounter.Hub;
  if (counterAt(site, hubCounter) !== VACANT) return false;
  if (compareAndExchangeInt(null, site + hubCounter * COUNTER_SIZE, VACANT, BEING_FILLED) !== VACANT) return false;
  setCounter(site, entry + EntryCounter.Answer, answer);
  setCounter(site, entry + EntryCounter.Reached, 1);
  compilerFence();
  setCounter(site, hubCounter, pinnedAddress(hub));
  return true;
}
