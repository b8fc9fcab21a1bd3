// Machine code for integer arithmetic.

import { Feature } from '../../../vm/system/features';
import type { int } from '../../../vm/system/types';
import { Label } from '../code-buffer';
import { MemoryInput, type Instruction } from '../lir/instruction';
import { isRegister, SCRATCH } from '../lir/locations';
import { Arithmetic, Shift, Unary } from '../mnemonics';
import { at, atIndex, direct } from '../operand';
import { ConditionCode, Register, Width } from '../registers';
import type { Emitter } from './emitter';

const BITS_PER_BYTE: int = 8;

/** Copies the first input to the result, where the instruction works on it in place. Returns that location. */
export function prepareInPlace(emitter: Emitter, instruction: Instruction): int {
  emitter.moveInput(instruction.inputs[0], instruction.outputRegister);
  return instruction.outputRegister;
}

export function emitArithmetic(emitter: Emitter, instruction: Instruction): void {
  if (instruction.variant === Arithmetic.Add && emitAddAsAddress(emitter, instruction)) return;
  const right = instruction.inputs[1];
  const target = prepareInPlace(emitter, instruction);
  if (right.isImmediate) {
    emitter.arithmeticWithConstant(instruction.variant, instruction.width, direct(target), right.value.constant!);
  } else {
    emitter.assembler.arithmetic(instruction.variant, instruction.width, target, emitter.operandOf(right));
  }
}

/** lea adds into a third register, which saves the copy. */
function emitAddAsAddress(emitter: Emitter, instruction: Instruction): boolean {
  const left = instruction.inputs[0].location;
  const right = instruction.inputs[1];
  const target = instruction.outputRegister;
  if (!isRegister(left) || left === target) return false;
  if (isRegister(right.location)) {
    emitter.assembler.loadAddress(instruction.width, target, atIndex(left, right.location, 0));
    return true;
  }
  if (!right.isImmediate || right.value.constant!.object !== null) return false;
  emitter.assembler.loadAddress(instruction.width, target, at(left, right.value.constant!.aux));
  return true;
}

export function emitUpdateMemory(emitter: Emitter, instruction: Instruction): void {
  const target = emitter.operandOf(instruction.inputs[0]);
  const source = instruction.inputs[1];
  if (source.isImmediate)
    emitter.arithmeticWithConstant(instruction.variant, instruction.width, target, source.value.constant!);
  else emitter.assembler.arithmeticToMemory(instruction.variant, instruction.width, target, source.location);
}

export function emitShift(emitter: Emitter, instruction: Instruction): void {
  const width = instruction.width;
  const count = instruction.inputs[1];
  const target = direct(prepareInPlace(emitter, instruction));
  if (count.isImmediate) {
    const distance = count.value.constant!.aux & (bitsIn(width) - 1);
    emitter.assembler.shiftImmediate(instruction.variant, width, target, distance);
    // This spares the test for null after a compressed reference is expanded.
    if (instruction.variant === Shift.Left && distance !== 0) emitter.noteZeroFlag(instruction.outputRegister, width);
  } else {
    emitter.assembler.shiftByCl(instruction.variant, width, target);
  }
}

/** The count is a constant if, and only if, it is a rotation. */
export function emitShiftInto(emitter: Emitter, instruction: Instruction): void {
  const { width, outputRegister, inputs } = instruction;
  const source = emitter.operandOf(inputs[0]);
  const count = inputs[1];
  if (count.isImmediate)
    emitter.assembler.rotateRight(
      width,
      outputRegister,
      source,
      (~count.value.constant!.aux + 1) & (bitsIn(width) - 1),
    );
  else emitter.assembler.shiftBy(instruction.variant, width, outputRegister, source, count.location);
}

