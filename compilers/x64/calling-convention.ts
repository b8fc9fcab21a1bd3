// The one calling convention of baseline, optimised and VM code.
//
// Arguments and results travel as in the System V ABI, so C functions are called with no adapter. Unlike there, the
// caller saves every register but the frame pointer, the stack pointer and the thread. The upper half of a register or
// stack word that holds an int is undefined at a call.

import { isFloatingPoint, type Kind } from '../../vm/system/kind';
import type { int } from '../../vm/system/types';
import { FloatRegister, NO_REGISTER, Register } from './registers';

export const ARGUMENT_REGISTERS: readonly Register[] = [
  Register.Rdi,
  Register.Rsi,
  Register.Rdx,
  Register.Rcx,
  Register.R8,
  Register.R9,
];

export const INTEGER_REGISTER_COUNT: int = ARGUMENT_REGISTERS.length;

/** Floating-point argument `n` is in `xmm<n>`. */
const FLOAT_ARGUMENT_REGISTER_COUNT: int = 8;

export const RESULT_REGISTER: Register = Register.Rax;
export const FLOAT_RESULT_REGISTER: FloatRegister = FloatRegister.Xmm0;
/** Holds the callee's `JavaMethod` in every call but a direct one to a method of the VM. */
export const METHOD_REGISTER: Register = Register.Rax;
export const EXCEPTION_REGISTER: Register = Register.Rax;
export const FRAME_POINTER: Register = Register.Rbp;
export const STACK_POINTER: Register = Register.Rsp;
export const THREAD_REGISTER: Register = Register.R15;

/** What C code expects a function to preserve, besides the frame and stack pointers. */
export const C_CALLEE_SAVED_REGISTERS: readonly Register[] = [
  Register.Rbx,
  Register.R12,
  Register.R13,
  Register.R14,
  Register.R15,
];

export const SLOT_SIZE: int = 8;
export const STACK_ALIGNMENT: int = 16;

/** The caller's frame pointer and the return address lie between a frame and its stack arguments. */
const FIRST_STACK_ARGUMENT_OFFSET: int = 2 * SLOT_SIZE;

/**
 * From the frame pointer.
 * @inline
 */
export function slotOffset(slot: int): int {
  return Math.imul(~slot, SLOT_SIZE);
}

/** From the callee's frame pointer. */
export function incomingArgumentOffset(stackIndex: int): int {
  return FIRST_STACK_ARGUMENT_OFFSET + SLOT_SIZE * stackIndex;
}

/** From the caller's stack pointer. */
export function outgoingArgumentOffset(stackIndex: int): int {
  return SLOT_SIZE * stackIndex;
}

/** Rounds a number of slots up so that the stack stays aligned. */
export function alignSlots(slots: int): int {
  return (slots + 1) & -2;
}

/** Deals out the places of a call's arguments, from first to last. */
export class ArgumentAssigner {
  integerCount: int = 0;
  floatCount: int = 0;
  stackWords: int = 0;

  /**
   * The `Register` or `FloatRegister` of the next argument; or `NO_REGISTER`, and then the argument is in stack word
   * `stackWords - 1`.
   */
  next(kind: Kind): int {
    if (isFloatingPoint(kind)) {
      if (this.floatCount < FLOAT_ARGUMENT_REGISTER_COUNT) return this.floatCount++;
    } else if (this.integerCount < INTEGER_REGISTER_COUNT) {
      return ARGUMENT_REGISTERS[this.integerCount++];
    }
    this.stackWords++;
    return NO_REGISTER;
  }
}
