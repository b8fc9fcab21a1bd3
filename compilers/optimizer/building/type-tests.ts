// `checkcast` and `instanceof`.

import { Kind } from '../../../vm/system/kind';
import { DeoptimisationReason } from '../../interface/machine-code';
import { classCellAt, type Hub, type JavaClass } from '../../interface/vm';
import { loadHub } from '../folding/objects';
import { Condition } from '../ir/condition';
import { Join } from '../ir/join';
import type { Node } from '../ir/node';
import { Op } from '../ir/op';
import { THROW_CLASS_CAST, THROW_NOT_IMPLEMENTED } from '../vm-functions';
import { check, guard, leaveUnresolved, refine } from './checks';
import { resolveClass } from './objects';
import type { Scope } from './scope';

/** How many objects there are for each null, where the profile has seen any. */
const OBJECTS_PER_NULL: number = 8;

/** For an object that is not null. */
export function isInstance(scope: Scope, object: Node, type: JavaClass): Node {
  const test = scope.newRead(Op.IsInstance, Kind.Int, [object]);
  test.object = type;
  test.position = scope.position;
  return scope.builder.emit(test);
}

/** The one class that the current instruction has met, if it may be relied on. */
export function onlyHubSeen(scope: Scope): Hub | null {
  if (scope.profile === null || !scope.mayDeoptimise(scope.bci, DeoptimisationReason.ReceiverType)) return null;
  const seen = scope.profile.receiversAt(scope.bci);
  return seen === null || seen.second !== null || seen.otherCount > 0 ? null : seen.first;
}

/** Guards that an object, which is not null, has this hub. */
export function guardHub(scope: Scope, object: Node, hub: Hub): Node {
  const expected = scope.builder.constants.reference(hub);
  guard(scope, Condition.Equal, loadHub(scope.builder, object, true), expected, DeoptimisationReason.ReceiverType);
  return refine(scope, object, hub.javaClass, true, true);
}

/** For the receiver of `invokeinterface`, which is not null. The test of a class that the profile predicts is free. */
export function checkImplements(scope: Scope, receiver: Node, required: Hub): Node {
  const builder = scope.builder;
  if (scope.isTrusted || builder.block === null) return receiver;
  const seen = receiver.isExact ? null : onlyHubSeen(scope);
  if (seen !== null && seen.javaClass.isSubtypeOf(required.javaClass)) return guardHub(scope, receiver, seen);
  const fits = isInstance(scope, receiver, required.javaClass);
  const details = [loadHub(builder, receiver, true), builder.constants.reference(required)];
  check(
    scope,
    Condition.NotEqual,
    fits,
    builder.constants.int(0),
    DeoptimisationReason.ClassCheck,
    THROW_NOT_IMPLEMENTED,
    details,
  );
  return receiver;
}

/** Carries on with `object` not null. The path where it is goes to `join`, unless the profile has never seen it. */
function splitOffNull(scope: Scope, object: Node, join: Join, valueIfNull: Node | null): void {
  const builder = scope.builder;
  const nothing = builder.constants.reference(null);
  const seen = scope.profile === null ? null : scope.profile.receiversAt(scope.bci);
  if (
    seen !== null &&
    seen.first !== null &&
    !seen.nullSeen &&
    scope.mayDeoptimise(scope.bci, DeoptimisationReason.NullCheck)
  ) {
    guard(scope, Condition.NotEqual, object, nothing, DeoptimisationReason.NullCheck);
  } else {
    join.add(builder.branchOff(Condition.Equal, object, nothing, 1, OBJECTS_PER_NULL), valueIfNull);
  }
}

export function parseCast(scope: Scope): void {
  if (scope.isTrusted) return;
  const builder = scope.builder;
  const object = scope.frame.pop(Kind.Reference);
  const type = resolveClass(scope, classCellAt(scope.method, scope.bci));
  if (type !== null && object.type !== null && object.type.isSubtypeOf(type)) {
    scope.frame.push(object);
    return;
  }
  const join = new Join(builder);
  splitOffNull(scope, object, join, null);
  const hub = join.isEmpty ? onlyHubSeen(scope) : null;
  if (type === null) {
    leaveUnresolved(scope);
    join.finish();
    scope.frame.push(builder.constants.reference(null));
  } else if (hub !== null && hub.javaClass.isSubtypeOf(type) && !object.isExact) {
    scope.frame.push(guardHub(scope, object, hub));
  } else {
    const fits = isInstance(scope, object, type);
    const details = [object, builder.constants.reference(type.hub)];
    check(
      scope,
      Condition.NotEqual,
      fits,
      builder.constants.int(0),
      DeoptimisationReason.ClassCheck,
      THROW_CLASS_CAST,
      details,
    );
    const isNonNull = join.isEmpty;
    join.addCurrent(null);
    join.finish();
    scope.frame.push(refine(scope, object, type, false, isNonNull));
  }
}

export function parseInstanceOf(scope: Scope): void {
  const object = scope.frame.pop(Kind.Reference);
  scope.frame.push(instanceOf(scope, object, resolveClass(scope, classCellAt(scope.method, scope.bci)), true));
}

/** `isProfiled` says that the profile of the current instruction is about `object`. */
export function instanceOf(scope: Scope, object: Node, type: JavaClass | null, isProfiled: boolean): Node {
  const builder = scope.builder;
  const no = builder.constants.int(0);
  const join = new Join(builder);
  if (isProfiled) splitOffNull(scope, object, join, no);
  else join.add(builder.branchOff(Condition.Equal, object, builder.constants.reference(null), 1, OBJECTS_PER_NULL), no);
  if (type === null) leaveUnresolved(scope);
  else join.addCurrent(isInstance(scope, object, type));
  return join.finish() ?? no;
}
