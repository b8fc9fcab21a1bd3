// Whom the primitive calls of java.lang.invoke reach. A compiler checks the receiver for null, picks the callee with
// one of these, and calls it with the arguments as they are: a trailing MemberName does the callee no harm.

import type { JavaMethod } from '../../classes/java-method';
import { interfaceTarget, virtualTarget } from '../../runtime/operations';
import type { Reference } from '../../system/types';
import type { MemberName, MethodHandle } from './aliases';

/**
 * For `linkToStatic` and `linkToSpecial`.
 * @inline
 */
export function memberTarget(memberName: Reference): JavaMethod {
  return (memberName as MemberName).vmMethod as JavaMethod;
}

/** @inline */
export function invokeBasicTarget(handle: Reference): JavaMethod {
  return memberTarget((handle as MethodHandle).form.vmentry);
}

/** @inline */
export function virtualMemberTarget(receiver: Reference, memberName: Reference): JavaMethod {
  return virtualTarget(receiver, memberTarget(memberName));
}

/** @inline */
export function interfaceMemberTarget(receiver: Reference, memberName: Reference): JavaMethod {
  return interfaceTarget(receiver, memberTarget(memberName));
}
