import { beforeAll, describe, expect, it } from 'vitest';
import { DeoptimisationReason } from '../../../compilers/interface/machine-code';
import { MethodProfile } from '../../../compilers/interface/profile';
import * as sites from '../../../compilers/interface/profile-sites';
import { loadBootClass, type Hub } from '../../../compilers/interface/vm';
import { attachMemory } from '../../../vm/system/attached-memory';
import { setUpClassLoading } from '../../vm/classes/support';

const { BranchCounter, ReceiverCounter, BRANCH_COUNTERS, RECEIVER_COUNTERS, COUNTER_SIZE, NO_ANSWER } = sites;
const CALL_SITE = 0;
const BRANCH_SITE = RECEIVER_COUNTERS * COUNTER_SIZE;

beforeAll(setUpClassLoading);

/** The code of `Objects.hashCode` has a branch at 1 and a virtual call at 5. The counters lie at address 0. */
function newProfile(): MethodProfile {
  const profile = new MethodProfile(
    loadBootClass('java/util/Objects').findMethod('hashCode', '(Ljava/lang/Object;)I')!,
  );
  profile.layOut(RECEIVER_COUNTERS, BRANCH_COUNTERS, Int32Array.of(1, 0, 5, -RECEIVER_COUNTERS), 4);
  const { buffer } = profile['counters'];
  const objects: object[] = [];
  attachMemory({
    read: (address, size) => new DataView(buffer, address, size),
    write: (address, bytes) => new Uint8Array(buffer).set(bytes, address),
    addressOf: (object) => 16 * (objects.indexOf(object) + 1 || objects.push(object)),
    objectAt: (address) => objects[address / 16 - 1],
  });
  return profile;
}

const hubs = () => ['Object', 'String', 'Long'].map((name) => loadBootClass(`java/lang/${name}`).hub);

/** As baseline code does. Returns what the site knew before. */
function meet(hub: Hub, answer = 1): number {
  const known = sites.knownAnswer(CALL_SITE, hub);
  if (known === NO_ANSWER) sites.recordAnswer(CALL_SITE, hub, answer);
  return known;
}

describe('a method profile', () => {
  it('derives the taken count of a branch', () => {
    const profile = newProfile();
    for (let i = 0; i < 3; i++) sites.increment(BRANCH_SITE, BranchCounter.Reached);
    sites.increment(BRANCH_SITE, BranchCounter.NotTaken);
    expect([profile.takenCount(1), profile.notTakenCount(1), profile.callCount(0)]).toEqual([2, 1, 0]);
  });

  it('keeps two receiver classes, commonest first', () => {
    const profile = newProfile();
    const [rare, common, third] = hubs();
    for (const hub of [rare, common, third, common]) meet(hub);
    sites.increment(CALL_SITE, ReceiverCounter.Null);
    const seen = profile.receiversAt(5)!;
    expect(seen.first).toBe(common);
    expect(seen.second).toBe(rare);
    expect([seen.firstCount, seen.secondCount, seen.otherCount, seen.nullSeen]).toEqual([2, 1, 1, true]);
    expect(profile.callCount(5)).toBe(5);
    expect(profile.receiversAt(1)).toBeNull();
  });

  it('remembers the answers for the first two classes only', () => {
    newProfile();
    expect(hubs().map((hub, index) => meet(hub, 10 + index))).toEqual([NO_ANSWER, NO_ANSWER, NO_ANSWER]);
    expect(hubs().map((hub) => meet(hub))).toEqual([10, 11, NO_ANSWER]);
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
