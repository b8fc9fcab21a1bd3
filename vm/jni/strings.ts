// Strings for C code, as UTF-16 or as modified UTF-8. It always gets a copy.

import type { JavaString } from '../jdk/aliases';
import { javaStringLength, javaStringUnit, toJavaString, toJavaStringOrNull } from '../jdk/strings';
import { fromCStringOrNull } from '../os/c-strings';
import { free } from '../os/libc';
import { throwJava } from '../runtime/exceptions';
import { loadChar, storeByte, storeShort } from '../system/memory';
import { word } from '../system/numbers';
import { stringOfCodeUnits } from '../system/strings';
import type { Address, int } from '../system/types';
import { allocateCopy } from './arrays';

const UNIT_SIZE: int = 2;

/** @entry NewString */
export function newString(environment: Address, start: Address, length: int): JavaString {
  const units = new Uint16Array(length);
  for (let index = 0; index < length; index++) units[index] = loadChar(start + word(index) * UNIT_SIZE);
  return toJavaString(stringOfCodeUnits(units));
}

/** @entry NewStringUTF */
export function newStringFromUtf8(environment: Address, text: Address): JavaString | null {
  return toJavaStringOrNull(fromCStringOrNull(text));
}

/** @entry GetStringLength */
export function getLength(environment: Address, string: JavaString): int {
  return javaStringLength(string);
}

/** @entry GetStringUTFLength */
export function getUtf8Length(environment: Address, string: JavaString): int {
  let size = 0;
  for (let index = 0; index < javaStringLength(string); index++) size += encodedSize(javaStringUnit(string, index));
  return size;
}

/** @entry GetStringChars */
export function getUnits(environment: Address, string: JavaString, isCopyResult: Address): Address {
  const length = javaStringLength(string);
  const copy = allocateCopy(word(length) * UNIT_SIZE, isCopyResult);
  getRegion(environment, string, 0, length, copy);
  storeShort(copy + word(length) * UNIT_SIZE, 0);
  return copy;
}

/** @entry GetStringUTFChars */
export function getUtf8(environment: Address, string: JavaString, isCopyResult: Address): Address {
  const copy = allocateCopy(getUtf8Length(environment, string), isCopyResult);
  getUtf8Region(environment, string, 0, javaStringLength(string), copy);
  return copy;
}

/** @entry ReleaseString raw */
export function releaseString(environment: Address, string: Address, copy: Address): void {
  free(copy);
}

/** @entry GetStringRegion */
export function getRegion(environment: Address, string: JavaString, start: int, count: int, buffer: Address): void {
  checkRegion(string, start, count);
  for (let index = 0; index < count; index++)
    storeShort(buffer + word(index) * UNIT_SIZE, javaStringUnit(string, start + index));
}

/** @entry GetStringUTFRegion */
export function getUtf8Region(environment: Address, string: JavaString, start: int, count: int, buffer: Address): void {
  checkRegion(string, start, count);
  let end = buffer;
  for (let index = 0; index < count; index++) end = encodeUnit(javaStringUnit(string, start + index), end);
  if (buffer !== 0) storeByte(end, 0);
}

function checkRegion(string: JavaString, start: int, count: int): void {
  if (start < 0 || count < 0 || start > javaStringLength(string) - count) {
    throwJava('java/lang/StringIndexOutOfBoundsException', null);
  }
}

/** Zero takes two bytes, so that it does not end the C string. */
function encodedSize(unit: int): int {
  if (unit > 0 && unit < 0x80) return 1;
  return unit < 0x800 ? 2 : 3;
}

/** Returns the address after the last byte. */
function encodeUnit(unit: int, start: Address): Address {
  const size = encodedSize(unit);
  if (size === 1) {
    storeByte(start, unit);
  } else {
    storeByte(start, size === 2 ? 0xc0 | (unit >> 6) : 0xe0 | (unit >> 12));
    if (size === 3) storeByte(start + 1, 0x80 | ((unit >> 6) & 0x3f));
    storeByte(start + size - 1, 0x80 | (unit & 0x3f));
  }
  return start + size;
}
