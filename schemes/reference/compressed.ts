import { addressToInt, shiftAddressLeft, shiftAddressRight, unsignedWord } from '../../vm/system/numbers';
import { addressOf, compareAndExchangeInt, getInt, putInt, referenceAt } from '../../vm/system/object-memory';
import type { Address, int, Reference } from '../../vm/system/types';
import type { ReferenceScheme } from './reference';

/** Objects are aligned to eight bytes, so an address has three bits to spare. */
const SHIFT: int = 3;

/**
 * A stored reference is the object's address divided by eight, in 32 bits. There is no base to add, so null is zero
 * and needs no test, and every object must lie in the lowest 32 GiB.
 */
export class CompressedReferences implements ReferenceScheme {
  readonly name: string = 'compressed';
  readonly size: int = 4;
  readonly addressLimit: Address = 2 ** (32 + SHIFT);

  /** @inline */
  read(object: Reference | null, offset: Address): Reference | null {
    return expand(getInt(object, offset));
  }

  /** @inline */
  write(object: Reference | null, offset: Address, value: Reference | null): void {
    putInt(object, offset, compress(value));
  }

  /** @inline */
  compareAndExchange(
    object: Reference | null,
    offset: Address,
    expected: Reference | null,
    value: Reference | null,
  ): Reference | null {
    return expand(compareAndExchangeInt(object, offset, compress(expected), compress(value)));
  }
}

/** @inline */
function compress(object: Reference | null): int {
  return addressToInt(shiftAddressRight(addressOf(object), SHIFT));
}

/** @inline */
function expand(stored: int): Reference | null {
  return referenceAt(shiftAddressLeft(unsignedWord(stored), SHIFT));
}
