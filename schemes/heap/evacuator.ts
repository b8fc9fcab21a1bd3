// Cheney's algorithm. The copies themselves are the queue of objects whose fields are still to be visited.

import { loadPointer, storePointer } from '../../vm/system/memory';
import type { Address, Reference } from '../../vm/system/types';
import { layout } from '../layout/layout';
import { references } from '../reference/reference';
import type { BumpSpace } from './bump-space';
import { copyObject } from './cells';
import { pinnedSpace } from './pinned-space';
import { noteTraced, traceAll, type Tracer } from './tracing';

export class Evacuator implements Tracer {
  private fromStart: Address = 0;
  private fromEnd: Address = 0;
  /** The copies between these two have not been scanned. */
  private scanned: Address = 0;
  private next: Address = 0;

  /** Moves all that is reachable in `from` to the empty space `to`. @noAllocation */
  evacuate(from: BumpSpace, to: BumpSpace, clearSoftReferences: boolean): void {
    to.prepareFor(from.used);
    this.fromStart = from.start;
    this.fromEnd = from.top;
    this.scanned = to.start;
    this.next = to.start;
    traceAll(this, clearSoftReferences);
    to.top = this.next;
    from.clear();
  }

  drain(): void {
    let cell = this.scanned;
    while (cell < this.next) {
      const object = layout.objectIn(cell);
      noteTraced(object);
      cell += layout.sizeOf(object);
      layout.visitReferences(object, this);
    }
    this.scanned = cell;
  }

  /** @inline */
  visitField(holder: Reference, offset: Address): void {
    const object = references.read(holder, offset);
    if (this.isCondemned(object)) references.write(holder, offset, this.keep(object as Reference));
    else pinnedSpace.reach(object);
  }

  visitSlot(slot: Address): void {
    const object = loadPointer(slot);
    if (this.isCondemned(object)) storePointer(slot, this.keep(object as Reference));
    else pinnedSpace.reach(object);
  }

  survivorOf(object: Reference | null): Reference | null {
    return this.isCondemned(object) ? layout.forwardedTo(object as Reference) : object;
  }

  /** Null needs no test of its own: it lies in no space. @inline */
  private isCondemned(object: Reference | null): boolean {
    const cell = layout.cellOf(object as Reference);
    return cell >= this.fromStart && cell < this.fromEnd;
  }

  /** @inline */
  private keep(object: Reference): Reference {
    const copy = layout.forwardedTo(object);
    if (copy !== null) return copy;
    const size = layout.sizeOf(object);
    const target = this.next;
    this.next = target + size;
    return copyObject(object, size, target);
  }
}
