// A longer hunt: npm run fuzz:classes

import { beforeAll, describe, expect, test } from 'vitest';
import { javaIn } from '../../java/java-process';
import { imageFor } from '../../support/images';
import { compare, differs, fateOf, mutantFor, summarise, type Comparison } from './hunt';
import { originals } from './originals';
import { mutantOf, PAST_FAULTS } from './past-faults';

const SEEDS = 2000;

test('damaged classes fare as on HotSpot', async () => {
  const groups = await originals();
  const mutants = Array.from({ length: SEEDS }, (_, seed) => mutantFor(seed, groups));
  const comparisons = await compare(javaIn(await imageFor()), [], mutants);
  expect(comparisons.filter(differs).map(summarise)).toEqual([]);
});

describe('what once fared otherwise', () => {
  let comparisons: Comparison[];
  let intact: Comparison[];

  beforeAll(async () => {
    const specimens = (await originals())[0].map((family) => ({ title: `${family.entryClass}`, ...family }));
    const all = await compare(javaIn(await imageFor()), [], [...PAST_FAULTS.map(mutantOf), ...specimens], true);
    [comparisons, intact] = [all.slice(0, PAST_FAULTS.length), all.slice(PAST_FAULTS.length)];
  });

  test.each(PAST_FAULTS.map(([title, , fate], index) => [title, fate, index] as const))('%s', (_, fate, index) => {
    const comparison = comparisons[index];
    expect(fateOf(comparison.expected)).toBe(fate);
    expect(fateOf(comparison.actual)).toBe(fate);
    expect(differs(comparison), summarise(comparison)).toBe(false);
  });

  test('the specimens run before they are damaged', () => {
    expect(intact.filter((each) => differs(each) || fateOf(each.expected) !== 'accepted').map(summarise)).toEqual([]);
  });
});
