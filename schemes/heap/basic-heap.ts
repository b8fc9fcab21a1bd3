// What every heap starts from: limits, allocation from a buffer that each thread has to itself, the way from a full
// buffer to an `OutOfMemoryError`, and reference accesses without barriers.

import { exit, memset } from '../../vm/os/libc';
import { KILOBYTE, MEGABYTE } from '../../vm/os/virtual-memory';
import { throwOutOfMemory } from '../../vm/runtime/exceptions';
import { printOut } from '../../vm/runtime/log';
import { pollSafepoint } from '../../vm/runtime/safepoint';
import { currentThread, HeapReserve, type VmThread } from '../../vm/runtime/thread';
import { Kind } from '../../vm/system/kind';
import { canDeoptimise, deoptimise, unlikely } from '../../vm/system/machine';
import { moveBytesInLine } from '../../vm/system/move-bytes';
import { divideAddress, word } from '../../vm/system/numbers';
import { addressOf } from '../../vm/system/object-memory';
import type { Address, int, long, Reference } from '../../vm/system/types';
import { layout } from '../layout/layout';
import { references } from '../reference/reference';
import type { BumpSpace } from './bump-space';
import { CollectionLog } from './collection-log';
import { NO_ROOM, type Heap, type HeapSpace } from './heap';
import { defaultMaximumHeapSize, larger, smaller } from './heap-limits';
import { immovableObjects } from './immovable-objects';
import type { LargeObjectSpace } from './large-object-space';
import { pinnedSpace } from './pinned-space';

const BUFFER_SIZE: int = 32 * KILOBYTE;
const LARGEST_BUFFERED_OBJECT: int = 4 * KILOBYTE;
/** Enough to read the options that give the real one. */
const FIRST_MAXIMUM: int = 64 * MEGABYTE;

export abstract class BasicHeap implements Heap {
  readonly log: CollectionLog = new CollectionLog();
  protected initial: Address = 0;
  protected maximum: Address = FIRST_MAXIMUM;
  /** Until the next collection, a thread that has a reserve need not try another before it uses that. */
  private lastHopelessCollection: long = -1n;

  constructor(
    readonly name: string,
    readonly movesObjects: boolean,
  ) {}

  /** Gives the spaces their addresses. */
  protected abstract placeSpaces(): void;
  /** The largest `-Xmx` that those addresses allow. */
  protected abstract largestMaximum(): Address;
  /** Decides how far the spaces may fill, from the limits and from what the spaces now hold. */
  protected abstract setAllowances(): void;
  /** A zeroed cell, or `NO_ROOM` if that would exceed an allowance by more than `overdraft`. It must not collect. */
  protected abstract take(size: Address, overdraft: Address): Address;
  /** After `take` has failed. False if trying again is hopeless. `collectionsSeen` is the count from before it. */
  protected abstract makeRoom(size: Address, collectionsSeen: long): boolean;

  abstract collect(cause: string, clearSoftReferences: boolean): void;
  abstract usedBytes(): Address;
  abstract committedBytes(): Address;
  abstract spaces(): HeapSpace[];
  abstract isFree(address: Address): boolean;

  prepare(): void {}

  start(): void {
    immovableObjects.start();
    this.placeSpaces();
    this.setAllowances();
  }

  setLimits(initial: Address, maximum: Address): void {
    const largest = this.largestMaximum();
    if (larger(initial, maximum) > largest) {
      refuseToStart(`The heap of this image cannot be larger than ${divideAddress(largest, MEGABYTE)}m`);
    }
    this.initial = initial;
    this.maximum = maximum === 0 ? larger(initial, smaller(defaultMaximumHeapSize(), largest)) : maximum;
    this.setAllowances();
  }

  /** @inline */
  allocate(size: Address): Address {
    return this.allocateQuickly(size);
  }

  /** @inline */
  protected allocateQuickly(size: Address): Address {
    const thread = currentThread();
    const cell = thread.bufferTop;
    const top = cell + size;
    if (unlikely(top > thread.bufferEnd)) return this.allocateOrFail(size);
    thread.bufferTop = top;
    return cell;
  }

  /** Optimised code has no handler for an allocation, so it leaves the throwing to baseline code. @inline */
  protected allocateOrFail(size: Address): Address {
    if (!canDeoptimise()) return this.allocateOrThrow(size);
    const cell = this.allocateSlowly(size);
    if (cell === NO_ROOM) deoptimise();
    return cell;
  }

