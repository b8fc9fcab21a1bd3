// How a thread goes to sleep until another wakes it.

import { futexWait, futexWaitFor, futexWake } from '../os/futex';
import { fullFence, offsetOfField } from '../system/machine';
import { addressOf, compareAndExchangeInt } from '../system/object-memory';
import type { Address, int, long } from '../system/types';
import { currentThread } from './thread';
import { enterNative, leaveNative } from './transitions';

export const FOREVER: long = 0n;

const EMPTY: int = 0;
const PERMIT: int = 1;
const SLEEPING: int = -1;

/**
 * Holds at most one permit. Only its own thread parks on it.
 * @pinned
 */
export class Parker {
  private state: int = EMPTY;

  /** Takes the permit, waiting for it if need be. It may return without one, so callers test their condition again. */
  park(nanoseconds: long): void {
    const offset = offsetOfField(this.state);
    if (compareAndExchangeInt(this, offset, EMPTY, SLEEPING) === EMPTY) sleep(addressOf(this) + offset, nanoseconds);
    this.state = EMPTY;
    fullFence();
  }

  unpark(): void {
    const offset = offsetOfField(this.state);
    let expected = EMPTY;
    while (expected !== PERMIT) {
      const found = compareAndExchangeInt(this, offset, expected, PERMIT);
      if (found === expected) break;
      expected = found;
    }
    if (expected === SLEEPING) futexWake(addressOf(this) + offset);
  }

  dropPermit(): void {
    this.state = EMPTY;
  }
}

/** @neverInline */
function sleep(state: Address, nanoseconds: long): void {
  enterNative();
  if (nanoseconds === FOREVER) futexWait(state, SLEEPING);
  else if (nanoseconds > 0n) futexWaitFor(state, SLEEPING, nanoseconds, currentThread().timeBuffer);
  leaveNative();
}
