// Big-endian numbers in a byte array, which is how a class file stores them.

import type { int } from '../system/types';

/** @inline */
export function readU1(bytes: Uint8Array, offset: int): int {
  return bytes[offset];
}

/** @inline */
export function readS1(bytes: Uint8Array, offset: int): int {
  return (bytes[offset] << 24) >> 24;
}

/** @inline */
export function readU2(bytes: Uint8Array, offset: int): int {
  return (bytes[offset] << 8) | bytes[offset + 1];
}

/** @inline */
export function readS2(bytes: Uint8Array, offset: int): int {
  return (readU2(bytes, offset) << 16) >> 16;
}

export function readS4(bytes: Uint8Array, offset: int): int {
  return (readU2(bytes, offset) << 16) | readU2(bytes, offset + 2);
}
