// The values that the register allocator places. Like the nodes that they come from, each is defined once.
//
// An Int in a register has zeros in its upper half, unless it has just arrived from a caller or a callee.

import { Kind } from '../../../vm/system/kind';
import type { int } from '../../../vm/system/types';
import type { ValueLocation } from '../../interface/machine-code';
import type { Node } from '../../optimizer/ir/node';
import { NOWHERE, OWN_SLOT } from './locations';

export const NO_SLOT: int = -1;

export class Value {
  /** Whether it has a lifetime. Constants are made afresh at each use, and reserved registers are always there. */
  isTracked: boolean = true;
  constant: Node | null = null;
  /** While registers are being allocated, the one that holds it now. */
  register: int = NOWHERE;
  /** It is used as an index or passed to a phi, so its upper half must be cleared even if it has just arrived. */
  needsClearUpperHalf: boolean = false;

  /** The register that would save a move. */
  hint: int = NOWHERE;
  /** A phi that it flows into, and would like to share a register and a slot with. */
  phi: Value | null = null;

  definitionPosition: int = -1;
  /** Where instructions read it, in order. Frame states do not count: a slot serves them as well as a register. */
  readonly usePositions: int[] = [];

  isSpilled: boolean = false;
  /** How often it would be stored if each eviction did its own store, and how often if its definition did. */
  evictionFrequency: number = 0;
  definitionFrequency: number = 0;
  slot: int = NO_SLOT;

  /** The last description made for an exit, which the next exit can often share. */
  description: ValueLocation | null = null;

  constructor(
    readonly id: int,
    readonly kind: Kind,
  ) {}

  get isStoredAtDefinition(): boolean {
    return this.evictionFrequency > this.definitionFrequency;
  }

  /** Where a live, tracked value is now. */
  get location(): int {
    return this.register === NOWHERE ? OWN_SLOT : this.register;
  }
}

/** Stands in where an operand is not a value. */
export const NO_VALUE: Value = new Value(-1, Kind.Void);
NO_VALUE.isTracked = false;
