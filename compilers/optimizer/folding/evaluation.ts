// Computes operations whose inputs are all constants.

import { isFloatingPoint, Kind } from '../../../vm/system/kind';
import {
  addLong,
  bitCountLong,
  bitsToDouble,
  bitsToFloat,
  compareLong,
  divideLong,
  doubleToFloat,
  doubleToInt,
  doubleToLong,
  floatToDouble,
  intToByte,
  intToChar,
  intToShort,
  leadingZeros,
  leadingZerosLong,
  longToDouble,
  longToFloat,
  multiplyHigh,
  multiplyLong,
  negateLong,
  remainderLong,
  shiftLongLeft,
  shiftLongRight,
  shiftLongRightUnsigned,
  subtractLong,
  trailingZeros,
  trailingZerosLong,
} from '../../../vm/system/numbers';
import type { int, long } from '../../../vm/system/types';
import type { ConstantTable } from '../ir/constant-table';
import type { Node } from '../ir/node';
import { Op } from '../ir/op';

const LOW_HALF: long = 0xffffffffn;

/** The constant that `node` computes, or null if that is not known. */
export function evaluate(constants: ConstantTable, node: Node): Node | null {
  for (const input of node.inputs) if (!input.isConstant) return null;
  const left = node.inputs[0];
  if (node.op === Op.Reinterpret) return constants.ofBits(node.kind, left.bits);
  if (node.op === Op.Convert) return convert(constants, left, node.kind);
  const right = node.inputs[node.inputs.length - 1];
  if (isFloatingPoint(left.kind)) return evaluateFloat(constants, node, floatValue(left), floatValue(right));
  return node.inputs.length === 1 ? evaluateUnary(constants, node, left) : evaluateBinary(constants, node, left, right);
}

export function floatValue(constant: Node): number {
  return constant.kind === Kind.Float ? floatToDouble(bitsToFloat(constant.aux)) : bitsToDouble(constant.bits);
}

/** Ints are computed as longs and then cut down, which gives the same low half. */
function evaluateBinary(constants: ConstantTable, node: Node, left: Node, right: Node): Node | null {
  const kind = node.kind;
  const count: int = right.aux & (kind === Kind.Int ? 31 : 63);
  switch (node.op) {
    case Op.Add:
      return constants.ofBits(kind, addLong(left.bits, right.bits));
    case Op.Subtract:
      return constants.ofBits(kind, subtractLong(left.bits, right.bits));
    case Op.Multiply:
      return constants.ofBits(kind, multiplyLong(left.bits, right.bits));
    case Op.MultiplyHigh:
      return constants.ofBits(kind, multiplyHigh(left.bits, right.bits));
    case Op.Divide:
      return right.bits === 0n ? null : constants.ofBits(kind, divideLong(left.bits, right.bits));
    case Op.Remainder:
      return right.bits === 0n ? null : constants.ofBits(kind, remainderLong(left.bits, right.bits));
    case Op.And:
      return constants.ofBits(kind, left.bits & right.bits);
    case Op.Or:
      return constants.ofBits(kind, left.bits | right.bits);
    case Op.Xor:
      return constants.ofBits(kind, left.bits ^ right.bits);
    case Op.ShiftLeft:
      return constants.ofBits(kind, shiftLongLeft(left.bits, count));
    case Op.ShiftRight:
      return constants.ofBits(kind, shiftLongRight(left.bits, count));
    case Op.ShiftRightUnsigned:
      return constants.ofBits(kind, shiftLongRightUnsigned(unsignedBits(left), count));
    case Op.CompareThreeWay:
      return constants.int(compareLong(left.bits, right.bits));
    default:
      return null;
  }
}

function unsignedBits(constant: Node): long {
  return constant.kind === Kind.Int ? constant.bits & LOW_HALF : constant.bits;
}

function evaluateUnary(constants: ConstantTable, node: Node, input: Node): Node | null {
  const isInt = input.kind === Kind.Int;
  switch (node.op) {
    case Op.Negate:
      return constants.ofBits(node.kind, negateLong(input.bits));
    case Op.ZeroExtend:
      return constants.long(unsignedBits(input));
    case Op.Narrow:
      if (node.accessKind === Kind.Byte) return constants.int(intToByte(input.aux));
      return constants.int(node.accessKind === Kind.Char ? intToChar(input.aux) : intToShort(input.aux));
    case Op.LeadingZeros:
      return constants.int(isInt ? leadingZeros(input.aux) : leadingZerosLong(input.bits));
    case Op.TrailingZeros:
      return constants.int(isInt ? trailingZeros(input.aux) : trailingZerosLong(input.bits));
    case Op.BitCount:
      return constants.int(bitCountLong(unsignedBits(input)));
    default:
      return null;
  }
}

/** A double has enough bits that rounding these results again, to a float, gives the right float. */
function evaluateFloat(constants: ConstantTable, node: Node, left: number, right: number): Node | null {
  switch (node.op) {
    case Op.Add:
      return floatConstant(constants, node.kind, left + right);
    case Op.Subtract:
      return floatConstant(constants, node.kind, left - right);
    case Op.Multiply:
      return floatConstant(constants, node.kind, left * right);
    case Op.Divide:
      return floatConstant(constants, node.kind, left / right);
    case Op.Negate:
      return floatConstant(constants, node.kind, -left);
    case Op.CompareThreeWay:
      return constants.int(left < right ? -1 : left > right ? 1 : left === right ? 0 : node.aux);
    default:
      return null;
  }
}

/** NaN is left for the processor to make, since Node may choose other bits for it. */
function floatConstant(constants: ConstantTable, kind: Kind, value: number): Node | null {
  if (value !== value) return null;
  return kind === Kind.Float ? constants.float(doubleToFloat(value)) : constants.double(value);
}

function convert(constants: ConstantTable, input: Node, kind: Kind): Node | null {
  if (!isFloatingPoint(input.kind)) {
    if (kind === Kind.Float) return constants.float(longToFloat(input.bits));
    return kind === Kind.Double ? constants.double(longToDouble(input.bits)) : constants.ofBits(kind, input.bits);
  }
  const value = floatValue(input);
  if (kind === Kind.Int) return constants.int(doubleToInt(value));
  return kind === Kind.Long ? constants.long(doubleToLong(value)) : floatConstant(constants, kind, value);
}
