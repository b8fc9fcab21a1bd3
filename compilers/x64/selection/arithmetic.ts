// Instructions for the nodes that compute a value from their inputs alone.

import { Feature } from '../../../vm/system/features';
import { isFloatingPoint, Kind } from '../../../vm/system/kind';
import type { int } from '../../../vm/system/types';
import { Condition } from '../../optimizer/ir/condition';
import type { Node } from '../../optimizer/ir/node';
import { Op } from '../../optimizer/ir/op';
import { Opcode, Placement } from '../lir/instruction';
import { widthOf } from '../lir/locations';
import { Arithmetic, FloatArithmetic, Rounding, Shift } from '../mnemonics';
import { Register, Width } from '../registers';
import { isImmediate, isScaledIndex } from './operands';
import type { Selector } from './selector';

const RAX_AND_RDX: int = (1 << Register.Rax) | (1 << Register.Rdx);

export function selectArithmetic(selector: Selector, node: Node): void {
  if (isFloatingPoint(node.kind)) selectFloatArithmetic(selector, node);
  else selectIntegerArithmetic(selector, node);
}

function selectIntegerArithmetic(selector: Selector, node: Node): void {
  switch (node.op) {
    case Op.Add:
      return selectAdd(selector, node);
    case Op.And:
      return selectAnd(selector, node);
    case Op.Subtract:
    case Op.Or:
    case Op.Xor:
      return selectBinary(selector, Opcode.Arithmetic, node, arithmeticFor(node.op));
    case Op.Multiply:
      return selectMultiply(selector, node);
    case Op.MultiplyHigh:
      return selectWide(selector, Opcode.MultiplyHigh, node, Register.Rdx);
    case Op.Divide:
      return selectWide(selector, Opcode.Divide, node, Register.Rax);
    case Op.Remainder:
      return selectWide(selector, Opcode.Remainder, node, Register.Rdx);
    case Op.ShiftLeft:
      return selectShift(selector, node, Shift.Left);
    case Op.ShiftRight:
      return selectShift(selector, node, Shift.Right);
    case Op.ShiftRightUnsigned:
      return selectShift(selector, node, Shift.RightUnsigned);
    case Op.RotateLeft:
      return selectShift(selector, node, Shift.RotateLeft);
    case Op.Negate:
      return selectUnary(selector, Opcode.Negate, node, 0);
    case Op.ReverseBytes:
      return selectUnary(selector, Opcode.ReverseBytes, node, 0);
    case Op.LeadingZeros:
      return selectBitCount(selector, Opcode.LeadingZeros, node);
    case Op.TrailingZeros:
      return selectBitCount(selector, Opcode.TrailingZeros, node);
    case Op.BitCount:
      return selectBitCount(selector, Opcode.BitCount, node);
    default:
      throw new Error(`the back end has no instruction for ${node.info.name} on integers`);
  }
}

function selectFloatArithmetic(selector: Selector, node: Node): void {
  switch (node.op) {
    case Op.Add:
      return selectBinary(selector, Opcode.FloatArithmetic, node, FloatArithmetic.Add);
    case Op.Subtract:
      return selectBinary(selector, Opcode.FloatArithmetic, node, FloatArithmetic.Subtract);
    case Op.Multiply:
      return selectBinary(selector, Opcode.FloatArithmetic, node, FloatArithmetic.Multiply);
    case Op.Divide:
      return selectBinary(selector, Opcode.FloatArithmetic, node, FloatArithmetic.Divide);
    case Op.Negate:
      return selectUnary(selector, Opcode.FloatNegate, node, 0);
    case Op.Absolute:
      return selectUnary(selector, Opcode.FloatAbsolute, node, 0);
    case Op.SquareRoot:
      return selectUnary(selector, Opcode.FloatUnary, node, FloatArithmetic.SquareRoot);
    case Op.Floor:
      return selectUnary(selector, Opcode.Round, node, Rounding.Down);
    case Op.Ceiling:
      return selectUnary(selector, Opcode.Round, node, Rounding.Up);
    default:
      throw new Error(`the back end has no instruction for ${node.info.name} on floats`);
  }
}

