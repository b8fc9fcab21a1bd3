// The monitors that lock words refer to by index. Deflation renumbers them, so no index is kept across a safepoint.

import { VmLock } from '../../vm/runtime/locks';
import { fatal } from '../../vm/runtime/log';
import { restoreReserve, useReserve } from '../../vm/runtime/out-of-memory';
import { resumeTheWorld, stopTheWorld } from '../../vm/runtime/safepoint';
import { HeapReserve, type VmThread } from '../../vm/runtime/thread';
import { newFixedArray, type FixedArray, type int, type Reference } from '../../vm/system/types';
import { layout } from '../layout/layout';
import { InflatedMonitor } from './inflated-monitor';
import { holderOf, holdsOf, inflatedWord, MOST_MONITORS, UNLOCKED } from './lock-word';

const FIRST_CAPACITY: int = 64;
/** A table of this size that fills up does not wait for the next collection to be rid of its idle monitors. */
const LARGE_CAPACITY: int = 1 << 16;

export class MonitorTable {
  /** Read without the lock: a longer copy takes its place before any lock word refers to the new part. */
  private monitors: FixedArray<InflatedMonitor | null> = newFixedArray<InflatedMonitor | null>(FIRST_CAPACITY);
  private count: int = 0;
  private readonly lock: VmLock = new VmLock();

  /** @inline */
  at(index: int): InflatedMonitor {
    return this.monitors[index] as InflatedMonitor;
  }

  /** Gives the object a monitor in the state that `word` describes, unless its lock word is something else by then. */
  tryToInflate(object: Reference, word: int): void {
    const previous = useReserve(HeapReserve.Locking);
    try {
      this.addMonitor(object, word);
    } catch {
      fatal('the heap has no room for another monitor');
    }
    restoreReserve(previous);
  }

  private addMonitor(object: Reference, word: int): void {
    const monitor = new InflatedMonitor(object);
    monitor.takeOver(holderOf(word), holdsOf(word));
    this.lock.lock();
    if (this.count === this.monitors.length) this.makeRoom();
    this.monitors[this.count] = monitor;
    if (layout.swapLockWord(object, word, inflatedWord(this.count))) this.count++;
    else this.monitors[this.count] = null;
    this.lock.unlock();
  }

  private makeRoom(): void {
    const capacity = this.monitors.length;
    if (capacity >= LARGE_CAPACITY) {
      stopTheWorld();
      this.deflateIdle();
      resumeTheWorld();
      if (2 * this.count <= capacity) return;
    }
    if (capacity === MOST_MONITORS) fatal('too many monitors are in use');
    const longer = newFixedArray<InflatedMonitor | null>(2 * capacity);
    for (let index = 0; index < this.count; index++) longer[index] = this.monitors[index];
    this.monitors = longer;
  }

  /** Leaves idle monitors to the collector, and closes up the rest. The world must be stopped. */
  deflateIdle(): void {
    let kept = 0;
    for (let index = 0; index < this.count; index++) {
      const monitor = this.at(index);
      this.monitors[index] = null;
      layout.swapLockWord(monitor.object, inflatedWord(index), monitor.isIdle ? UNLOCKED : inflatedWord(kept));
      if (!monitor.isIdle) this.monitors[kept++] = monitor;
    }
    this.count = kept;
  }

  blockedOn(thread: VmThread): Reference | null {
    for (let index = 0; index < this.count; index++)
      if (this.at(index).isBlocking(thread)) return this.at(index).object;
    return null;
  }

  waitingOn(thread: VmThread): Reference | null {
    for (let index = 0; index < this.count; index++) if (this.at(index).hasWaiter(thread)) return this.at(index).object;
    return null;
  }
}
