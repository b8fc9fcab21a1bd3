// One thread's part of a nursery collection. Its stack holds the addresses of fields that refer to young objects.
//
// It copies into two buffers of its own. When threads race for an object each makes a copy, one of them gets to
// forward the original, and the others take theirs back.

import { KILOBYTE } from '../../vm/os/virtual-memory';
import { SpinLock } from '../../vm/runtime/locks';
import { Kind } from '../../vm/system/kind';
import { fullFence, unlikely } from '../../vm/system/machine';
import { WORD_SIZE } from '../../vm/system/memory';
import { alignDown, divideAddress, shiftAddressRight } from '../../vm/system/numbers';
import { addressOf, getAndAddInt } from '../../vm/system/object-memory';
import type { Address, int, Reference } from '../../vm/system/types';
import { atomicForwarding, layout, type FieldVisitor } from '../layout/layout';
import { references } from '../reference/reference';
import { HEAP_START, HUGE_PAGE_SIZE } from './address-space';
import { dirtyCard, dirtyCards, DirtyRuns } from './card-table';
import { copyObject, duplicate, visitReferencesWithin } from './cells';
import { MOST_THREADS } from './collector-threads';
import { NO_ROOM } from './heap';
import { immovableObjects } from './immovable-objects';
import { edenEnd, nurseryStart } from './nursery';
import { isFiller } from './old-space';
import type { Scavenger } from './scavenger';
import { discoverReference } from './tracing';
import { TracingWorker } from './tracing-worker';

const BUFFER_SIZE: int = 16 * KILOBYTE;
/** A larger object is copied under a lock, to a place of its own, so that a buffer wastes little. */
const LARGEST_BUFFERED_OBJECT: int = 1 * KILOBYTE;
const SIGN_SHIFT: int = 63;

const unbufferedLock: SpinLock = new SpinLock();

/** The most that the copies of `size` bytes can take, with the gaps that the buffers leave. */
export function roomToCopy(size: Address): Address {
  const buffers = divideAddress(size, BUFFER_SIZE - LARGEST_BUFFERED_OBJECT);
  return size + buffers * LARGEST_BUFFERED_OBJECT + MOST_THREADS * BUFFER_SIZE;
}

export class Copier extends TracingWorker implements FieldVisitor {
  /** The free part of its buffer in the spare survivor space, and of that in the old space. */
  private youngTop: Address = 0;
  private youngEnd: Address = 0;
  private oldTop: Address = 0;
  private oldEnd: Address = 0;
  /** The scavenger's, until the survivor space is full. */
  private ageingStart: Address = 0;
  private readonly dirty: DirtyRuns = new DirtyRuns();

  constructor(private readonly scavenger: Scavenger) {
    super(scavenger.team);
  }

  begin(): void {
    this.ageingStart = this.scavenger.ageingStart;
  }

  end(): void {
    this.scavenger.nursery.spare.giveBack(this.youngTop, this.youngEnd);
    this.scavenger.old.giveBack(this.oldTop, this.oldEnd);
    this.youngTop = 0;
    this.youngEnd = 0;
    this.oldTop = 0;
    this.oldEnd = 0;
  }

  /** Cleans the dirty cards of a range, and pushes their fields. */
  override workOnRange(start: Address, end: Address): void {
    const dirty = this.dirty;
    dirty.search(start, end);
    while (dirty.next()) {
      if (start < HEAP_START) immovableObjects.visitReferencesIn(dirty.start, dirty.end, this);
      else if (start < this.scavenger.large.bottom) this.visitOld(dirty.start, dirty.end);
      else this.visitLarge(dirty.start, dirty.end);
    }
  }

  private visitOld(start: Address, end: Address): void {
    let cell = this.scavenger.old.firstCellOnCard(start);
    while (cell < end) {
      if (unlikely(isFiller(cell))) {
        cell += WORD_SIZE;
      } else {
        const object = layout.objectIn(cell);
        cell += layout.sizeOf(object);
        visitReferencesWithin(object, start, end, this);
      }
    }
  }

  /** Another thread may mark an object and then dirty its cards, so the marks are read after the cleaning. */
  private visitLarge(start: Address, end: Address): void {
    const large = this.scavenger.large;
    fullFence();
    for (let index = large.indexOf(end - 1); index < large.count && large.endAt(index) > start; index++) {
      if (large.isMarkedAt(index)) visitReferencesWithin(layout.objectIn(large.cellAt(index)), start, end, this);
    }
  }

  /** @inline */
  visitField(holder: Reference, offset: Address): void {
    const cell = layout.cellOf(references.read(holder, offset) as Reference);
    const onesIfYoung = shiftAddressRight(this.scavenger.lowestYoung - 1 - cell, SIGN_SHIFT);
    this.pushOrDrop(addressOf(holder) + offset, onesIfYoung & WORD_SIZE);
  }

  protected override workOnStack(): void {
    this.emptyStack();
  }

