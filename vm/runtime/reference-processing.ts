// Soft, weak and phantom references: what a collector does with them, and how the JDK hears of the cleared ones.

import { ReferenceStrength } from '../classes/hub';
import { realloc } from '../os/libc';
import { loadPointer, storePointer, WORD_SIZE } from '../system/memory';
import type { Address, int, Reference } from '../system/types';
import { VmLock } from './locks';
import { fatal } from './log';

/** @alias java/lang/ref/Reference */
abstract class ReferenceObject {
  referent!: Reference | null;
  discovered!: ReferenceObject | null;
}

export interface Survival {
  /** Where the object is once tracing has ended, or null if it has died. */
  survivorOf(object: Reference | null): Reference | null;
}

const PAIR_SIZE: int = 2 * WORD_SIZE;
const FIRST_CAPACITY: int = 1024 * PAIR_SIZE;

/** Pairs of a reference object and its referent, kept in C memory for the length of one collection. */
export class DiscoveredReferences {
  private pairs: Address = 0;
  private size: Address = 0;
  private capacity: Address = 0;

  /** Call before tracing the fields of `object`, at its final address. It hides the referent from that tracing. */
  add(object: Reference, strength: ReferenceStrength, clearSoftReferences: boolean): void {
    const reference = object as ReferenceObject;
    if (reference.referent === null || strength === ReferenceStrength.Final) return;
    if (strength === ReferenceStrength.Soft && !clearSoftReferences) return;
    if (this.size === this.capacity) this.grow();
    storePointer(this.pairs + this.size, reference);
    storePointer(this.pairs + this.size + WORD_SIZE, reference.referent);
    this.size += PAIR_SIZE;
    reference.referent = null;
  }

  /** Gives the referents that survived back, and makes the other references pending. */
  process(survival: Survival): void {
    for (let pair = this.pairs; pair < this.pairs + this.size; pair += PAIR_SIZE) {
      const reference = loadPointer(pair) as ReferenceObject;
      const survivor = survival.survivorOf(loadPointer(pair + WORD_SIZE));
      reference.referent = survivor;
      if (survivor === null) pendingReferences.push(reference);
    }
    this.size = 0;
  }

  private grow(): void {
    this.capacity = 2 * this.capacity + FIRST_CAPACITY;
    this.pairs = realloc(this.pairs, this.capacity);
    if (this.pairs === 0) fatal('no memory is left for the list of weak references');
  }
}

/** Cleared references on their way to the JDK's reference handler thread, linked through `discovered`. */
export class PendingReferences {
  /** @volatile */
  private first: ReferenceObject | null = null;
  private readonly lock: VmLock = new VmLock();

  /** Only while the world is stopped. */
  push(reference: ReferenceObject): void {
    reference.discovered = this.first;
    this.first = reference;
  }

  /** For the collector to call after it has resumed the world. */
  announce(): void {
    if (!this.hasAny()) return;
    this.lock.lock();
    this.lock.notifyAll();
    this.lock.unlock();
  }

  hasAny(): boolean {
    return this.first !== null;
  }

  takeAll(): Reference | null {
    const list = this.first;
    this.first = null;
    return list;
  }

  waitForAny(): void {
    this.lock.lock();
    while (!this.hasAny()) this.lock.wait();
    this.lock.unlock();
  }
}

export const discoveredReferences: DiscoveredReferences = new DiscoveredReferences();
export const pendingReferences: PendingReferences = new PendingReferences();
