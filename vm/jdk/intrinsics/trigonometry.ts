// Math.sin, cos and tan. The angle is a whole number of steps, whose sine and cosine are in a table, and a small rest.
// An angle that is huge, or so close to a step that its rest would be inexact, goes to StrictMath.

import { absoluteDouble, doubleToInt } from '../../system/numbers';
import type { int } from '../../system/types';
import { cos as strictCos, sin as strictSin, tan as strictTan } from '../strict-math';
import { DoubleDouble, exactSum, leadingHalf, nearestWhole } from './double-double';
import { PI, rounded, sine, split, toDouble } from './exact-numbers';

const STEPS_IN_TURN: int = 128;
const QUARTER_TURN: int = 32;
const STEPS_IN_RADIAN: number = STEPS_IN_TURN / (2 * Math.PI);
/** Below this an angle has fewer than 2^20 steps, whose products with the first two parts of a step are exact. */
const LARGEST_ANGLE: number = 50000;
const LEAST_REST: number = 2 ** -30;

/** @hostedOnly */
const STEP = (2n * PI) / BigInt(STEPS_IN_TURN);
const STEP_HIGH: number = toDouble(rounded(STEP, 37));
const STEP_MIDDLE: number = split(STEP - rounded(STEP, 37), 70)[0];
const STEP_LOW: number = split(STEP - rounded(STEP, 37), 70)[1];
/** The leading half and the rest of each step's sine. */
const SINES: Float64Array = Float64Array.from(
  Array.from({ length: STEPS_IN_TURN }, (_, step) => split(sine(STEP * BigInt(step)), 26)).flat(),
);

/** @inline */
function restOf(angle: number, steps: number): DoubleDouble {
  const rest = exactSum(angle - steps * STEP_HIGH, -steps * STEP_MIDDLE);
  return new DoubleDouble(rest.high, rest.low - steps * STEP_LOW);
}

/** @inline */
function isAwkward(angle: number, rest: DoubleDouble): boolean {
  return !(absoluteDouble(angle) < LARGEST_ANGLE) || absoluteDouble(rest.high) < LEAST_REST;
}

/** sin(a + x) = sin a + x cos a + (cos x - 1) sin a + (sin x - x) cos a. The first two terms are added exactly. @inline */
function sineOf(steps: int, rest: DoubleDouble): DoubleDouble {
  const sineRow = 2 * (steps & (STEPS_IN_TURN - 1));
  const cosineRow = 2 * ((steps + QUARTER_TURN) & (STEPS_IN_TURN - 1));
  const sineHigh = SINES[sineRow];
  const sineLow = SINES[sineRow + 1];
  const cosineHigh = SINES[cosineRow];
  const cosineLow = SINES[cosineRow + 1];
  const x = rest.high + rest.low;
  const square = x * x;
  const cosineSeries = square * (-1 / 2 + square * (1 / 24 + square * (-1 / 720 + square * (1 / 40320))));
  const sineSeries = square * x * (-1 / 6 + square * (1 / 120 + square * (-1 / 5040)));
  const leading = leadingHalf(rest.high);
  const linear = exactSum(sineHigh, cosineHigh * leading);
  const errors = linear.low + sineLow + cosineLow * x + cosineHigh * (rest.high - leading + rest.low);
  return exactSum(linear.high, errors + ((sineHigh + sineLow) * cosineSeries + (cosineHigh + cosineLow) * sineSeries));
}

/** @substitute java/lang/Math.sin */
export function sin(angle: number): number {
  const steps = nearestWhole(angle * STEPS_IN_RADIAN);
  const rest = restOf(angle, steps);
  if (isAwkward(angle, rest)) return strictSin(angle);
  return sineOf(doubleToInt(steps), rest).high;
}

/** @substitute java/lang/Math.cos */
export function cos(angle: number): number {
  const steps = nearestWhole(angle * STEPS_IN_RADIAN);
  const rest = restOf(angle, steps);
  if (isAwkward(angle, rest)) return strictCos(angle);
  return sineOf(doubleToInt(steps) + QUARTER_TURN, rest).high;
}

/** @substitute java/lang/Math.tan */
export function tan(angle: number): number {
  const steps = nearestWhole(angle * STEPS_IN_RADIAN);
  const rest = restOf(angle, steps);
  if (isAwkward(angle, rest)) return strictTan(angle);
  const opposite = sineOf(doubleToInt(steps), rest);
  const adjacent = sineOf(doubleToInt(steps) + QUARTER_TURN, rest);
  const quotient = leadingHalf(opposite.high / adjacent.high);
  const leading = leadingHalf(adjacent.high);
  const remainder = opposite.high - quotient * leading - quotient * (adjacent.high - leading + adjacent.low);
  return quotient + (remainder + opposite.low) / adjacent.high;
}
