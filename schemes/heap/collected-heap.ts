// What surrounds a collection, whatever the collector: stopping the world, trying harder when a collection frees too
// little, the log, and the checks of a `--checked` image.

import { IntFlag } from '../../vm/runtime/flags';
import { pendingReferences } from '../../vm/runtime/reference-processing';
import { resumeTheWorld, stopTheWorld } from '../../vm/runtime/safepoint';
import type { VmThread } from '../../vm/runtime/thread';
import { firstThread } from '../../vm/runtime/thread-list';
import { CHECKED } from '../../vm/system/checked';
import { unlikely } from '../../vm/system/machine';
import { divideAddress } from '../../vm/system/numbers';
import type { Address, int, long, Reference } from '../../vm/system/types';
import { monitors } from '../monitor/monitor';
import { BasicHeap, refuseToStart } from './basic-heap';
import { collectorThreads } from './collector-threads';
import { HeapVerifier } from './heap-verifier';

/** How hard a collection tries. */
export enum Effort {
  Nursery,
  Full,
  ClearingSoftReferences,
}

const collectEvery: IntFlag = new IntFlag('CollectEvery', 0, 'Collect every N allocations (a --checked image only)');
/** Of the collections that `CollectEvery` forces, one in this many is full. */
const FORCED_PER_FULL: int = 8;
/** A collection has failed if it leaves less than one part in this many free. */
const LEAST_FREE_SHARE: int = 50;

export abstract class CollectedHeap extends BasicHeap {
  private readonly verifier: HeapVerifier = new HeapVerifier();
  /** Threads race on these, which only makes the period uneven. */
  private allocations: int = 0;
  private forcedCollections: int = 0;

  /** The collection itself. The world is stopped, and no thread has a buffer. */
  protected abstract reclaim(effort: Effort): void;
  /** Whether `take` would succeed. */
  protected abstract hasRoom(size: Address): boolean;

  /** What to try first when the heap is full. */
  protected leastEffort(): Effort {
    return Effort.Full;
  }

  /** For the verifier: whether the barrier has recorded all that it must about a field that holds `value`. */
  isRemembered(holder: Reference, offset: Address, value: Reference): boolean {
    return true;
  }

  override setLimits(initial: Address, maximum: Address): void {
    if (!CHECKED && collectEvery.isSet) refuseToStart('-XX:CollectEvery needs an image that was built with --checked');
    collectorThreads.configure();
    super.setLimits(initial, maximum);
  }

  /** @inline */
  override allocate(size: Address): Address {
    if (CHECKED && unlikely(collectEvery.value > 0)) this.countAllocation();
    return this.allocateQuickly(size);
  }

  /** @neverInline @allocates */
  private countAllocation(): void {
    this.allocations++;
    if (this.allocations < collectEvery.value) return;
    this.allocations = 0;
    this.forcedCollections = (this.forcedCollections + 1) % FORCED_PER_FULL;
    stopTheWorld();
    this.runCollection(this.forcedCollections === 0 ? Effort.Full : this.leastEffort(), 'CollectEvery');
    resume();
  }

  collect(cause: string, clearSoftReferences: boolean): void {
    stopTheWorld();
    this.runCollection(clearSoftReferences ? Effort.ClearingSoftReferences : Effort.Full, cause);
    resume();
  }

  /** Another thread's collection serves as well as our own. */
  protected makeRoom(size: Address, collectionsSeen: long): boolean {
    stopTheWorld();
    let hasHope = this.log.count !== collectionsSeen;
    for (let effort = this.leastEffort(); !hasHope && effort <= Effort.ClearingSoftReferences; effort++) {
      this.runCollection(effort, 'Allocation Failure');
      hasHope = !this.isNearlyFull() && this.hasRoom(size);
    }
    resume();
    return hasHope;
  }

  /** The program would do little but collect. What is left lets it reach the handler of its `OutOfMemoryError`. */
  private isNearlyFull(): boolean {
    return this.maximum - this.usedBytes() < divideAddress(this.maximum, LEAST_FREE_SHARE);
  }

  /** @noAllocation */
  private runCollection(effort: Effort, cause: string): void {
    monitors.deflateIdle();
    for (let thread: VmThread | null = firstThread; thread !== null; thread = thread.next) this.retireBuffer(thread);
    if (CHECKED) this.verifier.verify(this, 'The heap is broken before a collection.');
    this.log.begin(effort !== Effort.Nursery, this.usedBytes());
    this.reclaim(effort);
    this.log.end(cause, this.usedBytes(), this.committedBytes());
    if (CHECKED) this.verifier.verify(this, 'The heap is broken after a collection.');
  }
}

function resume(): void {
  resumeTheWorld();
  pendingReferences.announce();
}
