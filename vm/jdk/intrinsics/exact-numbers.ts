/**
 * Real numbers to many places, from which the builder works out the intrinsics' tables. Each is a bigint that counts
 * units of 2^-256.
 * @hostedOnly @module
 */

const PLACES = 256n;
export const ONE = 1n << PLACES;

export function ratio(numerator: number, denominator: number): bigint {
  return (BigInt(numerator) << PLACES) / BigInt(denominator);
}

export function reciprocal(value: bigint): bigint {
  return (ONE << PLACES) / value;
}

function times(left: bigint, right: bigint): bigint {
  return (left * right) / ONE;
}

export function toDouble(value: bigint): number {
  return Number(value) / Number(ONE);
}

/** Rounded to that many binary places. */
export function rounded(value: bigint, places: number): bigint {
  const dropped = PLACES - BigInt(places);
  return ((value + (1n << (dropped - 1n))) >> dropped) << dropped;
}

/** A double with that many binary places, and a double for what it leaves out. */
export function split(value: bigint, places: number): [number, number] {
  const high = rounded(value, places);
  // Far below a double's precision, what is left of an exact value is only the error of its series.
  return [toDouble(high), toDouble(rounded(value - high, Number(PLACES) / 2))];
}

/** The sum of `weight(n) * x^n / n!`. */
function series(x: bigint, weight: (power: number) => number): bigint {
  let sum = 0n;
  for (let power = 0, term = ONE; term !== 0n; term = times(term, x) / BigInt(++power)) {
    sum += BigInt(weight(power)) * term;
  }
  return sum;
}

export function exponential(x: bigint): bigint {
  return series(x, () => 1);
}

export function sine(x: bigint): bigint {
  return series(x, (power) => [0, 1, 0, -1][power % 4]);
}

/** `x + x^3/3 + x^5/5 + ...`, or with `sign` -1 the same with alternating signs. */
function oddSeries(x: bigint, sign: bigint): bigint {
  let sum = 0n;
  for (let power = 1n, term = x; term !== 0n; power += 2n, term = sign * times(times(term, x), x)) sum += term / power;
  return sum;
}

export function logarithm(numerator: number, denominator: number = 1): bigint {
  return 2n * oddSeries(ratio(numerator - denominator, numerator + denominator), 1n);
}

/** By Machin's formula. */
export const PI = 16n * oddSeries(ratio(1, 5), -1n) - 4n * oddSeries(ratio(1, 239), -1n);

/** The first `bits` binary places of the magnitude. */
export function leadingPlaces(value: bigint, bits: number): bigint {
  return BigInt.asIntN(bits, (value < 0n ? -value : value) >> (PLACES - BigInt(bits)));
}

/** Those of the first `count` primes. */
export function cubeRootsOfPrimes(count: number): bigint[] {
  const primes: number[] = [];
  for (let candidate = 2; primes.length < count; candidate++) {
    if (primes.every((prime) => candidate % prime !== 0)) primes.push(candidate);
  }
  return primes.map((prime) => {
    let root = BigInt(Math.round(Math.cbrt(prime) * 1024)) * (ONE / 1024n);
    // Each of Newton's steps doubles the number of places that are right.
    for (let step = 0; step < 5; step++) root = (2n * root + BigInt(prime) * reciprocal(times(root, root))) / 3n;
    return root;
  });
}
