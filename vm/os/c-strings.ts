// Between the VM's strings and C's: zero-terminated UTF-8.

import { loadByte, storeByte } from '../system/memory';
import { addressToInt, word } from '../system/numbers';
import { stringOfCodeUnits } from '../system/strings';
import type { Address, int } from '../system/types';
import { malloc, strlen } from './libc';

const MAX_BYTES_PER_UNIT: int = 3;
const HIGH_SURROGATE: int = 0xd800;
const LOW_SURROGATE: int = 0xdc00;
const SURROGATE_MASK: int = 0xfc00;
const FIRST_SUPPLEMENTARY: int = 0x10000;

/** The caller frees the result. */
export function toCString(text: string): Address {
  const start = malloc(maximumEncodedSize(text) + 1);
  storeByte(encodeText(text, start), 0);
  return start;
}

export function maximumEncodedSize(text: string): Address {
  return word(text.length) * MAX_BYTES_PER_UNIT;
}

/** Writes no terminator, and returns the address after the last byte. */
export function encodeText(text: string, start: Address): Address {
  let end = start;
  for (let index = 0; index < text.length; index++) {
    let point: int = text.charCodeAt(index);
    if ((point & SURROGATE_MASK) === HIGH_SURROGATE && index + 1 < text.length) {
      const low: int = text.charCodeAt(index + 1);
      if ((low & SURROGATE_MASK) === LOW_SURROGATE) {
        point = FIRST_SUPPLEMENTARY + ((point - HIGH_SURROGATE) << 10) + (low - LOW_SURROGATE);
        index++;
      }
    }
    end = encodePoint(point, end);
  }
  return end;
}

function encodePoint(point: int, start: Address): Address {
  if (point < 0x80) {
    storeByte(start, point);
    return start + 1;
  }
  const following = point < 0x800 ? 1 : point < FIRST_SUPPLEMENTARY ? 2 : 3;
  storeByte(start, (0xff80 >> following) | (point >> (6 * following)));
  for (let index = 1; index <= following; index++) {
    storeByte(start + index, 0x80 | ((point >> (6 * (following - index))) & 0x3f));
  }
  return start + following + 1;
}

/** Also reads the modified UTF-8 of JNI. */
export function fromCString(start: Address): string {
  return decodeText(start, addressToInt(strlen(start)));
}

export function fromCStringOrNull(start: Address): string | null {
  return start === 0 ? null : fromCString(start);
}

/** A byte that is part of no well-formed sequence stands for itself. */
export function decodeText(start: Address, size: int): string {
  const units = new Uint16Array(size);
  let length = 0;
  let index = 0;
  while (index < size) {
    const following = continuationBytes(start + index, size - index - 1);
    let point = loadByte(start + index) & (following === 0 ? 0xff : 0x3f >> following);
    for (let next = 1; next <= following; next++) point = (point << 6) | (loadByte(start + index + next) & 0x3f);
    if (point >= FIRST_SUPPLEMENTARY) {
      units[length++] = HIGH_SURROGATE + ((point - FIRST_SUPPLEMENTARY) >> 10);
      point = LOW_SURROGATE + (point & 0x3ff);
    }
    units[length++] = point;
    index += following + 1;
  }
  return stringOfCodeUnits(length === size ? units : units.slice(0, length));
}

function continuationBytes(lead: Address, available: int): int {
  const first = loadByte(lead) & 0xff;
  if (first < 0xc0 || first >= 0xf8) return 0;
  const count = first < 0xe0 ? 1 : first < 0xf0 ? 2 : 3;
  if (count > available) return 0;
  for (let index = 1; index <= count; index++) {
    if ((loadByte(lead + index) & 0xc0) !== 0x80) return 0;
  }
  return count;
}
