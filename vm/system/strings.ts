// What `string` is natively: immutable UTF-16.

import { copyArray } from './arrays';
import { StringBuilder } from './string-builder';
import { HOSTED, type int } from './types';

const CASE_BIT: int = 0x20;
const SPACE: int = 0x20;
const HASH_MULTIPLIER: int = 31;

/**
 * Natively `string` and `VmString` are one type, and this does nothing.
 * @bytecode nop
 */
export function asVmString(text: string): VmString {
  return text as unknown as VmString;
}

/**
 * The string that owns `chars` from now on.
 * @inline
 */
export function stringOwning(chars: Uint16Array): string {
  return new VmString(chars) as unknown as string;
}

/**
 * An index as `slice` reads it: from the end if negative, and never outside.
 * @inline
 */
export function relativeIndex(index: int, length: int): int {
  return index < 0 ? Math.max(length + index, 0) : Math.min(index, length);
}

function isWhiteSpace(char: int): boolean {
  return char === SPACE || (char >= 0x09 && char <= 0x0d);
}

export class VmString {
  /** 0 until it is computed. */
  private cachedHash: int = 0;

  /** @inline */
  constructor(readonly chars: Uint16Array) {}

  /** @inline */
  get length(): int {
    return this.chars.length;
  }

  hash(): int {
    if (this.cachedHash !== 0) return this.cachedHash;
    let hash = 0;
    for (const char of this.chars) hash = (Math.imul(hash, HASH_MULTIPLIER) + char) | 0;
    return (this.cachedHash = hash);
  }

  hasSameChars(other: VmString): boolean {
    return this.chars.length === other.chars.length && this.matchesAt(other, 0);
  }

  /** @unchecked */
  private matchesAt(part: VmString, start: int): boolean {
    const { chars } = this;
    const wanted = part.chars;
    if (start < 0 || start > chars.length - wanted.length) return false;
    for (let index = 0; index < wanted.length; index++) if (chars[start + index] !== wanted[index]) return false;
    return true;
  }

  /** Negative, zero or positive, by code units. */
  compareTo(other: VmString): int {
    const shared = Math.min(this.length, other.length);
    for (let index = 0; index < shared; index++) {
      if (this.chars[index] !== other.chars[index]) return this.chars[index] - other.chars[index];
    }
    return this.length - other.length;
  }

  /**
   * Outside the string Node gives NaN, and this gives -1. Neither equals any character.
   * @inline @unchecked
   */
  charCodeAt(index: int): int {
    const { chars } = this;
    return index >= 0 && index < chars.length ? chars[index] : -1;
  }

  charAt(index: int): string {
    return index >= 0 && index < this.length ? stringOfChar(this.chars[index]) : '';
  }

  at(index: int): string | null {
    const position = index < 0 ? index + this.length : index;
    return position >= 0 && position < this.length ? stringOfChar(this.chars[position]) : null;
  }

  private part(start: int, end: int): string {
    if (start === 0 && end === this.length) return this.toString();
    if (start >= end) return '';
    const chars = new Uint16Array(end - start);
    copyArray(this.chars, start, chars, 0, end - start);
    return stringOwning(chars);
  }

  slice(start: int = 0, end: int = 0x7fffffff): string {
    return this.part(relativeIndex(start, this.length), relativeIndex(end, this.length));
  }

  substring(start: int, end: int = 0x7fffffff): string {
    return this.slice(Math.max(Math.min(start, end), 0), Math.max(start, end, 0));
  }

  /** @unchecked */
  indexOf(part: VmString, from: int = 0): int {
    const { chars } = this;
    if (part.length === 0) return Math.min(Math.max(from, 0), chars.length);
    const first = part.chars[0];
    for (let index = Math.max(from, 0); index < chars.length; index++) {
      if (chars[index] === first && this.matchesAt(part, index)) return index;
    }
    return -1;
  }

  lastIndexOf(part: VmString, from: int = 0x7fffffff): int {
    for (let index = Math.min(Math.max(from, 0), this.length - part.length); index >= 0; index--) {
      if (this.matchesAt(part, index)) return index;
    }
    return -1;
  }

  includes(part: VmString, from: int = 0): boolean {
    return this.indexOf(part, from) >= 0;
  }

