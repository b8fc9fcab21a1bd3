import { MEGABYTE } from '../../vm/os/virtual-memory';
import type { Address, Reference } from '../../vm/system/types';
import { layout, type FieldVisitor } from '../layout/layout';
import { OldSpace } from './old-space';

export const PINNED_START: Address = 0x50000000;
export const PINNED_SIZE: Address = 256 * MEGABYTE;

export class PinnedSpace extends OldSpace {
  /** @inline */
  reach(object: Reference | null): void {}

  holds(object: Reference): boolean {
    return this.contains(layout.cellOf(object));
  }

  visitReferencesBetween(start: Address, end: Address, visitor: FieldVisitor): void {
    let cell = this.firstCellOnCard(start);
    while (cell < end) {
      const object = layout.objectIn(cell);
      layout.visitReferences(object, visitor);
      cell += layout.sizeOf(object);
    }
  }
}

export const pinnedSpace: PinnedSpace = new PinnedSpace();
