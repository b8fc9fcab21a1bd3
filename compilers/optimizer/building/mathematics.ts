// The methods of `Math` whose Java code is much slower than what the processor offers, but that are not one node.

import type { int } from '../../../vm/system/types';
import { DeoptimisationReason } from '../../interface/machine-code';
import { floatValue } from '../folding/evaluation';
import { Condition } from '../ir/condition';
import type { Emitter } from '../ir/emitter';
import type { Node } from '../ir/node';
import { Op } from '../ir/op';
import { guard } from './checks';
import type { Scope } from './scope';

const SIGN_SHIFT: int = 63;

/** `multiplyExact` of longs. Null once it has overflowed here, as the JDK's code then has to throw. */
export function exactProduct(scope: Scope, left: Node, right: Node): Node | null {
  if (!scope.mayDeoptimise(scope.bci, DeoptimisationReason.Intrinsic)) return null;
  const builder = scope.builder;
  const low = builder.binary(Op.Multiply, left, right);
  const high = builder.binary(Op.MultiplyHigh, left, right);
  const sign = builder.withConstant(Op.ShiftRight, low, SIGN_SHIFT);
  guard(scope, Condition.Equal, high, sign, DeoptimisationReason.Intrinsic);
  return low;
}

/** `min` or `max` of floats or doubles. */
export function floatExtreme(emitter: Emitter, isMaximum: boolean, left: Node, right: Node): Node {
  if (isPlainBound(right)) return clamp(emitter, isMaximum, left, right);
  if (isPlainBound(left)) return clamp(emitter, isMaximum, right, left);
  return emitter.binary(isMaximum ? Op.Maximum : Op.Minimum, left, right);
}

/** A constant other than NaN and -0. */
function isPlainBound(node: Node): boolean {
  return node.isConstant && (node.bits === 0n || Math.abs(floatValue(node)) > 0);
}

/** One instruction, with no slow path. */
function clamp(emitter: Emitter, isMaximum: boolean, value: Node, bound: Node): Node {
  const chosen = emitter.select(isMaximum ? Condition.Less : Condition.Greater, value, bound, bound, value);
  // Adding 0 changes nothing but -0, which must lose against 0.
  return isMaximum && bound.bits === 0n ? emitter.binary(Op.Add, chosen, bound) : chosen;
}
