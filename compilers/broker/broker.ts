// The broker decides which code a method runs. A method gets baseline code at its first call, and optimised code when
// it is hot (policy.ts). It falls back when a guard fails (deoptimisation.ts) or an assumption does (installation.ts).

import type { Address } from '../../vm/system/types';
import type { MethodProfile } from '../interface/profile';
import { CompilerHooks, ExecutionMode, options, setCompilerHooks, type OptimisedCode } from '../interface/runtime';
import type { Assumption, JavaClass, JavaMethod } from '../interface/vm';
import { baselineCodeOf } from './baseline-tier';
import { startCompileLog } from './compile-log';
import { deoptimiseFrame } from './deoptimisation';
import { checkSelfCompilation, compileWhenLinked } from './flags';
import { invalidateDependents } from './installation';
import { startPerfMap } from './perf-map';
import { invocationLimitReached } from './policy';
import { optimiseForSaving, startRenewingSavedCode } from './saved-code';
import { runSelfCheck } from './self-check';
import { installStatistics } from './statistics';

class Broker extends CompilerHooks {
  private hasProgramStarted: boolean = false;

  override start(): void {
    startCompileLog();
    startPerfMap();
    if (checkSelfCompilation.value) runSelfCheck();
  }

  override optimiseForSaving(profiles: MethodProfile[]): void {
    optimiseForSaving(profiles);
  }

  override resumed(): void {
    startRenewingSavedCode();
  }

  override classLinked(javaClass: JavaClass): void {
    if (!compileWhenLinked.value || javaClass.loader.isBoot) return;
    for (const method of javaClass.methods) {
      if (!method.hasCode) continue;
      const profile = baselineCodeOf(method).profile;
      profile.maySpeculate = false; // Or all of the method would be left out, as code that has never run.
      invocationLimitReached(profile);
    }
  }

  entryFor(method: JavaMethod): Address {
    const isFirstCall = method.profile === null;
    const baseline = baselineCodeOf(method);
    if (isFirstCall && this.optimisesAtOnce(method)) invocationLimitReached(baseline.profile);
    return (method.optimisedCode ?? baseline).start;
  }

  deoptimise(code: OptimisedCode, exit: Address, fp: Address, registers: Address): void {
    deoptimiseFrame(code, exit, fp, registers);
  }

  assumptionFailed(assumption: Assumption): void {
    invalidateDependents(assumption);
  }

  /**
   * -Xcomp takes effect at the first call of a method from outside the boot loader, so that it does not spend seconds
   * on the JDK's own start-up. A class initialiser runs once, and nothing in it is linked yet.
   */
  private optimisesAtOnce(method: JavaMethod): boolean {
    if (options.mode !== ExecutionMode.OptimiseAlways) return false;
    if (!method.holder.loader.isBoot) this.hasProgramStarted = true;
    return this.hasProgramStarted && !method.isClassInitialiser;
  }
}

/**
 * The image builder calls this once it has loaded all the classes that it will, as nothing runs before that.
 * @hostedOnly
 */
export function installBroker(): void {
  installStatistics();
  setCompilerHooks(new Broker());
}
