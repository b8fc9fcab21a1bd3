// An invoke template returns the method to call. Calls are the commonest long bytecodes, so the ordinary ones share
// their code. None checks that a class is initialised: the entry of a static method is the trampoline until it is.

import { framePointer, unlikely } from '../../../vm/system/machine';
import type { Address, Reference } from '../../../vm/system/types';
import {
  hubOf,
  interfaceMemberTarget,
  invokeBasicTarget,
  memberTarget,
  virtualMemberTarget,
} from '../../interface/baseline';
import { throwNullPointer } from '../../interface/runtime';
import {
  CallCounter,
  counterAt,
  increment,
  knownAnswer,
  NO_ANSWER,
  pinnedAddress,
  pinnedObject,
  ReceiverCounter,
  recordAnswer,
  setCounter,
} from '../../interface/profile-sites';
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
import { cellOfCaller, cellOfSite } from './sites';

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

/** @template invokestatic */
export function invokeStatic(site: Address): JavaMethod {
  return staticCallee(site);
}

/** @neverInline */
function staticCallee(site: Address): JavaMethod {
  return fixedCallee(site);
}

/** @template invokespecial */
export function invokeSpecial(receiver: Reference | null, site: Address): JavaMethod {
  return specialCallee(receiver, site);
}

/** @neverInline */
function specialCallee(receiver: Reference | null, site: Address): JavaMethod {
  const method = fixedCallee(site);
  nonNull(receiver);
  return method;
}

/** @inline */
function fixedCallee(site: Address): JavaMethod {
  increment(site, CallCounter.Reached);
  const known = counterAt(site, CallCounter.Target);
  if (!unlikely(known === NO_ANSWER)) return pinnedObject(known) as JavaMethod;
  const method = resolved(cellOfCaller(framePointer(), true) as MethodCell);
  setCounter(site, CallCounter.Target, pinnedAddress(method));
  return method;
}

/** @template invokevirtual */
export function invokeVirtual(receiver: Reference | null, site: Address): JavaMethod {
  return virtualCallee(receiver, site);
}

/** @neverInline */
function virtualCallee(receiver: Reference | null, site: Address): JavaMethod {
  const hub = receiverHub(receiver, site);
  const known = knownAnswer(site, hub);
  if (!unlikely(known === NO_ANSWER)) return pinnedObject(known) as JavaMethod;
  const selected = selectVirtual(hub, resolved(methodCellOf(site)));
  recordAnswer(site, hub, pinnedAddress(selected));
  return selected;
}

/** @template invokeinterface */
export function invokeInterface(receiver: Reference | null, site: Address): JavaMethod {
  return interfaceCallee(receiver, site);
}

/** @neverInline */
function interfaceCallee(receiver: Reference | null, site: Address): JavaMethod {
  const hub = receiverHub(receiver, site);
  const known = knownAnswer(site, hub);
  if (!unlikely(known === NO_ANSWER)) return pinnedObject(known) as JavaMethod;
  const cell = methodCellOf(site);
  const method = resolved(cell);
  const required = cell.requiredInterface;
  if (required !== null && !isSubtype(hub, required)) throwNotImplemented(hub, required);
  const selected = selectInterface(hub, method);
  recordAnswer(site, hub, pinnedAddress(selected));
  return selected;
}

/**
 * A linkage error comes before a null pointer.
 * @inline
 */
function receiverHub(receiver: Reference | null, site: Address): Hub {
  if (unlikely(receiver === null)) {
    resolved(methodCellOf(site));
    increment(site, ReceiverCounter.Null);
    throwNullPointer();
  }
  return hubOf(receiver as Reference);
}

/** @inline */
function methodCellOf(site: Address): MethodCell {
  return cellOfSite(site, framePointer(), true) as MethodCell;
}

/**
 * Links an invokedynamic or a signature-polymorphic call.
 * @template CallSiteAppendix
 */
export function appendixOfCallSite(cell: CallSiteCell, site: Address): Reference | null {
  increment(site, CallCounter.Reached);
  if (unlikely(cell.method === null)) cell.resolve();
  return cell.appendix;
}

/** @template CallSiteTarget */
export function targetOfCallSite(cell: CallSiteCell): JavaMethod {
  return cell.method as JavaMethod;
}

/** @template InvokeBasic */
export function invokeBasic(handle: Reference | null, site: Address): JavaMethod {
  increment(site, CallCounter.Reached);
  return invokeBasicTarget(nonNull(handle));
}

/** @template LinkToStatic */
export function linkToStatic(member: Reference, site: Address): JavaMethod {
  increment(site, CallCounter.Reached);
  return memberTarget(member);
}

/** @template LinkToSpecial */
export function linkToSpecial(receiver: Reference | null, member: Reference, site: Address): JavaMethod {
  increment(site, CallCounter.Reached);
  nonNull(receiver);
  return memberTarget(member);
}

/** @template LinkToVirtual */
export function linkToVirtual(receiver: Reference | null, member: Reference, site: Address): JavaMethod {
  increment(site, CallCounter.Reached);
  return virtualMemberTarget(nonNull(receiver), member);
}

/** @template LinkToInterface */
export function linkToInterface(receiver: Reference | null, member: Reference, site: Address): JavaMethod {
  increment(site, CallCounter.Reached);
  return interfaceMemberTarget(nonNull(receiver), member);
}
