// Finds the live objects of a space and of the large object space, without moving any.

import { loadPointer } from '../../vm/system/memory';
import type { Address, Reference } from '../../vm/system/types';
import { layout } from '../layout/layout';
import { references } from '../reference/reference';
import { HEAP_START } from './address-space';
import type { LargeObjectSpace } from './large-object-space';
import type { MarkBitmap } from './mark-bitmap';
import { pinnedSpace } from './pinned-space';
import { AddressStack } from './side-table';
import { noteTraced, traceAll, type Tracer } from './tracing';

export class Marker implements Tracer {
  private readonly unscanned: AddressStack = new AddressStack();

  constructor(
    private readonly marks: MarkBitmap,
    private readonly large: LargeObjectSpace,
  ) {}

  /** Every object from `HEAP_START` on must lie below `end`, or be a large one. @noAllocation */
  markAll(end: Address, clearSoftReferences: boolean): void {
    this.marks.reset(HEAP_START, end);
    this.large.clearMarks();
    traceAll(this, clearSoftReferences);
  }

  /** An object is not read until it is scanned, so until then only its first word is marked. */
  drain(): void {
    while (!this.unscanned.isEmpty) {
      const cell = this.unscanned.pop();
      const object = layout.objectIn(cell);
      if (cell < this.marks.end) this.marks.markRange(cell, cell + layout.sizeOf(object));
      noteTraced(object);
      layout.visitReferences(object, this);
    }
  }

  /** @inline */
  visitField(holder: Reference, offset: Address): void {
    this.reach(references.read(holder, offset));
  }

  visitSlot(slot: Address): void {
    this.reach(loadPointer(slot));
  }

  survivorOf(object: Reference | null): Reference | null {
    const cell = layout.cellOf(object as Reference);
    if (cell < HEAP_START) return object;
    return (cell < this.marks.end ? this.marks.isMarked(cell) : this.large.isMarked(cell)) ? object : null;
  }

  /** @inline */
  private reach(object: Reference | null): void {
    const cell = layout.cellOf(object as Reference);
    if (cell < HEAP_START) pinnedSpace.reach(object);
    else if (cell < this.marks.end ? this.marks.mark(cell) : this.large.mark(cell)) this.unscanned.push(cell);
  }
}
