// Giving a method its baseline code. That happens once, unless the code is evicted; the profile outlives it.

import type { BaselineCode } from '../baseline/baseline-code';
import { compileBaseline } from '../baseline/baseline-compiler';
import { MethodProfile } from '../interface/profile';
import { SpinLock, withLinkingReserve } from '../interface/runtime';
import type { JavaMethod } from '../interface/vm';
import { logBaselineCode } from './compile-log';
import { printBaseline } from './flags';
import { addToPerfMap } from './perf-map';
import { setFirstLimits } from './policy';
import { baselineTotals, startTiming } from './statistics';

const publicationLock: SpinLock = new SpinLock();

/** Threads that race each compile the method, and all use the code of the first to finish. */
export function baselineCodeOf(method: JavaMethod): BaselineCode {
  return (method.baselineCode as BaselineCode | null) ?? withLinkingReserve(method, (first) => compile(first));
}

function compile(method: JavaMethod): BaselineCode {
  const start = startTiming();
  const code = compileBaseline(method.profile ?? newProfile(method));
  baselineTotals.addTimeSince(start);
  baselineTotals.add(code);
  if (printBaseline.value) logBaselineCode(method, code);
  addToPerfMap(code);
  return publishFirst(method, code);
}

function newProfile(method: JavaMethod): MethodProfile {
  const profile = new MethodProfile(method);
  setFirstLimits(profile);
  return profile;
}

function publishFirst(method: JavaMethod, code: BaselineCode): BaselineCode {
  publicationLock.lock();
  const first = (method.baselineCode as BaselineCode | null) ?? code;
  method.profile = first.profile;
  method.baselineCode = first;
  publicationLock.unlock();
  return first;
}
