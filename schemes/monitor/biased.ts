// Biased locks. The first thread to lock an object keeps its name in the lock word, and from then on counts its holds
// with plain loads and stores. Another thread must first revoke the bias, and stops the world to do so: no safepoint
// lies between such a load and its store. What is left is a thin lock.

import { resumeTheWorld, stopTheWorld } from '../../vm/runtime/safepoint';
import { compilerFence, unlikely } from '../../vm/system/machine';
import { addressToInt } from '../../vm/system/numbers';
import { addressOf, getInt, putInt } from '../../vm/system/object-memory';
import type { int, Reference } from '../../vm/system/types';
import { layout } from '../layout/layout';
import { BIASED, HOLD_BITS, holdsOf, ONE_HOLD, ownWord, swapInHeader, UNLOCKED } from './lock-word';
import { ThinMonitors } from './thin';

/** After this many, the instances of a class are taken to pass between threads, and are biased no more. */
const MOST_REVOCATIONS: int = 20;
const COUNTER_BITS: int = 10;
const HASH_MULTIPLIER: int = 0x9e3779b1 | 0;

export class BiasedMonitors extends ThinMonitors {
  /** By a hash of the class. Classes that collide only lose their bias sooner. */
  private readonly revocations: Int32Array = new Int32Array(1 << COUNTER_BITS);

  constructor() {
    super('biased');
  }

  /** @inline */
  override enter(object: Reference): void {
    compilerFence();
    const entered = getInt(object, layout.lockWordOffset) + ONE_HOLD;
    // Too many holds carry into the thread's id, which leaves none.
    if (unlikely(!isHeldWithBias(entered))) this.enterWithoutBias(object);
    else putInt(object, layout.lockWordOffset, entered);
    compilerFence();
  }

  /** @inline */
  override exit(object: Reference): void {
    compilerFence();
    const word = getInt(object, layout.lockWordOffset);
    if (unlikely(!isHeldWithBias(word))) this.exitSlowly(object);
    else putInt(object, layout.lockWordOffset, word - ONE_HOLD);
    compilerFence();
  }

  /** @neverInline */
  private enterWithoutBias(object: Reference): void {
    const mayBias = this.revocations[counterOf(object)] < MOST_REVOCATIONS;
    if (!mayBias || !swapInHeader(object, UNLOCKED, ownWord() | ONE_HOLD | BIASED)) this.enterSlowly(object);
  }

  override swappableWord(object: Reference): int {
    for (;;) {
      const word = layout.lockWord(object);
      if ((word & BIASED) === 0 || (word & ~HOLD_BITS) === (ownWord() | BIASED)) return word;
      this.revoke(object);
    }
  }

  private revoke(object: Reference): void {
    stopTheWorld();
    const word = layout.lockWord(object);
    if ((word & BIASED) !== 0) {
      layout.swapLockWord(object, word, holdsOf(word) === 0 ? UNLOCKED : word - BIASED);
      const counter = counterOf(object);
      this.revocations[counter] = Math.min(MOST_REVOCATIONS, this.revocations[counter] + 1);
    }
    resumeTheWorld();
  }
}

/** Biased to the running thread, with at least one hold. @inline */
function isHeldWithBias(word: int): boolean {
  return (word & ~HOLD_BITS) === (ownWord() | BIASED) && (word & HOLD_BITS) !== 0;
}

function counterOf(object: Reference): int {
  return Math.imul(addressToInt(addressOf(layout.hubOf(object))), HASH_MULTIPLIER) >>> (32 - COUNTER_BITS);
}
