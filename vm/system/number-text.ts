// Numbers as text, with the digits that JavaScript gives.

import { doubleToBits, intToLong, longToInt, shiftLongRightUnsigned } from './numbers';
import { stringOwning } from './strings';
import type { int, long } from './types';

const DIGITS = '0123456789abcdefghijklmnopqrstuvwxyz';
const MINUS: int = 0x2d;
const FRACTION_BITS: long = 52n;
/** The exponent of the last bit of a subnormal double. */
const SMALLEST_EXPONENT: int = -1074;
const LONGEST_PLAIN: int = 21;

export function intToString(value: int): string {
  return longToString(intToLong(value));
}

export function longToString(value: long, radix: int = 10): string {
  const base = intToLong(radix);
  let length = value < 0n ? 2 : 1;
  for (let rest = value / base; rest !== 0n; rest /= base) length++;
  const chars = new Uint16Array(length);
  let rest = value;
  for (let index = length - 1; index >= 0; index--) {
    chars[index] = DIGITS.charCodeAt(Math.abs(longToInt(rest % base)));
    rest /= base;
  }
  if (value < 0n) chars[0] = MINUS;
  return stringOwning(chars);
}

/** The radix must be even if the top bit is set. */
export function unsignedLongToString(value: long, radix: int = 10): string {
  if (value >= 0n) return longToString(value, radix);
  const quotient = shiftLongRightUnsigned(value, 1) / intToLong(radix >> 1);
  return longToString(quotient, radix) + longToString(value - quotient * intToLong(radix), radix);
}

/** A positive number in decimal, exactly: 0.`digits` times ten to the `point`. */
class Decimal {
  constructor(
    readonly digits: string,
    readonly point: int,
  ) {}

  /** `whole` times two to the `exponent`. */
  static of(whole: long, exponent: int): Decimal {
    const reversed: int[] = [];
    for (let rest = whole; rest > 0n; rest /= 10n) reversed.push(longToInt(rest % 10n));
    // Halving is multiplying by five and moving the point.
    for (let step = 0; step < Math.abs(exponent); step++) {
      let carry = 0;
      for (let index = 0; index < reversed.length; index++) {
        carry += reversed[index] * (exponent < 0 ? 5 : 2);
        reversed[index] = carry % 10;
        carry = (carry / 10) | 0;
      }
      if (carry > 0) reversed.push(carry);
    }
    return new Decimal(reversed.reverse().join(''), reversed.length + Math.min(exponent, 0));
  }

  /** Keeps `count` digits, and adds one to the last if `goesUp`. */
  cut(count: int, goesUp: boolean): Decimal {
    const kept = this.digits.slice(0, count).padEnd(count, '0');
    if (!goesUp) return new Decimal(kept, this.point);
    let last = count - 1;
    while (last >= 0 && kept[last] === '9') last--;
    if (last < 0) return new Decimal('1', this.point + 1);
    return new Decimal(kept.slice(0, last) + String.fromCharCode(kept.charCodeAt(last) + 1), this.point);
  }

  isHalfOrMoreAfter(count: int): boolean {
    return this.digits.charAt(count) >= '5';
  }

  compareTo(other: Decimal): int {
    if (this.point !== other.point) return this.point - other.point;
    const width = Math.max(this.digits.length, other.digits.length);
    const [left, right] = [this.digits.padEnd(width, '0'), other.digits.padEnd(width, '0')];
    return left === right ? 0 : left < right ? -1 : 1;
  }
}

/** A positive finite double, as `whole` times two to the `exponent`. */
class Binary {
  readonly whole: long;
  readonly exponent: int;

  constructor(value: number) {
    const bits = doubleToBits(value);
    const biased = longToInt(bits >> FRACTION_BITS);
    this.whole = (bits & ((1n << FRACTION_BITS) - 1n)) | (biased === 0 ? 0n : 1n << FRACTION_BITS);
    this.exponent = SMALLEST_EXPONENT + Math.max(biased - 1, 0);
  }
}

/** The fewest digits that lie nearer to `value` than to the doubles on either side. */
function shortestDigits(value: number): Decimal {
  const { whole, exponent } = new Binary(value);
  const exact = Decimal.of(whole, exponent);
  const gapBelowIsHalved = whole === 1n << FRACTION_BITS && exponent > SMALLEST_EXPONENT;
  const low = Decimal.of(4n * whole - (gapBelowIsHalved ? 1n : 2n), exponent - 2);
  const high = Decimal.of(4n * whole + 2n, exponent - 2);
  const margin = (whole & 1n) === 0n ? 0 : 1;
  for (let count = 1; ; count++) {
    const nearestIsUp = exact.isHalfOrMoreAfter(count);
    for (const goesUp of [nearestIsUp, !nearestIsUp]) {
      const candidate = exact.cut(count, goesUp);
      if (candidate.compareTo(low) >= margin && high.compareTo(candidate) >= margin) return candidate;
    }
  }
}

export function doubleToString(value: number): string {
  if (Number.isNaN(value)) return 'NaN';
  if (value < 0) return `-${doubleToString(-value)}`;
  if (value === Infinity) return 'Infinity';
  if (value === (value | 0)) return intToString(value | 0);
  const { digits, point } = shortestDigits(value);
  if (point > LONGEST_PLAIN || point < -5) {
    const fraction = digits.length > 1 ? `.${digits.slice(1)}` : '';
    return `${digits[0]}${fraction}e${point > 0 ? '+' : '-'}${Math.abs(point - 1)}`;
  }
  if (point <= 0) return `0.${'0'.repeat(-point)}${digits}`;
  return digits.length <= point ? digits.padEnd(point, '0') : `${digits.slice(0, point)}.${digits.slice(point)}`;
}

export function doubleToFixed(value: number, places: int = 0): string {
  if (value < 0) return `-${doubleToFixed(-value, places)}`;
  if (!(value < 1e21)) return doubleToString(value);
  let scaled = '';
  if (value > 0) {
    const { whole, exponent } = new Binary(value);
    const exact = Decimal.of(whole, exponent);
    const count = exact.point + places;
    const rounded = count < 0 ? null : exact.cut(count, exact.isHalfOrMoreAfter(count));
    if (rounded !== null) scaled = rounded.digits.padEnd(rounded.point + places, '0');
  }
  const digits = scaled.padStart(places + 1, '0');
  return places === 0 ? digits : `${digits.slice(0, -places)}.${digits.slice(-places)}`;
}
