// The table of -XX flags. Any module may declare one at its top level.

import { addressToLong, intToLong, longToAddress, longToInt } from '../system/numbers';
import type { Address, int, long } from '../system/types';

/** A command line that the VM refuses. The message is what to print. */
export class OptionError extends Error {}

const flagsByName: Map<string, Flag> = new Map<string, Flag>();

export abstract class Flag {
  /** Whether the command line mentions it. */
  isSet: boolean = false;

  constructor(
    readonly name: string,
    readonly description: string,
  ) {
    flagsByName.set(name, this);
  }

  /** Takes the text after `=`. False if that is no value for this flag. */
  abstract parse(text: string): boolean;

  abstract valueText(): string;
}

/** `-XX:+Name` or `-XX:-Name`. */
export class BooleanFlag extends Flag {
  constructor(
    name: string,
    public value: boolean,
    description: string,
  ) {
    super(name, description);
  }

  parse(text: string): boolean {
    return false;
  }

  valueText(): string {
    return this.value ? 'true' : 'false';
  }
}

/** `-XX:Name=12.5`. */
export class PercentageFlag extends Flag {
  constructor(
    name: string,
    public value: number,
    description: string,
  ) {
    super(name, description);
  }

  parse(text: string): boolean {
    this.value = Number(text);
    return text !== '' && this.value >= 0 && this.value <= 100;
  }

  valueText(): string {
    return `${this.value}`;
  }
}

/** `-XX:Name=123`. */
export class IntFlag extends Flag {
  constructor(
    name: string,
    public value: int,
    description: string,
  ) {
    super(name, description);
  }

  parse(text: string): boolean {
    const isNegative = text.startsWith('-');
    const magnitude = parseSize(isNegative ? text.slice(1) : text);
    if (magnitude === NOT_A_SIZE || magnitude > LARGEST_INT) return false;
    this.value = longToInt(isNegative ? -magnitude : magnitude);
    return true;
  }

  valueText(): string {
    return `${this.value}`;
  }
}

/** `-XX:Name=64m`, in bytes. */
export class SizeFlag extends Flag {
  constructor(
    name: string,
    public value: Address,
    description: string,
  ) {
    super(name, description);
  }

  parse(text: string): boolean {
    const size = parseSize(text);
    if (size === NOT_A_SIZE) return false;
    this.value = longToAddress(size);
    return true;
  }

  valueText(): string {
    return `${addressToLong(this.value)}`;
  }
}

/** `-XX:Name=text`. */
export class StringFlag extends Flag {
  constructor(
    name: string,
    public value: string,
    description: string,
  ) {
    super(name, description);
  }

  parse(text: string): boolean {
    this.value = text;
    return true;
  }

  valueText(): string {
    return this.value;
  }
}

/** `-XX:Name=word`. The value is the word's position in `choices`. */
export class ChoiceFlag extends Flag {
  constructor(
    name: string,
    public value: int,
    private readonly choices: readonly string[],
    description: string,
  ) {
    super(name, description);
  }

  parse(text: string): boolean {
    this.value = this.choices.indexOf(text);
    return this.value >= 0;
  }

  valueText(): string {
    return this.choices[this.value];
  }
}

export function findFlag(name: string): Flag | null {
  return flagsByName.get(name) ?? null;
}

export function allFlags(): Flag[] {
  const flags: Flag[] = [];
  for (const flag of flagsByName.values()) flags.push(flag);
  return flags;
}

export const NOT_A_SIZE: long = -1n;

const LARGEST_INT: long = 0x7fffffffn;
/** More than any address space, and small enough that nothing here overflows. */
const LARGEST_SIZE: long = 0x10000000000000n;
const DIGITS: string = '0123456789abcdef';
const SIZE_SUFFIXES: string = 'kmgt';

/** Decimal digits, or hexadecimal ones after `0x`, and perhaps one of k, m, g and t. */
export function parseSize(written: string): long {
  const text = written.toLowerCase();
  if (text.length === 0) return NOT_A_SIZE;
  const suffix = SIZE_SUFFIXES.indexOf(text.slice(text.length - 1));
  const radix: int = text.startsWith('0x') ? 16 : 10;
  const digits = text.slice(radix === 16 ? '0x'.length : 0, suffix < 0 ? text.length : text.length - 1);
  if (digits.length === 0) return NOT_A_SIZE;
  let size: long = 0n;
  for (let index = 0; index < digits.length; index++) {
    const digit = DIGITS.indexOf(digits.slice(index, index + 1));
    if (digit < 0 || digit >= radix || size > LARGEST_SIZE) return NOT_A_SIZE;
    size = size * intToLong(radix) + intToLong(digit);
  }
  for (let step = 0; step <= suffix && size <= LARGEST_SIZE; step++) size = size * 1024n;
  return size > LARGEST_SIZE ? NOT_A_SIZE : size;
}
