// A longer hunt: npm run fuzz:programs

import { expect, test } from 'vitest';
import { imageFor } from '../../support/images';
import { javaIn } from '../java-process';
import { hunt, summarise } from './hunt';
import { MODES } from './modes';
import { methodsOf, optional, partsOf, without } from './sketch';

const SEEDS = Array.from({ length: 24 }, (_, seed) => seed);

test('random programs do as on HotSpot in every mode', async () => {
  const java = javaIn(await imageFor());
  const failures = await hunt(java, MODES, SEEDS);
  expect(failures.map(summarise)).toEqual([]);
});

test('a part of a sketch gives way to its simpler text', () => {
  const sketch = `a = ${optional(`b + ${optional('c * d', '1')}`, '0')};${optional(' e();')}`;
  const [product, sum, call] = partsOf(sketch);
  expect([product.depth, sum.depth, call.depth]).toEqual([1, 0, 0]);
  expect(methodsOf(sketch)).toEqual(['a = b + c * d; e();']);
  expect(methodsOf(without(sketch, [product, call]))).toEqual(['a = b + 1;']);
  expect(methodsOf(without(sketch, [sum]))).toEqual(['a = 0; e();']);
});
