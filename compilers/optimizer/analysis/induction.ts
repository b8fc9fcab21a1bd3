// Values that change by the same amount in every iteration of a loop, such as `i`, `2 * i + 1` and `i * width + j`.
// All of it is true modulo 2^32, which is why a conversion between Int and Long changes nothing here.

import { Kind } from '../../../vm/system/kind';
import type { int } from '../../../vm/system/types';
import type { Loop } from '../ir/graph';
import type { Node } from '../ir/node';
import { Op } from '../ir/op';

/** Keeps the product of two factors, or of a factor and a count of unrolled iterations, within an int. */
export const LARGEST_STEP: int = 1 << 15;
const LARGEST_SHIFT: int = 15;
const DEEPEST_EXPRESSION: int = 8;

/** What an iteration adds to a value: `factor`, times some invariant if `isScaled`. */
export class Slope {
  constructor(
    readonly factor: int,
    readonly isScaled: boolean,
  ) {}
}

/** The invariant that every back edge adds to a phi of the loop's header. */
export function incrementOf(loop: Loop, phi: Node): Node | null {
  if (phi.op !== Op.Phi || phi.block !== loop.header || !isInteger(phi)) return null;
  let increment: Node | null = null;
  for (let i = 0; i < phi.inputs.length; i++) {
    if (!loop.contains(loop.header.predecessors[i])) continue;
    const next = phi.inputs[i];
    const added = next.op === Op.Add ? operandBeside(next, phi) : null;
    if (added === null || !loop.isInvariant(added) || (increment !== null && increment !== added)) return null;
    increment = added;
  }
  return increment;
}

/** The other operand of a binary operation, if `operand` is one. */
export function operandBeside(node: Node, operand: Node): Node | null {
  if (node.inputs[0] === operand) return node.inputs[1];
  return node.inputs[1] === operand ? node.inputs[0] : null;
}

/** Whether a branch looks at data, and so can tell nothing about an index that has a slope, or about an array. */
export function testsOnlyData(loop: Loop, branch: Node): boolean {
  const operands = branch.inputs;
  if (operands[0].kind === Kind.Reference || operands.every((operand) => loop.isInvariant(operand))) return false;
  return operands.every((operand) => slopeOf(loop, operand) === null);
}

/** The constant that an iteration adds to the value, or 0 if there is none. */
export function stepOf(loop: Loop, node: Node): int {
  const slope = slopeOf(loop, node);
  return slope === null || slope.isScaled ? 0 : slope.factor;
}

export function slopeOf(loop: Loop, node: Node, depth: int = 0): Slope | null {
  if (depth > DEEPEST_EXPRESSION || !isInteger(node) || loop.isInvariant(node)) return null;
  const op = node.op;
  if (op === Op.Phi) {
    const increment = incrementOf(loop, node);
    return increment === null ? null : times(new Slope(1, false), increment);
  }
  if (op === Op.Convert) return slopeOf(loop, node.inputs[0], depth + 1);
  if (op !== Op.Add && op !== Op.Subtract && op !== Op.Multiply && op !== Op.ShiftLeft) return null;
  const side = loop.isInvariant(node.inputs[0]) ? 1 : 0;
  const other = node.inputs[1 - side];
  const slope = loop.isInvariant(other) ? slopeOf(loop, node.inputs[side], depth + 1) : null;
  if (slope === null || op === Op.Add) return slope;
  if (op === Op.Subtract) return side === 0 ? slope : timesConstant(slope, -1);
  if (op === Op.Multiply) return times(slope, other);
  const isSmallShift = side === 0 && other.isConstant && other.aux >= 0 && other.aux <= LARGEST_SHIFT;
  return isSmallShift ? timesConstant(slope, 1 << other.aux) : null;
}

function times(slope: Slope, invariant: Node): Slope | null {
  if (isSmallStep(invariant)) return timesConstant(slope, invariant.aux);
  return slope.isScaled ? null : new Slope(slope.factor, true);
}

function timesConstant(slope: Slope, constant: int): Slope | null {
  const factor = slope.factor * constant;
  return factor !== 0 && Math.abs(factor) <= LARGEST_STEP ? new Slope(factor, slope.isScaled) : null;
}

export function isSmallStep(node: Node): boolean {
  return node.isSmallInteger && node.aux >= -LARGEST_STEP && node.aux <= LARGEST_STEP;
}

function isInteger(node: Node): boolean {
  return node.kind === Kind.Int || node.kind === Kind.Long;
}

/** Of `x + 3`, this is `x`; of any other value, the value. */
export function variablePart(node: Node): Node {
  return node.op === Op.Add && node.inputs[1].isSmallInteger ? node.inputs[0] : node;
}

/** Of `x + 3`, this is 3; of any other value, 0. */
export function constantPart(node: Node): int {
  return node.op === Op.Add && node.inputs[1].isSmallInteger ? node.inputs[1].aux : 0;
}
