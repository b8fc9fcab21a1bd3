// The invoke instructions, with those of `java.lang.invoke`, which take their callee from an argument.

import { Opcode } from '../../../vm/classfile/opcodes';
import { Kind, stackKind } from '../../../vm/system/kind';
import { invokeBasicTarget, memberTarget } from '../../interface/optimizer';
import { CallKind, callKindAt, callSignature, callSiteCellAt, methodCellAt } from '../../interface/vm';
import type { Node } from '../ir/node';
import { INTERFACE_MEMBER_TARGET, INVOKE_BASIC_TARGET, MEMBER_TARGET, VIRTUAL_MEMBER_TARGET } from '../vm-functions';
import { callKnown, callVm, emitIndirectCall } from './calls';
import { checkNotNull, leaveUnresolved } from './checks';
import { callVirtual } from './devirtualisation';
import type { Scope } from './scope';
import { callAsTraced } from './traced-calls';
import { checkImplements } from './type-tests';

export function parseInvoke(scope: Scope): void {
  const signature = callSignature(scope.method.constantPool, scope.reader.constantIndex, scope.reader.opcode);
  const result = invoke(scope, scope.frame.popAll(signature.argumentKinds), signature.resultKind);
  if (signature.resultKind === Kind.Void || scope.builder.block === null) return;
  const hasResult = result !== null && result.kind !== Kind.Void;
  scope.frame.push(hasResult ? result! : scope.builder.constants.zero(stackKind(signature.resultKind)));
}

function invoke(scope: Scope, argumentNodes: Node[], resultKind: Kind): Node | null {
  const kind = scope.isTrusted ? CallKind.Ordinary : callKindAt(scope.method, scope.bci);
  if (kind === CallKind.Ordinary) return invokeOrdinary(scope, argumentNodes);
  if (kind === CallKind.CallSite) return invokeCallSite(scope, argumentNodes);
  if (kind !== CallKind.LinkToStatic) checkNotNull(scope, argumentNodes[0]);
  if (scope.builder.block === null) return null;
  if (kind === CallKind.InvokeBasic) return invokeBasic(scope, argumentNodes, resultKind);
  return linkTo(scope, kind, argumentNodes, resultKind);
}

function invokeOrdinary(scope: Scope, argumentNodes: Node[]): Node | null {
  const cell = methodCellAt(scope.method, scope.bci);
  const method = scope.isTrusted ? cell.resolve() : cell.resolveIfLoaded();
  if (method === null) {
    leaveUnresolved(scope);
    return null;
  }
  if (cell.opcode !== Opcode.Invokestatic) checkNotNull(scope, argumentNodes[0]);
  if (cell.requiredInterface !== null)
    argumentNodes[0] = checkImplements(scope, argumentNodes[0], cell.requiredInterface);
  const isDirect = cell.opcode === Opcode.Invokestatic || cell.opcode === Opcode.Invokespecial;
  if (isDirect) return callKnown(scope, method, argumentNodes);
  if (scope.step !== null) return callAsTraced(scope, scope.step, method, argumentNodes);
  return callVirtual(scope, method, argumentNodes, true);
}

function invokeCallSite(scope: Scope, argumentNodes: Node[]): Node | null {
  const cell = callSiteCellAt(scope.method, scope.bci);
  const method = cell.method;
  if (method === null) {
    leaveUnresolved(scope);
    return null;
  }
  if (cell.opcode !== Opcode.Invokedynamic) checkNotNull(scope, argumentNodes[0]);
  if (method.argumentKinds.length > argumentNodes.length)
    argumentNodes.push(scope.builder.constants.reference(cell.appendix));
  return callKnown(scope, method, argumentNodes);
}

/** A handle's form can be replaced, but only by one that does the same. */
function invokeBasic(scope: Scope, argumentNodes: Node[], resultKind: Kind): Node | null {
  const handle = argumentNodes[0];
  if (handle.isConstant) return callKnown(scope, invokeBasicTarget(handle.object!), argumentNodes);
  return callChosen(scope, callVm(scope, INVOKE_BASIC_TARGET, [handle]), argumentNodes, resultKind);
}

function linkTo(scope: Scope, kind: CallKind, argumentNodes: Node[], resultKind: Kind): Node | null {
  const member = argumentNodes.pop()!;
  const isDirect = kind === CallKind.LinkToStatic || kind === CallKind.LinkToSpecial;
  if (member.isConstant && !member.isNull) {
    const method = memberTarget(member.object!);
    return isDirect ? callKnown(scope, method, argumentNodes) : callVirtual(scope, method, argumentNodes, false);
  }
  if (isDirect) return callChosen(scope, callVm(scope, MEMBER_TARGET, [member]), argumentNodes, resultKind);
  const choose = kind === CallKind.LinkToVirtual ? VIRTUAL_MEMBER_TARGET : INTERFACE_MEMBER_TARGET;
  return callChosen(scope, callVm(scope, choose, [argumentNodes[0], member]), argumentNodes, resultKind);
}

function callChosen(scope: Scope, callee: Node | null, argumentNodes: Node[], resultKind: Kind): Node | null {
  return callee === null ? null : emitIndirectCall(scope, callee, argumentNodes, resultKind);
}
