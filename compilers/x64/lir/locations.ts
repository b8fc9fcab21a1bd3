// A location is an int that says where a value is. Sets of registers are bit masks of their locations.

import { isFloatingPoint, isVector, Kind, vectorSize } from '../../../vm/system/kind';
import type { int } from '../../../vm/system/types';
import { FRAME_POINTER, STACK_POINTER, THREAD_REGISTER } from '../calling-convention';
import { FloatRegister, Register, REGISTER_COUNT, Width } from '../registers';

/** General registers are their own locations. The xmm registers follow, and then the slots of the frame. */
export const FIRST_FLOAT_REGISTER: int = REGISTER_COUNT;
export const FIRST_SLOT: int = 2 * REGISTER_COUNT;

export const NOWHERE: int = -1;
/** The value's own spill slot, which is chosen only after all registers are. */
export const OWN_SLOT: int = -2;
/** The value is a constant that the instruction itself will hold. */
export const IMMEDIATE: int = -3;
/** The stack words of a call count down from here. */
const FIRST_OUTGOING_WORD: int = -4;

/** Never allocated, so any instruction or move may use them. */
export const SCRATCH: Register = Register.R11;
export const FLOAT_SCRATCH: FloatRegister = FloatRegister.Xmm15;

const RESERVED: int = (1 << STACK_POINTER) | (1 << FRAME_POINTER) | (1 << THREAD_REGISTER) | (1 << SCRATCH);
export const GENERAL_REGISTERS: int = 0xffff & ~RESERVED;
export const FLOAT_REGISTERS: int = (0xffff & ~(1 << FLOAT_SCRATCH)) << FIRST_FLOAT_REGISTER;

/** Whether such a value lives in an xmm or ymm register. @inline */
export function takesFloatRegister(kind: Kind): boolean {
  return isFloatingPoint(kind) || isVector(kind);
}

/** @inline */
export function registersFor(kind: Kind): int {
  return takesFloatRegister(kind) ? FLOAT_REGISTERS : GENERAL_REGISTERS;
}

/** @inline */
export function isRegister(location: int): boolean {
  return location >= 0 && location < FIRST_SLOT;
}

/** @inline */
export function isFloatRegister(location: int): boolean {
  return location >= FIRST_FLOAT_REGISTER && location < FIRST_SLOT;
}

/** @inline */
export function isSlot(location: int): boolean {
  return location >= FIRST_SLOT;
}

/** @inline */
export function floatRegisterAt(location: int): FloatRegister {
  return location - FIRST_FLOAT_REGISTER;
}

/** The location of a `Register` or a `FloatRegister`, whichever holds that kind. */
export function registerLocation(kind: Kind, register: int): int {
  return takesFloatRegister(kind) ? FIRST_FLOAT_REGISTER + register : register;
}

export function outgoingLocation(stackIndex: int): int {
  return FIRST_OUTGOING_WORD - stackIndex;
}

/** @inline */
export function isOutgoing(location: int): boolean {
  return location <= FIRST_OUTGOING_WORD;
}

export function outgoingIndex(location: int): int {
  return FIRST_OUTGOING_WORD - location;
}

/** The size of a value of this kind in memory. */
export function widthOf(kind: Kind): Width {
  if (kind > Kind.Float) return isVector(kind) ? vectorSize(kind) : Width.Qword;
  if (kind >= Kind.Int) return Width.Dword;
  return kind <= Kind.Byte ? Width.Byte : Width.Word;
}
