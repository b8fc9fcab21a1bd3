// The names of the C functions that implement native methods.

import type { int } from '../system/types';

/** Each of these becomes an underscore and its position here, counting from 1. */
const ESCAPED = '_;[';
const HEX_DIGITS: int = 4;

/** `Java_java_lang_Runtime_gc`. */
export function shortNativeName(className: string, methodName: string): string {
  return `Java_${mangle(className)}_${mangle(methodName)}`;
}

/** With the parameter types too, for overloaded methods. */
export function longNativeName(className: string, methodName: string, descriptor: string): string {
  return `${shortNativeName(className, methodName)}__${mangle(descriptor.slice(1, descriptor.lastIndexOf(')')))}`;
}

function mangle(name: string): string {
  const parts: string[] = [];
  let plainStart = 0;
  for (let index = 0; index < name.length; index++) {
    if (isAsciiLetterOrDigit(name.charCodeAt(index))) continue;
    parts.push(name.slice(plainStart, index));
    parts.push(escape(name.charAt(index)));
    plainStart = index + 1;
  }
  parts.push(name.slice(plainStart));
  return parts.join('');
}

function escape(character: string): string {
  if (character === '/') return '_';
  const position = ESCAPED.indexOf(character);
  return position >= 0 ? `_${position + 1}` : `_0${character.charCodeAt(0).toString(16).padStart(HEX_DIGITS, '0')}`;
}

function isAsciiLetterOrDigit(unit: int): boolean {
  return (unit >= 0x30 && unit <= 0x39) || (unit >= 0x41 && unit <= 0x5a) || (unit >= 0x61 && unit <= 0x7a);
}
