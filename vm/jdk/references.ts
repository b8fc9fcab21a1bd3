// The natives of java.lang.ref. The collector's side is in runtime/reference-processing.ts.

import { useReserve } from '../runtime/out-of-memory';
import { pendingReferences } from '../runtime/reference-processing';
import { HeapReserve } from '../runtime/thread';
import type { Address, Reference } from '../system/types';

/** @alias java/lang/ref/Reference */
export abstract class JavaReference {
  referent!: Reference | null;
}

/**
 * @substitute java/lang/ref/Reference.refersTo0
 * @substitute java/lang/ref/PhantomReference.refersTo0
 * @inline
 */
export function refersTo(reference: JavaReference, object: Reference | null): boolean {
  return reference.referent === object;
}

/**
 * @substitute java/lang/ref/Reference.clear0
 * @inline
 */
export function clearReference(reference: JavaReference): void {
  reference.referent = null;
}

/**
 * A real call, so that the caller has to keep the object until this point. The optimiser has an intrinsic instead.
 * @substitute java/lang/ref/Reference.reachabilityFence
 * @neverInline
 */
export function keepReachable(object: Reference | null): void {}

/** @export JVM_HasReferencePendingList */
export function hasPendingReferences(environment: Address): boolean {
  return pendingReferences.hasAny();
}

/** @export JVM_GetAndClearReferencePendingList */
export function takePendingReferences(environment: Address): Reference | null {
  return pendingReferences.takeAll();
}

/** @export JVM_WaitForReferencePendingList */
export function waitForPendingReferences(environment: Address): void {
  // The thread never gives the reserve up: an `OutOfMemoryError` would end it, and all reference processing with it.
  useReserve(HeapReserve.Linking);
  pendingReferences.waitForAny();
}