  /** @neverInline */
  private allocateOrThrow(size: Address): Address {
    const cell = this.allocateSlowly(size);
    if (cell === NO_ROOM) throwOutOfMemory('Java heap space');
    return cell;
  }

  /** @neverInline @allocates */
  private allocateSlowly(size: Address): Address {
    pollSafepoint();
    if (size > this.maximum) return NO_ROOM;
    for (;;) {
      const collections = this.log.count;
      const cell = this.take(size, 0);
      if (cell !== NO_ROOM) return cell;
      const reserved = collections === this.lastHopelessCollection ? this.takeFromReserve(size) : NO_ROOM;
      if (reserved !== NO_ROOM) return reserved;
      if (this.makeRoom(size, collections)) continue;
      this.lastHopelessCollection = this.log.count;
      return this.takeFromReserve(size);
    }
  }

  private takeFromReserve(size: Address): Address {
    const thread = currentThread();
    const reserve: int = thread.heapReserve;
    if (reserve === 0 || this.usedBytes() >= this.maximum + reserve) return NO_ROOM;
    thread.hasOverdrawn = true;
    return this.take(size, reserve);
  }

  /** A small object comes at the start of a new buffer. Zeroing that buffer also brings it into the cache. */
  protected takeFrom(space: BumpSpace, size: Address, allowance: Address): Address {
    const taken = bytesTakenFor(size);
    const cell = space.take(taken, allowance);
    if (cell === NO_ROOM) return NO_ROOM;
    memset(cell, 0, taken);
    const thread = currentThread();
    thread.takenBytes += taken;
    if (taken > size) {
      this.retireBuffer(thread);
      thread.bufferTop = cell + size;
      thread.bufferEnd = cell + taken;
    }
    return cell;
  }

  /** A zeroed cell above `floor`. */
  protected takeLarge(space: LargeObjectSpace, size: Address, floor: Address): Address {
    const cell = space.take(size, floor);
    if (cell !== NO_ROOM) currentThread().takenBytes += size;
    return cell;
  }

  allocatedBytes(thread: VmThread): Address {
    return thread.takenBytes - (thread.bufferEnd - thread.bufferTop);
  }

  retireBuffer(thread: VmThread): void {
    thread.takenBytes -= thread.bufferEnd - thread.bufferTop;
    thread.bufferTop = 0;
    thread.bufferEnd = 0;
  }

  allocatePinned(size: Address): Address {
    return immovableObjects.allocate(size);
  }

  pinnedBytes(): Address {
    return pinnedSpace.usedBytes;
  }

  isImmovable(object: Reference): boolean {
    return immovableObjects.contains(object);
  }

  /** @inline */
  readReference(object: Reference | null, offset: Address): Reference | null {
    return references.read(object, offset);
  }

  /** @inline */
  writeReference(object: Reference | null, offset: Address, value: Reference | null): void {
    references.write(object, offset, value);
  }

  /** @inline */
  initialiseReference(object: Reference, offset: Address, value: Reference | null): void {
    this.writeReference(object, offset, value);
  }

  /** @inline */
  compareAndExchangeReference(
    object: Reference | null,
    offset: Address,
    expected: Reference | null,
    value: Reference | null,
  ): Reference | null {
    return references.compareAndExchange(object, offset, expected, value);
  }

  /** @inline */
  copyReferences(source: Reference, from: int, target: Reference, to: int, length: int): void {
    moveBytesInLine(addressOfElement(target, to), addressOfElement(source, from), word(length) * references.size);
  }

  maximumBytes(): Address {
    return this.maximum;
  }

  collectionCount(): long {
    return this.log.count;
  }

  collectionNanoseconds(): long {
    return this.log.nanoseconds;
  }
}

/** How much `takeFrom` takes from its space for an object of this size. */
export function bytesTakenFor(size: Address): Address {
  return size > LARGEST_BUFFERED_OBJECT || mustBeFrugal(currentThread()) ? size : BUFFER_SIZE;
}

/** The rest of a buffer from these reserves would be thrown away, and a few dozen such would cost a full collection. */
function mustBeFrugal(thread: VmThread): boolean {
  return thread.hasOverdrawn && thread.heapReserve > HeapReserve.Error;
}

/** @inline */
export function addressOfElement(array: Reference, index: int): Address {
  return addressOf(array) + layout.elementOffset(Kind.Reference, index);
}

export function refuseToStart(reason: string): void {
  printOut(`Error occurred during initialization of VM\n${reason}`);
  exit(1);
}
