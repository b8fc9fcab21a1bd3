// A record of the register file, kept for the ends of blocks and for exits.

import { bitCount, trailingZeros } from '../../../vm/system/numbers';
import type { FixedArray, int } from '../../../vm/system/types';
import { OWN_SLOT } from '../lir/locations';
import type { Value } from '../lir/value';

/** What the registers hold at one point. Every other value that is live there is in its slot. */
export class RegisterSnapshot {
  constructor(
    readonly occupied: int,
    /** The registers whose values are in their slots as well. */
    readonly stored: int,
    /** One for each occupied register, lowest first. */
    readonly values: FixedArray<Value>,
  ) {}

  /** The register must be occupied. */
  valueIn(register: int): Value {
    return this.values[bitCount(this.occupied & ~(-1 << register))];
  }

  /** Where a live, tracked value is. */
  locationOf(value: Value): int {
    let index = 0;
    for (let rest = this.occupied; rest !== 0; rest &= rest - 1) {
      if (this.values[index++] === value) return trailingZeros(rest);
    }
    return OWN_SLOT;
  }

  /** Whether a live, tracked value is in its slot. */
  isInSlot(value: Value): boolean {
    const location = this.locationOf(value);
    return location === OWN_SLOT || (this.stored & (1 << location)) !== 0;
  }
}
