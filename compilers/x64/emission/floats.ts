// Machine code for the floating-point operations that are more than one instruction.

import { isFloatingPoint } from '../../../vm/system/kind';
import { MAX_LONG, MIN_LONG } from '../../../vm/system/numbers';
import type { long } from '../../../vm/system/types';
import type { Instruction } from '../lir/instruction';
import { FIRST_FLOAT_REGISTER, FLOAT_SCRATCH, floatRegisterAt, isRegister, SCRATCH, widthOf } from '../lir/locations';
import { Arithmetic, FloatLogic, Unary } from '../mnemonics';
import { direct, directFloat } from '../operand';
import { ConditionCode, Width, type FloatRegister } from '../registers';
import { SlowCase, type Emitter } from './emitter';
import { prepareInPlace } from './integers';
import { ALWAYS } from './relaxing-assembler';

const FLOAT_SIGN: long = 0x80000000n;
const FLOAT_MAGNITUDE: long = 0x7fffffffn;

/** Working in place also spares these instructions a false dependency on what the result's register held. */
function prepareFloatInPlace(emitter: Emitter, instruction: Instruction): FloatRegister {
  return floatRegisterAt(prepareInPlace(emitter, instruction));
}

export function emitFloatArithmetic(emitter: Emitter, instruction: Instruction): void {
  const { assembler } = emitter;
  const { variant, width, inputs } = instruction;
  const left = assembler.usesAvx ? floatRegisterAt(inputs[0].location) : prepareFloatInPlace(emitter, instruction);
  assembler.floatArithmeticInto(
    variant,
    width,
    floatRegisterAt(instruction.outputRegister),
    left,
    emitter.operandOf(inputs[1]),
  );
}

export function emitFloatNegate(emitter: Emitter, instruction: Instruction): void {
  emitMasking(emitter, instruction, FloatLogic.Xor, instruction.width === Width.Qword ? MIN_LONG : FLOAT_SIGN);
}

export function emitFloatAbsolute(emitter: Emitter, instruction: Instruction): void {
  emitMasking(emitter, instruction, FloatLogic.And, instruction.width === Width.Qword ? MAX_LONG : FLOAT_MAGNITUDE);
}

function emitMasking(emitter: Emitter, instruction: Instruction, operation: FloatLogic, mask: long): void {
  const target = prepareFloatInPlace(emitter, instruction);
  emitter.loadFloatBits(instruction.width, FLOAT_SCRATCH, mask);
  emitter.assembler.floatLogic(operation, target, FLOAT_SCRATCH);
}

export function emitFloatUnary(emitter: Emitter, instruction: Instruction): void {
  const target = prepareFloatInPlace(emitter, instruction);
  emitter.assembler.floatArithmetic(instruction.variant, operandWidth(instruction), target, directFloat(target));
}

export function emitRound(emitter: Emitter, instruction: Instruction): void {
  const target = prepareFloatInPlace(emitter, instruction);
  emitter.assembler.round(instruction.variant, instruction.width, target, directFloat(target));
}

export function emitIntegerToFloat(emitter: Emitter, instruction: Instruction): void {
  const target = floatRegisterAt(instruction.outputRegister);
  const source = emitter.operandOf(instruction.inputs[0]);
  emitter.assembler.clearFloat(target);
  emitter.assembler.integerToFloat(operandWidth(instruction), instruction.width, target, source);
}

/** The processor answers "the least integer" whenever it has no answer, and only that overflows when 1 is taken away. */
export function emitFloatToInteger(emitter: Emitter, instruction: Instruction): void {
  const assembler = emitter.assembler;
  const target = instruction.outputRegister;
  const slowCase = new SlowCase(instruction);
  emitter.slowCases.push(slowCase);
  assembler.floatToInteger(
    operandWidth(instruction),
    instruction.width,
    target,
    emitter.operandOf(instruction.inputs[0]),
  );
  assembler.arithmeticImmediate(Arithmetic.Compare, instruction.width, direct(target), 1);
  assembler.branch(ConditionCode.Overflow, slowCase.entry);
  assembler.place(slowCase.resume);
}

/** Java wants 0 for a NaN, and the greatest integer for what is too large. */
export function emitSaturation(emitter: Emitter, slowCase: SlowCase): void {
  const assembler = emitter.assembler;
  const instruction = slowCase.instruction;
  const target = instruction.outputRegister;
  assembler.place(slowCase.entry);
  assembler.clear(SCRATCH);
  assembler.clearFloat(FLOAT_SCRATCH);
  assembler.compareFloats(
    operandWidth(instruction),
    floatRegisterAt(instruction.inputs[0].location),
    directFloat(FLOAT_SCRATCH),
  );
  assembler.moveIf(ConditionCode.Parity, instruction.width, target, direct(SCRATCH));
  assembler.branch(ConditionCode.BelowOrEqual, slowCase.resume);
  assembler.unary(Unary.Not, instruction.width, direct(target));
  assembler.branch(ALWAYS, slowCase.resume);
}

/** The same bits as another kind, perhaps in the other sort of register. */
export function emitCopy(emitter: Emitter, instruction: Instruction): void {
  const source = instruction.inputs[0];
  const target = instruction.outputRegister;
  const toFloat = target >= FIRST_FLOAT_REGISTER;
  if (!isRegister(source.location) || isFloatingPoint(source.value.kind) === toFloat) emitter.moveInput(source, target);
  else if (toFloat) emitter.assembler.moveBitsToFloat(instruction.width, floatRegisterAt(target), source.location);
  else emitter.assembler.moveBitsFromFloat(instruction.width, target, floatRegisterAt(source.location));
}

function operandWidth(instruction: Instruction): Width {
  return widthOf(instruction.node.inputs[0].kind);
}
