// `System.arraycopy` between arrays of one known primitive type. Its checks become guards, most of which fold away.

import { Kind } from '../../../vm/system/kind';
import { DeoptimisationReason } from '../../interface/machine-code';
import { Condition } from '../ir/condition';
import type { Node } from '../ir/node';
import { Op } from '../ir/op';
import { PRIMITIVE_COPIERS } from '../vm-functions';
import { guard } from './checks';
import type { Scope } from './scope';

/** Null if the runtime has to check the arguments. */
export function copyPrimitives(scope: Scope, inputs: Node[]): Node | null {
  const [source, from, target, to, count] = inputs;
  const type = source.type;
  if (type === null || type !== target.type || !type.isArray || type.hub.elementKind === Kind.Reference) return null;
  if (!scope.mayDeoptimise(scope.bci, DeoptimisationReason.Intrinsic)) return null;
  guardNotNegative(scope, count);
  guardRange(scope, source, from, count);
  guardRange(scope, target, to, count);
  // It throws nothing, so it needs no exception edge.
  const call = scope.newNodeHere(Op.Call, Kind.Void, inputs);
  call.object = PRIMITIVE_COPIERS[type.hub.elementKind].method;
  return scope.builder.emit(call);
}

function guardRange(scope: Scope, array: Node, start: Node, count: Node): void {
  const builder = scope.builder;
  guard(scope, Condition.NotEqual, array, builder.constants.reference(null), DeoptimisationReason.Intrinsic);
  guardNotNegative(scope, start);
  const length = builder.emit(scope.newRead(Op.ArrayLength, Kind.Int, [array]));
  guard(
    scope,
    Condition.LessOrEqual,
    count,
    builder.binary(Op.Subtract, length, start),
    DeoptimisationReason.Intrinsic,
  );
}

function guardNotNegative(scope: Scope, value: Node): void {
  guard(scope, Condition.GreaterOrEqual, value, scope.builder.constants.int(0), DeoptimisationReason.Intrinsic);
}
