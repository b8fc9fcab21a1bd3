import type { Address, int, Reference } from '../../vm/system/types';

/** What a process can address on x86-64. */
export const WHOLE_ADDRESS_SPACE: Address = 2 ** 47;

/** How a reference is stored in a field or an array element. In registers and frames it is always a plain pointer. */
export interface ReferenceScheme {
  readonly name: string;
  /** The bytes that one stored reference takes. */
  readonly size: int;
  /** It can refer only to objects below this address. */
  readonly addressLimit: Address;

  read(object: Reference | null, offset: Address): Reference | null;
  write(object: Reference | null, offset: Address, value: Reference | null): void;
  /** Returns the reference that was there before. */
  compareAndExchange(
    object: Reference | null,
    offset: Address,
    expected: Reference | null,
    value: Reference | null,
  ): Reference | null;
}

/** @fold */
export let references: ReferenceScheme;

/** @hostedOnly */
export function selectReferences(scheme: ReferenceScheme): void {
  references = scheme;
}
