// Chooses the instruction that sets the flags for a branch, a guard or a conditional move.

import { isFloatingPoint, Kind } from '../../../vm/system/kind';
import { intToByte, intToChar, intToShort } from '../../../vm/system/numbers';
import type { int } from '../../../vm/system/types';
import { Condition, mirrorCondition } from '../../optimizer/ir/condition';
import type { Node } from '../../optimizer/ir/node';
import { Op } from '../../optimizer/ir/op';
import { STACK_POINTER } from '../calling-convention';
import { Comparison, ComparisonForm, Demand, Input } from '../lir/instruction';
import { widthOf } from '../lir/locations';
import { ConditionCode, Width } from '../registers';
import { isImmediate, type OperandSelector } from './operands';

/** Indexed by `Condition`. */
const INTEGER_CODES: readonly ConditionCode[] = [
  ConditionCode.Equal,
  ConditionCode.NotEqual,
  ConditionCode.Less,
  ConditionCode.GreaterOrEqual,
  ConditionCode.Greater,
  ConditionCode.LessOrEqual,
  ConditionCode.Below,
  ConditionCode.AboveOrEqual,
  ConditionCode.Above,
  ConditionCode.BelowOrEqual,
];

/** The comparison of the first two inputs of `node`. */
export function selectComparison(operands: OperandSelector, node: Node): Comparison {
  const left = node.inputs[0];
  const right = node.inputs[1];
  if (isFloatingPoint(left.kind)) return compareFloats(operands, node.condition, left, right);
  if (isImmediate(right)) return compareWithImmediate(operands, node, left, right);
  const width = widthOf(left.kind);
  if (operands.canFoldWholeLoad(left)) {
    const mirrored = INTEGER_CODES[mirrorCondition(node.condition)];
    return new Comparison(ComparisonForm.Integers, width, mirrored, readable(operands, right), operands.memoryOf(left));
  }
  const code = INTEGER_CODES[node.condition];
  const leftInput = readable(operands, left);
  return new Comparison(ComparisonForm.Integers, width, code, leftInput, operands.registerOrMemory(right));
}

/** In a register, which for the stack check can be rsp itself. */
function readable(operands: OperandSelector, node: Node): Input {
  if (node.op !== Op.StackPointer) return operands.register(node);
  return new Input(operands.procedure.reservedValue(node.kind, STACK_POINTER), Demand.Register);
}

function compareWithImmediate(operands: OperandSelector, node: Node, left: Node, right: Node): Comparison {
  const code = INTEGER_CODES[node.condition];
  const immediate = operands.anywhere(right);
  if (node.condition <= Condition.NotEqual) {
    if (right.isInteger(0) && left.op === Op.And && operands.canAbsorb(left, node))
      return testBits(operands, code, left);
    if (right.isSmallInteger && operands.canFoldLoad(left) && canHold(left.accessKind, right.aux)) {
      return new Comparison(
        ComparisonForm.Integers,
        widthOf(left.accessKind),
        code,
        operands.memoryOf(left),
        immediate,
      );
    }
    if (isWidenedPointer(operands, left, node)) {
      const narrow = operands.registerOrMemory(left.inputs[0].inputs[0]);
      return new Comparison(ComparisonForm.Integers, Width.Dword, code, narrow, immediate);
    }
  }
  return new Comparison(ComparisonForm.Integers, widthOf(left.kind), code, operands.registerOrMemory(left), immediate);
}

/** A hub, say, that is stored in 32 bits. It can be compared with an immovable object as it is. */
function isWidenedPointer(operands: OperandSelector, pointer: Node, user: Node): boolean {
  if (pointer.op !== Op.ReferenceAt || !operands.canAbsorb(pointer, user)) return false;
  return pointer.inputs[0].op === Op.ZeroExtend && operands.canAbsorb(pointer.inputs[0], user);
}

function canHold(kind: Kind, value: int): boolean {
  if (kind === Kind.Boolean) return (value & 0xff) === value;
  if (kind === Kind.Byte) return intToByte(value) === value;
  if (kind === Kind.Char) return intToChar(value) === value;
  return kind !== Kind.Short || intToShort(value) === value;
}

function testBits(operands: OperandSelector, code: ConditionCode, and: Node): Comparison {
  const bits = operands.registerOrMemory(and.inputs[0]);
  return new Comparison(
    ComparisonForm.Bits,
    widthOf(and.kind),
    code,
    bits,
    operands.registerOrImmediate(and.inputs[1]),
  );
}

/** ucomisd reports a NaN as "below", so each ordering has one way round that treats NaN as the condition asks. */
function compareFloats(operands: OperandSelector, condition: Condition, left: Node, right: Node): Comparison {
  let code = INTEGER_CODES[condition];
  if (condition === Condition.Greater) code = ConditionCode.Above;
  else if (condition === Condition.GreaterOrEqual) code = ConditionCode.AboveOrEqual;
  else if (condition > Condition.NotEqual && condition !== Condition.Below && condition !== Condition.BelowOrEqual) {
    return compareFloats(operands, mirrorCondition(condition), right, left);
  }
  const leftInput = operands.register(left);
  return new Comparison(ComparisonForm.Floats, widthOf(left.kind), code, leftInput, operands.registerOrMemory(right));
}
