// Units of time. The VM measures in nanoseconds.

import type { long } from './types';

export const NANOSECONDS_PER_SECOND: long = 1000000000n;
export const NANOSECONDS_PER_MILLISECOND: long = 1000000n;
