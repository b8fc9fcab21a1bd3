// What optimised code calls for `System.arraycopy`, once it has checked the arguments and knows the arrays' type.

import { Kind } from '../system/kind';
import type { int, Reference } from '../system/types';
import { copyElements } from './operations';

/** @neverInline */
export function copyBytes(source: Reference, from: int, target: Reference, to: int, count: int): void {
  copyElements(Kind.Byte, source, from, target, to, count);
}

/** @neverInline */
export function copyChars(source: Reference, from: int, target: Reference, to: int, count: int): void {
  copyElements(Kind.Char, source, from, target, to, count);
}

/** @neverInline */
export function copyShorts(source: Reference, from: int, target: Reference, to: int, count: int): void {
  copyElements(Kind.Short, source, from, target, to, count);
}

/** @neverInline */
export function copyInts(source: Reference, from: int, target: Reference, to: int, count: int): void {
  copyElements(Kind.Int, source, from, target, to, count);
}

/** @neverInline */
export function copyFloats(source: Reference, from: int, target: Reference, to: int, count: int): void {
  copyElements(Kind.Float, source, from, target, to, count);
}

/** @neverInline */
export function copyLongs(source: Reference, from: int, target: Reference, to: int, count: int): void {
  copyElements(Kind.Long, source, from, target, to, count);
}

/** @neverInline */
export function copyDoubles(source: Reference, from: int, target: Reference, to: int, count: int): void {
  copyElements(Kind.Double, source, from, target, to, count);
}
