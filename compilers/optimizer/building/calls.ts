// Calls of a method that is known: replaced by an intrinsic or a substitute, inlined, or made.

import { Kind, stackKind } from '../../../vm/system/kind';
import type { JavaMethod } from '../../interface/vm';
import type { Node } from '../ir/node';
import { Op } from '../ir/op';
import type { VmFunction } from '../vm-functions';
import { foldCallerClass } from './caller-class';
import { declareResultType } from './declared-types';
import { emitThrowing, throwFrom } from './exceptions';
import { finishUnwinding, parseInlined } from './graph-builder';
import { shouldInline, siteFrequency } from './inlining-policy';
import { expandIntrinsic } from './intrinsics';
import { ensureInitialised } from './objects';
import { Scope } from './scope';

/** Returns the result. It is null, or a node that is no value, if there is none or if the call cannot return. */
export function callKnown(scope: Scope, method: JavaMethod, argumentNodes: Node[]): Node | null {
  if (scope.builder.block === null || (scope.isTrusted && isSkippedConstructor(method))) return null;
  if (isObjectConstructor(method) && needsNoFinaliser(argumentNodes[0])) return null;
  const intrinsic = expandIntrinsic(scope, method, argumentNodes) ?? foldCallerClass(scope, method);
  if (intrinsic !== null) return intrinsic;
  const substitute = method.usableSubstitute;
  // The link trampoline has a class to initialise first, unless the VM is the caller.
  const isReady = !method.isStatic || scope.isTrusted || method.holder.isInitialised;
  const target = substitute !== null && isReady ? substitute : method;
  if (!shouldInline(scope, target)) return emitCall(scope, target, argumentNodes);
  if (!isReady) ensureInitialised(scope, method.holder);
  return inline(scope, target, argumentNodes);
}

export function callVm(scope: Scope, vmFunction: VmFunction, argumentNodes: Node[]): Node | null {
  return callKnown(scope, vmFunction.method, argumentNodes);
}

/** The VM's objects are Java objects and its errors are throwables, but making one must run no Java code. */
function isSkippedConstructor(method: JavaMethod): boolean {
  if (method.isVmCode || !method.isConstructor) return false;
  return method.holder.superclass === null || method.holder.name === 'java/lang/Throwable';
}

function isObjectConstructor(method: JavaMethod): boolean {
  return method.holder.superclass === null && method.isConstructor;
}

/** All that the constructor of `Object` does is to register the objects that have a finaliser. */
function needsNoFinaliser(object: Node): boolean {
  return object.isExact && !object.type!.hub.hasFinaliser;
}

export function emitCall(scope: Scope, method: JavaMethod, argumentNodes: Node[]): Node {
  const builder = scope.builder;
  if (!method.isVmCode) return emitJavaCall(scope, builder.constants.reference(method), argumentNodes, method);
  const call = scope.newNodeHere(Op.Call, stackKind(method.resultKind), argumentNodes);
  call.object = method;
  // C throws nothing, and leaves the upper bits of a narrow result undefined.
  if (method.hasDirective('c')) return builder.narrow(method.resultKind, builder.emit(call));
  emitThrowing(scope, call);
  if (method.hasDirective('neverReturns')) builder.finishWith(Op.Unreachable);
  return call;
}

/** `callee` is `method`, or one that overrides it. */
export function emitJavaCall(scope: Scope, callee: Node, argumentNodes: Node[], method: JavaMethod): Node {
  const call = emitIndirectCall(scope, callee, argumentNodes, method.resultKind);
  return scope.isTrusted ? call : declareResultType(call, method);
}

export function emitIndirectCall(scope: Scope, callee: Node, argumentNodes: Node[], resultKind: Kind): Node {
  const inputs = [callee];
  for (const argument of argumentNodes) inputs.push(argument);
  return emitThrowing(scope, scope.newNodeHere(Op.CallIndirect, stackKind(resultKind), inputs));
}

function inline(caller: Scope, method: JavaMethod, argumentNodes: Node[]): Node | null {
  const builder = caller.builder;
  const scope = new Scope(builder, method, builder.analysisOf(method), caller);
  scope.frequency = siteFrequency(caller);
  scope.step = caller.step?.bodyOf(caller.bci, method) ?? null;
  parseInlined(scope, argumentNodes);
  const exception = finishUnwinding(scope);
  if (exception !== null) throwFrom(caller, builder.block, exception);
  return scope.returns.finish();
}
