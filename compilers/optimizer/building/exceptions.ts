// Where exceptions go. One that is expected follows edges of the graph: to the handlers of its block, and failing
// those out through each inlined caller in turn. One that is not expected deoptimises, and baseline code throws it.

import { Kind } from '../../../vm/system/kind';
import { DeoptimisationReason } from '../../interface/machine-code';
import { CATCH_ANY, classCell, type ExceptionHandler } from '../../interface/vm';
import { Condition } from '../ir/condition';
import type { Block } from '../ir/graph';
import type { Node } from '../ir/node';
import { isCall, Op } from '../ir/op';
import { THROW, type VmFunction } from '../vm-functions';
import { emitCall } from './calls';
import { checkNotNull } from './checks';
import { Edge } from './frame';
import type { MethodParser } from './method-parser';
import { resolveClass } from './objects';
import { Heat } from './regions';
import type { Scope } from './scope';
import { isInstance } from './type-tests';

/** The nearest scope, from this one outwards, that has a handler or a lock where it now stands. */
function interestedScope(innermost: Scope): Scope | null {
  let scope: Scope | null = innermost;
  while (scope !== null && scope.current.handlers.length === 0 && scope.lock === null) scope = scope.caller;
  return scope;
}

/** Emits a call, or an operation that may come to make one, and provides for its exceptions. */
export function emitThrowing(scope: Scope, node: Node): Node {
  const builder = scope.builder;
  const interested = interestedScope(scope);
  if (interested === null || builder.block === null) return builder.emit(node);
  let java = scope;
  while (java.isTrusted && java !== interested) java = java.caller!;
  const profile = java.profile;
  if (
    java.mayDeoptimise(java.bci, DeoptimisationReason.Exception) &&
    (profile === null || !profile.hasThrown(java.bci))
  ) {
    node.state = java.stateAt(java.bci, java.frame.localCount, true);
    return builder.emit(node);
  }
  builder.emit(node);
  const pad = builder.addLandingPad(isCall(node.op) ? [] : [node]);
  throwFrom(scope, pad, pad.nodes[0]);
  return node;
}

/** Emits an operation whose failure is so rare that Java code always leaves it to baseline code. */
export function emitRarelyThrowing(scope: Scope, node: Node): Node {
  if (scope.isTrusted) return emitThrowing(scope, node);
  node.state = scope.stateBefore;
  return scope.builder.emit(node);
}

/** Ends the current path, if there is one. */
export function callThrower(scope: Scope, thrower: VmFunction, details: Node[]): void {
  if (scope.builder.block === null) return;
  emitCall(scope, thrower.method, details);
  scope.builder.finishWith(Op.Unreachable);
}

/** Ends the current path by throwing past every handler of the graph. */
export function throwOutOfGraph(scope: Scope, exception: Node): void {
  const call = scope.newNodeHere(Op.Call, Kind.Void, [exception]);
  call.object = THROW.method;
  scope.builder.emit(call);
  scope.builder.finishWith(Op.Unreachable);
}

/** The path that has reached `source` throws, from the current instruction. */
export function throwFrom(scope: Scope, source: Block | null, exception: Node): void {
  if (source === null) return;
  if (scope.current.handlers.length === 0) {
    scope.unwinds.add(source, exception);
    return;
  }
  const frame = scope.frame.copy();
  frame.top = frame.localCount;
  frame.push(exception);
  scope.thrown.push(new Edge(source, frame));
}

export function parseThrow(scope: Scope): void {
  const builder = scope.builder;
  const exception = scope.frame.pop(Kind.Reference);
  checkNotNull(scope, exception);
  if (exception.isNull) builder.finishWith(Op.Unreachable);
  else if (interestedScope(scope) === null) throwOutOfGraph(scope, exception);
  else throwFrom(scope, builder.block, exception);
  builder.block = null;
}

/** Matches the exceptions of the block just parsed against its handlers. */
export function dispatchExceptions(parser: MethodParser): void {
  const scope = parser.scope;
  parser.resumeAt(scope.thrown);
  scope.thrown = [];
  const exception = scope.frame.values[scope.frame.localCount]!;
  for (const handler of scope.current.handlers)
    if (scope.builder.block !== null) tryHandler(parser, handler, exception);
  scope.unwinds.addCurrent(exception);
}

function tryHandler(parser: MethodParser, handler: ExceptionHandler, exception: Node): void {
  const scope = parser.scope;
  const builder = scope.builder;
  let matches = builder.constants.int(1);
  if (handler.catchTypeIndex !== CATCH_ANY) {
    const type = resolveClass(scope, classCell(scope.method.holder, handler.catchTypeIndex));
    if (type === null) {
      builder.deoptimise(DeoptimisationReason.Unresolved, scope.stateAt(scope.bci, scope.frame.top, true));
      return;
    }
    if (type.name !== 'java/lang/Throwable') matches = isInstance(scope, exception, type);
  }
  const caught = builder.branchOff(Condition.NotEqual, matches, builder.constants.int(0), 1, 1);
  const uncaught = builder.block;
  const profile = scope.profile;
  const isUnseen = profile !== null && !profile.wasHandlerEntered(handler.handlerBci);
  parser.follow(caught, handler.handlerBci, isUnseen ? Heat.Unseen : Heat.Common);
  builder.block = uncaught;
}
