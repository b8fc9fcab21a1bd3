// Operations on a whole object or a run of elements. The callers have checked types and bounds.

import { heap } from '../../schemes/heap/heap';
import { layout, type FieldVisitor } from '../../schemes/layout/layout';
import { Kind } from '../system/kind';
import { unlikely } from '../system/machine';
import { moveBytes } from '../system/move-bytes';
import { word } from '../system/numbers';
import { addressOf } from '../system/object-memory';
import type { Address, int, Reference } from '../system/types';
import { hubOf, newArray, newInstance } from './operations';

/** @inline */
export function elementOffset(kind: Kind, index: int): Address {
  return layout.elementOffset(kind, index);
}

/** Good only until the next allocation or safepoint. @inline */
export function elementAddress(array: Reference, kind: Kind, index: int): Address {
  return addressOf(array) + layout.elementOffset(kind, index);
}

/** The two ranges may overlap. @inline */
export function copyElements(kind: Kind, source: Reference, from: int, target: Reference, to: int, length: int): void {
  if (kind === Kind.Reference) {
    heap.copyReferences(source, from, target, to, length);
    return;
  }
  const size = word(length) * layout.sizeOfKind(kind);
  moveBytes(elementAddress(target, kind, to), elementAddress(source, kind, from), size);
}

/** Stores each reference again, so that the heap's barrier sees what a raw copy put there. */
class BarrierReplay implements FieldVisitor {
  /** @inline */
  visitField(object: Reference, offset: Address): void {
    heap.writeReference(object, offset, heap.readReference(object, offset));
  }
}

const barrierReplay: BarrierReplay = new BarrierReplay();

/** A shallow copy, unlocked and with no identity hash yet. */
export function cloneObject(original: Reference): Reference {
  const hub = hubOf(original);
  if (hub.elementKind !== Kind.Void) {
    const length = layout.arrayLength(original);
    const array = newArray(hub, length);
    copyElements(hub.elementKind, original, 0, array, 0, length);
    return array;
  }
  const copy = newInstance(hub);
  const fields = addressOf(copy) + layout.firstFieldOffset;
  moveBytes(fields, addressOf(original) + layout.firstFieldOffset, layout.cellOf(copy) + hub.instanceSize - fields);
  layout.visitReferences(copy, barrierReplay);
  return copy;
}

/** Positive, and the same for as long as the object lives. @inline */
export function identityHashOf(object: Reference): int {
  const hash = layout.identityHash(object);
  return unlikely(hash === 0) ? assignIdentityHash(object) : hash;
}

const POSITIVE_BITS: int = 0x7fffffff;

/** A xorshift generator. Threads race on it, which at worst gives two objects the same hash. */
let hashState: int = 0x2545f491;

/** @neverInline */
function assignIdentityHash(object: Reference): int {
  let state = hashState;
  do {
    state ^= state << 13;
    state ^= state >>> 17;
    state ^= state << 5;
  } while ((state & POSITIVE_BITS) === 0);
  hashState = state;
  return layout.offerIdentityHash(object, state & POSITIVE_BITS);
}
