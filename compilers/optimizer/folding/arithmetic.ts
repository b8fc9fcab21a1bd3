// Identities of integer arithmetic. A constant operand of a commutative operation is already on the right.

import { Kind } from '../../../vm/system/kind';
import { bitCountLong, trailingZerosLong } from '../../../vm/system/numbers';
import type { int } from '../../../vm/system/types';
import { negateCondition } from '../ir/condition';
import type { Emitter } from '../ir/emitter';
import type { Node } from '../ir/node';
import { Op } from '../ir/op';
import { lowerBound, upperBound } from './bounds';
import { testsFloats } from './comparisons';
import { divideByConstant } from './division';

export function widthOf(kind: Kind): int {
  return kind === Kind.Int ? 32 : 64;
}

export function isPowerOfTwo(node: Node): boolean {
  return node.isConstant && node.bits > 0n && bitCountLong(node.bits) === 1;
}

export function foldIntegerArithmetic(emitter: Emitter, node: Node): Node {
  const left = node.inputs[0];
  if (node.op === Op.Negate) return left.op === Op.Negate ? left.inputs[0] : node;
  const right = node.inputs[1];
  switch (node.op) {
    case Op.Add:
      return right.isInteger(0) ? left : gatherConstants(emitter, node, left, right);
    case Op.Subtract:
      return foldSubtract(emitter, node, left, right);
    case Op.Multiply:
      if (right.isInteger(0)) return right;
      return isPowerOfTwo(right) ? emitter.withConstant(Op.ShiftLeft, left, trailingZerosLong(right.bits)) : node;
    case Op.Divide:
    case Op.Remainder:
      return right.isConstant ? divideByConstant(emitter, node, left, right) : node;
    case Op.And:
      return foldAnd(emitter, node, left, right);
    case Op.Or:
      if (right.isInteger(0) || left === right) return left;
      return asRotation(emitter, left, right) ?? asRotation(emitter, right, left) ?? node;
    case Op.Xor:
      return foldXor(emitter, node, left, right);
    case Op.MultiplyHigh:
      return node;
    default:
      return foldShift(emitter, node, left, right);
  }
}

/** (x op a) op b = x op (a op b) */
function gatherConstants(emitter: Emitter, node: Node, left: Node, right: Node): Node {
  if (!right.isConstant || left.op !== node.op || !left.inputs[1].isConstant) return node;
  return emitter.binary(node.op, left.inputs[0], emitter.binary(node.op, left.inputs[1], right));
}

function foldSubtract(emitter: Emitter, node: Node, left: Node, right: Node): Node {
  if (left === right) return emitter.constants.zero(node.kind);
  if (right.isConstant) return emitter.binary(Op.Add, left, emitter.unary(Op.Negate, node.kind, right));
  if (left.isInteger(0)) return emitter.unary(Op.Negate, node.kind, right);
  return left.op === Op.Add && left.inputs[0] === right ? left.inputs[1] : node;
}

function foldAnd(emitter: Emitter, node: Node, left: Node, right: Node): Node {
  if (right.isInteger(-1) || left === right) return left;
  if (right.isInteger(0)) return right;
  if (!right.isConstant) return node;
  if (node.kind === Kind.Long && right.bits === 0xffffffffn) {
    return emitter.unary(Op.ZeroExtend, Kind.Long, emitter.unary(Op.Convert, Kind.Int, left));
  }
  const isLowMask = node.kind === Kind.Int && right.aux > 0 && (right.aux & ((right.aux + 1) | 0)) === 0;
  if (isLowMask && lowerBound(left) >= 0 && upperBound(left) <= right.aux) return left;
  return gatherConstants(emitter, node, left, right);
}

function foldXor(emitter: Emitter, node: Node, left: Node, right: Node): Node {
  if (right.isInteger(0)) return left;
  if (left === right) return emitter.constants.zero(node.kind);
  if (left.op === Op.Compare && right.isInteger(1)) {
    return emitter.compare(negateCondition(left.condition, testsFloats(left)), left.inputs[0], left.inputs[1]);
  }
  return gatherConstants(emitter, node, left, right);
}

/** x << n | x >>> -n */
function asRotation(emitter: Emitter, up: Node, down: Node): Node | null {
  if (up.op !== Op.ShiftLeft || down.op !== Op.ShiftRightUnsigned || up.inputs[0] !== down.inputs[0]) return null;
  const count = up.inputs[1];
  const other = down.inputs[1];
  const areOpposite =
    count.isConstant && other.isConstant
      ? count.aux + other.aux === widthOf(up.kind)
      : isNegationOf(count, other) || isNegationOf(other, count);
  return areOpposite ? emitter.binary(Op.RotateLeft, up.inputs[0], count) : null;
}

function isNegationOf(node: Node, other: Node): boolean {
  return node.op === Op.Negate && node.inputs[0] === other;
}

function foldShift(emitter: Emitter, node: Node, value: Node, count: Node): Node {
  const mask = widthOf(node.kind) - 1;
  if (count.op === Op.And && count.inputs[1].isInteger(mask)) node.inputs[1] = count.inputs[0];
  if (!count.isConstant) return node;
  const distance = count.aux & mask;
  if (distance === 0) return value;
  node.inputs[1] = emitter.constants.int(distance);
  const goesRight = node.op === Op.ShiftRight || node.op === Op.ShiftRightUnsigned;
  if (goesRight && node.kind === Kind.Int && lowerBound(value) >= 0 && upperBound(value) >> distance === 0) {
    return emitter.constants.int(0);
  }
  const undoesShift = node.op === Op.ShiftRight && value.op === Op.ShiftLeft && value.inputs[1].isInteger(distance);
  if (undoesShift && node.kind === Kind.Int && (distance === 24 || distance === 16)) {
    return emitter.narrow(distance === 24 ? Kind.Byte : Kind.Short, value.inputs[0]);
  }
  if (node.op === Op.ShiftLeft && node.kind === Kind.Long && value.op === Op.Add && value.inputs[1].isConstant) {
    // Outermost, a constant can be part of an address.
    const scaled = emitter.withConstant(Op.ShiftLeft, value.inputs[0], distance);
    return emitter.binary(Op.Add, scaled, emitter.withConstant(Op.ShiftLeft, value.inputs[1], distance));
  }
  if (value.op === node.op && value.inputs[1].isConstant && value.inputs[1].aux + distance <= mask) {
    return emitter.withConstant(node.op, value.inputs[0], value.inputs[1].aux + distance);
  }
  return node;
}
