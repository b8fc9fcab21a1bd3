// A baseline frame, from the frame pointer downwards:
//
//   the stencils' spill slots
//   the object that a synchronized method has locked
//   the local variables
//   the operand stack, and one more entry for the appendix of a linked call site
//   the arguments that calls pass on the stack
//
// A long or a double takes two variables or entries, as in the bytecode, and all of its bits are in the first.

import type { Address, int } from '../../vm/system/types';
import type { JavaMethod } from '../interface/vm';
import { slotOffset } from '../x64/calling-convention';
import { spillSlots } from './stencils';

export class FrameLayout {
  readonly lockSlot: int;
  readonly firstLocalSlot: int;
  readonly localCount: int;
  readonly stackCapacity: int;

  constructor(method: JavaMethod) {
    this.lockSlot = spillSlots;
    this.firstLocalSlot = method.isSynchronized ? spillSlots + 1 : spillSlots;
    this.localCount = method.maxLocals;
    this.stackCapacity = method.maxStack + 1;
  }

  /** @inline */
  localSlot(index: int): int {
    return this.firstLocalSlot + index;
  }

  /** @inline */
  stackSlot(index: int): int {
    return this.firstLocalSlot + this.localCount + index;
  }

  /** How many ints hold a bit for each variable and stack entry. */
  get bitWords(): int {
    return (this.localCount + this.stackCapacity + 31) >> 5;
  }

  /** All but the outgoing arguments. */
  get slotCount(): int {
    return this.stackSlot(this.stackCapacity);
  }
}

/** @inline */
export function slotAddress(fp: Address, slot: int): Address {
  return fp + slotOffset(slot);
}
