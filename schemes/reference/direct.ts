import { WORD_SIZE } from '../../vm/system/memory';
import { compareAndExchangePointer, getPointer, putPointer } from '../../vm/system/object-memory';
import type { Address, int, Reference } from '../../vm/system/types';
import { WHOLE_ADDRESS_SPACE, type ReferenceScheme } from './reference';

/** A stored reference is the object's 64-bit address. */
export class DirectReferences implements ReferenceScheme {
  readonly name: string = 'direct';
  readonly size: int = WORD_SIZE;
  readonly addressLimit: Address = WHOLE_ADDRESS_SPACE;

  /** @inline */
  read(object: Reference | null, offset: Address): Reference | null {
    return getPointer(object, offset);
  }

  /** @inline */
  write(object: Reference | null, offset: Address, value: Reference | null): void {
    putPointer(object, offset, value);
  }

  /** @inline */
  compareAndExchange(
    object: Reference | null,
    offset: Address,
    expected: Reference | null,
    value: Reference | null,
  ): Reference | null {
    return compareAndExchangePointer(object, offset, expected, value);
  }
}
