// Whether the names and descriptors in Utf8 entries are well formed (JVMS 4.2 and 4.3), without decoding them.

import { Kind, slotCount } from '../system/kind';
import type { int } from '../system/types';
import { Version } from './class-file';
import type { ConstantPool } from './constant-pool';
import { kindOfLetter, Letter } from './descriptors';
import { isOldName } from './old-names';

export const MAXIMUM_DIMENSIONS: int = 255;
export const MALFORMED: int = -1;

/** Skips a name made of non-empty parts between slashes, up to a semicolon or `end`. */
function skipClassName(pool: ConstantPool, start: int, end: int): int {
  const bytes = pool.bytes;
  if (pool.majorVersion < Version.Java5) return skipOldClassName(bytes, start, end);
  let partStart = start;
  let position = start;
  for (; position < end && bytes[position] !== Letter.Semicolon; position++) {
    const letter = bytes[position];
    if (letter === Letter.Dot || letter === Letter.Array) return MALFORMED;
    if (letter === Letter.Slash) {
      if (position === partStart) return MALFORMED;
      partStart = position + 1;
    }
  }
  return position === partStart ? MALFORMED : position;
}

function skipOldClassName(bytes: Uint8Array, start: int, end: int): int {
  let position = start;
  while (position < end && bytes[position] !== Letter.Semicolon) position++;
  return isOldName(bytes, start, position, true) ? position : MALFORMED;
}

function skipFieldType(pool: ConstantPool, start: int, end: int): int {
  const bytes = pool.bytes;
  let position = start;
  while (position < end && bytes[position] === Letter.Array) position++;
  if (position === end || position - start > MAXIMUM_DIMENSIONS) return MALFORMED;
  if (bytes[position] !== Letter.Class)
    return kindOfLetter(bytes[position]) < Kind.Reference ? position + 1 : MALFORMED;
  const nameEnd = skipClassName(pool, position + 1, end);
  return nameEnd === MALFORMED || nameEnd === end ? MALFORMED : nameEnd + 1;
}

/** An array's descriptor counts as a class name. */
export function isClassName(pool: ConstantPool, index: int): boolean {
  const start = pool.utf8Start(index);
  const end = start + pool.utf8Length(index);
  if (start < end && pool.bytes[start] === Letter.Array) return skipFieldType(pool, start, end) === end;
  return skipClassName(pool, start, end) === end;
}

export function isFieldName(pool: ConstantPool, index: int): boolean {
  return isUnqualifiedName(pool, index, true);
}

export function isMethodName(pool: ConstantPool, index: int): boolean {
  return (
    isUnqualifiedName(pool, index, false) || pool.utf8Equals(index, '<init>') || pool.utf8Equals(index, '<clinit>')
  );
}

function isUnqualifiedName(pool: ConstantPool, index: int, allowsAngleBrackets: boolean): boolean {
  const start = pool.utf8Start(index);
  const end = start + pool.utf8Length(index);
  if (pool.majorVersion < Version.Java5) return isOldName(pool.bytes, start, end, false);
  for (let position = start; position < end; position++) {
    const letter = pool.bytes[position];
    if (letter === Letter.Dot || letter === Letter.Semicolon || letter === Letter.Array || letter === Letter.Slash) {
      return false;
    }
    if (!allowsAngleBrackets && (letter === Letter.LessThan || letter === Letter.GreaterThan)) return false;
  }
  return start < end;
}

export function isFieldDescriptor(pool: ConstantPool, index: int): boolean {
  const start = pool.utf8Start(index);
  const end = start + pool.utf8Length(index);
  return skipFieldType(pool, start, end) === end;
}

/** How many slots the parameters of a method descriptor take, or `MALFORMED`. */
export function parameterSlots(pool: ConstantPool, index: int, mustBeVoid: boolean): int {
  const bytes = pool.bytes;
  const start = pool.utf8Start(index);
  const end = start + pool.utf8Length(index);
  if (start === end || bytes[start] !== Letter.OpenParenthesis) return MALFORMED;
  let slots = 0;
  let position = start + 1;
  while (position < end && bytes[position] !== Letter.CloseParenthesis) {
    slots += slotCount(kindOfLetter(bytes[position]));
    position = skipFieldType(pool, position, end);
    if (position === MALFORMED) return MALFORMED;
  }
  if (position === end) return MALFORMED;
  if (position + 2 === end && bytes[position + 1] === Letter.Void) return slots;
  return !mustBeVoid && skipFieldType(pool, position + 1, end) === end ? slots : MALFORMED;
}
