// The registers of x86-64, numbered as instructions encode them, and the conditions that its flags can express.

import type { int } from '../../vm/system/types';

export enum Register {
  Rax,
  Rcx,
  Rdx,
  Rbx,
  Rsp,
  Rbp,
  Rsi,
  Rdi,
  R8,
  R9,
  R10,
  R11,
  R12,
  R13,
  R14,
  R15,
}

export enum FloatRegister {
  Xmm0,
  Xmm1,
  Xmm2,
  Xmm3,
  Xmm4,
  Xmm5,
  Xmm6,
  Xmm7,
  Xmm8,
  Xmm9,
  Xmm10,
  Xmm11,
  Xmm12,
  Xmm13,
  Xmm14,
  Xmm15,
}

/** How many registers there are of each of the two sorts. */
export const REGISTER_COUNT: int = 16;

export const NO_REGISTER: int = -1;

/** The size of an operand, in bytes. A float is a `Dword` and a double is a `Qword`. */
export enum Width {
  Byte = 1,
  Word = 2,
  Dword = 4,
  Qword = 8,
  Xmm = 16,
  Ymm = 32,
}

/** Below and above compare unsigned numbers; less and greater compare signed ones. */
export enum ConditionCode {
  Overflow,
  NoOverflow,
  Below,
  AboveOrEqual,
  Equal,
  NotEqual,
  BelowOrEqual,
  Above,
  Sign,
  NoSign,
  Parity,
  NoParity,
  Less,
  GreaterOrEqual,
  LessOrEqual,
  Greater,
}

/** @inline */
export function negateConditionCode(condition: ConditionCode): ConditionCode {
  return condition ^ 1;
}
