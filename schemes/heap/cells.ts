// What several collectors do with one object.

import { Kind } from '../../vm/system/kind';
import { unlikely } from '../../vm/system/machine';
import { loadLong, storeLong, WORD_SIZE } from '../../vm/system/memory';
import { moveBytes } from '../../vm/system/move-bytes';
import { addressOf } from '../../vm/system/object-memory';
import type { Address, int, Reference } from '../../vm/system/types';
import { layout, type FieldVisitor } from '../layout/layout';
import { references } from '../reference/reference';
import { larger, smaller } from './heap-limits';

const LARGEST_WORDWISE_COPY: int = 128;

/** Copies an object to the cell `target`, and leaves the way there in the original. @inline */
export function copyObject(object: Reference, size: Address, target: Address): Reference {
  const copy = duplicate(object, size, target);
  layout.forward(object, copy);
  return copy;
}

/** @inline */
export function duplicate(object: Reference, size: Address, target: Address): Reference {
  const source = layout.cellOf(object);
  if (unlikely(size > LARGEST_WORDWISE_COPY)) {
    moveBytes(target, source, size);
  } else {
    let offset: Address = 0;
    do {
      storeLong(target + offset, loadLong(source + offset));
      offset += WORD_SIZE;
    } while (offset < size);
  }
  return layout.objectIn(target);
}

/** Visits the elements of an array that lie in a range of memory, or all the fields of an instance. @inline */
export function visitReferencesWithin(object: Reference, start: Address, end: Address, visitor: FieldVisitor): void {
  if (layout.hubOf(object).elementKind !== Kind.Reference) {
    layout.visitReferences(object, visitor);
    return;
  }
  const first = larger(layout.elementOffset(Kind.Reference, 0), start - addressOf(object));
  const limit = smaller(layout.elementOffset(Kind.Reference, layout.arrayLength(object)), end - addressOf(object));
  for (let offset = first; offset < limit; offset += references.size) visitor.visitField(object, offset);
}
