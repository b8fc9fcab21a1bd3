// Makes optimised code fall back to baseline code at random places, to test deoptimisation.

import type { int } from '../system/types';
import { IntFlag } from './flags';

export const deoptimiseOneIn: IntFlag = new IntFlag('DeoptimiseOneIn', 0, 'Make one in so many guards fail, at random');

const MULTIPLIER: int = 1664525;
const INCREMENT: int = 1013904223;

let seed: int = 1;

/** @inline */
export function isStressFailure(): boolean {
  seed = (Math.imul(seed, MULTIPLIER) + INCREMENT) | 0;
  return (seed >>> 8) % deoptimiseOneIn.value === 0;
}
