// The first entries of a hub's display, kept in the hub itself. A cast then reads one object, not two.

import { layout } from '../../schemes/layout/layout';
import { references } from '../../schemes/reference/reference';
import { alignUp } from '../system/numbers';
import type { FixedArray, int, Reference } from '../system/types';

export const INLINE_DISPLAY_LENGTH: int = 8;

/**
 * The VM's language has no arrays within objects. These fields stand in for one: they are the object's first and are
 * all of one size, so they lie side by side.
 * @pinned
 */
export abstract class InlineDisplay {
  private entry0: Reference | null = null;
  private entry1: Reference | null = null;
  private entry2: Reference | null = null;
  private entry3: Reference | null = null;
  private entry4: Reference | null = null;
  private entry5: Reference | null = null;
  private entry6: Reference | null = null;
  private entry7: Reference | null = null;

  copyDisplay(display: FixedArray<Reference | null>): void {
    this.entry0 = display[0];
    this.entry1 = display[1];
    this.entry2 = display[2];
    this.entry3 = display[3];
    this.entry4 = display[4];
    this.entry5 = display[5];
    this.entry6 = display[6];
    this.entry7 = display[7];
  }

  /** Not on Node, where fields have no offsets. @inline */
  inlineDisplayAt(depth: int): Reference | null {
    return references.read(this, alignUp(layout.firstFieldOffset, references.size) + depth * references.size);
  }
}
