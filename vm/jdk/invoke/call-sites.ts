// Optimised code may treat the target of a mutable call site as a constant, until it is set again.

import { Assumption } from '../../classes/assumption';
import { classLock } from '../../classes/class-lock';
import { compilerFence, fullFence } from '../../system/machine';
import type { int, Reference } from '../../system/types';
import type { CallSite } from './aliases';

/** A site that has invalidated code this often is not worth assuming anything about. */
const MOST_FAILED_ASSUMPTIONS: int = 6;

/** Null if the site changes too often. Read the target only after this call. */
export function assumeSameTarget(site: CallSite): Assumption | null {
  const lock = classLock();
  lock.lock();
  try {
    if (site.assumption?.isSettled ?? false) {
      site.failedAssumptions++;
      site.assumption = null;
    }
    if (site.failedAssumptions >= MOST_FAILED_ASSUMPTIONS) return null;
    const assumption = site.assumption ?? new Assumption();
    site.assumption = assumption;
    fullFence();
    return assumption;
  } finally {
    lock.unlock();
  }
}

/**
 * @substitute java/lang/invoke/MethodHandleNatives.setCallSiteTargetNormal
 * @substitute java/lang/invoke/MethodHandleNatives.setCallSiteTargetVolatile
 * @neverInline
 */
export function setCallSiteTarget(site: CallSite, target: Reference): void {
  compilerFence();
  site.target = target;
  fullFence();
  site.assumption?.fail();
}

/** @substitute java/lang/invoke/MethodHandleNatives.clearCallSiteContext */
export function clearCallSiteContext(context: Reference): void {
  // The assumption is in the site itself, so the context has nothing in it.
}
