// `Math.min` and `Math.max` of floats, which the processor's own instructions get wrong for NaN and for zeros.

import { Kind } from '../../../vm/system/kind';
import { Condition } from '../ir/condition';
import type { Emitter } from '../ir/emitter';
import { Join } from '../ir/join';
import type { Node } from '../ir/node';
import { Op } from '../ir/op';

/** A plain choice is right unless the two are equal or one is NaN. */
export function expandExtreme(emitter: Emitter, node: Node): Node {
  const [left, right] = node.inputs;
  const isMaximum = node.op === Op.Maximum;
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
