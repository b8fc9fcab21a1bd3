import { beforeAll, describe, expect, it } from 'vitest';
import { seededRandom, setUpClassLoading } from '../../classes/support';
import { assemble } from './assembly';
import { cases } from './cases';
import { jdkSeeds, mutate } from './mutations';
import { hotSpotVerdicts, ourVerdict, type Program, type Verdict } from './verdicts';

const VERSIONS = [49, 50, 61];
const JDK_SEEDS_PER_VERSION = 25;
const MUTANT_COUNT = 2000;

const programs = new Map(
  cases.map(([title, , listing, details]) => [
    title,
    VERSIONS.map((version) => assemble(listing, details ?? {}, version)),
  ]),
);
let mutants: Program[] = [];
let expected = new Map<Program, Verdict>();

beforeAll(() => {
  setUpClassLoading();
  const random = seededRandom(3);
  const assembled = [...programs.values()].flat();
  const fromJdk = VERSIONS.flatMap((version) => jdkSeeds(JDK_SEEDS_PER_VERSION, version, random));
  const seeds = [...assembled, ...fromJdk].filter((program) => ourVerdict(program).outcome === 'ok');
  mutants = Array.from({ length: MUTANT_COUNT }, () => mutate(seeds[random(seeds.length)], random));
  const all = [...assembled, ...mutants];
  expected = new Map(hotSpotVerdicts(all).map((verdict, index) => [all[index], verdict]));
});

function needlesslyLoaded(ours: Verdict, theirs: Verdict): string[] {
  return ours.loaded.filter((name) => !theirs.loaded.includes(name));
}

describe('the verifier agrees with HotSpot', () => {
  it.each(cases)('on %s', (title, verdict) => {
    const outcomes = programs.get(title)!.map((program) => {
      const ours = ourVerdict(program);
      expect(ours.outcome).toBe(expected.get(program)!.outcome);
      expect(needlesslyLoaded(ours, expected.get(program)!)).toEqual([]);
      return ours.outcome;
    });
    expect(outcomes).toContainEqual(verdict === 'ok' ? verdict : expect.stringContaining(verdict));
  });

  // A mutant may have several faults, and the two need not complain of the same one.
  it('on which damaged classes are still valid', () => {
    const disagreements = mutants
      .map((mutant) => ({ ours: ourVerdict(mutant), theirs: expected.get(mutant)! }))
      .filter(({ ours, theirs }) =>
        theirs.outcome === 'ok'
          ? ours.outcome !== 'ok' || needlesslyLoaded(ours, theirs).length > 0
          : ours.outcome === 'ok',
      );
    expect(disagreements).toEqual([]);
    const valid = mutants.filter((mutant) => expected.get(mutant)!.outcome === 'ok').length;
    expect(Math.min(valid, MUTANT_COUNT - valid)).toBeGreaterThan(MUTANT_COUNT / 10);
  });
});
