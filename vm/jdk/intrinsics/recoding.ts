// Text from one byte a character to two, and back. A string keeps two-byte characters in a `byte[]` too.

import { elementOffset } from '../../runtime/operations';
import { Kind } from '../../system/kind';
import { loadDouble, storeByte, storeLong, storeShort } from '../../system/memory';
import { moveBytes } from '../../system/move-bytes';
import { getChar, putShort } from '../../system/object-memory';
import { unsignedWord } from '../../system/numbers';
import { nativeOnly, type Address, type int } from '../../system/types';
import { ALL_BYTES, and, equalChars, loadVector, longAt, packToBytes, repeatChar } from '../../system/vectors';
import { signBits, storeVector, unsignedBytesToChars } from '../../system/vectors';
import { elementAt, rangeOf, sizeOf, textRangeOf } from './ranges';

const LANES: int = 8;
const LARGEST_ASCII: int = 0x7f;
const LARGEST_LATIN1: int = 0xff;

/** @inline */
function offsetOfChar(index: int): Address {
  return elementOffset(Kind.Byte, 0) + unsignedWord(index) * 2;
}

/**
 * The JDK checks the index before it calls this or `writeChar`, as HotSpot's versions have no check either.
 * @substitute java/lang/StringUTF16.getChar
 * @inline
 */
export function readChar(text: Uint8Array, index: int): int {
  return getChar(text, offsetOfChar(index));
}

/**
 * @substitute java/lang/StringUTF16.putChar
 * @inline
 */
export function writeChar(text: Uint8Array, index: int, character: int): void {
  putShort(text, offsetOfChar(index), character);
}

/** @inline */
function widenLanes(source: Address, target: Address, index: int): void {
  storeVector(target + sizeOf(Kind.Char, index), unsignedBytesToChars(loadDouble(source + index)));
}

/** @inline */
function widen(source: Address, target: Address, count: int): void {
  if (count < LANES) {
    for (let index = 0; index < count; index++) {
      storeShort(target + sizeOf(Kind.Char, index), elementAt(source, Kind.Boolean, index));
    }
    return;
  }
  for (let index = 0; index < count - LANES; index += LANES) widenLanes(source, target, index);
  widenLanes(source, target, count - LANES);
}

/** @substitute java/lang/StringLatin1.inflate([BI[CII)V @neverInline */
export function inflateToChars(source: Uint8Array, from: int, target: Uint16Array, to: int, count: int): void {
  if (count > 0) widen(rangeOf(source, Kind.Byte, from, count), rangeOf(target, Kind.Char, to, count), count);
}

/** @substitute java/lang/StringLatin1.inflate([BI[BII)V @neverInline */
export function inflateToText(source: Uint8Array, from: int, target: Uint8Array, to: int, count: int): void {
  if (count > 0) widen(rangeOf(source, Kind.Byte, from, count), textRangeOf(target, Kind.Char, to, count), count);
}

/**
 * Stops before the first character above `largest`, which is a mask of low bits, and returns how many were copied.
 * @neverInline
 */
function narrow(source: Address, target: Address, count: int, largest: int): int {
  const allowed = repeatChar(largest);
  let done = 0;
  while (count >= LANES && done < count) {
    const index = Math.min(done, count - LANES);
    const characters = loadVector(source + sizeOf(Kind.Char, index));
    if (signBits(equalChars(and(characters, allowed), characters)) !== ALL_BYTES) break;
    storeLong(target + index, longAt(packToBytes(characters, characters), 0));
    done = index + LANES;
  }
  for (; done < count; done++) {
    const character = elementAt(source, Kind.Char, done);
    if (character > largest) break;
    storeByte(target + done, character);
  }
  return done;
}

/** @inline */
function narrowChars(source: Uint16Array, from: int, target: Uint8Array, to: int, count: int, largest: int): int {
  if (count <= 0) return 0;
  return narrow(rangeOf(source, Kind.Char, from, count), rangeOf(target, Kind.Byte, to, count), count, largest);
}

/** @substitute java/lang/StringCoding.implEncodeAsciiArray @neverInline */
export function encodeAscii(source: Uint16Array, from: int, target: Uint8Array, to: int, count: int): int {
  return narrowChars(source, from, target, to, count, LARGEST_ASCII);
}

/** @substitute sun/nio/cs/ISO_8859_1$Encoder.implEncodeISOArray @neverInline */
export function encodeLatin1(source: Uint16Array, from: int, target: Uint8Array, to: int, count: int): int {
  return narrowChars(source, from, target, to, count, LARGEST_LATIN1);
}

/** @substitute java/lang/StringCoding.implEncodeISOArray @neverInline */
export function encodeTextAsLatin1(source: Uint8Array, from: int, target: Uint8Array, to: int, count: int): int {
  if (count <= 0) return 0;
  const characters = textRangeOf(source, Kind.Char, from, count);
  return narrow(characters, rangeOf(target, Kind.Byte, to, count), count, LARGEST_LATIN1);
}

/**
 * Returns zero unless every character fits.
 * @substitute java/lang/StringUTF16.compress([CI[BII)I
 * @neverInline
 */
export function compressChars(source: Uint16Array, from: int, target: Uint8Array, to: int, count: int): int {
  return narrowChars(source, from, target, to, count, LARGEST_LATIN1) === count ? count : 0;
}

/** @substitute java/lang/StringUTF16.compress([BI[BII)I @neverInline */
export function compressText(source: Uint8Array, from: int, target: Uint8Array, to: int, count: int): int {
  return encodeTextAsLatin1(source, from, target, to, count) === count ? count : 0;
}

/** @substitute java/lang/StringUTF16.getChars @neverInline */
export function copyToChars(text: Uint8Array, from: int, limit: int, target: Uint16Array, to: int): void {
  if (from >= limit) return;
  const count = limit - from;
  moveBytes(rangeOf(target, Kind.Char, to, count), textRangeOf(text, Kind.Char, from, count), sizeOf(Kind.Char, count));
}

/** @alias static java/lang/StringUTF16.newBytesFor(I)[B */
function newText(length: int): Uint8Array {
  return nativeOnly();
}

/** @substitute java/lang/StringUTF16.toBytes([CII)[B @neverInline */
export function textOfChars(source: Uint16Array, from: int, count: int): Uint8Array {
  const text = newText(count);
  moveBytes(textRangeOf(text, Kind.Char, 0, count), rangeOf(source, Kind.Char, from, count), sizeOf(Kind.Char, count));
  return text;
}
