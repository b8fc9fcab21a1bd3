// The methods of `Math` whose Java code is much slower than what the processor offers, but that are not one node.

import { Kind } from '../../../vm/system/kind';
import type { int } from '../../../vm/system/types';
import { DeoptimisationReason } from '../../interface/machine-code';
import { Condition } from '../ir/condition';
import type { Emitter } from '../ir/emitter';
import { Join } from '../ir/join';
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

/** `min` or `max` of floats or doubles. A plain choice is right unless they are equal or one is NaN. */
export function floatExtreme(emitter: Emitter, isMaximum: boolean, left: Node, right: Node): Node {
  const greater = emitter.select(Condition.Greater, left, right, left, right);
  const lesser = emitter.select(Condition.Less, left, right, left, right);
  const join = new Join(emitter);
  join.add(emitter.branchOff(Condition.Greater, greater, lesser, 1, 0), isMaximum ? greater : lesser);
  join.add(emitter.branchOff(Condition.NotEqual, left, left, 1, 1), left);
  join.add(emitter.branchOff(Condition.NotEqual, right, right, 1, 1), right);
  // Equal values can differ only in the sign of zero.
  const bits = emitter.binary(isMaximum ? Op.And : Op.Or, bitsOf(emitter, left), bitsOf(emitter, right));
  join.addCurrent(emitter.unary(Op.Reinterpret, left.kind, bits));
  return join.finish() ?? left;
}

function bitsOf(emitter: Emitter, value: Node): Node {
  return emitter.unary(Op.Reinterpret, value.kind === Kind.Float ? Kind.Int : Kind.Long, value);
}
