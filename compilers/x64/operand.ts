// What the ModRM byte of an instruction can name: a register, or memory at base + index * scale + displacement.

import type { int } from '../../vm/system/types';
import { NO_REGISTER, REGISTER_COUNT, type FloatRegister, type Register } from './registers';

export enum OperandForm {
  Register,
  Memory,
  /** Memory whose displacement takes four bytes however small it is, so that it can be patched. */
  PatchableMemory,
  /** Memory at a displacement from the end of the instruction. */
  RipRelative,
}

/** The assembler keeps no operand, so a caller in a hurry may refill and reuse one. */
export class Operand {
  constructor(
    public form: OperandForm,
    public base: int,
    public index: int,
    /** The index is shifted left by this, from 0 to 3. */
    public shift: int,
    public displacement: int,
  ) {}
}

const registerOperands: Operand[] = [];
for (let register = 0; register < REGISTER_COUNT; register++) {
  registerOperands.push(new Operand(OperandForm.Register, register, NO_REGISTER, 0, 0));
}

/** The register itself. */
export function direct(register: Register): Operand {
  return registerOperands[register];
}

export function directFloat(register: FloatRegister): Operand {
  return registerOperands[register];
}

/** `[base + displacement]` */
export function at(base: Register, displacement: int = 0): Operand {
  return new Operand(OperandForm.Memory, base, NO_REGISTER, 0, displacement);
}

/** `[base + (index << shift) + displacement]`. The base may be `NO_REGISTER`. */
export function atIndex(base: int, index: Register, shift: int, displacement: int = 0): Operand {
  return new Operand(OperandForm.Memory, base, index, shift, displacement);
}

/** `[base + displacement]`, with a displacement of four bytes. */
export function atPatchable(base: Register, displacement: int = 0): Operand {
  return new Operand(OperandForm.PatchableMemory, base, NO_REGISTER, 0, displacement);
}

/** `[address]`, below 2 GiB. */
export function atAbsolute(address: int): Operand {
  return new Operand(OperandForm.Memory, NO_REGISTER, NO_REGISTER, 0, address);
}

/** `[rip + displacement]` */
export function atRip(displacement: int): Operand {
  return new Operand(OperandForm.RipRelative, NO_REGISTER, NO_REGISTER, 0, displacement);
}
