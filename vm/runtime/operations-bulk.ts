// Operations on a whole object or a run of elements. The callers have checked types and bounds.

import { heap } from '../../schemes/heap/heap';
import { layout, type FieldVisitor } from '../../schemes/layout/layout';
import { Kind } from '../system/kind';
import { unlikely } from '../system/machine';
import { moveBytesInLine } from '../system/move-bytes';
import { intToLong, longToInt, multiplyLong, shiftLongLeft, shiftLongRightUnsigned, word } from '../system/numbers';
import { addressOf } from '../system/object-memory';
import type { Address, int, long, Reference } from '../system/types';
import { hubOf, newArray, newInstance } from './operations';
import { currentThread } from './thread';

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
  moveBytesInLine(elementAddress(target, kind, to), elementAddress(source, kind, from), size);
}

/** Stores each reference again, so that the heap's barrier sees what a raw copy put there. */
class BarrierReplay implements FieldVisitor {
  /** @inline */
  visitField(object: Reference, offset: Address): void {
    heap.initialiseReference(object, offset, heap.readReference(object, offset));
  }
}

const barrierReplay: BarrierReplay = new BarrierReplay();

/** The target has the type and the length of the source. @neverInline */
export function copyAllElements(source: Reference, target: Reference): void {
  copyElements(hubOf(source).elementKind, source, 0, target, 0, layout.arrayLength(source));
}

/** A shallow copy, unlocked and with no identity hash yet. @inline */
export function cloneObject(original: Reference): Reference {
  const hub = hubOf(original);
  if (hub.elementKind !== Kind.Void) {
    const array = newArray(hub, layout.arrayLength(original));
    copyAllElements(original, array);
    return array;
  }
  const copy = newInstance(hub);
  const fields = addressOf(copy) + layout.firstFieldOffset;
  const size = layout.cellOf(copy) + hub.instanceSize - fields;
  moveBytesInLine(fields, addressOf(original) + layout.firstFieldOffset, size);
  layout.visitReferences(copy, barrierReplay);
  return copy;
}

/** Positive, and the same for as long as the object lives. @inline */
export function identityHashOf(object: Reference): int {
  const hash = layout.identityHash(object);
  return unlikely(hash === 0) ? assignIdentityHash(object) : hash;
}

const SCRAMBLER: long = 0x2545f4914f6cdd1dn;
const THREAD_ID_SHIFT: int = 40;

/**
 * Each thread scrambles a count of its own. A shared generator would repeat itself when threads race, and programs
 * such as javac go wrong when two objects that meet have the same hash.
 * @neverInline
 */
function assignIdentityHash(object: Reference): int {
  const thread = currentThread();
  thread.hashesAssigned += 1n;
  const unique = shiftLongLeft(intToLong(thread.id), THREAD_ID_SHIFT) + thread.hashesAssigned;
  const hash = longToInt(scramble(scramble(unique))) >>> 1;
  return layout.offerIdentityHash(object, Math.max(hash, 1));
}

function scramble(bits: long): long {
  const product = multiplyLong(bits, SCRAMBLER);
  return product ^ shiftLongRightUnsigned(product, 32);
}
