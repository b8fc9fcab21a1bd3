// A nursery collection. It starts from the roots and the dirty cards, and reads no other old object.
//
// A live object from the newer part of eden is copied to the spare survivor space while there is room, and any other
// to the old space. A new large object becomes old where it is. The copying itself is in copier.ts.

import { KILOBYTE } from '../../vm/os/virtual-memory';
import { loadPointer, storePointer } from '../../vm/system/memory';
import { alignDown } from '../../vm/system/numbers';
import type { Address, int, Reference } from '../../vm/system/types';
import { atomicForwarding, layout } from '../layout/layout';
import { CARD_SIZE, firstDirty } from './card-table';
import { collectorThreads } from './collector-threads';
import { Copier, roomToCopy } from './copier';
import { larger, smaller } from './heap-limits';
import { IMAGE_START, immovableObjects } from './immovable-objects';
import type { LargeObjectSpace } from './large-object-space';
import { nurseryStart, type Nursery } from './nursery';
import type { OldSpace } from './old-space';
import { PINNED_START, pinnedSpace } from './pinned-space';
import { Team } from './team';
import { traceYoung, type Tracer } from './tracing';

/** A worker takes the cards of this much memory at a time. */
const STRIPE_SIZE: int = 128 * KILOBYTE;

export class Scavenger implements Tracer {
  readonly team: Team<Copier> = new Team<Copier>();
  /** No young object lies below this. */
  lowestYoung: Address = 0;
  /** Eden and the survivor space in use. */
  fromStart: Address = 0;
  fromEnd: Address = 0;
  /** The objects of eden from here on stay young, until `survivorSize` bytes of them have. */
  ageingStart: Address = 0;
  survivorSize: Address = 0;

  constructor(
    readonly nursery: Nursery,
    readonly old: OldSpace,
    readonly large: LargeObjectSpace,
  ) {
    this.team.enrol(() => new Copier(this));
  }

  /** Leaves eden empty. Only objects from its last `ageingSize` bytes stay in the nursery. @noAllocation */
  scavenge(ageingSize: Address, survivorSize: Address): void {
    const { eden, survivors, spare } = this.nursery;
    this.lowestYoung = this.large.newBytes > 0 ? this.large.bottom : nurseryStart();
    this.fromStart = smaller(eden.start, survivors.start);
    this.fromEnd = larger(eden.top, survivors.top);
    this.ageingStart = larger(eden.start, eden.top - ageingSize);
    this.survivorSize = survivorSize;
    spare.prepareFor(survivorSize);
    this.old.prepareFor(roomToCopy(this.nursery.used));
    for (let index = 0; index < collectorThreads.count; index++) this.team.members[index].begin();

    // Copies are about to land on the old space's last card, so it cannot wait for its turn.
    const lastCard = alignDown(this.old.top, CARD_SIZE);
    this.team.members[0].workOnRange(lastCard, this.old.top);
    this.shareCards(this.old.start, lastCard);
    this.shareCards(this.large.bottom, this.large.end);
    this.shareCards(IMAGE_START, immovableObjects.rootTableStart);
    this.shareCards(PINNED_START, pinnedSpace.top);
    traceYoung(this);

    for (let index = 0; index < collectorThreads.count; index++) this.team.members[index].end();
    this.nursery.flip();
    if (this.large.newBytes > 0) this.large.sweep();
  }

  /** Gives the team each stripe of this range that has a dirty card. */
  shareCards(start: Address, end: Address): void {
    for (let dirty = firstDirty(start, end); dirty < end;) {
      const stripeEnd = smaller(alignDown(dirty, STRIPE_SIZE) + STRIPE_SIZE, end);
      this.team.addRange(dirty, stripeEnd);
      dirty = firstDirty(stripeEnd, end);
    }
  }

  drain(): void {
    this.team.run(atomicForwarding !== null);
  }

  visitField(holder: Reference, offset: Address): void {
    this.team.members[0].visitField(holder, offset);
  }

  visitSlot(slot: Address): void {
    const object = loadPointer(slot) as Reference;
    if (layout.cellOf(object) >= this.lowestYoung) storePointer(slot, this.team.members[0].keep(object));
  }

  survivorOf(object: Reference | null): Reference | null {
    const cell = layout.cellOf(object as Reference);
    if (cell < this.lowestYoung) return object;
    if (cell >= this.fromStart && cell < this.fromEnd) return layout.forwardedTo(object as Reference);
    return cell >= nurseryStart() || this.large.isMarked(cell) ? object : null;
  }
}
