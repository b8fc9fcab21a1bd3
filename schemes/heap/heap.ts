import type { VmThread } from '../../vm/runtime/thread';
import type { Address, int, long, Reference } from '../../vm/system/types';
import type { CollectionLog } from './collection-log';

/** What an allocation gives in place of a cell when it fails. */
export const NO_ROOM: Address = 0;

/** A part of the heap as tools show it, at one moment. */
export interface HeapSpace {
  readonly name: string;
  readonly start: Address;
  readonly end: Address;
  readonly used: Address;
  /** How much it may use before the next collection. */
  readonly capacity: Address;
}

/** How the runtime shows a collector its roots. */
export interface SlotVisitor {
  /** `slot` holds a full-width pointer or null, and need not be aligned. A weak root that has died is set to null. */
  visitSlot(slot: Address): void;
}

/** Where objects live, how they are reclaimed, and what it takes to read and write a reference in one. */
export interface Heap {
  readonly name: string;
  readonly movesObjects: boolean;
  readonly log: CollectionLog;

  /** Makes it possible to store a reference. It comes before all else, and has no thread. */
  prepare(): void;
  /** Makes allocation possible. Options cannot be parsed before that, so the limits come later. */
  start(): void;
  /** In bytes. Zero leaves the choice to the heap. */
  setLimits(initial: Address, maximum: Address): void;

  /** A zeroed cell, which must get its header before the next safepoint. Throws `OutOfMemoryError`. */
  allocate(size: Address): Address;
  /** The same, for an object that never moves and lies below 2 GiB. */
  allocatePinned(size: Address): Address;
  pinnedBytes(): Address;
  isImmovable(object: Reference): boolean;
  /** Takes back the allocation buffer of a thread that is ending. */
  retireBuffer(thread: VmThread): void;

  readReference(object: Reference | null, offset: Address): Reference | null;
  writeReference(object: Reference | null, offset: Address, value: Reference | null): void;
  /** The same, when no safepoint has come since `allocate` gave the object its cell. */
  initialiseReference(object: Reference, offset: Address, value: Reference | null): void;
  /** Returns the reference that was there before. */
  compareAndExchangeReference(
    object: Reference | null,
    offset: Address,
    expected: Reference | null,
    value: Reference | null,
  ): Reference | null;
  /** Copies elements of reference arrays. The two ranges may overlap. */
  copyReferences(source: Reference, from: int, target: Reference, to: int, length: int): void;

  /** A full collection, as `System.gc()` asks for. */
  collect(cause: string, clearSoftReferences: boolean): void;
  /** Since the thread began. */
  allocatedBytes(thread: VmThread): Address;
  usedBytes(): Address;
  committedBytes(): Address;
  maximumBytes(): Address;
  collectionCount(): long;
  collectionNanoseconds(): long;

  spaces(): HeapSpace[];
  /** True if no object of the heap's own spaces can be at `address`. False says nothing about whether one is live. */
  isFree(address: Address): boolean;
}

/** @fold */
export let heap: Heap;

/** @hostedOnly */
export function selectHeap(scheme: Heap): void {
  heap = scheme;
}
