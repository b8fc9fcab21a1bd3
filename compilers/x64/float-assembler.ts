// The assembler's instructions on xmm and ymm registers: floating-point numbers, and vectors.

import type { int } from '../../vm/system/types';
import {
  DOUBLE_PREFIX,
  Encoder,
  NO_PREFIX,
  OPERAND_SIZE_PREFIX,
  REX,
  REX_WIDE,
  rexFor,
  SINGLE_PREFIX,
} from './encoder';
import { FloatLogic, type FloatArithmetic, type Rounding } from './mnemonics';
import { direct, directFloat, type Operand } from './operand';
import { Width, type FloatRegister, type Register } from './registers';
import { Shape, type VectorInstruction } from './vector-instructions';

const SUPPRESS_INEXACT: int = 8;
/** In place of the register that only a three-operand instruction has. */
const NONE: int = 0;

export class FloatAssembler extends Encoder {
  /** Without it, an operation's `left` must be its target, and no width is `Ymm`. */
  usesAvx: boolean = false;

  moveFloat(target: FloatRegister, source: FloatRegister, width: Width = Width.Xmm): void {
    this.encodeFloat(NO_PREFIX, 0, 0x0f28, width, target, NONE, directFloat(source));
  }

  /** From memory: a float, a double, or a vector with any alignment. */
  loadFloat(width: Width, target: FloatRegister, source: Operand): void {
    this.encodeFloat(sizePrefix(width), 0, 0x0f10, width, target, NONE, source);
  }

  storeFloat(width: Width, target: Operand, source: FloatRegister): void {
    this.encodeFloat(sizePrefix(width), 0, 0x0f11, width, source, NONE, target);
  }

  moveBitsToFloat(width: Width, target: FloatRegister, source: Register): void {
    this.encodeFloat(OPERAND_SIZE_PREFIX, rexFor(width), 0x0f6e, width, target, NONE, direct(source));
  }

  moveBitsFromFloat(width: Width, target: Register, source: FloatRegister): void {
    this.encodeFloat(OPERAND_SIZE_PREFIX, rexFor(width), 0x0f7e, width, source, NONE, direct(target));
  }

  clearFloat(target: FloatRegister): void {
    this.floatLogic(FloatLogic.Xor, target, target);
  }

  floatArithmetic(operation: FloatArithmetic, width: Width, target: FloatRegister, source: Operand): void {
    this.floatArithmeticInto(operation, width, target, target, source);
  }

  floatArithmeticInto(
    operation: FloatArithmetic,
    width: Width,
    target: FloatRegister,
    left: FloatRegister,
    right: Operand,
  ): void {
    this.encodeFloat(sizePrefix(width), 0, 0x0f00 | operation, width, target, left, right);
  }

  floatLogic(operation: FloatLogic, target: FloatRegister, source: FloatRegister): void {
    this.encodeFloat(NO_PREFIX, 0, 0x0f00 | operation, Width.Xmm, target, target, directFloat(source));
  }

  /** Sets the flags as for unsigned numbers. A NaN sets zero, carry and parity. */
  compareFloats(width: Width, left: FloatRegister, right: Operand): void {
    this.encodeFloat(width === Width.Qword ? OPERAND_SIZE_PREFIX : NO_PREFIX, 0, 0x0f2e, width, left, NONE, right);
  }

  round(rounding: Rounding, width: Width, target: FloatRegister, source: Operand): void {
    this.encodeFloat(
      OPERAND_SIZE_PREFIX,
      0,
      width === Width.Qword ? 0x0f3a0b : 0x0f3a0a,
      width,
      target,
      target,
      source,
    );
    this.emitByte(rounding | SUPPRESS_INEXACT);
  }

  integerToFloat(from: Width, to: Width, target: FloatRegister, source: Operand): void {
    this.encodeFloat(sizePrefix(to), rexFor(from), 0x0f2a, to, target, target, source);
  }

  /** Rounds toward zero. NaN and whatever is out of range give the smallest integer. */
  floatToInteger(from: Width, to: Width, target: Register, source: Operand): void {
    this.encodeFloat(sizePrefix(from), rexFor(to), 0x0f2c, from, target, NONE, source);
  }

  /** A row of the table of vector instructions. If it has an immediate, the caller adds that. */
  vector(row: VectorInstruction, width: Width, register: int, left: int, operand: Operand): void {
    const rex = row.isWide ? REX_WIDE : 0;
    if (row.shape === Shape.General) this.encode(row.prefix, rex | REX, row.opcode, register, operand);
    else if (row.shape === Shape.Legacy) this.encode(row.prefix, rex, row.opcode, register, operand);
    else this.encodeFloat(row.prefix, rex, row.opcode, width, register, left, operand);
  }

  shiftVector(row: VectorInstruction, width: Width, target: FloatRegister, source: FloatRegister, count: int): void {
    this.encodeFloat(row.prefix, 0, row.constantOpcode, width, row.extension, target, directFloat(source));
    this.emitByte(count);
  }

  /** vzeroupper */
  clearUpperHalves(): void {
    this.emitByte(0xc5);
    this.emitByte(0xf8);
    this.emitByte(0x77);
  }

  private encodeFloat(
    prefix: int,
    rex: int,
    opcode: int,
    width: Width,
    register: int,
    extra: int,
    operand: Operand,
  ): void {
    if (this.usesAvx) this.encodeVex(prefix, rex, opcode, width, register, extra, operand);
    else this.encode(prefix, rex, opcode, register, operand);
  }
}

function sizePrefix(width: Width): int {
  if (width > Width.Qword) return NO_PREFIX;
  return width === Width.Qword ? DOUBLE_PREFIX : SINGLE_PREFIX;
}
