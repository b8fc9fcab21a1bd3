// When to collect for the sake of pinned objects and code, which only a full collection frees. Without this, a program
// that throws classes away in a roomy heap would fill those spaces first.

import { codeCacheUsedBytes } from '../../vm/runtime/code-cache';
import { MAX_INT } from '../../vm/system/numbers';
import type { Address, int } from '../../vm/system/types';
import { heap } from './heap';
import { larger } from './heap-limits';
import { pinnedSpace } from './pinned-space';

const LEAST_THRESHOLD: int = 64 * 1024 * 1024;
const GROWTH_FACTOR: int = 2;

let threshold: Address = LEAST_THRESHOLD;

function metadataBytes(): Address {
  return pinnedSpace.usedBytes + codeCacheUsedBytes();
}

export function collectIfMetadataHasGrown(): void {
  if (metadataBytes() <= threshold) return;
  // Other threads need not collect as well. A heap that never collects leaves it like this.
  threshold = MAX_INT;
  heap.collect('Metadata GC Threshold', false);
}

/** The last resort before an `OutOfMemoryError`. */
export function collectToFreeMetadata(): void {
  heap.collect('Metadata GC Clear Soft References', true);
}

/** After each sweep. */
export function resetMetadataThreshold(): void {
  threshold = larger(LEAST_THRESHOLD, metadataBytes() * GROWTH_FACTOR);
}
