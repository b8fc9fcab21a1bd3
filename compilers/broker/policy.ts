// When to optimise. Baseline code counts, and calls in here each time that a count passes its limit.

import { MAX_INT } from '../../vm/system/numbers';
import type { Address, int } from '../../vm/system/types';
import type { MethodProfile } from '../interface/profile';
import { METHOD_ENTRY } from '../interface/request';
import { ExecutionMode, options, setEntry, unoptimisedEntry, type OptimisedCode } from '../interface/runtime';
import { anchoredTree, armEntryAnchor, visitLoopAnchor } from '../trace/anchors';
import { requestCompilation } from './compile-queue';
import { backEdgeThreshold, compileThreshold, useOnStackReplacement } from './flags';
import { discard } from './installation';
import { prepareLoopEntry } from './on-stack-replacement';
import { brokerLock, recordOf, type MethodRecord } from './records';
import { usesTrees } from './scope-choice';
import { growRegionAt } from './side-exits';

/** How often a hot loop looks for its code. A prime, so that it does not always stop at the same one of nested loops. */
const LOOP_CHECK_INTERVAL: int = 499;
/** A method that has been called this often will soon be called again, so its loops need no code of their own yet. */
export const FREQUENT_CALLS: int = 8;
const ITERATIONS_PER_CALL: int = 10;

// How deoptimisation settles: the pauses between compilations grow, then speculation stops, then compilation stops.
const LONGEST_DELAY_SHIFT: int = 10;
const MOST_SPECULATIVE_COMPILATIONS: int = 12;
const MOST_COMPILATIONS: int = 100;

export function setFirstLimits(profile: MethodProfile): void {
  const mayOptimise = options.mode !== ExecutionMode.BaselineOnly;
  profile.invocationLimit = mayOptimise ? after(profile.invocations, compileThreshold.value) : MAX_INT;
  profile.backEdgeLimit = mayOptimise ? after(profile.backEdges, backEdgeThreshold.value) : MAX_INT;
  profile.maySpeculate = options.mode !== ExecutionMode.OptimiseAlways;
}

/** @neverInline */
export function invocationLimitReached(profile: MethodProfile): void {
  profile.invocationLimit = after(profile.invocations, compileThreshold.value);
  brokerLock.lock();
  try {
    const code = profile.method.optimisedCode;
    // A static method can be optimised before its class is initialised, and so before its entry may change.
    if (code !== null) setEntry(profile.method, code.start);
    else if (!usesTrees() || !armEntryAnchor(profile)) request(recordOf(profile), METHOD_ENTRY);
  } catch {
    // The program did not allocate here, so it must not see the error. The next limit will try again.
  } finally {
    brokerLock.unlock();
  }
}

/**
 * True if the baseline frame at `fp` is now ready to be left for optimised code. `entryBci` is the loop's header, or
 * `METHOD_ENTRY` if it cannot be entered.
 * @neverInline
 */
export function loopLimitReached(profile: MethodProfile, entryBci: int, fp: Address): boolean {
  profile.backEdgeLimit = after(profile.backEdges, LOOP_CHECK_INTERVAL);
  try {
    const header = useOnStackReplacement.value ? entryBci : METHOD_ENTRY;
    const tree = usesTrees() && header !== METHOD_ENTRY ? anchoredTree(profile, header) : null;
    const code = tree === null ? codeForLoop(profile, header) : visitLoopAnchor(tree, fp);
    if (code === null) return false;
    prepareLoopEntry(profile.method, fp, code);
    // That allocates, and a collection may withdraw the code.
    return code.isValid;
  } catch {
    return false;
  }
}

function codeForLoop(profile: MethodProfile, entryBci: int): OptimisedCode | null {
  brokerLock.lock();
  try {
    const record = recordOf(profile);
    if (profile.backEdges > record.nextLoopRequest && !record.isQueued) {
      if (profile.invocations >= FREQUENT_CALLS) growRegionAt(record, METHOD_ENTRY);
      record.nextLoopRequest = after(profile.backEdges, backEdgeThreshold.value >> 1);
      const prefersMethod = profile.invocations >= FREQUENT_CALLS && record.lacks(METHOD_ENTRY);
      request(record, prefersMethod ? METHOD_ENTRY : entryBci);
    }
    if (entryBci === METHOD_ENTRY || record.installedAt(entryBci) === null) return null;
    // Code for the whole method is better than code entered in the middle, and this one is called more than once.
    if (profile.invocations > 1) request(record, METHOD_ENTRY);
    return record.installedAt(entryBci)?.code ?? null;
  } finally {
    brokerLock.unlock();
  }
}

/** Makes baseline code ask the broker at the next loop header, where it may find code to enter. */
export function stopAtNextLoop(profile: MethodProfile): void {
  profile.backEdgeLimit = profile.backEdges;
}

export function request(record: MethodRecord, entryBci: int): void {
  if (record.profile.recompilations < MOST_COMPILATIONS) requestCompilation(record, entryBci);
}

/** One of the code's guards has failed. The profile now says which, so that the next compilation can do without it. */
export function speculationFailed(profile: MethodProfile, code: OptimisedCode): void {
  brokerLock.lock();
  try {
    for (const task of recordOf(profile).installed) {
      if (task.code !== code) continue;
      profile.recompilations++;
      if (profile.recompilations >= MOST_SPECULATIVE_COMPILATIONS) profile.maySpeculate = false;
      discard(task);
      return;
    }
    // A thread in the link trampoline can put back an entry that has just been discarded.
    const method = profile.method;
    if (method.entry === code.start) setEntry(method, unoptimisedEntry(method));
  } finally {
    brokerLock.unlock();
  }
}

/** Lets baseline code run for a while, to link and profile the paths that the discarded code did not have. */
export function delayRecompilation(record: MethodRecord): void {
  const profile = record.profile;
  const isEager = options.mode === ExecutionMode.OptimiseAlways;
  const shift = Math.min(isEager ? 2 * profile.recompilations : profile.recompilations >> 1, LONGEST_DELAY_SHIFT);
  const calls = (isEager ? 1 : Math.min(compileThreshold.value >> 1, 1 << 16) + 1) << shift;
  profile.invocationLimit = after(profile.invocations, calls);
  record.nextLoopRequest = after(profile.backEdges, calls * ITERATIONS_PER_CALL);
}

export function after(count: int, interval: int): int {
  return interval > 0 && count > MAX_INT - interval ? MAX_INT : count + interval;
}
