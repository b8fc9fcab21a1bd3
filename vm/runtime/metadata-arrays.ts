// The large arrays that describe a class last as long as it does. In the pinned space no collection copies them, and
// they do not count against -Xmx, which users choose for their program's own data.

import { heap } from '../../schemes/heap/heap';
import { pinnedSpace } from '../../schemes/heap/pinned-space';
import { layout } from '../../schemes/layout/layout';
import { HOSTED, newFixedArray, type FixedArray, type int, type Reference } from '../system/types';

const SHORTEST_TO_PIN: int = 64;
/** The rest of the pinned space is left for the objects that have no other place to go. */
const MOST_PINNED_BYTES: int = 96 * 1024 * 1024;

const NO_BYTES: Uint8Array = new Uint8Array(0);
const NO_INTS: Int32Array = new Int32Array(0);
const NO_REFERENCES: FixedArray<Reference | null> = newFixedArray<Reference | null>(0);

function shouldPin(length: int): boolean {
  return !HOSTED && length >= SHORTEST_TO_PIN && heap.pinnedBytes() + length < MOST_PINNED_BYTES;
}

/** Of the same type as `model`. */
export function newPinnedArray(model: Reference, length: int): Reference {
  const hub = layout.hubOf(model);
  return layout.initialiseArray(heap.allocatePinned(layout.arraySize(hub.elementKind, length)), hub, length);
}

export function newMetadataBytes(length: int): Uint8Array {
  return shouldPin(length) ? (newPinnedArray(NO_BYTES, length) as Uint8Array) : new Uint8Array(length);
}

export function newMetadataInts(length: int): Int32Array {
  return shouldPin(length) ? (newPinnedArray(NO_INTS, length) as Int32Array) : new Int32Array(length);
}

export function newMetadataArray<T extends Reference | string | null>(length: int): FixedArray<T> {
  return shouldPin(length) ? (newPinnedArray(NO_REFERENCES, length) as FixedArray<T>) : newFixedArray<T>(length);
}

/** Between marking and sweeping: whether this is a pinned object that is about to be freed. */
export function isDying(object: Reference | null): boolean {
  return pinnedSpace.isUnmarked(object);
}
