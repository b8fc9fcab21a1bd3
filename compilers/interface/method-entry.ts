// Where an indirect call finds its target. The layout decides, so the image builder has to say.

import type { int } from '../../vm/system/types';

const UNKNOWN: int = -1;

/** @fold */
let entryOffset: int = UNKNOWN;

/** @hostedOnly */
export function setMethodEntryOffset(offset: int): void {
  entryOffset = offset;
}

/** The offset of `entry` in a `JavaMethod`. */
export function methodEntryOffset(): int {
  if (entryOffset === UNKNOWN) throw new Error('setMethodEntryOffset has not been called');
  return entryOffset;
}
