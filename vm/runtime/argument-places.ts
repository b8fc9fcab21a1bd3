// Finding the arguments of a call in memory: the first ones in a register area, the rest in words on the stack.
//
// `taken` counts the places that earlier arguments have used. It is one int, so that the collector can use this too.

import { isFloatingPoint, type Kind } from '../system/kind';
import { WORD_SIZE } from '../system/memory';
import type { Address, int } from '../system/types';
import { FLOAT_AREA_OFFSET, FLOAT_AREA_STRIDE, FLOAT_ARGUMENTS, INTEGER_ARGUMENTS } from './stubs';

export const NONE_TAKEN: int = 0;

const COUNT_MASK: int = 0xf;
const FLOATS_SHIFT: int = 4;
const STACK_SHIFT: int = 8;

/** @inline */
export function integersTaken(taken: int): int {
  return taken & COUNT_MASK;
}

/** @inline */
export function floatsTaken(taken: int): int {
  return (taken >> FLOATS_SHIFT) & COUNT_MASK;
}

/** @inline */
export function stackWordsTaken(taken: int): int {
  return taken >> STACK_SHIFT;
}

/** @inline */
function goesOnStack(taken: int, kind: Kind): boolean {
  return isFloatingPoint(kind) ? floatsTaken(taken) === FLOAT_ARGUMENTS : integersTaken(taken) === INTEGER_ARGUMENTS;
}

/** Where the next argument is. */
export function placeOfNext(taken: int, kind: Kind, registers: Address, stack: Address): Address {
  if (goesOnStack(taken, kind)) return stack + WORD_SIZE * stackWordsTaken(taken);
  if (isFloatingPoint(kind)) return registers + FLOAT_AREA_OFFSET + FLOAT_AREA_STRIDE * floatsTaken(taken);
  return registers + WORD_SIZE * integersTaken(taken);
}

export function takeNext(taken: int, kind: Kind): int {
  if (goesOnStack(taken, kind)) return taken + (1 << STACK_SHIFT);
  return taken + (isFloatingPoint(kind) ? 1 << FLOATS_SHIFT : 1);
}