  startsWith(part: VmString, start: int = 0): boolean {
    return this.matchesAt(part, start);
  }

  endsWith(part: VmString, end: int = 0x7fffffff): boolean {
    return this.matchesAt(part, Math.min(end, this.length) - part.length);
  }

  split(separator: VmString): string[] {
    const parts: string[] = [];
    if (separator.length === 0) {
      for (const char of this.chars) parts.push(stringOfChar(char));
      return parts;
    }
    let start = 0;
    for (let end = this.indexOf(separator); end >= 0; end = this.indexOf(separator, start)) {
      parts.push(this.part(start, end));
      start = end + separator.length;
    }
    parts.push(this.part(start, this.length));
    return parts;
  }

  /** `$` has no special meaning in the replacement. */
  replace(pattern: VmString, replacement: string): string {
    const start = this.indexOf(pattern);
    return start < 0 ? this.toString() : `${this.part(0, start)}${replacement}${this.slice(start + pattern.length)}`;
  }

  replaceAll(pattern: VmString, replacement: string): string {
    if (pattern.length !== 1 || replacement.length !== 1) return this.split(pattern).join(replacement);
    const from = pattern.chars[0];
    return this.shiftRange(from, from, replacement.charCodeAt(0) - from);
  }

  private shiftRange(first: int, last: int, distance: int): string {
    const chars = this.chars.slice();
    for (let index = 0; index < chars.length; index++) {
      if (chars[index] >= first && chars[index] <= last) chars[index] += distance;
    }
    return stringOwning(chars);
  }

  /** Only ASCII letters have a case. */
  toLowerCase(): string {
    return this.shiftRange('A'.charCodeAt(0), 'Z'.charCodeAt(0), CASE_BIT);
  }

  toUpperCase(): string {
    return this.shiftRange('a'.charCodeAt(0), 'z'.charCodeAt(0), -CASE_BIT);
  }

  trimStart(): string {
    let start = 0;
    while (isWhiteSpace(this.charCodeAt(start))) start++;
    return this.part(start, this.length);
  }

  trimEnd(): string {
    let end = this.length;
    while (isWhiteSpace(this.charCodeAt(end - 1))) end--;
    return this.part(0, end);
  }

  trim(): string {
    return this.trimStart().trimEnd();
  }

  repeat(count: int): string {
    const builder = new StringBuilder();
    for (let done = 0; done < count; done++) builder.append(this.toString());
    return builder.toString();
  }

  private padding(width: int, filler: string): string {
    return width <= this.length ? '' : filler.repeat(width - this.length).slice(0, width - this.length);
  }

  padStart(width: int, filler: string = ' '): string {
    return this.padding(width, filler) + this.toString();
  }

  padEnd(width: int, filler: string = ' '): string {
    return this.toString() + this.padding(width, filler);
  }

  concat(other: string): string {
    return this.toString() + other;
  }

  /** @inline */
  toString(): string {
    return this as unknown as string;
  }
}

export function stringsEqual(left: VmString | null, right: VmString | null): boolean {
  if ((left as object) === (right as object)) return true;
  return left !== null && right !== null && left.hasSameChars(right);
}

export function concatenate(left: string | null, right: string | null): string {
  const first = asVmString(left ?? 'null').chars;
  const second = asVmString(right ?? 'null').chars;
  if (second.length === 0) return left ?? 'null';
  const chars = new Uint16Array(first.length + second.length);
  copyArray(first, 0, chars, 0, first.length);
  copyArray(second, 0, chars, first.length, second.length);
  return stringOwning(chars);
}

const ASCII_SIZE: int = 128;
const asciiStrings: string[] = Array.from({ length: ASCII_SIZE }, (_, char) => stringOwning(Uint16Array.of(char)));

export function stringOfChar(char: int): string {
  return char >= 0 && char < ASCII_SIZE ? asciiStrings[char] : stringOwning(Uint16Array.of(char));
}

export function stringOfChars(...chars: int[]): string {
  return stringOwning(Uint16Array.from(chars));
}

/** The fast way to make a string. The caller must not change `units` afterwards. */
export function stringOfCodeUnits(units: Uint16Array): string {
  if (!HOSTED) return stringOwning(units);
  let text = '';
  for (const unit of units) text += String.fromCharCode(unit);
  return text;
}
