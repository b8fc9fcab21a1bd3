import { beforeAll, describe, expect, it } from 'vitest';
import { DeoptimisationReason } from '../../../compilers/interface/machine-code';
import { MethodProfile, RECEIVER_COUNTERS, ReceiverCounter } from '../../../compilers/interface/profile';
import { loadBootClass } from '../../../compilers/interface/vm';
import { setUpClassLoading } from '../../vm/classes/support';

beforeAll(setUpClassLoading);

/** The code of `Objects.hashCode` has a branch at 1 and a virtual call at 5. */
function newProfile(): MethodProfile {
  const profile = new MethodProfile(
    loadBootClass('java/util/Objects').findMethod('hashCode', '(Ljava/lang/Object;)I')!,
  );
  profile.layOut(Int32Array.of(1, 0, 5, 2, profile.method.code.length, 2 + RECEIVER_COUNTERS));
  return profile;
}

describe('a method profile', () => {
  it('derives the taken count of a branch', () => {
    const profile = newProfile();
    for (const counter of [0, 0, 0, 1]) profile.increment(counter);
    expect([profile.takenCount(1), profile.notTakenCount(1), profile.callCount(0)]).toEqual([2, 1, 0]);
  });

  it('keeps two receiver classes, commonest first', () => {
    const profile = newProfile();
    const [rare, common, third] = ['Object', 'String', 'Long'].map((name) => loadBootClass(`java/lang/${name}`).hub);
    for (const hub of [rare, common, third, common]) profile.recordReceiver(2, hub);
    profile.increment(2 + ReceiverCounter.Null);
    const seen = profile.receiversAt(5)!;
    expect(seen.first).toBe(common);
    expect(seen.second).toBe(rare);
    expect([seen.firstCount, seen.secondCount, seen.otherCount, seen.nullSeen]).toEqual([2, 1, 1, true]);
    expect(profile.callCount(5)).toBe(5);
    expect(profile.receiversAt(1)).toBeNull();
  });

  it('tells deoptimisations apart by bci and reason', () => {
    const profile = newProfile();
    profile.recordDeoptimisation(5, DeoptimisationReason.Requested);
    expect(profile.hasDeoptimised(5, DeoptimisationReason.Requested)).toBe(true);
    expect(profile.hasDeoptimised(5, DeoptimisationReason.NullCheck)).toBe(false);
    expect(profile.hasDeoptimised(1, DeoptimisationReason.Requested)).toBe(false);
    expect(profile.hasThrown(5) || profile.wasHandlerEntered(5)).toBe(false);
  });
});
