// An invoke template returns the method to call. Calls are the commonest long bytecodes, so the ordinary ones share
// their code. None checks that a class is initialised: the entry of a static method is the trampoline until it is.

import { unlikely } from '../../../vm/system/machine';
import type { int, Reference } from '../../../vm/system/types';
import {
  hubOf,
  interfaceMemberTarget,
  invokeBasicTarget,
  memberTarget,
  virtualMemberTarget,
} from '../../interface/baseline';
import { throwNullPointer } from '../../interface/runtime';
import { ReceiverCounter, type MethodProfile } from '../../interface/profile';
import {
  isSubtype,
  selectInterface,
  selectVirtual,
  throwNotImplemented,
  type CallSiteCell,
  type Hub,
  type JavaMethod,
  type MethodCell,
} from '../../interface/vm';

/** @inline */
function resolved(cell: MethodCell): JavaMethod {
  const method = cell.method;
  return unlikely(method === null) ? cell.resolve() : (method as JavaMethod);
}

/** @inline */
function nonNull(receiver: Reference | null): Reference {
  if (unlikely(receiver === null)) throwNullPointer();
  return receiver as Reference;
}

/** @inline */
function recordedHub(receiver: Reference | null, profile: MethodProfile, counter: int): Hub {
  if (unlikely(receiver === null)) {
    profile.increment(counter + ReceiverCounter.Null);
    throwNullPointer();
  }
  const hub = hubOf(receiver as Reference);
  profile.recordReceiver(counter, hub);
  return hub;
}

/** @template invokestatic */
export function invokeStatic(cell: MethodCell, profile: MethodProfile, counter: int): JavaMethod {
  return staticCallee(cell, profile, counter);
}

/** @neverInline */
function staticCallee(cell: MethodCell, profile: MethodProfile, counter: int): JavaMethod {
  profile.increment(counter);
  return resolved(cell);
}

/** @template invokespecial */
export function invokeSpecial(
  receiver: Reference | null,
  cell: MethodCell,
  profile: MethodProfile,
  counter: int,
): JavaMethod {
  return specialCallee(receiver, cell, profile, counter);
}

/** @neverInline */
function specialCallee(receiver: Reference | null, cell: MethodCell, profile: MethodProfile, counter: int): JavaMethod {
  profile.increment(counter);
  const method = resolved(cell);
  nonNull(receiver);
  return method;
}

/** @template invokevirtual */
export function invokeVirtual(
  receiver: Reference | null,
  cell: MethodCell,
  profile: MethodProfile,
  counter: int,
): JavaMethod {
  return virtualCallee(receiver, cell, profile, counter);
}

/** @neverInline */
function virtualCallee(receiver: Reference | null, cell: MethodCell, profile: MethodProfile, counter: int): JavaMethod {
  const method = resolved(cell);
  return selectVirtual(recordedHub(receiver, profile, counter), method);
}

/** @template invokeinterface */
export function invokeInterface(
  receiver: Reference | null,
  cell: MethodCell,
  profile: MethodProfile,
  counter: int,
): JavaMethod {
  return interfaceCallee(receiver, cell, profile, counter);
}

/** @neverInline */
function interfaceCallee(
  receiver: Reference | null,
  cell: MethodCell,
  profile: MethodProfile,
  counter: int,
): JavaMethod {
  const method = resolved(cell);
  const hub = recordedHub(receiver, profile, counter);
  const required = cell.requiredInterface;
  if (required !== null && !isSubtype(hub, required)) throwNotImplemented(hub, required);
  return selectInterface(hub, method);
}

/**
 * Links an invokedynamic or a signature-polymorphic call.
 * @template CallSiteAppendix
 */
export function appendixOfCallSite(cell: CallSiteCell, profile: MethodProfile, counter: int): Reference | null {
  profile.increment(counter);
  if (unlikely(cell.method === null)) cell.resolve();
  return cell.appendix;
}

/** @template CallSiteTarget */
export function targetOfCallSite(cell: CallSiteCell): JavaMethod {
  return cell.method as JavaMethod;
}

/** @template InvokeBasic */
export function invokeBasic(handle: Reference | null, profile: MethodProfile, counter: int): JavaMethod {
  profile.increment(counter);
  return invokeBasicTarget(nonNull(handle));
}

/** @template LinkToStatic */
export function linkToStatic(member: Reference, profile: MethodProfile, counter: int): JavaMethod {
  profile.increment(counter);
  return memberTarget(member);
}

/** @template LinkToSpecial */
export function linkToSpecial(
  receiver: Reference | null,
  member: Reference,
  profile: MethodProfile,
  counter: int,
): JavaMethod {
  profile.increment(counter);
  nonNull(receiver);
  return memberTarget(member);
}

/** @template LinkToVirtual */
export function linkToVirtual(
  receiver: Reference | null,
  member: Reference,
  profile: MethodProfile,
  counter: int,
): JavaMethod {
  profile.increment(counter);
  return virtualMemberTarget(nonNull(receiver), member);
}

/** @template LinkToInterface */
export function linkToInterface(
  receiver: Reference | null,
  member: Reference,
  profile: MethodProfile,
  counter: int,
): JavaMethod {
  profile.increment(counter);
  return interfaceMemberTarget(nonNull(receiver), member);
}
