import { describe, expect, test } from 'vitest';
import { chooseSchemes, nameOfChoice, SCHEME_KINDS, SCHEMES } from '../../boot/image/scheme-names';
import { EACH_SCHEME, everyChoice, pairsIn, pairwiseCover } from '../java/choices';

test.each(SCHEME_KINDS)('the images of the tests hold every %s', (kind) => {
  expect(new Set(EACH_SCHEME.map((choice) => choice[kind]))).toEqual(new Set(Object.keys(SCHEMES[kind])));
});

test('the matrix holds every pair of schemes that can be built', () => {
  expect(new Set(pairwiseCover().flatMap(pairsIn))).toEqual(new Set(everyChoice().flatMap(pairsIn)));
});

test('each choice has a folder of its own', () => {
  const choices = everyChoice().flatMap((choice) => [choice, { ...choice, checked: true }]);
  expect(new Set(choices.map(nameOfChoice)).size).toBe(choices.length);
});

describe('a choice is refused', () => {
  test('with the reason, if its schemes conflict', () => {
    expect(() => chooseSchemes({ layout: 'compact', monitor: 'biased' })).toThrow(/biased.*compact.*plain stores/);
  });

  test('if it names a file that is not there', () => {
    expect(() => chooseSchemes({ heap: './absent.ts' })).toThrow('There is no file ./absent.ts');
  });
});
