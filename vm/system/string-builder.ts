// Builds a string from many parts. Template strings use it, and so may any code.

import { copyArray } from './arrays';
import { asVmString, stringOfCodeUnits } from './strings';
import { HOSTED, type int } from './types';

const INITIAL_CAPACITY: int = 48;

export class StringBuilder {
  private chars: Uint16Array = new Uint16Array(INITIAL_CAPACITY);
  private count: int = 0;

  /** @inline */
  get length(): int {
    return this.count;
  }

  private reserve(extra: int): void {
    if (this.count + extra <= this.chars.length) return;
    const larger = new Uint16Array(2 * (this.count + extra));
    copyArray(this.chars, 0, larger, 0, this.count);
    this.chars = larger;
  }

  appendChar(char: int): StringBuilder {
    this.reserve(1);
    this.chars[this.count++] = char;
    return this;
  }

  /** @neverInline */
  append(part: string | null): StringBuilder {
    const text = part ?? 'null';
    this.reserve(text.length);
    if (HOSTED)
      for (let index = 0; index < text.length; index++) this.chars[this.count + index] = text.charCodeAt(index);
    else copyArray(asVmString(text).chars, 0, this.chars, this.count, text.length);
    this.count += text.length;
    return this;
  }

  /** @neverInline */
  toString(): string {
    return stringOfCodeUnits(this.chars.slice(0, this.count));
  }
}
