// Numbers from text. A decimal fraction is exact up to 15 digits and an exponent of 22, which is all that options need.

import type { int } from './types';

const DIGITS = '0123456789abcdefghijklmnopqrstuvwxyz';

class Scanner {
  private readonly text: string;
  position: int = 0;

  constructor(text: string) {
    this.text = text.trim().toLowerCase();
  }

  get isAtEnd(): boolean {
    return this.position === this.text.length;
  }

  skip(prefix: string): boolean {
    const matches = this.text.startsWith(prefix, this.position);
    if (matches) this.position += prefix.length;
    return matches;
  }

  sign(): int {
    if (this.skip('-')) return -1;
    this.skip('+');
    return 1;
  }

  /** Appends as many digits as there are to `start`. */
  digits(radix: int, start: number): number {
    let value = start;
    for (; !this.isAtEnd; this.position++) {
      const digit = DIGITS.indexOf(this.text[this.position]);
      if (digit < 0 || digit >= radix) break;
      value = value * radix + digit;
    }
    return value;
  }

  integer(radix: int): number {
    const sign = this.sign();
    const isHexadecimal = (radix === 0 || radix === 16) && this.skip('0x');
    const start = this.position;
    const value = this.digits(isHexadecimal ? 16 : radix === 0 ? 10 : radix, 0);
    return this.position === start ? NaN : sign * value;
  }

  decimal(): number {
    const sign = this.sign();
    if (this.skip('infinity')) return sign * Infinity;
    const start = this.position;
    const whole = this.digits(10, 0);
    const hasWhole = this.position > start;
    const hasPoint = this.skip('.');
    const point = this.position;
    const value = hasPoint ? this.digits(10, whole) : whole;
    const places = this.position - point;
    if (!hasWhole && places === 0) return NaN;
    const scale = this.exponent() - places;
    return sign * (scale < 0 ? value / 10 ** -scale : value * 10 ** scale);
  }

  private exponent(): int {
    const start = this.position;
    const value = this.skip('e') ? this.integer(10) : NaN;
    if (Number.isNaN(value)) this.position = start;
    return value | 0;
  }
}

export function parseInteger(text: string, radix: int = 0): number {
  return new Scanner(text).integer(radix);
}

export function parseDecimal(text: string): number {
  return new Scanner(text).decimal();
}

/** `Number(text)`. */
export function stringToNumber(text: string): number {
  const scanner = new Scanner(text);
  if (scanner.isAtEnd) return 0;
  const value = scanner.skip('0x') ? scanner.integer(16) : scanner.decimal();
  return scanner.isAtEnd ? value : NaN;
}
