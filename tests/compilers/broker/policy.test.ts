import { assumeNotOverridden } from '../../../vm/classes/assumption';
import { beforeAll, describe, expect, it, vi } from 'vitest';
import { compileThreshold } from '../../../compilers/broker/flags';
import { invalidateDependents, publish } from '../../../compilers/broker/installation';
import { invocationLimitReached, setFirstLimits, speculationFailed } from '../../../compilers/broker/policy';
import { CompileTask, recordOf } from '../../../compilers/broker/records';
import { MachineCode } from '../../../compilers/interface/machine-code';
import { MethodProfile } from '../../../compilers/interface/profile';
import { METHOD_ENTRY } from '../../../compilers/interface/request';
import { OptimisedCode } from '../../../compilers/interface/runtime';
import { loadBootClass, type JavaMethod } from '../../../compilers/interface/vm';
import { setUpClassLoading } from '../../vm/classes/support';

// Node has no compiler thread.
const requestCompilation = vi.hoisted(() => vi.fn());
vi.mock('../../../compilers/broker/compile-queue', () => ({ requestCompilation }));

const BASELINE_START = 0x1000;
const OPTIMISED_START = 0x2000;

beforeAll(setUpClassLoading);

const bitSetMethod = (name: string) => loadBootClass('java/util/BitSet').findMethodNamed(name)!;

function codeAt(start: number, method: JavaMethod): OptimisedCode {
  return Object.assign(new OptimisedCode(new MachineCode(method)), { start });
}

function runInBaseline(name: string): MethodProfile {
  const profile = new MethodProfile(bitSetMethod(name));
  setFirstLimits(profile);
  profile.method.baselineCode = codeAt(BASELINE_START, profile.method);
  profile.method.entry = BASELINE_START;
  return profile;
}

function optimise(profile: MethodProfile, assumed: JavaMethod[] = []): OptimisedCode {
  const code = codeAt(OPTIMISED_START, profile.method);
  publish(new CompileTask(recordOf(profile), METHOD_ENTRY), code, assumed.map(assumeNotOverridden));
  return code;
}

describe('the broker', () => {
  it('invalidates code when a method that it relies on is overridden', () => {
    const profile = runInBaseline('length');
    const code = optimise(profile, [bitSetMethod('size')]);
    invalidateDependents(assumeNotOverridden(bitSetMethod('isEmpty')));
    expect([code.isValid, profile.method.entry]).toEqual([true, OPTIMISED_START]);
    invalidateDependents(assumeNotOverridden(bitSetMethod('size')));
    expect([code.isValid, profile.method.entry]).toEqual([false, BASELINE_START]);
  });

  it('refuses code whose assumption failed during its compilation', () => {
    const profile = runInBaseline('flip');
    bitSetMethod('clone').isOverridden = true;
    optimise(profile, [bitSetMethod('clone')]);
    expect(profile.method.entry).toBe(BASELINE_START);
  });

  it('counts one failure however many frames leave the same code', () => {
    const profile = runInBaseline('and');
    const code = optimise(profile);
    speculationFailed(profile, code);
    speculationFailed(profile, code);
    expect([profile.recompilations, profile.method.entry]).toEqual([1, BASELINE_START]);
  });

  it('waits longer, then stops speculating, then gives up on a method that keeps deoptimising', () => {
    const profile = runInBaseline('xor');
    requestCompilation.mockImplementation(() => speculationFailed(profile, optimise(profile)));
    for (let round = 0; round < 200; round++) {
      profile.invocations = profile.invocationLimit + 1;
      invocationLimitReached(profile);
      if (round === 0) expect(profile.maySpeculate).toBe(true);
      if (round === 20) {
        expect(profile.maySpeculate).toBe(false);
        expect(profile.invocationLimit - profile.invocations).toBeGreaterThan(100 * compileThreshold.value);
      }
    }
    expect(requestCompilation).toHaveBeenCalledTimes(100);
  });
});
