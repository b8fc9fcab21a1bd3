// Giving a method its baseline code, once.

import type { BaselineCode } from '../baseline/baseline-code';
import { compileBaseline } from '../baseline/baseline-compiler';
import { MethodProfile } from '../interface/profile';
import { SpinLock, withLinkingReserve } from '../interface/runtime';
import type { JavaMethod } from '../interface/vm';
import { logBaselineCode } from './compile-log';
import { printBaseline } from './flags';
import { addToPerfMap } from './perf-map';
import { setFirstLimits } from './policy';

const publicationLock: SpinLock = new SpinLock();

/** Threads that race each compile the method, and all use the code of the first to finish. */
export function baselineCodeOf(method: JavaMethod): BaselineCode {
  return (method.baselineCode as BaselineCode | null) ?? withLinkingReserve(method, (first) => compile(first));
}

function compile(method: JavaMethod): BaselineCode {
  const profile = new MethodProfile(method);
  setFirstLimits(profile);
  publishFirst(method, compileBaseline(profile));
  return method.baselineCode as BaselineCode;
}

function publishFirst(method: JavaMethod, code: BaselineCode): void {
  publicationLock.lock();
  if (method.baselineCode === null) {
    method.profile = code.profile;
    method.baselineCode = code;
  }
  publicationLock.unlock();
  if (printBaseline.value) logBaselineCode(method, code);
  addToPerfMap(code);
}
