// Which types may stand for which, and what two types have in common.
//
// Any object may stand for any interface, since `invokeinterface` checks at run time. A class is loaded only when the
// names alone give no answer, and the expected one first: programs rely on this to name classes that may be absent.

import type { JavaClass } from '../../classes/java-class';
import type { int } from '../../system/types';
import { CLONEABLE, OBJECT, SERIALIZABLE, type TypeTable } from './type-table';
import { arrayType, elementType, hasReferenceElements, isArray, isInitialisedReference, Sort } from './types';

export class Subtyping {
  constructor(
    private readonly table: TypeTable,
    /** HotSpot's verifier for old files lets an array of primitives stand for any interface. */
    private readonly isLenient: boolean,
  ) {}

  /** @inline */
  isAssignable(actual: int, expected: int): boolean {
    return actual === expected || this.isProperSubtype(actual, expected);
  }

  /** The most specific type that both may stand for, not counting interfaces, or `Top` (JVMS 4.10.2.2). */
  merge(known: int, added: int): int {
    if (this.isAssignable(added, known)) return known;
    if (!isInitialisedReference(known) || !isInitialisedReference(added)) return Sort.Top;
    return known === Sort.Null ? added : this.commonSupertype(known, added);
  }

  private isProperSubtype(actual: int, expected: int): boolean {
    if (expected === Sort.Top) return true;
    if (!isInitialisedReference(actual) || !isInitialisedReference(expected) || expected === Sort.Null) return false;
    if (actual === Sort.Null || expected === OBJECT) return true;
    if (isArray(expected)) {
      if (!hasReferenceElements(actual) || !hasReferenceElements(expected)) return false;
      return this.isAssignable(elementType(actual), elementType(expected));
    }
    if (isArray(actual)) {
      if (isArrayInterface(expected)) return true;
      if (this.isLenient) return !hasReferenceElements(actual) && this.table.load(expected).isInterface;
      // The answer is no, but on HotSpot a missing class is the error that comes first.
      this.table.load(expected);
      return false;
    }
    const expectedClass = this.table.load(expected);
    return expectedClass.isInterface || (actual !== OBJECT && this.table.load(actual).isSubtypeOf(expectedClass));
  }

  private commonSupertype(first: int, second: int): int {
    if (first === second) return first;
    if (hasReferenceElements(first) && hasReferenceElements(second)) {
      return arrayType(this.commonSupertype(elementType(first), elementType(second)));
    }
    if (isArray(first) || isArray(second)) {
      if (isArrayInterface(first)) return first;
      return isArrayInterface(second) ? second : OBJECT;
    }
    if (first === OBJECT || second === OBJECT) return OBJECT;
    let common = this.table.load(first);
    if (common.isInterface) return OBJECT;
    const other = this.table.load(second);
    while (!other.isSubtypeOf(common)) common = common.superclass as JavaClass;
    return this.table.typeOf(common);
  }
}

function isArrayInterface(type: int): boolean {
  return type === CLONEABLE || type === SERIALIZABLE;
}
