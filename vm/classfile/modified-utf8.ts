// The encoding of text in class files (JVMS 4.4.7): each UTF-16 unit on its own, in one to three bytes, none of them 0.

import { stringOfCodeUnits } from '../system/strings';
import type { int } from '../system/types';

export const FIRST_NON_ASCII: int = 0x80;
const FIRST_TWO_BYTE_LEAD: int = 0xc0;
const FIRST_THREE_BYTE_LEAD: int = 0xe0;
const FIRST_ILLEGAL_LEAD: int = 0xf0;
const PAYLOAD_BITS: int = 6;
const PAYLOAD_MASK: int = 0x3f;

/** @inline */
function isContinuation(byte: int): boolean {
  return (byte & ~PAYLOAD_MASK) === FIRST_NON_ASCII;
}

/** @inline */
export function sizeOfUnitAt(bytes: Uint8Array, position: int): int {
  const lead = bytes[position];
  if (lead < FIRST_NON_ASCII) return 1;
  return lead < FIRST_THREE_BYTE_LEAD ? 2 : 3;
}

/** @inline */
export function unitAt(bytes: Uint8Array, position: int): int {
  const lead = bytes[position];
  if (lead < FIRST_NON_ASCII) return lead;
  const unit = ((lead & (PAYLOAD_MASK >> 1)) << PAYLOAD_BITS) | (bytes[position + 1] & PAYLOAD_MASK);
  return lead < FIRST_THREE_BYTE_LEAD ? unit : (unit << PAYLOAD_BITS) | (bytes[position + 2] & PAYLOAD_MASK);
}

/** Whether the text is ASCII, and the bytes from `start` on spell it. @inline */
export function equalsAscii(bytes: Uint8Array, start: int, text: string): boolean {
  for (let i = 0; i < text.length; i++) {
    const byte = bytes[start + i];
    if (byte !== text.charCodeAt(i) || byte >= FIRST_NON_ASCII) return false;
  }
  return true;
}

/** The bytes must be well formed. */
export function decodeModifiedUtf8(bytes: Uint8Array, start: int, length: int): string {
  const units = new Uint16Array(length);
  let allBits = 0;
  for (let i = 0; i < length; i++) {
    const byte = bytes[start + i];
    units[i] = byte;
    allBits |= byte;
  }
  return allBits < FIRST_NON_ASCII ? stringOfCodeUnits(units) : decodeBeyondAscii(bytes, start, length);
}

function decodeBeyondAscii(bytes: Uint8Array, start: int, length: int): string {
  let count = length;
  for (let i = 0; i < length; i++) if (isContinuation(bytes[start + i])) count--;
  const units = new Uint16Array(count);
  let position = start;
  for (let i = 0; i < count; i++) {
    units[i] = unitAt(bytes, position);
    position += sizeOfUnitAt(bytes, position);
  }
  return stringOfCodeUnits(units);
}

/** Old compilers wrote some units in more bytes than they need. */
export function isModifiedUtf8(bytes: Uint8Array, start: int, length: int, allowsOverlong: boolean): boolean {
  const end = start + length;
  let position = start;
  while (position < end) {
    const lead = bytes[position++];
    if (lead > 0 && lead < FIRST_NON_ASCII) continue;
    if (lead < FIRST_TWO_BYTE_LEAD || lead >= FIRST_ILLEGAL_LEAD) return false;
    const following = lead < FIRST_THREE_BYTE_LEAD ? 1 : 2;
    let unit = lead & (PAYLOAD_MASK >> 1);
    for (let i = 0; i < following; i++) {
      if (position === end || !isContinuation(bytes[position])) return false;
      unit = (unit << PAYLOAD_BITS) | (bytes[position++] & PAYLOAD_MASK);
    }
    if (!allowsOverlong && encodedLength(unit) !== following + 1) return false;
  }
  return true;
}

function encodedLength(unit: int): int {
  if (unit > 0 && unit < FIRST_NON_ASCII) return 1;
  return unit < 0x800 ? 2 : 3;
}
