// An eight-byte header. The hub takes half, so that a type test is still one comparison with memory.
//
//     reference
//     v
//     | hub | status | fields...
//     | hub | status | length | unused | elements...
//
// Few objects are hashed, few are locked, and fewer still are both. So the status holds one thing at a time:
//
//     | 0000 | 00 | lock word                |   no hash yet
//     | 0000 | 01 | index of a side record   |   both, in that record
//     | 0000 | 1  identity hash              |   a lock word of zero
//     | address of the copy, divided by 8    |   forwarded: the heap starts at 2 GiB, so the top four bits are not 0000

import { unlikely } from '../../vm/system/machine';
import { addressToInt, shiftAddressLeft, shiftAddressRight, unsignedWord } from '../../vm/system/numbers';
import { addressOf, compareAndExchangeInt, getInt, putInt, referenceAt } from '../../vm/system/object-memory';
import type { Address, int, Reference } from '../../vm/system/types';
import { monitors } from '../monitor/monitor';
import { FixedOffsetLayout } from './fixed-offsets';
import { LOCK_WORD_BITS, type AtomicForwarding } from './layout';
import { lockWordAddress, recordedHash, SideRecords } from './side-records';

const STATUS: int = 4;
const RECORDED: int = 1 << LOCK_WORD_BITS;
const HASHED: int = RECORDED << 1;
const FORWARDED_BITS: int = -(HASHED << 1);
const ADDRESS_SHIFT: int = 3;
const ADDRESS_LIMIT: Address = 2 ** (32 + ADDRESS_SHIFT);

export class CompactLayout extends FixedOffsetLayout implements AtomicForwarding {
  private readonly records: SideRecords = new SideRecords();

  constructor(name: string = 'compact') {
    super(name, { cell: 0, hub: 0, status: STATUS, length: 8, fields: 8, elements: 16 }, ADDRESS_LIMIT);
  }

  lockWord(object: Reference): int {
    const status = getInt(object, STATUS);
    if (status < RECORDED) return status;
    return status < HASHED ? getInt(null, lockWordAddress(status - RECORDED)) : 0;
  }

  swapLockWord(object: Reference, expected: int, value: int): boolean {
    for (;;) {
      const status = getInt(object, STATUS);
      if (status < RECORDED) {
        if (status !== expected) return false;
        if (swapStatus(object, status, value)) return true;
      } else if (status < HASHED) {
        return compareAndExchangeInt(null, lockWordAddress(status - RECORDED), expected, value) === expected;
      } else {
        if (expected !== 0) return false;
        this.moveToRecord(object, status, 0, status - HASHED);
      }
    }
  }

  /** @inline */
  identityHash(object: Reference): int {
    const status = getInt(object, STATUS);
    if (unlikely(status < HASHED)) return status < RECORDED ? 0 : recordedHash(status - RECORDED);
    return status - HASHED;
  }

  offerIdentityHash(object: Reference, hash: int): int {
    const shortened = Math.max(1, hash & (HASHED - 1));
    for (;;) {
      const status = getInt(object, STATUS);
      if (status >= RECORDED) return this.identityHash(object);
      if (status === 0) swapStatus(object, 0, HASHED + shortened);
      else if (monitors.swappableWord(object) === status) this.moveToRecord(object, status, status, shortened);
    }
  }

  /** Does nothing if the status is no longer `status`. @neverInline */
  private moveToRecord(object: Reference, status: int, lockWord: int, hash: int): void {
    const record = this.records.add(object, lockWord, hash);
    if (!swapStatus(object, status, RECORDED + record)) this.records.remove(record);
  }

  /** @inline */
  forward(object: Reference, copy: Reference): void {
    putInt(object, STATUS, forwardingStatus(copy));
  }

  /** @inline */
  offerCopy(object: Reference, copy: Reference): Reference {
    const status = getInt(object, STATUS);
    if ((status & FORWARDED_BITS) === 0 && swapStatus(object, status, forwardingStatus(copy))) return copy;
    return this.forwardedTo(object) as Reference;
  }

  /** @inline */
  forwardedTo(object: Reference): Reference | null {
    const status = getInt(object, STATUS);
    return (status & FORWARDED_BITS) === 0 ? null : referenceAt(shiftAddressLeft(unsignedWord(status), ADDRESS_SHIFT));
  }
}

/** @inline */
function swapStatus(object: Reference, expected: int, value: int): boolean {
  return compareAndExchangeInt(object, STATUS, expected, value) === expected;
}

/** @inline */
function forwardingStatus(copy: Reference): int {
  return addressToInt(shiftAddressRight(addressOf(copy), ADDRESS_SHIFT));
}
