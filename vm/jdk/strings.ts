// Between the VM's strings and java.lang.String.

import { knownClass } from '../classes/known-classes';
import { newInstance } from '../runtime/operations';
import { stringOfCodeUnits } from '../system/strings';
import type { FixedArray, int } from '../system/types';
import type { JavaString } from './aliases';
import { internJavaString } from './interning';
import { newArrayOf } from './mirrors';

const LATIN1: int = 0;
const UTF16: int = 1;
const LARGEST_LATIN1: int = 0xff;

const stringClass = knownClass('java/lang/String');

/** The JDK relies on a string being stored as Latin-1 whenever it can be. */
export function toJavaString(text: string): JavaString {
  const bytes = new Uint8Array(text.length);
  for (let index = 0; index < text.length; index++) {
    const unit = text.charCodeAt(index);
    if (unit > LARGEST_LATIN1) return newJavaString(encodeUtf16(text), UTF16);
    bytes[index] = unit;
  }
  return newJavaString(bytes, LATIN1);
}

export function toJavaStringOrNull(text: string | null): JavaString | null {
  return text === null ? null : toJavaString(text);
}

/** A `String[]`. */
export function toJavaStrings(texts: string[]): FixedArray<JavaString> {
  const strings = newArrayOf<JavaString>(stringClass.get(), texts.length);
  for (let index = 0; index < texts.length; index++) strings[index] = toJavaString(texts[index]);
  return strings;
}

function encodeUtf16(text: string): Uint8Array {
  const bytes = new Uint8Array(2 * text.length);
  for (let index = 0; index < text.length; index++) {
    const unit = text.charCodeAt(index);
    bytes[2 * index] = unit & 0xff;
    bytes[2 * index + 1] = unit >> 8;
  }
  return bytes;
}

function newJavaString(bytes: Uint8Array, coder: int): JavaString {
  const string = newInstance(stringClass.get().hub) as JavaString;
  string.value = bytes;
  string.coder = coder;
  return string;
}

/** @inline */
export function javaStringLength(string: JavaString): int {
  return string.value.length >> string.coder;
}

/** @inline */
export function javaStringUnit(string: JavaString, index: int): int {
  const bytes = string.value;
  return string.coder === LATIN1 ? bytes[index] : bytes[2 * index] | (bytes[2 * index + 1] << 8);
}

export function fromJavaString(string: JavaString): string {
  const units = new Uint16Array(javaStringLength(string));
  for (let index = 0; index < units.length; index++) units[index] = javaStringUnit(string, index);
  return stringOfCodeUnits(units);
}

export function fromJavaStringOrNull(string: JavaString | null): string | null {
  return string === null ? null : fromJavaString(string);
}

export function internString(text: string): JavaString {
  return internJavaString(toJavaString(text));
}

/**
 * @substitute java/lang/StringUTF16.isBigEndian
 * @inline
 */
export function isBigEndian(): boolean {
  return false;
}
