// Math.exp, log, log10 and pow. A table takes the argument close to a known point, and a short series does the rest,
// with enough extra precision that only the last rounding matters. What is special or extreme goes to StrictMath.

import { unlikely } from '../../system/machine';
import { absoluteDouble, bitsToDouble, doubleToBits, doubleToInt, intToLong, longToInt } from '../../system/numbers';
import { shiftLongLeft, shiftLongRight, squareRoot } from '../../system/numbers';
import { nativeOnly, type int, type long } from '../../system/types';
import { log as strictLog, log10 as strictLog10 } from '../strict-math';
import { DoubleDouble, exactSum, leadingHalf, nearestWhole } from './double-double';
import { exponential, logarithm, reciprocal, split } from './exact-numbers';

const FRACTION_BITS: int = 52;
const EXPONENT_BIAS: int = 1023;
const LEAST_NORMAL: number = 2 ** -1022;
/** Within this, an exponential is a normal number. */
const LARGEST_EXPONENT: number = 700;

// Each high part has so few places that its products with whole numbers, and their sums, are exact.

const STEP_BITS: int = 7;
const STEPS: int = 1 << STEP_BITS;
const STEPS_IN_ONE: number = STEPS / Math.LN2;
const STEP_HIGH: number = split(logarithm(2) / BigInt(STEPS), 42)[0];
const STEP_LOW: number = split(logarithm(2) / BigInt(STEPS), 42)[1];
/** The high and the low part of 2^(step / STEPS). */
const POWERS_OF_TWO: Float64Array = Float64Array.from(
  Array.from({ length: STEPS }, (_, step) =>
    split(exponential((logarithm(2) * BigInt(step)) / BigInt(STEPS)), FRACTION_BITS),
  ).flat(),
);

const LOG2_HIGH: number = split(logarithm(2), 42)[0];
const LOG2_LOW: number = split(logarithm(2), 42)[1];
const LOG10_OF_E_HIGH: number = split(reciprocal(logarithm(10)), 26)[0];
const LOG10_OF_E_LOW: number = split(reciprocal(logarithm(10)), 26)[1];
const ROOT_OF_HALF_BITS: long = doubleToBits(Math.SQRT1_2);
const SCALE: int = 256;
const LEAST_FACTOR: int = Math.round(SCALE * Math.SQRT1_2);
/** The high and the low part of log(SCALE / factor), for each factor up to SCALE times the root of two. */
const LOGARITHMS: Float64Array = Float64Array.from(
  Array.from({ length: LEAST_FACTOR + 1 }, (_, index) => split(logarithm(SCALE, LEAST_FACTOR + index), 42)).flat(),
);

/** @alias static java/lang/StrictMath.exp(D)D */
function strictExp(value: number): number {
  return nativeOnly();
}

/** @alias static java/lang/StrictMath.pow(DD)D */
function strictPow(base: number, exponent: number): number {
  return nativeOnly();
}

/** Of `high + low`, where `low` is small beside a step. @inline */
function exponentialOf(high: number, low: number): number {
  const wholeSteps = nearestWhole(high * STEPS_IN_ONE);
  const steps = doubleToInt(wholeSteps);
  const x = high - wholeSteps * STEP_HIGH + (low - wholeSteps * STEP_LOW);
  const square = x * x;
  const growth = x + square * (1 / 2 + x * (1 / 6) + square * (1 / 24 + x * (1 / 120)));
  const row = 2 * (steps & (STEPS - 1));
  const scale = bitsToDouble(shiftLongLeft(intToLong((steps >> STEP_BITS) + EXPONENT_BIAS), FRACTION_BITS));
  return (POWERS_OF_TWO[row] + (POWERS_OF_TWO[row + 1] + POWERS_OF_TWO[row] * growth)) * scale;
}

/** Of a positive normal number, to about 68 bits. @inline */
function logarithmOf(value: number): DoubleDouble {
  const bits = doubleToBits(value);
  const twos = shiftLongRight(bits - ROOT_OF_HALF_BITS, FRACTION_BITS);
  const nearOne = bitsToDouble(bits - shiftLongLeft(twos, FRACTION_BITS));
  const wholeFactor = nearestWhole(SCALE / nearOne);
  const factor = wholeFactor * (1 / SCALE);
  // This is exact, since the factor has few bits and the product is so close to one.
  const x = leadingHalf(nearOne) * factor - 1 + (nearOne - leadingHalf(nearOne)) * factor;
  const row = 2 * (doubleToInt(wholeFactor) - LEAST_FACTOR);
  const exponent: number = longToInt(twos);
  const leading = leadingHalf(x);
  const linear = exactSum(exponent * LOG2_HIGH + LOGARITHMS[row], x);
  const quadratic = exactSum(linear.high, -0.5 * leading * leading);
  const square = x * x;
  const series = 1 / 3 - x * (1 / 4) + square * (1 / 5 - x * (1 / 6) + square * (1 / 7 - x * (1 / 8)));
  const errors = exponent * LOG2_LOW + LOGARITHMS[row + 1] + linear.low + quadratic.low;
  return exactSum(quadratic.high, errors - 0.5 * (x - leading) * (x + leading) + square * x * series);
}

/** @inline */
function isPositiveNormal(value: number): boolean {
  return value >= LEAST_NORMAL && value < Infinity;
}

/** @substitute java/lang/Math.exp */
export function exp(value: number): number {
  if (unlikely(!(absoluteDouble(value) < LARGEST_EXPONENT))) return strictExp(value);
  return exponentialOf(value, 0);
}

/** @substitute java/lang/Math.log */
export function log(value: number): number {
  if (!isPositiveNormal(value)) return strictLog(value);
  return logarithmOf(value).high;
}

/** @substitute java/lang/Math.log10 */
export function log10(value: number): number {
  if (!isPositiveNormal(value)) return strictLog10(value);
  const natural = logarithmOf(value);
  const leading = leadingHalf(natural.high);
  const rest = (natural.high - leading + natural.low) * LOG10_OF_E_HIGH + natural.high * LOG10_OF_E_LOW;
  return leading * LOG10_OF_E_HIGH + rest;
}

/**
 * A square is the commonest power, and one multiplication rounds it correctly.
 * @substitute java/lang/Math.pow
 * @inline
 */
export function pow(base: number, exponent: number): number {
  return exponent === 2 ? base * base : anyPower(base, exponent);
}

/** @neverInline */
function anyPower(base: number, exponent: number): number {
  if (!isPositiveNormal(base)) return unusualPower(base, exponent);
  if (exponent === 0.5) return squareRoot(base);
  const natural = logarithmOf(base);
  const leading = leadingHalf(natural.high);
  const high = leadingHalf(exponent) * leading;
  if (unlikely(!(absoluteDouble(high) < LARGEST_EXPONENT))) return strictPow(base, exponent);
  const low = (exponent - leadingHalf(exponent)) * leading + exponent * (natural.high - leading + natural.low);
  return exponentialOf(high, low);
}

function unusualPower(base: number, exponent: number): number {
  const whole = doubleToInt(exponent);
  if (whole !== exponent || !isPositiveNormal(-base)) return strictPow(base, exponent);
  const magnitude = anyPower(-base, exponent);
  return (whole & 1) === 0 ? magnitude : -magnitude;
}
