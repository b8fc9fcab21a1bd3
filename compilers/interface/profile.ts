// What baseline code has seen a method do. It is a hint, never a proof: threads update it without locking.
//
// Each profiled bytecode, or site, owns a run of `counters`:
//   a conditional branch     times reached, times not taken
//   a switch                 one for each case in the order of the class file, then the default
//   a call of a known target times reached
//   a site with receivers    the fields of `ReceiverCounter`

import { opcodeInfo, OpcodeFlag } from '../../vm/classfile/opcodes';
import { newWeakArray } from '../../vm/runtime/weak-arrays';
import { unlikely } from '../../vm/system/machine';
import { newFixedArray, type FixedArray, type int, type Reference } from '../../vm/system/types';
import type { DeoptimisationReason } from './machine-code';
import type { Hub, JavaMethod } from './vm';

/** Offsets from the first counter of a site that records receivers. */
export enum ReceiverCounter {
  /** Times that the receiver was of the first class recorded. */
  First,
  Second,
  Other,
  Null,
  /** Not a count: where the site's two classes are in `hubs`. */
  HubIndex,
}

export const CALL_COUNTERS: int = 1;
export const BRANCH_COUNTERS: int = 2;
export const RECEIVER_COUNTERS: int = 5;
const HUBS_PER_SITE: int = 2;

const NO_COUNTERS: Int32Array = new Int32Array(0);
const NO_HUBS: FixedArray<Hub | null> = newFixedArray<Hub | null>(0);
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

  private sites: Int32Array = NO_COUNTERS;
  private counters: Int32Array = NO_COUNTERS;
  /** Weak: having been seen here does not keep a class loaded. */
  private hubs: FixedArray<Hub | null> = NO_HUBS;
  /** Rare things that happened, as bits for each bci. */
  private events: Uint16Array | null = null;

  constructor(readonly method: JavaMethod) {}

  /** `sites` holds, in order of bci, a bci and then the index of its first counter. It ends with one more such pair. */
  layOut(sites: Int32Array): void {
    this.sites = sites;
    this.counters = new Int32Array(sites[sites.length - 1]);
    let hubCount = 0;
    for (let site = 0; site < sites.length - 2; site += 2) {
      if (!this.recordsReceivers(site)) continue;
      this.counters[sites[site + 1] + ReceiverCounter.HubIndex] = hubCount;
      hubCount += HUBS_PER_SITE;
    }
    if (hubCount > 0) this.hubs = newWeakArray<Hub>(hubCount);
  }

  /**
   * @inline
   * @unchecked
   */
  increment(counter: int): void {
    const counters = this.counters;
    counters[counter] = (counters[counter] + 1) | 0;
  }

  /**
   * `counter` is the site's first.
   * @inline
   * @unchecked
   */
  recordReceiver(counter: int, hub: Hub): void {
    const hubs = this.hubs;
    const index = this.counters[counter + ReceiverCounter.HubIndex];
    if (unlikely(hubs[index] === null)) hubs[index] = hub;
    if (hubs[index] === hub) {
      this.increment(counter + ReceiverCounter.First);
      return;
    }
    if (unlikely(hubs[index + 1] === null)) hubs[index + 1] = hub;
    this.increment(counter + (hubs[index + 1] === hub ? ReceiverCounter.Second : ReceiverCounter.Other));
  }

  takenCount(bci: int): int {
    const notTaken = this.notTakenCount(bci);
    const reached = this.count(bci, 0);
    if (reached === LARGEST_COUNT) return LARGEST_COUNT;
    return reached > notTaken ? reached - notTaken : 0;
  }

  notTakenCount(bci: int): int {
    return this.count(bci, 1);
  }

  /** `index` counts the cases in the order of the class file; the number of cases stands for the default. */
  switchCount(bci: int, index: int): int {
    return this.count(bci, index);
  }

  /** How often the invoke, checkcast, instanceof or aastore at `bci` ran. */
  callCount(bci: int): int {
    const site = this.siteAt(bci);
    if (site === NO_SITE) return 0;
    if (!this.recordsReceivers(site)) return this.count(bci, 0);
    let total = 0;
    for (let counter: int = ReceiverCounter.First; counter <= ReceiverCounter.Null; counter++) {
      total += this.count(bci, counter);
    }
    return total;
  }

  /** Null if the site does not record receivers. For aastore these are the classes of the array. */
  receiversAt(bci: int): ReceiverProfile | null {
    const site = this.siteAt(bci);
    if (site === NO_SITE || !this.recordsReceivers(site)) return null;
    const hubIndex = this.counters[this.sites[site + 1] + ReceiverCounter.HubIndex];
    const first = this.hubs[hubIndex];
    const second = this.hubs[hubIndex + 1];
    // What was counted for a class that has since been unloaded goes to the others.
    const firstCount = first === null ? 0 : this.count(bci, ReceiverCounter.First);
    const secondCount = second === null ? 0 : this.count(bci, ReceiverCounter.Second);
    let otherCount = this.count(bci, ReceiverCounter.Other);
    if (first === null) otherCount += this.count(bci, ReceiverCounter.First);
    if (second === null) otherCount += this.count(bci, ReceiverCounter.Second);
    const nullSeen = this.count(bci, ReceiverCounter.Null) > 0;
    return second !== null && (first === null || secondCount > firstCount)
      ? new ReceiverProfile(second, secondCount, first, firstCount, otherCount, nullSeen)
      : new ReceiverProfile(first, firstCount, second, secondCount, otherCount, nullSeen);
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

  private recordEvent(bci: int, event: int): void {
    const events = this.events ?? new Uint16Array(this.method.code.length);
    events[bci] = events[bci] | event;
    this.events = events;
  }

  private recordsReceivers(site: int): boolean {
    if (this.sites[site + 3] - this.sites[site + 1] !== RECEIVER_COUNTERS) return false;
    return !opcodeInfo(this.method.code[this.sites[site]]).has(OpcodeFlag.Switches);
  }

  /** Counters wrap round; what is read is capped, so that a few counts can be added. */
  private count(bci: int, offset: int): int {
    const site = this.siteAt(bci);
    if (site === NO_SITE) return 0;
    const count = this.counters[this.sites[site + 1] + offset];
    return count < 0 || count > LARGEST_COUNT ? LARGEST_COUNT : count;
  }

  private siteAt(bci: int): int {
    let low = 0;
    let high = (this.sites.length >> 1) - 2;
    while (low <= high) {
      const middle = (low + high) >> 1;
      const found = this.sites[middle * 2];
      if (found === bci) return middle * 2;
      if (found < bci) low = middle + 1;
      else high = middle - 1;
    }
    return NO_SITE;
  }
}
