// The shape that most x86-64 instructions share: [prefix] [REX] opcode ModRM [SIB] [displacement] [immediate].
// From AVX on, a VEX prefix may stand for the prefix, REX and the opcode's escape bytes, and name one more register.

import type { int } from '../../vm/system/types';
import { CodeBuffer, fitsInByte } from './code-buffer';
import { OperandForm, type Operand } from './operand';
import { NO_REGISTER, Register, Width } from './registers';

export const NO_PREFIX: int = 0;
export const OPERAND_SIZE_PREFIX: int = 0x66;

export const SINGLE_PREFIX: int = 0xf3;
export const DOUBLE_PREFIX: int = 0xf2;

export const REX: int = 0x40;
export const REX_WIDE: int = 0x48;
const REX_REGISTER: int = 0x44;
const REX_INDEX: int = 0x42;
const REX_BASE: int = 0x41;

const VEX_SHORT: int = 0xc5;
const VEX_LONG: int = 0xc4;

const MODE_NO_DISPLACEMENT: int = 0x00;
const MODE_BYTE_DISPLACEMENT: int = 0x40;
const MODE_INT_DISPLACEMENT: int = 0x80;
const MODE_REGISTER: int = 0xc0;

/** The number of rsp means "a SIB byte follows" as a base in ModRM, and "none" as an index in SIB. */
const ESCAPE_TO_SIB: int = 4;
const NO_INDEX: int = 4;
/** The number of rbp, with no displacement, means rip in ModRM and "none" in SIB. */
const NO_BASE: int = 5;

export class Encoder extends CodeBuffer {
  /** The offset of the last four-byte displacement in a memory operand, for whoever must patch it. */
  lastDisplacementOffset: int = 0;

  /** `register` is a register's number or the rest of the opcode. `opcode` has up to three bytes, highest first. */
  protected encode(prefix: int, rex: int, opcode: int, register: int, operand: Operand): void {
    if (prefix !== NO_PREFIX) this.emitByte(prefix);
    if (register >= Register.R8) rex |= REX_REGISTER;
    if (operand.index >= Register.R8) rex |= REX_INDEX;
    if (operand.base >= Register.R8) rex |= REX_BASE;
    if (rex !== 0) this.emitByte(rex);
    if (opcode > 0xffff) this.emitByte(opcode >> 16);
    if (opcode > 0xff) this.emitByte(opcode >> 8);
    this.emitByte(opcode);
    this.encodeOperands(register, operand);
  }

  /** The same with a VEX prefix. `extra` is the further register, or 0 if the instruction takes none. */
  protected encodeVex(
    prefix: int,
    rex: int,
    opcode: int,
    width: Width,
    register: int,
    extra: int,
    operand: Operand,
  ): void {
    const map: int = opcode <= 0xffff ? 1 : opcode >> 8 === 0x0f38 ? 2 : 3;
    const high =
      (register >= Register.R8 ? 0x80 : 0) |
      (operand.index >= Register.R8 ? 0x40 : 0) |
      (operand.base >= Register.R8 ? 0x20 : 0);
    const tail = ((~extra & 15) << 3) | (width === Width.Ymm ? 4 : 0) | vexPrefixBits(prefix);
    if (map === 1 && rex !== REX_WIDE && (high & 0x60) === 0) {
      this.emitByte(VEX_SHORT);
      this.emitByte((~high & 0x80) | tail);
    } else {
      this.emitByte(VEX_LONG);
      this.emitByte((~high & 0xe0) | map);
      this.emitByte((rex === REX_WIDE ? 0x80 : 0) | tail);
    }
    this.emitByte(opcode);
    this.encodeOperands(register, operand);
  }

  /** @inline */
  private encodeOperands(register: int, operand: Operand): void {
    if (operand.form === OperandForm.Register) {
      this.emitByte(MODE_REGISTER | ((register & 7) << 3) | (operand.base & 7));
    } else {
      this.encodeMemory((register & 7) << 3, operand);
    }
  }

