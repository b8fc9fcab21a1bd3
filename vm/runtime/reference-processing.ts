// Soft, weak, final and phantom references: what a collector does with them, and how the JDK hears of the result.

import { heap } from '../../schemes/heap/heap';
import { survivorOf, type Tracer } from '../../schemes/heap/tracing';
import { ReferenceStrength } from '../classes/hub';
import { wakeNotifier } from '../management/notifier';
import { monotonicNanoseconds } from '../os/clock';
import { realloc } from '../os/libc';
import { MEGABYTE } from '../os/virtual-memory';
import { loadPointer, storePointer, WORD_SIZE } from '../system/memory';
import { addressToLong, divideAddress, intToLong } from '../system/numbers';
import { NANOSECONDS_PER_MILLISECOND } from '../system/time-units';
import type { Address, int, long, Reference } from '../system/types';
import { IntFlag } from './flags';
import { SpinLock, VmLock } from './locks';
import { fatal } from './log';

const softLifetime: IntFlag = new IntFlag(
  'SoftRefLRUPolicyMSPerMB',
  1000,
  'Milliseconds that an unused soft reference is kept, for each free megabyte of the heap',
);

/** @alias java/lang/ref/Reference */
abstract class ReferenceObject {
  referent!: Reference | null;
  /** Not null once a final reference has done its work. From then on its referent is an ordinary field. */
  next!: ReferenceObject | null;
  discovered!: ReferenceObject | null;
}

/** @alias java/lang/ref/SoftReference */
abstract class SoftReferenceObject {
  /** In milliseconds. It moves at each collection, and `get` copies it to `timestamp`. */
  static clock: long;
  timestamp!: long;
}

/** Short of running out of memory, a soft reference is cleared when it has gone unused for long enough. */
class SoftPolicy {
  clearsAll: boolean = false;
  private firstCollectionTime: long = 0n;
  private longestIdleTime: long = 0n;

  keeps(reference: SoftReferenceObject): boolean {
    return !this.clearsAll && SoftReferenceObject.clock - reference.timestamp <= this.longestIdleTime;
  }

  noteCollection(): void {
    const now = monotonicNanoseconds() / NANOSECONDS_PER_MILLISECOND;
    if (this.firstCollectionTime === 0n) this.firstCollectionTime = now;
    const freeMegabytes = divideAddress(heap.maximumBytes() - heap.usedBytes(), MEGABYTE);
    this.longestIdleTime = addressToLong(freeMegabytes) * intToLong(softLifetime.value);
    SoftReferenceObject.clock = now - this.firstCollectionTime;
  }
}

const softPolicy: SoftPolicy = new SoftPolicy();

const PAIR_SIZE: int = 2 * WORD_SIZE;
const FIRST_CAPACITY: int = 1024 * PAIR_SIZE;

/** Pairs of a reference object and its referent, kept in C memory for the length of one collection. */
class HiddenReferents {
  private pairs: Address = 0;
  private size: Address = 0;
  private capacity: Address = 0;

  hide(reference: ReferenceObject): void {
    if (this.size === this.capacity) this.grow();
    storePointer(this.pairs + this.size, reference);
    storePointer(this.pairs + this.size + WORD_SIZE, reference.referent);
    this.size += PAIR_SIZE;
    reference.referent = null;
  }

  /** Gives the referents that survived back, and makes the other references pending. */
  restoreSurvivors(tracer: Tracer): void {
    for (let pair = this.pairs; pair < this.pairs + this.size; pair += PAIR_SIZE) {
      const reference = loadPointer(pair) as ReferenceObject;
      const survivor = survivorOf(loadPointer(pair + WORD_SIZE), tracer);
      reference.referent = survivor;
      if (survivor === null) pendingReferences.push(reference);
    }
    this.size = 0;
  }

  /** Gives every referent back, and makes pending the references whose referents had died. */
  restoreAll(tracer: Tracer): void {
    const end = this.pairs + this.size;
    // All are judged before any is revived: one that only a dead one refers to is finalised in the same round.
    for (let pair = this.pairs; pair < end; pair += PAIR_SIZE) {
      if (survivorOf(loadPointer(pair + WORD_SIZE), tracer) !== null) continue;
      const reference = loadPointer(pair) as ReferenceObject;
      reference.next = reference;
      pendingReferences.push(reference);
    }
    for (let pair = this.pairs; pair < end; pair += PAIR_SIZE) {
      tracer.visitSlot(pair + WORD_SIZE);
      (loadPointer(pair) as ReferenceObject).referent = loadPointer(pair + WORD_SIZE);
    }
    this.size = 0;
  }

  private grow(): void {
    this.capacity = 2 * this.capacity + FIRST_CAPACITY;
    this.pairs = realloc(this.pairs, this.capacity);
    if (this.pairs === 0) fatal('no memory is left for the list of weak references');
  }
}

/** The reference objects that a collection has come across. schemes/heap/tracing.ts calls the steps in order. */
export class DiscoveredReferences {
  private readonly softAndWeak: HiddenReferents = new HiddenReferents();
  private readonly final: HiddenReferents = new HiddenReferents();
  private readonly phantom: HiddenReferents = new HiddenReferents();
  /** A reference that only a finalisable object reaches keeps its referent until the next collection. */
  private isReviving: boolean = false;
  private readonly lock: SpinLock = new SpinLock();

  beginFullCollection(clearSoftReferences: boolean): void {
    softPolicy.clearsAll = clearSoftReferences;
  }

  /** Any collector thread calls it before it traces the fields of `object`, to hide the referent. @neverInline */
  add(object: Reference, strength: ReferenceStrength): void {
    const reference = object as ReferenceObject;
    if (reference.referent === null || this.isReviving) return;
    this.lock.lock();
    if (strength === ReferenceStrength.Phantom) {
      this.phantom.hide(reference);
    } else if (strength === ReferenceStrength.Final) {
      if (reference.next === null) this.final.hide(reference);
    } else if (strength === ReferenceStrength.Weak || !softPolicy.keeps(object as SoftReferenceObject)) {
      this.softAndWeak.hide(reference);
    }
    this.lock.unlock();
  }

  clearSoftAndWeak(tracer: Tracer): void {
    this.softAndWeak.restoreSurvivors(tracer);
    softPolicy.clearsAll = false;
  }

  /** A finaliser needs its object, so the tracer has more to do after this. */
  reviveFinalisable(tracer: Tracer): void {
    this.isReviving = true;
    this.final.restoreAll(tracer);
  }

  clearPhantom(tracer: Tracer): void {
    this.phantom.restoreSurvivors(tracer);
    this.isReviving = false;
  }
}

/** References on their way to the JDK's reference handler thread, linked through `discovered`. */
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
    softPolicy.noteCollection();
    wakeNotifier();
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
