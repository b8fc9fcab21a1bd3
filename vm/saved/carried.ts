// The little that a saved state carries over for parts of the VM that otherwise start afresh.

import { resetMetadataThreshold } from '../../schemes/heap/metadata-policy';
import { pinnedSpace } from '../../schemes/heap/pinned-space';
import { counters } from '../management/counters';
import { adoptCode, codeCacheTop, makeAllCodePermanent } from '../runtime/code-cache';
import { currentThread } from '../runtime/thread';
import type { Address, int, long, Reference } from '../system/types';

/** See handle-caches.ts. */
export const keptMethodTypes: Reference[] = [];

let pinnedTop: Address = 0;
let pinnedColour: int = 0;
let largestPinnedCell: Address = 0;
let codeTop: Address = 0;
let loadedClasses: long = 0n;
/** Or new objects would get the identity hashes that saved ones have. */
let hashesAssigned: long = 0n;

export function packCarriedNumbers(): void {
  pinnedTop = pinnedSpace.top;
  pinnedColour = pinnedSpace.unmarkedColour;
  largestPinnedCell = pinnedSpace.largestCell;
  codeTop = codeCacheTop();
  loadedClasses = counters.loadedClasses - counters.unloadedClasses;
  hashesAssigned = currentThread().hashesAssigned;
}

/** Not inlined, so that nothing is read before the state is mapped. @neverInline */
export function unpackCarriedNumbers(): void {
  pinnedSpace.adopt(pinnedTop, pinnedColour, largestPinnedCell);
  adoptCode(codeTop);
  if (pinnedSpace.makeAllPermanent()) makeAllCodePermanent();
  resetMetadataThreshold();
  counters.loadedClasses = loadedClasses;
  currentThread().hashesAssigned = hashesAssigned;
}
