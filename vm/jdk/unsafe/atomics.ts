// Unsafe's atomic updates. The JDK builds those of the other kinds and modes out of these.

import { heap } from '../../../schemes/heap/heap';
import { compareAndExchangeInt, compareAndExchangeLong, getAndAddInt, getAndAddLong } from '../../system/object-memory';
import type { Address, int, long, Reference } from '../../system/types';

/**
 * @substitute jdk/internal/misc/Unsafe.compareAndExchangeInt
 * @inline
 */
export function exchangeIntIfEqual(
  unsafe: Reference,
  object: Reference | null,
  offset: Address,
  expected: int,
  value: int,
): int {
  return compareAndExchangeInt(object, offset, expected, value);
}

/**
 * @substitute jdk/internal/misc/Unsafe.compareAndSetInt
 * @inline
 */
export function setIntIfEqual(
  unsafe: Reference,
  object: Reference | null,
  offset: Address,
  expected: int,
  value: int,
): boolean {
  return compareAndExchangeInt(object, offset, expected, value) === expected;
}

/**
 * @substitute jdk/internal/misc/Unsafe.compareAndExchangeLong
 * @inline
 */
export function exchangeLongIfEqual(
  unsafe: Reference,
  object: Reference | null,
  offset: Address,
  expected: long,
  value: long,
): long {
  return compareAndExchangeLong(object, offset, expected, value);
}

/**
 * @substitute jdk/internal/misc/Unsafe.compareAndSetLong
 * @inline
 */
export function setLongIfEqual(
  unsafe: Reference,
  object: Reference | null,
  offset: Address,
  expected: long,
  value: long,
): boolean {
  return compareAndExchangeLong(object, offset, expected, value) === expected;
}

/**
 * @substitute jdk/internal/misc/Unsafe.compareAndExchangeReference
 * @inline
 */
export function exchangeReferenceIfEqual(
  unsafe: Reference,
  object: Reference | null,
  offset: Address,
  expected: Reference | null,
  value: Reference | null,
): Reference | null {
  return heap.compareAndExchangeReference(object, offset, expected, value);
}

/**
 * @substitute jdk/internal/misc/Unsafe.compareAndSetReference
 * @inline
 */
export function setReferenceIfEqual(
  unsafe: Reference,
  object: Reference | null,
  offset: Address,
  expected: Reference | null,
  value: Reference | null,
): boolean {
  return heap.compareAndExchangeReference(object, offset, expected, value) === expected;
}

/**
 * @substitute jdk/internal/misc/Unsafe.getAndAddInt
 * @inline
 */
export function addToInt(unsafe: Reference, object: Reference | null, offset: Address, delta: int): int {
  return getAndAddInt(object, offset, delta);
}

/**
 * @substitute jdk/internal/misc/Unsafe.getAndAddLong
 * @inline
 */
export function addToLong(unsafe: Reference, object: Reference | null, offset: Address, delta: long): long {
  return getAndAddLong(object, offset, delta);
}

/** @substitute java/util/concurrent/atomic/AtomicLong.VMSupportsCS8 */
export function hasAtomicLongs(): boolean {
  return true;
}
