// The checks that bytecodes imply. Each is a guard until it has failed once, and from then on a branch to a throw.

import { Kind } from '../../../vm/system/kind';
import { DeoptimisationReason } from '../../interface/machine-code';
import { Mark, type JavaClass } from '../../interface/vm';
import { simplifyTest, Truth } from '../folding/comparisons';
import { hasNoSubtypes } from '../folding/objects';
import { Condition } from '../ir/condition';
import type { Node } from '../ir/node';
import { Op } from '../ir/op';
import {
  THROW_DIVISION_BY_ZERO,
  THROW_NULL_POINTER,
  THROW_OUT_OF_BOUNDS,
  THROW_VM_OUT_OF_BOUNDS,
  type VmFunction,
} from '../vm-functions';
import { callThrower } from './exceptions';
import { throwIfIgnored } from './ignored-exceptions';
import type { Scope } from './scope';

/** Unless the condition holds, baseline code runs the current instruction. */
export function guard(scope: Scope, condition: Condition, left: Node, right: Node, reason: DeoptimisationReason): void {
  const builder = scope.builder;
  const node = builder.newTest(Op.Guard, condition, left, right);
  const truth = simplifyTest(builder.constants, node);
  if (truth === Truth.False) {
    builder.deoptimise(reason, scope.stateBefore);
  } else if (truth === Truth.Unknown) {
    node.reason = reason;
    node.state = scope.stateBefore;
    builder.emit(node);
  }
}

/** Unless the condition holds, the current instruction throws what `thrower` does. */
export function check(
  scope: Scope,
  condition: Condition,
  left: Node,
  right: Node,
  reason: DeoptimisationReason,
  thrower: VmFunction,
  details: Node[],
): void {
  if (scope.mayDeoptimise(scope.bci, reason)) {
    guard(scope, condition, left, right, reason);
    return;
  }
  const passed = scope.builder.branchOff(condition, left, right, 1, 0);
  throwIfIgnored(scope, thrower);
  callThrower(scope, thrower, details);
  scope.builder.block = passed;
}

export function checkNotNull(scope: Scope, object: Node): void {
  if (scope.isTrusted || object.isNonNull) return;
  const nothing = scope.builder.constants.reference(null);
  check(scope, Condition.NotEqual, object, nothing, DeoptimisationReason.NullCheck, THROW_NULL_POINTER, []);
}

export function checkDivisor(scope: Scope, divisor: Node): void {
  if (scope.isTrusted) return;
  const zero = scope.builder.constants.zero(divisor.kind);
  check(scope, Condition.NotEqual, divisor, zero, DeoptimisationReason.DivisionByZero, THROW_DIVISION_BY_ZERO, []);
}

export function lengthOf(scope: Scope, array: Node): Node {
  checkNotNull(scope, array);
  return scope.builder.emit(scope.newRead(Op.ArrayLength, Kind.Int, [array]));
}

export function checkIndex(scope: Scope, array: Node, index: Node): void {
  if (scope.method.hasMark(Mark.Unchecked)) return;
  const length = lengthOf(scope, array);
  const thrower = scope.isTrusted ? THROW_VM_OUT_OF_BOUNDS : THROW_OUT_OF_BOUNDS;
  check(scope, Condition.Below, index, length, DeoptimisationReason.BoundsCheck, thrower, [index, length]);
}

/** The same object, known from here on to be of a type. */
export function refine(scope: Scope, object: Node, type: JavaClass, isExact: boolean, isNonNull: boolean): Node {
  const isKnown = !isExact && object.type !== null && object.type.isSubtypeOf(type);
  if (isKnown && (object.isNonNull || !isNonNull)) return object;
  const node = scope.builder.graph.newNode(Op.Refine, Kind.Reference, [object]);
  node.type = isKnown ? object.type : type;
  node.isExact = isExact || hasNoSubtypes(type) || (isKnown && object.isExact);
  node.isNonNull = isNonNull || object.isNonNull;
  return scope.builder.emit(node);
}

/** The current instruction needs something that only baseline code can link. */
export function leaveUnresolved(scope: Scope): void {
  scope.builder.deoptimise(DeoptimisationReason.Unresolved, scope.stateBefore);
}

/** Baseline code runs the current instruction if an assumption has failed. `subject` is what it is about. */
export function addInvalidationPoint(scope: Scope, subject: Node): void {
  const point = scope.builder.graph.newNode(Op.InvalidationPoint, Kind.Void, [subject]);
  point.reason = DeoptimisationReason.Invalidated;
  point.state = scope.stateBefore;
  scope.builder.emit(point);
}
