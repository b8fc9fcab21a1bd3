// What baseline code has seen a method do. It is a hint, never a proof: threads update it without locking.
//
// Each profiled bytecode owns a run of counters, which baseline code updates as profile-sites.ts says. A switch has
// one for each case in the order of the class file, and then one for the default. All lie in one pinned array:
//
//   | sites with receivers | other sites | for each site in order of bci: the bci, and where the site starts |
//                          ^ origin
//
// The compiler does not know how many there will be, so it counts outwards from the origin in both directions.

import { SpinLock } from '../../vm/runtime/locks';
import { isDying, newPinnedArray } from '../../vm/runtime/metadata-arrays';
import { elementAddress } from '../../vm/runtime/operations';
import { Kind } from '../../vm/system/kind';
import { HOSTED, type Address, type int, type Reference } from '../../vm/system/types';
import type { DeoptimisationReason } from './machine-code';
import {
  BEING_FILLED,
  BranchCounter,
  CallCounter,
  EntryCounter,
  pinnedAddress,
  pinnedObject,
  RECEIVER_COUNTERS,
  ReceiverCounter,
  VACANT,
} from './profile-sites';
import type { Hub, JavaMethod } from './vm';

const NO_COUNTERS: Int32Array = new Int32Array(0);
export const INDEX_ROW_SIZE: int = 2;
const NO_SITE: int = -1;
const LARGEST_COUNT: int = 0x0fffffff;

// Bits of `events`, above one for each reason to deoptimise.
const HANDLER_ENTERED: int = 1 << 14;
const THROWN: int = 1 << 15;

/** The classes seen at an invokevirtual, invokeinterface, checkcast, instanceof or aastore, commonest first. */
export class ReceiverProfile {
  constructor(
    readonly first: Hub | null,
    readonly firstCount: int,
    readonly second: Hub | null,
    readonly secondCount: int,
    /** How often the class was neither of the two. */
    readonly otherCount: int,
    readonly nullSeen: boolean,
    /** The one of the two whose method or answer other classes shared most, and how often they did. */
    readonly typical: Hub | null = null,
    readonly alikeCount: int = 0,
  ) {}
}

/** @pinned */
export class MethodProfile {
  invocations: int = 0;
  backEdges: int = 0;
  /** Baseline code calls the broker when a count passes its limit. */
  invocationLimit: int = 0;
  backEdgeLimit: int = 0;

  /** How many times optimised code for this method, as the root of a compilation, has been discarded. */
  recompilations: int = 0;
  /**
   * False when the counts say too little (-Xcomp) or have misled too often. The optimiser must then treat every path
   * as reached and every receiver as unknown, and must not move checks out of loops.
   */
  maySpeculate: boolean = true;

  /** The broker's own, once the method has become hot. */
  record: Reference | null = null;

  /** Links the profiles that name classes, by address, so that the list keeps none alive. */
  nextNamingClasses: int = 0;

  counters: Int32Array = NO_COUNTERS;
  origin: int = 0;
  indexStart: int = 0;
  /** Rare things that happened, as bits for each bci. */
  events: Uint16Array | null = null;

  constructor(readonly method: JavaMethod) {}

  /** Only the first call counts. `index` has pairs of a bci and the start of its site, counted from the origin. */
  layOut(receiverCounters: int, otherCounters: int, index: Int32Array, indexLength: int): void {
    if (this.counters !== NO_COUNTERS || indexLength === 0) return;
    const start = receiverCounters + otherCounters;
    const length = start + indexLength;
    const counters = HOSTED ? new Int32Array(length) : (newPinnedArray(NO_COUNTERS, length) as Int32Array);
    for (let i = 0; i < indexLength; i++) counters[start + i] = index[i];
    this.counters = counters;
    this.origin = receiverCounters;
    this.indexStart = start;
    if (!HOSTED && receiverCounters > 0) profilesNamingClasses.add(this);
  }

  get originAddress(): Address {
    return elementAddress(this.counters, Kind.Int, this.origin);
  }

  /** During a full collection. What was counted for a class that has died goes to the others. */
  forgetDeadClasses(): void {
    for (let site = 0; site < this.origin; site += RECEIVER_COUNTERS) {
      this.vacateIfDead(site, site + ReceiverCounter.First);
      this.vacateIfDead(site, site + ReceiverCounter.Second);
    }
  }

  private vacateIfDead(site: int, entry: int): void {
    if (isDying(this.hubOf(entry))) this.vacate(site, entry);
  }

  vacate(site: int, entry: int): void {
    const counters = this.counters;
    counters[site + ReceiverCounter.Other] = this.count(site + ReceiverCounter.Other) + this.countOf(entry);
    counters[entry + EntryCounter.Reached] = 0;
    counters[entry + EntryCounter.Alike] = 0;
    counters[entry + EntryCounter.Hub] = VACANT;
  }

  takenCount(bci: int): int {
    const notTaken = this.notTakenCount(bci);
    const reached = this.countAt(bci, BranchCounter.Reached);
    if (reached === LARGEST_COUNT) return LARGEST_COUNT;
    return reached > notTaken ? reached - notTaken : 0;
  }

  notTakenCount(bci: int): int {
    return this.countAt(bci, BranchCounter.NotTaken);
  }

  /** `index` counts the cases in the order of the class file; the number of cases stands for the default. */
  switchCount(bci: int, index: int): int {
    return this.countAt(bci, index);
  }

