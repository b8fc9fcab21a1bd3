// Thin locks. While nobody contends for an object or waits on it, its lock is just the word in its header.
// Every change is a compare-and-exchange, so a thread that wants the lock can inflate it under its owner.

import { spinPause, unlikely } from '../../vm/system/machine';
import type { int, Reference } from '../../vm/system/types';
import { layout } from '../layout/layout';
import { InflatingMonitors } from './inflating';
import { HOLD_BITS, holdsOf, isInflated, ONE_HOLD, ownWord, swapInHeader, UNLOCKED } from './lock-word';

const SPINS_BEFORE_INFLATING: int = 100;

export class ThinMonitors extends InflatingMonitors {
  constructor(name: string = 'thin') {
    super(name);
  }

  /** @inline */
  enter(object: Reference): void {
    if (unlikely(!swapInHeader(object, UNLOCKED, ownWord() | ONE_HOLD))) this.enterSlowly(object);
  }

  /** @inline */
  exit(object: Reference): void {
    if (unlikely(!swapInHeader(object, ownWord() | ONE_HOLD, UNLOCKED))) this.exitSlowly(object);
  }

  /** @neverInline */
  protected enterSlowly(object: Reference): void {
    for (let spins = 0; spins < SPINS_BEFORE_INFLATING; spins++) {
      const word = this.swappableWord(object);
      if (isInflated(word)) break;
      if (word === UNLOCKED && layout.swapLockWord(object, word, ownWord() | ONE_HOLD)) return;
      const canNest = isOwnThinLock(word) && (word & HOLD_BITS) !== HOLD_BITS;
      if (canNest && layout.swapLockWord(object, word, word + ONE_HOLD)) return;
      spinPause();
    }
    this.inflate(object).enter();
  }

  /** @neverInline */
  protected exitSlowly(object: Reference): void {
    const word = layout.lockWord(object);
    const released = holdsOf(word) === 1 ? UNLOCKED : word - ONE_HOLD;
    if (isOwnThinLock(word) && layout.swapLockWord(object, word, released)) return;
    this.checkOwner(object);
    this.inflate(object).exit();
  }
}

/** @inline */
function isOwnThinLock(word: int): boolean {
  return (word & ~HOLD_BITS) === ownWord();
}
