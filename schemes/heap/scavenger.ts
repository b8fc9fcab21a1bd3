// A nursery collection. It starts from the roots and the dirty cards, and reads no other old object.
//
// A live object of eden is copied to the spare survivor space while there is room, and any other to the old space.
// A new large object becomes old where it is.

import { unlikely } from '../../vm/system/machine';
import { loadPointer, storePointer } from '../../vm/system/memory';
import { Kind } from '../../vm/system/kind';
import { addressOf } from '../../vm/system/object-memory';
import type { Address, Reference } from '../../vm/system/types';
import { layout } from '../layout/layout';
import { references } from '../reference/reference';
import { dirtyCard, DirtyRuns } from './card-table';
import { copyObject, visitReferencesWithin } from './cells';
import { larger, smaller } from './heap-limits';
import { IMAGE_START, immovableObjects } from './immovable-objects';
import type { LargeObjectSpace } from './large-object-space';
import { edenEnd, edenStart, nurseryStart, type Nursery } from './nursery';
import type { OldSpace } from './old-space';
import { PINNED_START, pinnedSpace } from './pinned-space';
import { AddressStack } from './side-table';
import { noteTraced, traceYoung, type Tracer } from './tracing';

export class Scavenger implements Tracer {
  /** No young object lies below this. */
  private lowestYoung: Address = 0;
  /** Eden and the survivor space in use. */
  private fromStart: Address = 0;
  private fromEnd: Address = 0;
  /** What is left of the spare survivor space. */
  private spareTop: Address = 0;
  private spareEnd: Address = 0;
  /** Taking the latest copy first keeps the parts of a structure together. */
  private readonly unscanned: AddressStack = new AddressStack();
  private readonly dirty: DirtyRuns = new DirtyRuns();

  constructor(
    private readonly nursery: Nursery,
    private readonly old: OldSpace,
    private readonly large: LargeObjectSpace,
  ) {}

  /** Leaves eden empty, and at most `survivorSize` bytes in the nursery. @noAllocation */
  scavenge(survivorSize: Address): void {
    const { eden, survivors, spare } = this.nursery;
    this.lowestYoung = this.large.newBytes > 0 ? this.large.bottom : nurseryStart();
    this.fromStart = smaller(eden.start, survivors.start);
    this.fromEnd = larger(eden.top, survivors.top);
    this.spareTop = spare.start;
    this.spareEnd = spare.start + survivorSize;
    spare.prepareFor(survivorSize);
    this.old.prepareFor(this.nursery.used);

    this.scanOldCards();
    this.scanLargeCards();
    this.scanImmovableCards(IMAGE_START, immovableObjects.rootTableStart);
    this.scanImmovableCards(PINNED_START, pinnedSpace.top);
    traceYoung(this);

    spare.top = this.spareTop;
    this.nursery.flip();
    if (this.large.newBytes > 0) this.large.sweep();
  }

  /** This comes first, so that it does not see the objects that this collection makes old. */
  private scanOldCards(): void {
    const dirty = this.dirty;
    dirty.search(this.old.start, this.old.top);
    while (dirty.next()) {
      let cell = this.old.firstCellOnCard(dirty.start);
      while (cell < dirty.end) {
        const object = layout.objectIn(cell);
        cell += layout.sizeOf(object);
        visitReferencesWithin(object, dirty.start, dirty.end, this);
      }
    }
  }

  private scanLargeCards(): void {
    const { dirty, large } = this;
    dirty.search(large.bottom, large.end);
    while (dirty.next()) {
      for (let index = large.indexOf(dirty.end - 1); index < large.count && large.endAt(index) > dirty.start; index++) {
        if (!large.isMarkedAt(index)) continue;
        visitReferencesWithin(layout.objectIn(large.cellAt(index)), dirty.start, dirty.end, this);
      }
    }
  }

  private scanImmovableCards(start: Address, end: Address): void {
    const dirty = this.dirty;
    dirty.search(start, end);
    while (dirty.next()) immovableObjects.visitReferencesIn(dirty.start, dirty.end, this);
  }

  drain(): void {
    while (!this.unscanned.isEmpty) {
      const object = layout.objectIn(this.unscanned.pop());
      noteTraced(object);
      layout.visitReferences(object, this);
    }
  }

  /** A field that still refers to the nursery afterwards must be visited next time too. @inline */
  visitField(holder: Reference, offset: Address): void {
    const object = references.read(holder, offset) as Reference;
    if (layout.cellOf(object) < this.lowestYoung) return;
    const survivor = this.keep(object);
    references.write(holder, offset, survivor);
    if (layout.cellOf(survivor) >= nurseryStart()) dirtyCard(addressOf(holder) + offset);
  }

  visitSlot(slot: Address): void {
    const object = loadPointer(slot) as Reference;
    if (layout.cellOf(object) >= this.lowestYoung) storePointer(slot, this.keep(object));
  }

  survivorOf(object: Reference | null): Reference | null {
    const cell = layout.cellOf(object as Reference);
    if (cell < this.lowestYoung) return object;
    if (cell >= this.fromStart && cell < this.fromEnd) return layout.forwardedTo(object as Reference);
    return cell >= nurseryStart() || this.large.isMarked(cell) ? object : null;
  }

  /** @inline */
  private keep(object: Reference): Reference {
    const cell = layout.cellOf(object);
    if (unlikely(cell < this.fromStart || cell >= this.fromEnd)) {
      this.keepInPlace(cell);
      return object;
    }
    return layout.forwardedTo(object) ?? this.copy(object);
  }

  /** For a large object, or for a copy in a field that is visited a second time. @neverInline */
  private keepInPlace(cell: Address): void {
    if (cell < nurseryStart() && this.large.mark(cell)) this.unscanned.push(cell);
  }

  /** @inline */
  private copy(object: Reference): Reference {
    const size = layout.sizeOf(object);
    let target = this.spareTop;
    const isInEden = layout.cellOf(object) >= edenStart() && layout.cellOf(object) < edenEnd();
    if (isInEden && target + size <= this.spareEnd) this.spareTop = target + size;
    else target = this.old.append(size);
    const elementKind = layout.hubOf(object).elementKind;
    if (elementKind === Kind.Void || elementKind === Kind.Reference) this.unscanned.push(target);
    return copyObject(object, size, target);
  }
}