/** Whether a Select is `a < b ? a : b` or `a > b ? a : b`, either way round, which is just what minsd and maxsd do. */
export function isFloatExtreme(select: Node): boolean {
  const [left, right, ifTrue, ifFalse] = select.inputs;
  if (!isFloatingPoint(select.kind)) return false;
  if (select.condition !== Condition.Less && select.condition !== Condition.Greater) return false;
  return (ifTrue === left && ifFalse === right) || (ifTrue === right && ifFalse === left);
}

export function selectFloatExtreme(selector: Selector, select: Node): void {
  const [left, , ifTrue, ifFalse] = select.inputs;
  const isMaximum = (select.condition === Condition.Greater) === (ifTrue === left);
  const usesAvx = selector.procedure.has(Feature.Avx);
  const inputs = [usesAvx ? selector.register(ifTrue) : selector.anywhere(ifTrue), selector.registerOrSlot(ifFalse)];
  const variant = isMaximum ? FloatArithmetic.Maximum : FloatArithmetic.Minimum;
  selector.define(Opcode.FloatArithmetic, select, usesAvx ? Placement.Any : Placement.InPlace, inputs, variant);
}

/** Whether x86 can apply the operation to memory in place. */
export function isSimpleArithmetic(op: Op): boolean {
  return op === Op.Add || op === Op.Subtract || op === Op.And || op === Op.Or || op === Op.Xor;
}

export function arithmeticFor(op: Op): Arithmetic {
  if (op === Op.Add) return Arithmetic.Add;
  if (op === Op.Subtract) return Arithmetic.Subtract;
  if (op === Op.And) return Arithmetic.And;
  return op === Op.Or ? Arithmetic.Or : Arithmetic.Xor;
}

function selectUnary(selector: Selector, opcode: Opcode, node: Node, variant: int): void {
  selector.define(opcode, node, Placement.InPlace, [selector.anywhere(node.inputs[0])], variant);
}

function selectBinary(selector: Selector, opcode: Opcode, node: Node, variant: int): void {
  const isCommutative = node.info.isCommutative;
  const first = isCommutative && !isImmediate(node.inputs[1]) && selector.canFoldWholeLoad(node.inputs[0]) ? 1 : 0;
  const other = node.inputs[1 - first];
  if (opcode === Opcode.FloatArithmetic && selector.procedure.has(Feature.Avx)) {
    selector.define(
      opcode,
      node,
      Placement.Any,
      [selector.register(node.inputs[first]), selector.registerOrMemory(other)],
      variant,
    );
    return;
  }
  const left = selector.anywhere(node.inputs[first]);
  const right =
    opcode === Opcode.Arithmetic ? selector.registerMemoryOrImmediate(other) : selector.registerOrMemory(other);
  selector.define(
    opcode,
    node,
    isCommutative ? Placement.InPlaceCommutative : Placement.InPlace,
    [left, right],
    variant,
  );
}

function selectAdd(selector: Selector, node: Node): void {
  const left = node.inputs[0];
  const right = node.inputs[1];
  if ((isScaledIndex(left) && left.useCount === 1) || (isScaledIndex(right) && right.useCount === 1)) {
    selector.define(Opcode.LoadAddress, node, Placement.Any, [selector.sumOf(left, right)]);
  } else {
    selectBinary(selector, Opcode.Arithmetic, node, Arithmetic.Add);
  }
}

