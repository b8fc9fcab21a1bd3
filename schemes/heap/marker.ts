// Finds the live objects of a space, of the large object space and of the pinned space, without moving any.

import { unlikely } from '../../vm/system/machine';
import { loadPointer } from '../../vm/system/memory';
import type { Address, Reference } from '../../vm/system/types';
import { layout, type FieldVisitor } from '../layout/layout';
import { references } from '../reference/reference';
import { HEAP_START } from './address-space';
import type { LargeObjectSpace } from './large-object-space';
import type { MarkBitmap } from './mark-bitmap';
import { pinnedSpace } from './pinned-space';
import { Team } from './team';
import { discoverReference, traceAll, type Tracer } from './tracing';
import { TracingWorker } from './tracing-worker';

export class Marker implements Tracer {
  private readonly team: Team<MarkingWorker> = new Team<MarkingWorker>();

  constructor(
    private readonly marks: MarkBitmap,
    private readonly large: LargeObjectSpace,
  ) {
    this.team.enrol(() => new MarkingWorker(this.team, marks, large));
  }

  /** Every object from `HEAP_START` on must lie below `end`, or be a large one. @noAllocation */
  markAll(end: Address, clearSoftReferences: boolean): void {
    this.marks.reset(HEAP_START, end);
    this.large.clearMarks();
    traceAll(this, clearSoftReferences);
  }

  drain(): void {
    this.team.run(true);
  }

  visitField(holder: Reference, offset: Address): void {
    this.team.members[0].visitField(holder, offset);
  }

  visitSlot(slot: Address): void {
    this.team.members[0].reach(loadPointer(slot));
  }

  survivorOf(object: Reference | null): Reference | null {
    const cell = layout.cellOf(object as Reference);
    if (cell < HEAP_START) return object;
    return (cell < this.marks.end ? this.marks.isMarked(cell) : this.large.isMarked(cell)) ? object : null;
  }
}

/** Its stack holds cells. One of the bitmap's is not marked until it is read, so it may be there twice. */
class MarkingWorker extends TracingWorker implements FieldVisitor {
  constructor(
    team: Team<MarkingWorker>,
    private readonly marks: MarkBitmap,
    private readonly large: LargeObjectSpace,
  ) {
    super(team);
  }

  protected override workOnStack(): void {
    this.emptyStack();
  }

  /** @inline */
  protected cellFor(cell: Address): Address {
    return cell;
  }

  /** @inline */
  protected process(cell: Address): void {
    const object = layout.objectIn(cell);
    if (this.marks.covers(cell) && !this.marks.mark(cell, cell + layout.sizeOf(object), this.team.isShared)) return;
    this.reachPinned(layout.hubOf(object));
    discoverReference(object);
    layout.visitReferences(object, this);
  }

  /** @inline */
  visitField(holder: Reference, offset: Address): void {
    this.reach(references.read(holder, offset));
  }

  /** @inline */
  reach(object: Reference | null): void {
    const cell = layout.cellOf(object as Reference);
    if (cell < HEAP_START) this.reachPinned(object);
    else if (cell < this.marks.end ? !this.marks.isMarked(cell) : this.large.mark(cell)) this.push(cell);
  }

  /** @inline */
  private reachPinned(object: Reference | null): void {
    const cell = layout.cellOf(object as Reference);
    if (unlikely(pinnedSpace.isUnmarked(object)) && pinnedSpace.mark(cell)) this.push(cell);
  }
}
