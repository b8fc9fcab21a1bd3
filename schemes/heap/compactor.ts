// Slides the marked objects of the old space down to its start, in their order.
//
// An object's new address is where its group of the bitmap goes plus the marked words before it there, so no header is
// overwritten. The collector itself reads objects of this space: stack maps, and each hub's offsets of references. It
// reaches them all from outside the heap, so the references out there are the last to change.

import { KILOBYTE } from '../../vm/os/virtual-memory';
import { loadAddress, loadPointer, storeAddress, storePointer, WORD_SIZE } from '../../vm/system/memory';
import { moveBytes } from '../../vm/system/move-bytes';
import { shiftAddressRight } from '../../vm/system/numbers';
import { addressOf } from '../../vm/system/object-memory';
import type { Address, int, Reference } from '../../vm/system/types';
import { layout, type FieldVisitor } from '../layout/layout';
import { references } from '../reference/reference';
import type { LargeObjectSpace } from './large-object-space';
import { GROUP_SHIFT, GROUP_SIZE, type MarkBitmap } from './mark-bitmap';
import type { OldSpace } from './old-space';
import { AddressStack, SideTable } from './side-table';
import { Team } from './team';
import { visitOutsideReferences, type ReferenceVisitor } from './tracing';
import { Worker } from './worker';

/** A worker updates the objects of about this much memory at a time. */
const STRIPE_SIZE: int = 256 * KILOBYTE;

export class Compactor implements FieldVisitor {
  /** The objects below this stay where they are. */
  private firstGap: Address = 0;
  /** For each group of the bitmap, the new address of its first marked word. */
  private readonly destinations: SideTable = new SideTable();
  private readonly outside: OutsideReferences = new OutsideReferences(this);
  private readonly team: Team<Updater> = new Team<Updater>();

  constructor(
    private readonly marks: MarkBitmap,
    private readonly space: OldSpace,
    private readonly large: LargeObjectSpace,
  ) {
    this.team.enrol(() => new Updater(this.team, this));
  }

  /** The large object space must have been swept. @noAllocation */
  compact(): void {
    this.firstGap = this.marks.nextUnmarked(this.marks.start, this.marks.end);
    if (this.firstGap === this.marks.end) return;
    this.planDestinations();
    visitOutsideReferences(this.outside);
    this.shareObjects();
    this.team.run(true);
    this.slide();
    this.outside.update();
  }

  private planDestinations(): void {
    const marks = this.marks;
    this.destinations.ensure((shiftAddressRight(marks.end - marks.start, GROUP_SHIFT) + 1) * WORD_SIZE);
    let destination = marks.start;
    for (let group = marks.start; group < marks.end; group += GROUP_SIZE) {
      storeAddress(this.destinationEntry(group), destination);
      destination += marks.markedBytesInGroup(group);
    }
  }

  /** Each range starts with a cell. */
  private shareObjects(): void {
    const { space, large, team } = this;
    for (let index = 0; index < large.count; index++) team.addRange(large.cellAt(index), large.endAt(index));
    let start = space.start;
    for (let stripe = start + STRIPE_SIZE; stripe < space.top; stripe += STRIPE_SIZE) {
      const end = space.firstCellOnCard(stripe);
      team.addRange(start, end);
      start = end;
    }
    team.addRange(start, space.top);
  }

  /** Points the fields of a range's live objects at where their targets will be. Any thread may call this. */
  updateObjects(start: Address, end: Address): void {
    const marks = this.marks;
    if (!marks.covers(start)) {
      layout.visitReferences(layout.objectIn(start), this);
      return;
    }
    let run = marks.nextMarked(start, end);
    while (run < end) {
      const runEnd = marks.nextUnmarked(run, end);
      this.updateRun(run, runEnd);
      run = marks.nextMarked(runEnd, end);
    }
  }

  /** It also tells the space where the cells will start, though the objects have yet to arrive. @inline */
  private updateRun(start: Address, end: Address): void {
    const distance = start - layout.cellOf(this.destinationOf(layout.objectIn(start)));
    for (let cell = start; cell < end;) {
      const object = layout.objectIn(cell);
      const next = cell + layout.sizeOf(object);
      this.space.noteCell(cell - distance, next - distance);
      layout.visitReferences(object, this);
      cell = next;
    }
  }

  private slide(): void {
    const marks = this.marks;
    let destination = this.firstGap;
    let run = marks.nextMarked(destination, marks.end);
    while (run < marks.end) {
      const runEnd = marks.nextUnmarked(run, marks.end);
      moveBytes(destination, run, runEnd - run);
      destination += runEnd - run;
      run = marks.nextMarked(runEnd, marks.end);
    }
    this.space.top = destination;
  }

  /** @inline */
  visitField(holder: Reference, offset: Address): void {
    const object = references.read(holder, offset);
    if (this.moves(object)) references.write(holder, offset, this.destinationOf(object as Reference));
  }

  /** @inline */
  moves(object: Reference | null): boolean {
    const cell = layout.cellOf(object as Reference);
    return cell >= this.firstGap && cell < this.marks.end;
  }

  /** @inline */
  destinationOf(object: Reference): Reference {
    const cell = layout.cellOf(object);
    return layout.objectIn(loadAddress(this.destinationEntry(cell)) + this.marks.markedBytesBefore(cell));
  }

  /** @inline */
  private destinationEntry(address: Address): Address {
    return this.destinations.start + shiftAddressRight(address - this.marks.start, GROUP_SHIFT) * WORD_SIZE;
  }
}

class Updater extends Worker {
  constructor(
    team: Team<Updater>,
    private readonly compactor: Compactor,
  ) {
    super(team);
  }

  protected override workOnRange(start: Address, end: Address): void {
    this.compactor.updateObjects(start, end);
  }
}

/** Notes where the roots and the immovable objects refer to something that moves, to change them all later. */
class OutsideReferences implements ReferenceVisitor {
  private readonly fields: AddressStack = new AddressStack();
  private readonly slots: AddressStack = new AddressStack();

  constructor(private readonly compactor: Compactor) {}

  visitField(holder: Reference, offset: Address): void {
    if (this.compactor.moves(references.read(holder, offset))) this.fields.push(addressOf(holder) + offset);
  }

  visitSlot(slot: Address): void {
    if (this.compactor.moves(loadPointer(slot))) this.slots.push(slot);
  }

  update(): void {
    while (!this.fields.isEmpty) {
      const field = this.fields.pop();
      references.write(null, field, this.compactor.destinationOf(references.read(null, field) as Reference));
    }
    while (!this.slots.isEmpty) {
      const slot = this.slots.pop();
      storePointer(slot, this.compactor.destinationOf(loadPointer(slot) as Reference));
    }
  }
}
