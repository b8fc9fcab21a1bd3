// What the code of one trace tree needs in order to call the tree of an inner loop. The optimiser inlines these.

import type { Address } from '../system/types';
import type { OptimisedCode } from './optimised-code';
import { currentThread } from './thread';

/**
 * The inner tree's latest code, so that it can grow without its callers being compiled again.
 * @pinned
 */
export class TreeLink {
  code: OptimisedCode | null = null;
}

/**
 * Zero if there is no code to call.
 * @inline
 */
export function treeEntry(link: TreeLink): Address {
  const code = link.code;
  return code === null || !code.isValid ? 0 : code.start;
}

/**
 * Where the local variables go in and come back. It is no root, so no safepoint may come between a write and its read.
 * @inline
 */
export function treeBuffer(): Address {
  return currentThread().scratch;
}