  /** An instruction on a register and an operand. The opcode of the byte form is one less than `opcode`. */
  protected encodeSized(width: Width, opcode: int, register: Register, operand: Operand): void {
    if (width === Width.Byte) {
      this.encode(NO_PREFIX, rexForByteRegister(register) | rexForByte(operand), opcode - 1, register, operand);
    } else {
      this.encodeExtended(width, opcode, register, operand);
    }
  }

  /** An instruction on one operand, where ModRM holds an extension of the opcode in place of a register. */
  protected encodeExtended(width: Width, opcode: int, extension: int, operand: Operand): void {
    if (width === Width.Byte) this.encode(NO_PREFIX, rexForByte(operand), opcode - 1, extension, operand);
    else this.encode(width === Width.Word ? OPERAND_SIZE_PREFIX : NO_PREFIX, rexFor(width), opcode, extension, operand);
  }

  /** An instruction whose opcode ends in the register's number. */
  /** @inline */
  protected encodeInOpcode(rex: int, opcode: int, register: Register): void {
    if (register >= Register.R8) rex |= REX_BASE;
    if (rex !== 0) this.emitByte(rex);
    if (opcode > 0xff) this.emitByte(opcode >> 8);
    this.emitByte(opcode | (register & 7));
  }

  /** A 64-bit operation takes four bytes and extends their sign. */
  protected emitImmediate(width: Width, value: int): void {
    if (width === Width.Byte) this.emitByte(value);
    else if (width === Width.Word) this.emitShort(value);
    else this.emitInt(value);
  }

  private encodeMemory(registerBits: int, operand: Operand): void {
    let mode = MODE_INT_DISPLACEMENT;
    if (operand.form === OperandForm.RipRelative) {
      this.emitByte(MODE_NO_DISPLACEMENT | registerBits | NO_BASE);
    } else if (operand.base === NO_REGISTER) {
      this.emitByte(MODE_NO_DISPLACEMENT | registerBits | ESCAPE_TO_SIB);
      this.emitByte(indexBits(operand) | NO_BASE);
    } else {
      mode = displacementMode(operand);
      const baseBits = operand.base & 7;
      if (operand.index === NO_REGISTER && baseBits !== ESCAPE_TO_SIB) {
        this.emitByte(mode | registerBits | baseBits);
      } else {
        this.emitByte(mode | registerBits | ESCAPE_TO_SIB);
        this.emitByte(indexBits(operand) | baseBits);
      }
    }
    if (mode === MODE_BYTE_DISPLACEMENT) {
      this.emitByte(operand.displacement);
    } else if (mode === MODE_INT_DISPLACEMENT) {
      this.emitWideDisplacement(operand);
    }
  }

  protected emitWideDisplacement(operand: Operand): void {
    this.lastDisplacementOffset = this.position;
    this.emitInt(operand.displacement);
  }
}

/** @inline */
export function rexFor(width: Width): int {
  return width === Width.Qword ? REX_WIDE : 0;
}

export function rexForByte(operand: Operand): int {
  return operand.form === OperandForm.Register ? rexForByteRegister(operand.base) : 0;
}

/** Without a REX prefix, the numbers of spl, bpl, sil and dil mean ah, ch, dh and bh. */
function rexForByteRegister(register: int): int {
  return register >= Register.Rsp ? REX : 0;
}

function vexPrefixBits(prefix: int): int {
  if (prefix === NO_PREFIX) return 0;
  if (prefix === OPERAND_SIZE_PREFIX) return 1;
  return prefix === SINGLE_PREFIX ? 2 : 3;
}

function displacementMode(operand: Operand): int {
  if (operand.form === OperandForm.PatchableMemory) return MODE_INT_DISPLACEMENT;
  if (operand.displacement === 0 && (operand.base & 7) !== NO_BASE) return MODE_NO_DISPLACEMENT;
  return fitsInByte(operand.displacement) ? MODE_BYTE_DISPLACEMENT : MODE_INT_DISPLACEMENT;
}

function indexBits(operand: Operand): int {
  if (operand.index === NO_REGISTER) return NO_INDEX << 3;
  if (operand.index === Register.Rsp) throw new Error('rsp cannot be an index');
  return (operand.shift << 6) | ((operand.index & 7) << 3);
}
