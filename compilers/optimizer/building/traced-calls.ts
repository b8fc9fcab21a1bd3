// A virtual or interface call in a trace tree. It tests for the classes that the traces met at this step, which are
// often fewer than the profile has seen on all paths together.

import { Kind } from '../../../vm/system/kind';
import { SideExitKind } from '../../interface/scopes';
import { MOST_RECEIVERS, type TraceStep } from '../../interface/trace-tree';
import type { JavaMethod } from '../../interface/vm';
import { loadHub } from '../folding/objects';
import { Condition } from '../ir/condition';
import { Join } from '../ir/join';
import type { Node } from '../ir/node';
import { refine } from './checks';
import { callVirtual } from './devirtualisation';
import type { Scope } from './scope';
import { exitTo } from './side-exits';

export function callAsTraced(scope: Scope, step: TraceStep, method: JavaMethod, argumentNodes: Node[]): Node | null {
  const builder = scope.builder;
  const receiver = argumentNodes[0];
  const hasOneTarget = method.isStaticallyBound || (method.uniqueTarget === method && !method.holder.isInterface);
  if (builder.block === null || hasOneTarget || receiver.isExact)
    return callVirtual(scope, method, argumentNodes, false);

  const results = new Join(builder);
  const hubs = step.receiversAt(scope.bci);
  const actual = loadHub(builder, receiver, true);
  for (const hub of hubs) {
    const others = builder.branchOff(Condition.NotEqual, actual, builder.constants.reference(hub), 1, 2);
    const passed = argumentNodes.slice();
    passed[0] = refine(scope, receiver, hub.javaClass, true, true);
    addCall(scope, results, method, passed);
    builder.block = others;
  }
  if (hubs.length >= MOST_RECEIVERS) addCall(scope, results, method, argumentNodes);
  else exitTo(scope, SideExitKind.Receiver, scope.stateBefore, isPolymorphic(scope));
  return results.finish();
}

function addCall(scope: Scope, results: Join, method: JavaMethod, argumentNodes: Node[]): void {
  const result = callVirtual(scope, method, argumentNodes, false);
  results.addCurrent(method.resultKind === Kind.Void ? null : result);
}

function isPolymorphic(scope: Scope): boolean {
  const seen = scope.profile?.receiversAt(scope.bci) ?? null;
  return seen !== null && seen.second !== null;
}
