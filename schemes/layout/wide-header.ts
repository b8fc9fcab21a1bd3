// What the `ohm` and `hom` layouts share: a header with room for everything. Its status is 64 bits, the lock word and
// then the identity hash. A hash is never negative, so a negative status can mean "forwarded".

import { addressToLong } from '../../vm/system/numbers';
import {
  addressOf,
  compareAndExchangeInt,
  compareAndExchangeLong,
  getLong,
  getAddress,
  getInt,
  putAddress,
  referenceAt,
} from '../../vm/system/object-memory';
import type { int, Reference } from '../../vm/system/types';
import { WHOLE_ADDRESS_SPACE } from '../reference/reference';
import { FixedOffsetLayout, type HeaderOffsets } from './fixed-offsets';
import type { AtomicForwarding } from './layout';

const HASH_AFTER_LOCK: int = 4;

export abstract class WideHeaderLayout extends FixedOffsetLayout implements AtomicForwarding {
  constructor(name: string, offsets: HeaderOffsets) {
    super(name, offsets, WHOLE_ADDRESS_SPACE);
  }

  /** @inline */
  lockWord(object: Reference): int {
    return getInt(object, this.offsets.status);
  }

  /** @inline */
  swapLockWord(object: Reference, expected: int, value: int): boolean {
    return compareAndExchangeInt(object, this.offsets.status, expected, value) === expected;
  }

  /** @inline */
  identityHash(object: Reference): int {
    return getInt(object, this.offsets.status + HASH_AFTER_LOCK);
  }

  offerIdentityHash(object: Reference, hash: int): int {
    const earlier = compareAndExchangeInt(object, this.offsets.status + HASH_AFTER_LOCK, 0, hash);
    return earlier === 0 ? hash : earlier;
  }

  /** @inline */
  forward(object: Reference, copy: Reference): void {
    putAddress(object, this.offsets.status, 0 - addressOf(copy));
  }

  /** @inline */
  offerCopy(object: Reference, copy: Reference): Reference {
    const status = getLong(object, this.offsets.status);
    if (status >= 0n) compareAndExchangeLong(object, this.offsets.status, status, addressToLong(0 - addressOf(copy)));
    return this.forwardedTo(object) as Reference;
  }

  /** @inline */
  forwardedTo(object: Reference): Reference | null {
    const status = getAddress(object, this.offsets.status);
    return status < 0 ? referenceAt(0 - status) : null;
  }
}
