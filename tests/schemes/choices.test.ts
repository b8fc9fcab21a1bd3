import { expect, test } from 'vitest';
import { chooseSchemes, nameOfChoice, SCHEME_KINDS, SCHEMES } from '../../boot/image/scheme-names';
import { EACH_SCHEME, everyChoice, pairsIn, pairwiseCover } from '../java/choices';

// The other run scheme needs a program to train on, and has its tests in tests/startup.
test.each(SCHEME_KINDS.filter((kind) => kind !== 'run'))('the images of the tests hold every %s', (kind) => {
  expect(new Set(EACH_SCHEME.map((choice) => choice[kind]))).toEqual(new Set(Object.keys(SCHEMES[kind])));
});

test('the matrix holds every pair of schemes', () => {
  expect(new Set(pairwiseCover().flatMap(pairsIn))).toEqual(new Set(everyChoice().flatMap(pairsIn)));
});

test('each choice has a folder of its own', () => {
  const choices = everyChoice().flatMap((choice) => [choice, { ...choice, checked: true }]);
  expect(new Set(choices.map(nameOfChoice)).size).toBe(choices.length);
});

test('a file that is not there is refused', () => {
  expect(() => chooseSchemes({ heap: './absent.ts' })).toThrow('There is no file ./absent.ts');
});