export function emitMultiplyByConstant(emitter: Emitter, instruction: Instruction): void {
  const source = instruction.inputs[0];
  const factor = instruction.variant;
  const target = instruction.outputRegister;
  if (
    (factor === 3 || factor === 5 || factor === 9) &&
    !(source instanceof MemoryInput) &&
    isRegister(source.location)
  ) {
    const shift = factor === 9 ? 3 : factor >> 1;
    emitter.assembler.loadAddress(instruction.width, target, atIndex(source.location, source.location, shift));
  } else {
    emitter.assembler.multiplyImmediate(instruction.width, target, emitter.operandOf(source), factor);
  }
}

export function emitMultiplyHigh(emitter: Emitter, instruction: Instruction): void {
  emitter.moveInput(instruction.inputs[0], Register.Rax);
  emitter.assembler.unary(Unary.Multiply, instruction.width, emitter.operandOf(instruction.inputs[1]));
}

/** idiv traps on the least integer divided by -1, so a divisor of -1 never reaches it. */
export function emitDivision(emitter: Emitter, instruction: Instruction, isRemainder: boolean): void {
  const assembler = emitter.assembler;
  const width = instruction.width;
  const divisor = emitter.operandOf(instruction.inputs[1]);
  const constant = instruction.inputs[1].value.constant;
  const done = new Label();
  emitter.moveInput(instruction.inputs[0], Register.Rax);
  if (constant === null || constant.isInteger(-1)) {
    const ordinary = new Label();
    assembler.arithmeticImmediate(Arithmetic.Compare, width, divisor, -1);
    assembler.jumpShortIf(ConditionCode.NotEqual, ordinary);
    if (isRemainder) assembler.clear(Register.Rdx);
    else assembler.unary(Unary.Negate, width, direct(Register.Rax));
    assembler.jumpShort(done);
    assembler.bind(ordinary);
  }
  assembler.extendSignIntoRdx(width);
  assembler.unary(Unary.Divide, width, divisor);
  assembler.bind(done);
}

/** The highest bit's index, taken from 31 or 63. Zero is given the index -1. */
export function emitLeadingZeros(emitter: Emitter, instruction: Instruction): void {
  const assembler = emitter.assembler;
  const target = instruction.outputRegister;
  if (emitter.has(Feature.Lzcnt))
    return assembler.countLeadingZeros(instruction.width, target, emitter.operandOf(instruction.inputs[0]));
  assembler.moveImmediate(SCRATCH, -1);
  assembler.findHighestBit(instruction.width, target, emitter.operandOf(instruction.inputs[0]));
  assembler.moveIf(ConditionCode.Equal, Width.Dword, target, direct(SCRATCH));
  assembler.unary(Unary.Negate, Width.Dword, direct(target));
  assembler.arithmeticImmediate(Arithmetic.Add, Width.Dword, direct(target), bitsIn(instruction.width) - 1);
}

export function emitTrailingZeros(emitter: Emitter, instruction: Instruction): void {
  const assembler = emitter.assembler;
  const target = instruction.outputRegister;
  if (emitter.has(Feature.Bmi1))
    return assembler.countTrailingZeros(instruction.width, target, emitter.operandOf(instruction.inputs[0]));
  assembler.moveImmediate(SCRATCH, bitsIn(instruction.width));
  assembler.findLowestBit(instruction.width, target, emitter.operandOf(instruction.inputs[0]));
  assembler.moveIf(ConditionCode.Equal, Width.Dword, target, direct(SCRATCH));
}

export function emitCompareAndExchange(emitter: Emitter, instruction: Instruction): void {
  const assembler = emitter.assembler;
  const expected = instruction.inputs[0];
  emitter.moveInput(expected, Register.Rax);
  // On success rax is not written, so it must come in with its upper half clear.
  if (instruction.width === Width.Dword && expected.location === Register.Rax) {
    assembler.move(Width.Dword, Register.Rax, Register.Rax);
  }
  assembler.lock();
  assembler.compareAndExchange(
    instruction.width,
    emitter.operandOf(instruction.inputs[1]),
    instruction.inputs[2].location,
  );
}

function bitsIn(width: Width): int {
  return width * BITS_PER_BYTE;
}
