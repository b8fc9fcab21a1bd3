// Thin locks. While nobody contends for an object or waits on it, its lock is just the word in its header:
//
//     0                          unlocked
//     | owner's id | depth | 0   locked by that thread, `depth` more times than once
//     | monitor's index    | 1   inflated, for good
//
// Every change is a compare-and-exchange, so a thread that wants the lock can inflate it under its owner.

import { throwJava } from '../../vm/runtime/exceptions';
import { VmLock } from '../../vm/runtime/locks';
import { currentThread } from '../../vm/runtime/thread';
import { spinPause, unlikely } from '../../vm/system/machine';
import { compareAndExchangeInt, getInt } from '../../vm/system/object-memory';
import { newFixedArray, type FixedArray, type int, type long, type Reference } from '../../vm/system/types';
import { copyArray } from '../../vm/system/arrays';
import { layout } from '../layout/layout';
import { InflatedMonitor } from './inflated-monitor';
import type { MonitorScheme } from './monitor';

const UNLOCKED: int = 0;
const INFLATED: int = 1;
const INDEX_SHIFT: int = 1;
const ONE_LEVEL: int = 2;
const DEPTH_BITS: int = 0xfe;
const OWNER_SHIFT: int = 8;
const SPINS_BEFORE_INFLATING: int = 100;

export class ThinMonitors implements MonitorScheme {
  readonly name: string = 'thin';

  /** Read without the lock: a longer copy takes its place before any lock word refers to the new part. */
  private inflated: FixedArray<InflatedMonitor> = newFixedArray<InflatedMonitor>(64);
  private inflatedCount: int = 0;
  private readonly inflationLock: VmLock = new VmLock();

  /** @inline */
  enter(object: Reference): void {
    if (unlikely(!swapLockWord(object, UNLOCKED, heldOnce()))) this.enterSlowly(object);
  }

  /** @inline */
  exit(object: Reference): void {
    if (unlikely(!swapLockWord(object, heldOnce(), UNLOCKED))) this.exitSlowly(object);
  }

  /** @neverInline */
  private enterSlowly(object: Reference): void {
    for (let spins = 0; spins < SPINS_BEFORE_INFLATING; spins++) {
      const word = lockWord(object);
      if (isInflated(word)) break;
      if (word === UNLOCKED && swapLockWord(object, word, heldOnce())) return;
      const canNest = isHeldThin(word) && (word & DEPTH_BITS) !== DEPTH_BITS;
      if (canNest && swapLockWord(object, word, word + ONE_LEVEL)) return;
      spinPause();
    }
    this.inflate(object).enter();
  }

  /** @neverInline */
  private exitSlowly(object: Reference): void {
    const word = lockWord(object);
    if (isHeldThin(word) && swapLockWord(object, word, word === heldOnce() ? UNLOCKED : word - ONE_LEVEL)) return;
    this.ownedMonitor(object).exit();
  }

  ownerOf(object: Reference): int {
    const word = lockWord(object);
    return isInflated(word) ? this.inflated[word >> INDEX_SHIFT].ownerId : word >> OWNER_SHIFT;
  }

  wait(object: Reference, nanoseconds: long): boolean {
    return this.ownedMonitor(object).wait(nanoseconds);
  }

  /** Waiting inflates, so nobody waits on a thin lock. */
  notify(object: Reference): void {
    if (!isHeldThin(lockWord(object))) this.ownedMonitor(object).notify();
  }

  notifyAll(object: Reference): void {
    if (!isHeldThin(lockWord(object))) this.ownedMonitor(object).notifyAll();
  }

  private ownedMonitor(object: Reference): InflatedMonitor {
    if (this.ownerOf(object) !== currentThread().id) {
      throwJava('java/lang/IllegalMonitorStateException', 'current thread is not owner');
    }
    return this.inflate(object);
  }

  private inflate(object: Reference): InflatedMonitor {
    if (!isInflated(lockWord(object))) {
      this.inflationLock.lock();
      try {
        if (!isInflated(lockWord(object))) this.attachMonitor(object);
      } finally {
        this.inflationLock.unlock();
      }
    }
    const index = lockWord(object) >> INDEX_SHIFT;
    return this.inflated[index];
  }

  private attachMonitor(object: Reference): void {
    const index = this.inflatedCount;
    if (index === this.inflated.length) {
      const longer = newFixedArray<InflatedMonitor>(2 * index);
      copyArray(this.inflated, 0, longer, 0, index);
      this.inflated = longer;
    }
    const monitor = new InflatedMonitor();
    this.inflated[index] = monitor;
    this.inflatedCount = index + 1;
    for (;;) {
      const word = lockWord(object);
      monitor.takeOver(word >> OWNER_SHIFT, (word & DEPTH_BITS) >> 1);
      if (swapLockWord(object, word, (index << INDEX_SHIFT) | INFLATED)) return;
    }
  }
}

/** @inline */
function lockWord(object: Reference): int {
  return getInt(object, layout.lockWordOffset);
}

/** @inline */
function swapLockWord(object: Reference, expected: int, value: int): boolean {
  return compareAndExchangeInt(object, layout.lockWordOffset, expected, value) === expected;
}

/** @inline */
function heldOnce(): int {
  return currentThread().id << OWNER_SHIFT;
}

/** @inline */
function isHeldThin(word: int): boolean {
  return (word & ~DEPTH_BITS) === heldOnce();
}

/** @inline */
function isInflated(word: int): boolean {
  return (word & INFLATED) !== 0;
}
