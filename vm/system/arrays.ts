// What VM code borrows from java.lang.System. The VM substitutes both methods, so no JDK code runs.

import type { FixedArray, int, Reference } from './types';

/**
 * Copies between two typed arrays of one type, or two fixed arrays. The ranges may overlap.
 * @alias static java/lang/System.arraycopy(Ljava/lang/Object;ILjava/lang/Object;II)V
 */
export function copyArray(source: Reference, from: int, target: Reference, to: int, length: int): void {
  const sourceElements = source as FixedArray<Reference>;
  const targetElements = target as FixedArray<Reference>;
  if (Math.min(from, to, length) < 0 || from + length > sourceElements.length || to + length > targetElements.length) {
    throw new RangeError(`cannot copy ${length} elements from index ${from} to index ${to}`);
  }
  if (from < to) {
    for (let index = length - 1; index >= 0; index--) targetElements[to + index] = sourceElements[from + index];
  } else {
    for (let index = 0; index < length; index++) targetElements[to + index] = sourceElements[from + index];
  }
}

/** @hostedOnly */
const hashesOnNode = new WeakMap<Reference, int>();

/** @hostedOnly */
let hashCountOnNode = 0;

/**
 * The hash that `identityHash` has given the object on Node, or 0. The image must keep it.
 * @hostedOnly
 */
export function identityHashOnNode(object: Reference): int {
  return hashesOnNode.get(object) ?? 0;
}

/**
 * On Node the hashes are a fixed sequence of non-zero 20-bit values, so that builds repeat and any header has room.
 * @alias static java/lang/System.identityHashCode(Ljava/lang/Object;)I
 */
export function identityHash(object: Reference): int {
  if (!hashesOnNode.has(object)) hashesOnNode.set(object, Math.imul(++hashCountOnNode, 0x9e3779b1) >>> 12 || 1);
  return identityHashOnNode(object);
}