function selectAnd(selector: Selector, node: Node): void {
  const [left, right] = node.inputs;
  if (node.kind === Kind.Int && (right.isInteger(0xff) || right.isInteger(0xffff))) {
    const width = right.isInteger(0xff) ? Width.Byte : Width.Word;
    const fromMemory = selector.canFoldLoad(left) && widthOf(left.accessKind) >= width;
    selector.define(
      Opcode.ZeroExtend,
      node,
      Placement.Any,
      [fromMemory ? selector.memoryOf(left) : selector.registerOrSlot(left)],
      width,
    );
    return;
  }
  for (let index = 0; index < 2 && selector.procedure.has(Feature.Bmi1); index++) {
    const operand = node.inputs[index];
    const other = node.inputs[1 - index];
    if (
      operand.op !== Op.Xor ||
      !operand.inputs[1].isInteger(-1) ||
      !selector.canAbsorb(operand, node) ||
      other.isConstant
    )
      continue;
    selector.define(Opcode.AndNot, node, Placement.Any, [
      selector.register(operand.inputs[0]),
      selector.registerOrSlot(other),
    ]);
    return;
  }
  selectBinary(selector, Opcode.Arithmetic, node, Arithmetic.And);
}

function selectMultiply(selector: Selector, node: Node): void {
  const factor = node.inputs[1];
  if (!factor.isSmallInteger) return selectBinary(selector, Opcode.Multiply, node, 0);
  const operand = selector.registerOrMemory(node.inputs[0]);
  selector.define(Opcode.MultiplyByConstant, node, Placement.Any, [operand], factor.aux);
}

/** An operation on rdx:rax. */
function selectWide(selector: Selector, opcode: Opcode, node: Node, result: Register): void {
  const inputs = [selector.anywhere(node.inputs[0]), selector.registerOrSlot(node.inputs[1])];
  selector.defineIn(result, opcode, node, inputs).clobbers = RAX_AND_RDX;
}

function selectShift(selector: Selector, node: Node, shift: Shift): void {
  const count = node.inputs[1];
  if (selector.procedure.has(Feature.Bmi2) && count.isSmallInteger === (shift === Shift.RotateLeft)) {
    const inputs = [selector.registerOrSlot(node.inputs[0]), selector.registerOrImmediate(count)];
    selector.define(Opcode.ShiftInto, node, Placement.Any, inputs, shift);
    return;
  }
  const countInput = count.isSmallInteger ? selector.anywhere(count) : selector.fixed(count, Register.Rcx);
  selector.define(Opcode.Shift, node, Placement.InPlace, [selector.anywhere(node.inputs[0]), countInput], shift);
}

function selectBitCount(selector: Selector, opcode: Opcode, node: Node): void {
  const operand = node.inputs[0];
  selector.define(opcode, node, Placement.Any, [selector.registerOrMemory(operand)]).width = widthOf(operand.kind);
}

export function selectConversion(selector: Selector, node: Node): void {
  const operand = node.inputs[0];
  if (isFloatingPoint(operand.kind) && isFloatingPoint(node.kind)) {
    if (operand.kind === node.kind) selectCopy(selector, node);
    else selectUnary(selector, Opcode.FloatUnary, node, FloatArithmetic.ChangeWidth);
  } else if (isFloatingPoint(operand.kind)) {
    selector.define(Opcode.FloatToInteger, node, Placement.Any, [selector.register(operand)]);
  } else if (isFloatingPoint(node.kind)) {
    selector.define(Opcode.IntegerToFloat, node, Placement.Any, [selector.registerOrMemory(operand)]);
  } else if (operand.kind === node.kind) {
    selectCopy(selector, node);
  } else {
    selectExtension(selector, node, node.kind === Kind.Long, Width.Dword);
  }
}

export function selectExtension(selector: Selector, node: Node, isSigned: boolean, from: Width): void {
  const source = selector.registerOrMemory(node.inputs[0]);
  selector.define(isSigned ? Opcode.SignExtend : Opcode.ZeroExtend, node, Placement.Any, [source], from);
}

export function selectCopy(selector: Selector, node: Node): void {
  const operand = node.inputs[0];
  const changesRegisters = isFloatingPoint(operand.kind) !== isFloatingPoint(node.kind);
  selector.define(Opcode.Copy, node, changesRegisters ? Placement.Any : Placement.InPlace, [
    selector.anywhere(operand),
  ]);
}
