// Entering methods and loops, branching and throwing. This is where baseline code counts, and calls the broker.

import { framePointer, takeBranch, unlikely } from '../../../vm/system/machine';
import type { Address, int, Reference } from '../../../vm/system/types';
import { invocationLimitReached, loopLimitReached } from '../../broker/policy';
import { checkStackAndPoll, isStackCheckDue, pollSafepoint, readS4, switchTableStart } from '../../interface/baseline';
import { throwException, throwNullPointer } from '../../interface/runtime';
import type { MethodProfile } from '../../interface/profile';
import { BranchCounter, increment } from '../../interface/profile-sites';

/** @template MethodEntry */
export function enterMethod(profile: MethodProfile): void {
  const count = (profile.invocations + 1) | 0;
  profile.invocations = count;
  if (unlikely(count > profile.invocationLimit) || unlikely(isStackCheckDue())) enterSlowly(profile);
}

/** @neverInline */
function enterSlowly(profile: MethodProfile): void {
  if (profile.invocations > profile.invocationLimit) invocationLimitReached(profile);
  checkStackAndPoll();
}

/**
 * The branch leads to the loop's optimised code.
 * @template LoopHeader
 */
export function enterLoop(profile: MethodProfile, entryBci: int): void {
  const count = (profile.backEdges + 1) | 0;
  profile.backEdges = count;
  if (unlikely(count > profile.backEdgeLimit) && loopLimitReached(profile, entryBci, framePointer())) takeBranch();
  pollSafepoint();
}

/** @template if_icmpeq, ifeq */
export function branchIfEqual(left: int, right: int, site: Address): void {
  increment(site, BranchCounter.Reached);
  if (left === right) takeBranch();
  increment(site, BranchCounter.NotTaken);
}

/** @template if_icmpne, ifne */
export function branchIfNotEqual(left: int, right: int, site: Address): void {
  increment(site, BranchCounter.Reached);
  if (left !== right) takeBranch();
  increment(site, BranchCounter.NotTaken);
}

/** @template if_icmplt, iflt */
export function branchIfLess(left: int, right: int, site: Address): void {
  increment(site, BranchCounter.Reached);
  if (left < right) takeBranch();
  increment(site, BranchCounter.NotTaken);
}

/** @template if_icmpge, ifge */
export function branchIfGreaterOrEqual(left: int, right: int, site: Address): void {
  increment(site, BranchCounter.Reached);
  if (left >= right) takeBranch();
  increment(site, BranchCounter.NotTaken);
}

/** @template if_icmpgt, ifgt */
export function branchIfGreater(left: int, right: int, site: Address): void {
  increment(site, BranchCounter.Reached);
  if (left > right) takeBranch();
  increment(site, BranchCounter.NotTaken);
}

/** @template if_icmple, ifle */
export function branchIfLessOrEqual(left: int, right: int, site: Address): void {
  increment(site, BranchCounter.Reached);
  if (left <= right) takeBranch();
  increment(site, BranchCounter.NotTaken);
}

/** @template if_acmpeq, ifnull */
export function branchIfSame(left: Reference | null, right: Reference | null, site: Address): void {
  increment(site, BranchCounter.Reached);
  if (left === right) takeBranch();
  increment(site, BranchCounter.NotTaken);
}

/** @template if_acmpne, ifnonnull */
export function branchIfNotSame(left: Reference | null, right: Reference | null, site: Address): void {
  increment(site, BranchCounter.Reached);
  if (left !== right) takeBranch();
  increment(site, BranchCounter.NotTaken);
}

/**
 * Returns the number of the case, or `caseCount` for the default.
 * @template tableswitch
 */
export function caseInRange(key: int, lowestKey: int, caseCount: int, site: Address): int {
  const distance = (key - lowestKey) | 0;
  const index = distance >= 0 && distance < caseCount ? distance : caseCount;
  increment(site, index);
  return index;
}

/** @template lookupswitch */
export function caseOfKey(key: int, bci: int, caseCount: int, site: Address, profile: MethodProfile): int {
  return searchCases(key, bci, caseCount, site, profile);
}

/** A lookupswitch is a list of pairs of ints: the default and the count, and then each key with its target. */
const PAIR_SIZE: int = 8;

/** @neverInline */
function searchCases(key: int, bci: int, caseCount: int, site: Address, profile: MethodProfile): int {
  const code = profile.method.code;
  const firstKey = switchTableStart(bci) + PAIR_SIZE;
  let low = 0;
  let high = caseCount;
  while (low < high) {
    const middle = (low + high) >> 1;
    if (readS4(code, firstKey + middle * PAIR_SIZE) < key) low = middle + 1;
    else high = middle;
  }
  const index = low < caseCount && readS4(code, firstKey + low * PAIR_SIZE) === key ? low : caseCount;
  increment(site, index);
  return index;
}

/** @template athrow */
export function throwOperand(exception: Reference | null): void {
  throwUnlessNull(exception);
}

/**
 * Deoptimisation also jumps here, to throw from a frame that it has built.
 * @neverInline
 */
function throwUnlessNull(exception: Reference | null): void {
  if (exception === null) throwNullPointer();
  else throwException(exception);
}
