// Tests: the condition and the first two inputs of a Compare, a Select, a Guard or a Branch.

import { isFloatingPoint, Kind } from '../../../vm/system/kind';
import { compareLong, MIN_LONG } from '../../../vm/system/numbers';
import type { int } from '../../../vm/system/types';
import { Condition, mirrorCondition, negateCondition, unsignedCondition } from '../ir/condition';
import type { ConstantTable } from '../ir/constant-table';
import type { Emitter } from '../ir/emitter';
import type { Block } from '../ir/graph';
import { unrefined, type Node } from '../ir/node';
import { Op } from '../ir/op';
import { lowerBound, upperBound } from './bounds';

export enum Truth {
  False,
  True,
  Unknown,
}

// The ways in which two integers can be ordered, as bits.
export const LESS: int = 1;
export const EQUAL: int = 2;
export const GREATER: int = 4;

/** The orderings, signed or unsigned as the condition is, under which it holds. */
export function orderingsOf(condition: Condition): int {
  switch (condition) {
    case Condition.Equal:
      return EQUAL;
    case Condition.NotEqual:
      return LESS | GREATER;
    case Condition.Less:
    case Condition.Below:
      return LESS;
    case Condition.LessOrEqual:
    case Condition.BelowOrEqual:
      return LESS | EQUAL;
    case Condition.Greater:
    case Condition.Above:
      return GREATER;
    default:
      return GREATER | EQUAL;
  }
}

/** Decides a condition, given the orderings that are possible. */
export function decideFrom(possible: int, condition: Condition): Truth {
  const satisfying = possible & orderingsOf(condition);
  if (satisfying === 0) return Truth.False;
  return satisfying === possible ? Truth.True : Truth.Unknown;
}

/** Decides `condition` between an Int that lies from `low` to `high` and another one. */
export function decideRange(condition: Condition, low: int, high: int, other: Node): Truth {
  const otherLow = lowerBound(other);
  const otherHigh = upperBound(other);
  if (condition >= Condition.Below && (low < 0 || otherLow < 0)) return Truth.Unknown;
  let possible = 0;
  if (low < otherHigh) possible |= LESS;
  if (high > otherLow) possible |= GREATER;
  if (low <= otherHigh && high >= otherLow) possible |= EQUAL;
  return decideFrom(possible, condition);
}

export function testsFloats(test: Node): boolean {
  return isFloatingPoint(test.inputs[0].kind);
}

/** What the operands themselves say. A constant is on the right. */
export function decide(condition: Condition, left: Node, right: Node): Truth {
  if (isFloatingPoint(left.kind)) return Truth.Unknown;
  if (left === right) return decideFrom(EQUAL, condition);
  if (left.kind === Kind.Reference) {
    if (unrefined(left) === unrefined(right)) return decideFrom(EQUAL, condition);
    const differ = (left.isConstant && right.isConstant) || (right.isNull && left.isNonNull);
    return differ ? decideFrom(LESS | GREATER, condition) : Truth.Unknown;
  }
  if (left.isConstant && right.isConstant) {
    const bias = condition >= Condition.Below ? MIN_LONG : 0n;
    return decideFrom(compareLong(left.bits ^ bias, right.bits ^ bias) < 0 ? LESS : GREATER, condition);
  }
  return left.kind === Kind.Int ? decideRange(condition, lowerBound(left), upperBound(left), right) : Truth.Unknown;
}

/** Rewrites a test into its simplest form, and says whether it holds. */
export function simplifyTest(constants: ConstantTable, test: Node): Truth {
  for (;;) {
    const left = test.inputs[0];
    const right = test.inputs[1];
    if (left.isConstant && !right.isConstant) setTest(test, mirrorCondition(test.condition), right, left);
    else if (!lookThrough(constants, test, left, right)) return decide(test.condition, left, right);
  }
}

function setTest(test: Node, condition: Condition, left: Node, right: Node): boolean {
  test.aux = condition;
  test.inputs[0] = left;
  test.inputs[1] = right;
  return true;
}

/** Tests the operands of a comparison instead of its result, and ints instead of the longs made from them. */
function lookThrough(constants: ConstantTable, test: Node, left: Node, right: Node): boolean {
  const condition = test.condition;
  if (left.kind === Kind.Long && isWidenedInt(left)) {
    if (isWidenedInt(right)) return setTest(test, condition, left.inputs[0], right.inputs[0]);
    return right.isSmallInteger && setTest(test, condition, left.inputs[0], constants.int(right.aux));
  }
  if (left.op === Op.Compare && condition <= Condition.NotEqual && (right.isInteger(0) || right.isInteger(1))) {
    const isSame = (condition === Condition.NotEqual) === right.isInteger(0);
    const inner = isSame ? left.condition : negateCondition(left.condition, testsFloats(left));
    return setTest(test, inner, left.inputs[0], left.inputs[1]);
  }
  if (left.op !== Op.CompareThreeWay || !right.isInteger(0) || condition >= Condition.Below) return false;
  if (testsFloats(left) && test.op === Op.Select) return false;
  const holdsOfNaN = testsFloats(left) && (orderingsOf(condition) & (left.aux < 0 ? LESS : GREATER)) !== 0;
  return setTest(test, holdsOfNaN ? unsignedCondition(condition) : condition, left.inputs[0], left.inputs[1]);
}

function isWidenedInt(node: Node): boolean {
  return node.op === Op.Convert && node.inputs[0].kind === Kind.Int;
}

/** Turns a branch on `unlikely(x)` into a branch on `x` that has a slow side. */
export function applyBranchHint(constants: ConstantTable, block: Block): void {
  const branch = block.end;
  const hint = branch.inputs[0];
  if (hint.op !== Op.Unlikely || !branch.inputs[1].isInteger(0) || branch.condition > Condition.NotEqual) return;
  const slow = block.successors[branch.condition === Condition.NotEqual ? 0 : 1];
  slow.isUnlikely = true;
  slow.isCold = true;
  branch.inputs[0] = hint.inputs[0];
  simplifyTest(constants, branch);
}

export function foldCompare(emitter: Emitter, node: Node): Node {
  const truth = simplifyTest(emitter.constants, node);
  return truth === Truth.Unknown ? node : emitter.constants.boolean(truth === Truth.True);
}

export function foldSelect(emitter: Emitter, node: Node): Node {
  const ifTrue = node.inputs[2];
  const ifFalse = node.inputs[3];
  const left = node.inputs[0];
  const right = node.inputs[1];
  if (ifTrue === ifFalse) return ifTrue;
  if (node.kind === Kind.Int) {
    if (ifTrue.isInteger(1) && ifFalse.isInteger(0)) return emitter.compare(node.condition, left, right);
    if (ifTrue.isInteger(0) && ifFalse.isInteger(1)) {
      return emitter.compare(negateCondition(node.condition, testsFloats(node)), left, right);
    }
  }
  const truth = left.op === Op.Compare ? Truth.Unknown : simplifyTest(emitter.constants, node);
  if (truth === Truth.Unknown) return node;
  return truth === Truth.True ? ifTrue : ifFalse;
}