  /** How often the invoke, checkcast, instanceof or aastore at `bci` ran. */
  callCount(bci: int): int {
    const site = this.siteAt(bci);
    if (site === NO_SITE) return 0;
    if (site >= this.origin) return this.count(site + CallCounter.Reached);
    const known = this.countOf(site + ReceiverCounter.First) + this.countOf(site + ReceiverCounter.Second);
    return known + this.count(site + ReceiverCounter.Other) + this.count(site + ReceiverCounter.Null);
  }

  /** Null if the site does not record receivers. For aastore these are the classes of the array. */
  receiversAt(bci: int): ReceiverProfile | null {
    const site = this.siteAt(bci);
    if (site === NO_SITE || site >= this.origin) return null;
    const first = this.hubOf(site + ReceiverCounter.First);
    let second = this.hubOf(site + ReceiverCounter.Second);
    let firstCount = first === null ? 0 : this.countOf(site + ReceiverCounter.First);
    let secondCount = second === null ? 0 : this.countOf(site + ReceiverCounter.Second);
    // Threads that race can give a class both entries.
    if (second === first) [second, firstCount, secondCount] = [null, firstCount + secondCount, 0];
    const otherCount = this.count(site + ReceiverCounter.Other);
    const nullSeen = this.count(site + ReceiverCounter.Null) > 0;
    const entry = this.typicalEntry(site);
    const typical = this.hubOf(entry);
    const alikeCount = this.count(entry + EntryCounter.Alike);
    return second !== null && (first === null || secondCount > firstCount)
      ? new ReceiverProfile(second, secondCount, first, firstCount, otherCount, nullSeen, typical, alikeCount)
      : new ReceiverProfile(first, firstCount, second, secondCount, otherCount, nullSeen, typical, alikeCount);
  }

  private typicalEntry(site: int): int {
    const first = site + ReceiverCounter.First;
    const second = site + ReceiverCounter.Second;
    return this.count(second + EntryCounter.Alike) > this.count(first + EntryCounter.Alike) ? second : first;
  }

  /** Tells a site what it would look up when it first runs. `target` is the cell's method, if it has one. */
  linkSite(bci: int, cell: Reference, target: JavaMethod | null): void {
    const site = this.siteAt(bci);
    if (site === NO_SITE) return;
    if (site < this.origin) this.counters[site + ReceiverCounter.LinkCell] = pinnedAddress(cell);
    else if (target !== null) this.counters[site + CallCounter.Target] = pinnedAddress(target);
  }

  wasHandlerEntered(handlerBci: int): boolean {
    return this.hasEvent(handlerBci, HANDLER_ENTERED);
  }

  /** Whether the bytecode at `bci`, or something that it called, has thrown an exception in baseline code. */
  hasThrown(bci: int): boolean {
    return this.hasEvent(bci, THROWN);
  }

  /** Whether an exit whose innermost frame was this method at `bci` has been taken for this reason. */
  hasDeoptimised(bci: int, reason: DeoptimisationReason): boolean {
    return this.hasEvent(bci, 1 << reason);
  }

  recordHandlerEntered(handlerBci: int): void {
    this.recordEvent(handlerBci, HANDLER_ENTERED);
  }

  recordThrow(bci: int): void {
    this.recordEvent(bci, THROWN);
  }

  recordDeoptimisation(bci: int, reason: DeoptimisationReason): void {
    this.recordEvent(bci, 1 << reason);
  }

  private hasEvent(bci: int, event: int): boolean {
    const events = this.events;
    return events !== null && (events[bci] & event) !== 0;
  }

  recordEvent(bci: int, event: int): void {
    const events = this.events ?? new Uint16Array(this.method.code.length);
    events[bci] = events[bci] | event;
    this.events = events;
  }

  hubOf(entry: int): Hub | null {
    const address = this.counters[entry + EntryCounter.Hub];
    return address === BEING_FILLED ? null : (pinnedObject(address) as Hub | null);
  }

  private countOf(entry: int): int {
    return this.count(entry + EntryCounter.Reached);
  }

  private countAt(bci: int, offset: int): int {
    const site = this.siteAt(bci);
    return site === NO_SITE ? 0 : this.count(site + offset);
  }

  /** Counters wrap round; what is read is capped, so that a few counts can be added. */
  private count(counter: int): int {
    const count = this.counters[counter];
    return count < 0 || count > LARGEST_COUNT ? LARGEST_COUNT : count;
  }

  /** Where in `counters` the site starts. */
  private siteAt(bci: int): int {
    const counters = this.counters;
    let low = 0;
    let high = (((counters.length - this.indexStart) / INDEX_ROW_SIZE) | 0) - 1;
    while (low <= high) {
      const middle = (low + high) >> 1;
      const row = this.indexStart + middle * INDEX_ROW_SIZE;
      if (counters[row] === bci) return this.origin + counters[row + 1];
      if (counters[row] < bci) low = middle + 1;
      else high = middle - 1;
    }
    return NO_SITE;
  }
}

/** Having been seen by a site does not keep a class loaded, so each full collection must visit these. */
class ProfileList {
  private readonly guard: SpinLock = new SpinLock();
  private first: int = 0;

  add(profile: MethodProfile): void {
    this.guard.lock();
    profile.nextNamingClasses = this.first;
    this.first = pinnedAddress(profile);
    this.guard.unlock();
  }

  /** Between marking and sweeping. */
  forgetDead(): void {
    let previous: MethodProfile | null = null;
    for (let address = this.first; address !== 0;) {
      const profile = pinnedObject(address) as MethodProfile;
      address = profile.nextNamingClasses;
      if (!isDying(profile)) {
        profile.forgetDeadClasses();
        previous = profile;
      } else if (previous === null) {
        this.first = address;
      } else {
        previous.nextNamingClasses = address;
      }
    }
  }
}

export const profilesNamingClasses: ProfileList = new ProfileList();
