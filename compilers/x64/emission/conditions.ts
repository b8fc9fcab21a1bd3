// Machine code for comparisons, and for the jumps and moves that read their flags.

import { ComparisonForm, type Comparison, type Instruction } from '../lir/instruction';
import { floatRegisterAt, isFloatRegister, isRegister, SCRATCH } from '../lir/locations';
import { Arithmetic } from '../mnemonics';
import { direct } from '../operand';
import { ConditionCode, negateConditionCode, Width } from '../registers';
import type { Emitter } from './emitter';
import { prepareInPlace } from './integers';
import { Mark } from './relaxing-assembler';

function emitComparison(emitter: Emitter, comparison: Comparison): void {
  const assembler = emitter.assembler;
  const { width, left, right } = comparison;
  if (comparison.form === ComparisonForm.Floats) {
    assembler.compareFloats(width, floatRegisterAt(left.location), emitter.operandOf(right));
  } else if (right.isImmediate) {
    emitComparisonWithConstant(emitter, comparison);
  } else if (comparison.form === ComparisonForm.Bits) {
    assembler.test(width, emitter.operandOf(left), right.location);
  } else {
    assembler.arithmetic(Arithmetic.Compare, width, left.location, emitter.operandOf(right));
  }
}

function emitComparisonWithConstant(emitter: Emitter, comparison: Comparison): void {
  const { width, left } = comparison;
  const constant = comparison.right.value.constant!;
  if (comparison.form === ComparisonForm.Bits) {
    emitter.assembler.testImmediate(width, emitter.operandOf(left), constant.aux);
    emitter.patchImmediate(constant);
  } else if (constant.aux === 0 && constant.object === null && isRegister(left.location)) {
    const isKnown = isEquality(comparison) && emitter.zeroFlagTests(left.location, width);
    if (!isKnown) emitter.assembler.test(width, direct(left.location), left.location);
  } else {
    emitter.arithmeticWithConstant(Arithmetic.Compare, width, emitter.operandOf(left), constant);
  }
}

/** Whether the zero flag is not enough, because a NaN sets it too. */
function needsParity(comparison: Comparison): boolean {
  return isEquality(comparison) && comparison.form === ComparisonForm.Floats;
}

function isEquality(comparison: Comparison): boolean {
  return comparison.condition === ConditionCode.Equal || comparison.condition === ConditionCode.NotEqual;
}

/** Jumps to the target if the comparison comes out as `outcome`. */
export function emitJumpIf(emitter: Emitter, comparison: Comparison, outcome: boolean, target: Mark): void {
  const assembler = emitter.assembler;
  const condition = outcome ? comparison.condition : negateConditionCode(comparison.condition);
  emitComparison(emitter, comparison);
  if (!needsParity(comparison)) {
    assembler.branch(condition, target);
    return;
  }
  const after = new Mark();
  assembler.branch(ConditionCode.Parity, condition === ConditionCode.Equal ? after : target);
  assembler.branch(condition, target);
  assembler.place(after);
}

export function emitSetIf(emitter: Emitter, instruction: Instruction): void {
  const assembler = emitter.assembler;
  const comparison = instruction.comparison!;
  const target = instruction.outputRegister;
  emitComparison(emitter, comparison);
  assembler.setIf(comparison.condition, target);
  if (needsParity(comparison)) {
    const isEqual = comparison.condition === ConditionCode.Equal;
    assembler.setIf(isEqual ? ConditionCode.NoParity : ConditionCode.Parity, SCRATCH);
    assembler.arithmetic(isEqual ? Arithmetic.And : Arithmetic.Or, Width.Byte, target, direct(SCRATCH));
  }
  assembler.zeroExtend(Width.Byte, target, direct(target));
}

export function emitSelect(emitter: Emitter, instruction: Instruction): void {
  const comparison = instruction.comparison!;
  const target = prepareInPlace(emitter, instruction);
  if (isFloatRegister(target)) {
    const after = new Mark();
    emitJumpIf(emitter, comparison, false, after);
    emitter.moveInput(instruction.inputs[1], target);
    emitter.assembler.place(after);
    return;
  }
  emitComparison(emitter, comparison);
  emitter.assembler.moveIf(comparison.condition, instruction.width, target, emitter.operandOf(instruction.inputs[1]));
}