  /** @inline */
  protected cellFor(field: Address): Address {
    return layout.cellOf(references.read(null, field) as Reference);
  }

  /** A field that still refers to the nursery afterwards must be visited next time too. @inline */
  protected process(field: Address): void {
    const survivor = this.keep(references.read(null, field) as Reference);
    references.write(null, field, survivor);
    if (field < nurseryStart() && layout.cellOf(survivor) >= nurseryStart()) dirtyCard(field);
  }

  /** @inline */
  keep(object: Reference): Reference {
    const cell = layout.cellOf(object);
    if (unlikely(cell < this.scavenger.fromStart || cell >= this.scavenger.fromEnd)) {
      this.keepInPlace(cell);
      return object;
    }
    return layout.forwardedTo(object) ?? this.copy(object);
  }

  /** For a large object, or for a copy in a field that is visited a second time. @neverInline */
  private keepInPlace(cell: Address): void {
    const large = this.scavenger.large;
    if (cell < large.bottom || cell >= large.end || !large.mark(cell)) return;
    const object = layout.objectIn(cell);
    const elementKind = layout.hubOf(object).elementKind;
    if (elementKind !== Kind.Void && elementKind !== Kind.Reference) return;
    const end = cell + layout.sizeOf(object);
    dirtyCards(cell, end);
    this.scavenger.shareCards(cell, end);
  }

  /** @inline */
  private copy(object: Reference): Reference {
    const cell = layout.cellOf(object);
    const size = layout.sizeOf(object);
    if (unlikely(size > LARGEST_BUFFERED_OBJECT)) return this.copyUnbuffered(object, size);
    const staysYoung = this.isAgeing(cell) && (this.youngTop + size <= this.youngEnd || this.takeYoungBuffer());
    if (!staysYoung && unlikely(this.oldTop + size > this.oldEnd)) this.takeOldBuffer();
    const target = staysYoung ? this.youngTop : this.oldTop;
    const copy = duplicate(object, size, target);
    if (!this.team.isShared) {
      layout.forward(object, copy);
    } else if (atomicForwarding !== null) {
      const winner = atomicForwarding.offerCopy(object, copy);
      if (unlikely(winner !== copy)) return winner;
    }
    if (staysYoung) {
      this.youngTop = target + size;
    } else {
      this.oldTop = target + size;
      this.scavenger.old.noteCell(target, target + size);
    }
    discoverReference(copy);
    layout.visitReferences(copy, this);
    return copy;
  }

  /** @neverInline */
  private copyUnbuffered(object: Reference, size: Address): Reference {
    unbufferedLock.lock();
    const earlier = layout.forwardedTo(object);
    const copy = earlier ?? copyObject(object, size, this.takeUnbuffered(layout.cellOf(object), size));
    unbufferedLock.unlock();
    if (earlier !== null) return earlier;
    discoverReference(copy);
    layout.visitReferences(copy, this);
    return copy;
  }

  private takeUnbuffered(cell: Address, size: Address): Address {
    const { nursery, survivorSize } = this.scavenger;
    const young = this.isAgeing(cell) ? nursery.spare.take(size, survivorSize) : NO_ROOM;
    if (young !== NO_ROOM) return young;
    const target = this.takeOld(size);
    this.scavenger.old.noteCell(target, target + size);
    return target;
  }

  /** @inline */
  private isAgeing(cell: Address): boolean {
    return cell >= this.ageingStart && cell < edenEnd();
  }

  /** @neverInline */
  private takeYoungBuffer(): boolean {
    const { nursery, survivorSize } = this.scavenger;
    const buffer = nursery.spare.take(BUFFER_SIZE, survivorSize);
    if (buffer === NO_ROOM) {
      this.ageingStart = edenEnd();
      return false;
    }
    this.youngTop = buffer;
    this.youngEnd = buffer + BUFFER_SIZE;
    return true;
  }

  /** @neverInline */
  private takeOldBuffer(): void {
    const old = this.scavenger.old;
    old.giveBack(this.oldTop, this.oldEnd);
    this.oldTop = this.takeOld(BUFFER_SIZE);
    this.oldEnd = this.oldTop + BUFFER_SIZE;
    if (this.team.isShared) this.touchNextPage();
  }

  private takeOld(size: Address): Address {
    const old = this.scavenger.old;
    return old.take(size, old.mappedEnd - old.start);
  }

  /** The system is slow to supply a huge page. One thread asks for it early, or all would wait for it together. */
  private touchNextPage(): void {
    const nextPage = alignDown(this.oldEnd, HUGE_PAGE_SIZE) + HUGE_PAGE_SIZE;
    const middle = nextPage - (HUGE_PAGE_SIZE >> 1);
    const hasPassedMiddle = this.oldTop < middle && this.oldEnd >= middle;
    if (hasPassedMiddle && nextPage < this.scavenger.old.mappedEnd) getAndAddInt(null, nextPage, 0);
  }
}
