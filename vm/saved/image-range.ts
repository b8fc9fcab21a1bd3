// The builder puts the image's objects that describe classes, modules and interned strings on pages of their own.
// A saved state replaces those pages. The rest of the image belongs to one process, and always starts afresh.

import type { Address } from '../system/types';

export class SavedImageRange {
  start: Address = 0;
  end: Address = 0;
  /** A saved state fits only the very image that wrote it. */
  buildId: string = '';
}

export const savedImageRange: SavedImageRange = new SavedImageRange();
