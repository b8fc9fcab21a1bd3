// The simplest moving collector: objects fill one space, and a collection copies the live ones to the other.
// It needs no barriers, and a collection costs only as much as what survives it.

import { memset } from '../../vm/os/libc';
import { KILOBYTE, MEGABYTE } from '../../vm/os/virtual-memory';
import { throwOutOfMemory } from '../../vm/runtime/exceptions';
import { fatal } from '../../vm/runtime/log';
import { pendingReferences } from '../../vm/runtime/reference-processing';
import { pollSafepoint, resumeTheWorld, stopTheWorld } from '../../vm/runtime/safepoint';
import { currentThread, type VmThread } from '../../vm/runtime/thread';
import { firstThread } from '../../vm/runtime/thread-list';
import { Kind } from '../../vm/system/kind';
import { canDeoptimise, deoptimise, unlikely } from '../../vm/system/machine';
import { moveBytes } from '../../vm/system/move-bytes';
import { alignUp, divideAddress, word } from '../../vm/system/numbers';
import { addressOf } from '../../vm/system/object-memory';
import type { Address, int, long, Reference } from '../../vm/system/types';
import { layout } from '../layout/layout';
import { references } from '../reference/reference';
import { BumpSpace, NO_ROOM } from './bump-space';
import { CollectionLog } from './collection-log';
import { Evacuator } from './evacuator';
import type { Heap } from './heap';
import { defaultMaximumHeapSize, larger, smaller } from './heap-limits';
import { immovableObjects } from './immovable-objects';

const BUFFER_SIZE: int = 32 * KILOBYTE;
const LARGEST_BUFFERED_OBJECT: int = 8 * KILOBYTE;

/** After a collection there is room for this many times the live data, and at least `LEAST_ROOM`. */
const ROOM_PER_LIVE_BYTE: int = 3;
const LEAST_ROOM: int = 24 * MEGABYTE;
/** Beyond the maximum, for a thread that is making an `OutOfMemoryError`. */
const ERROR_RESERVE: int = 256 * KILOBYTE;

export class SemispaceHeap implements Heap {
  readonly name: string = 'semispace';
  readonly movesObjects: boolean = true;

  private current: BumpSpace = new BumpSpace();
  private spare: BumpSpace = new BumpSpace();
  private initial: Address = 0;
  /** The most that can be live. Both spaces together stay within it until more than half of it is. */
  private maximum: Address = LEAST_ROOM;
  private readonly evacuator: Evacuator = new Evacuator();
  private readonly log: CollectionLog = new CollectionLog();

  start(): void {
    immovableObjects.start();
    this.reserve(this.current);
    this.leaveRoom(0);
  }

  setLimits(initial: Address, maximum: Address): void {
    this.initial = initial;
    this.maximum = maximum === 0 ? larger(initial, defaultMaximumHeapSize()) : maximum;
    this.leaveRoom(0);
  }

  /** @inline */
  allocate(size: Address): Address {
    const thread = currentThread();
    const cell = thread.bufferTop;
    const top = cell + size;
    if (unlikely(top > thread.bufferEnd)) return this.allocateOrFail(size);
    thread.bufferTop = top;
    return cell;
  }

  /** Optimised code has no handler for an allocation, so it leaves the throwing to baseline code. @inline */
  private allocateOrFail(size: Address): Address {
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
    for (;;) {
      const collections = this.log.count;
      const cell = this.takeZeroed(size);
      if (cell !== NO_ROOM) return cell;
      if (!this.makeRoom(size, collections)) return this.takeFromErrorReserve(size);
    }
  }

  /** A small object comes at the start of a new buffer. Zeroing that buffer also brings it into the cache. */
  private takeZeroed(size: Address): Address {
    const taken: Address = size > LARGEST_BUFFERED_OBJECT ? size : BUFFER_SIZE;
    const cell = this.current.take(taken);
    if (cell === NO_ROOM) return NO_ROOM;
    memset(cell, 0, taken);
    if (taken > size) {
      const thread = currentThread();
      thread.bufferTop = cell + size;
      thread.bufferEnd = cell + taken;
    }
    return cell;
  }

  private takeFromErrorReserve(size: Address): Address {
    if (!currentThread().isReportingOutOfMemory) return NO_ROOM;
    stopTheWorld();
    this.current.limit = smaller(this.current.top + size + BUFFER_SIZE, this.current.end);
    const cell = this.takeZeroed(size);
    resumeTheWorld();
    return cell;
  }

  /** False if there is no hope. Another thread's collection since `collectionsSeen` serves as well as our own. */
  private makeRoom(size: Address, collectionsSeen: long): boolean {
    if (size > this.maximum) return false;
    const needed = size + BUFFER_SIZE;
    stopTheWorld();
    const mustCollect = this.log.count === collectionsSeen;
    if (mustCollect) {
      this.evacuate(needed, false);
      if (!this.hasRoom(needed)) this.evacuate(needed, true);
    }
    const hasHope = !mustCollect || this.hasRoom(needed);
    resumeTheWorld();
    if (mustCollect) pendingReferences.announce();
    if (mustCollect && hasHope) this.log.print('Allocation Failure', this.committedBytes());
    return hasHope;
  }

  collect(): void {
    stopTheWorld();
    this.evacuate(0, false);
    resumeTheWorld();
    pendingReferences.announce();
    this.log.print('System.gc()', this.committedBytes());
  }

  private evacuate(needed: Address, clearSoftReferences: boolean): void {
    const from = this.current;
    const to = this.spare;
    this.log.begin(from.used);
    for (let thread: VmThread | null = firstThread; thread !== null; thread = thread.next) this.retireBuffer(thread);
    if (to.capacity < larger(from.used, this.maximum + ERROR_RESERVE)) this.reserve(to);
    this.evacuator.evacuate(from, to, clearSoftReferences);
    this.current = to;
    this.spare = from;
    this.leaveRoom(needed);
    from.clear(to.limit - to.start);
    this.log.end(to.used);
  }

  private reserve(space: BumpSpace): void {
    const size = alignUp(larger(this.current.used, this.maximum) + ERROR_RESERVE, MEGABYTE);
    if (!space.reserve(size)) fatal('the system has no address space for the heap: try a smaller -Xmx');
  }

  /** Decides when the next collection comes. */
  private leaveRoom(needed: Address): void {
    const space = this.current;
    const live = space.used + needed;
    const comfortable = larger(live + larger(LEAST_ROOM, live * ROOM_PER_LIVE_BYTE), divideAddress(this.initial, 2));
    const frugal = larger(divideAddress(this.maximum, 2), live + divideAddress(live, 2));
    const size = smaller(smaller(comfortable, frugal), smaller(this.maximum, space.capacity));
    space.limit = larger(space.top, space.start + size);
  }

  private hasRoom(size: Address): boolean {
    return this.current.top + size <= this.current.limit;
  }

  allocatePinned(size: Address): Address {
    return immovableObjects.allocate(size);
  }

  isImmovable(object: Reference): boolean {
    return immovableObjects.contains(object);
  }

  retireBuffer(thread: VmThread): void {
    thread.bufferTop = 0;
    thread.bufferEnd = 0;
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
    moveBytes(
      addressOf(target) + layout.elementOffset(Kind.Reference, to),
      addressOf(source) + layout.elementOffset(Kind.Reference, from),
      word(length) * references.size,
    );
  }

  usedBytes(): Address {
    return this.current.used;
  }

  committedBytes(): Address {
    return this.current.limit - this.current.start;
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
