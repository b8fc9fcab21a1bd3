// Slides the marked objects of the old space down to its start, in their order.
//
// An object's new address is where its group of the bitmap goes plus the marked words before it there, so no header is
// overwritten. The collector itself reads objects of this space: stack maps, and each hub's offsets of references. It
// reaches them all from outside the heap, so the references out there are the last to change.

import { loadAddress, loadPointer, storeAddress, storePointer, WORD_SIZE } from '../../vm/system/memory';
import { moveBytes } from '../../vm/system/move-bytes';
import { shiftAddressRight } from '../../vm/system/numbers';
import { addressOf } from '../../vm/system/object-memory';
import type { Address, Reference } from '../../vm/system/types';
import { layout, type FieldVisitor } from '../layout/layout';
import { references } from '../reference/reference';
import type { LargeObjectSpace } from './large-object-space';
import { GROUP_SHIFT, GROUP_SIZE, type MarkBitmap } from './mark-bitmap';
import type { OldSpace } from './old-space';
import { AddressStack, SideTable } from './side-table';
import { visitOutsideReferences, type ReferenceVisitor } from './tracing';

export class Compactor implements FieldVisitor {
  /** The objects below this stay where they are. */
  private firstGap: Address = 0;
  /** For each group of the bitmap, the new address of its first marked word. */
  private readonly destinations: SideTable = new SideTable();
  private readonly outside: OutsideReferences = new OutsideReferences(this);

  constructor(
    private readonly marks: MarkBitmap,
    private readonly space: OldSpace,
    private readonly large: LargeObjectSpace,
  ) {}

  /** The large object space must have been swept. @noAllocation */
  compact(): void {
    this.firstGap = this.marks.nextUnmarked(this.marks.start, this.marks.end);
    if (this.firstGap === this.marks.end) return;
    this.planDestinations();
    visitOutsideReferences(this.outside);
    this.updateLargeObjects();
    this.updateMarkedObjects();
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

  private updateLargeObjects(): void {
    for (let index = 0; index < this.large.count; index++) {
      layout.visitReferences(layout.objectIn(this.large.cellAt(index)), this);
    }
  }

  /** It also fills the space afresh, though the objects themselves have yet to arrive. */
  private updateMarkedObjects(): void {
    const marks = this.marks;
    this.space.clear();
    let cell = marks.nextMarked(marks.start, marks.end);
    while (cell < marks.end) {
      const runEnd = marks.nextUnmarked(cell, marks.end);
      while (cell < runEnd) {
        const object = layout.objectIn(cell);
        const size = layout.sizeOf(object);
        this.space.append(size);
        layout.visitReferences(object, this);
        cell += size;
      }
      cell = marks.nextMarked(cell, marks.end);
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
