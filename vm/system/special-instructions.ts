// Instructions that are made for one algorithm. A function that uses one must say that it requires the feature named
// above it. Each does what the x86 instruction does.

import { nativeOnly, type float, type int, type long } from './types';
import type { Vector } from './vectors';

/** @intrinsic Crc32c B */
export function crc32cOfByte(checksum: int, bits: int): int {
  return nativeOnly();
}

/** @intrinsic Crc32c J */
export function crc32cOfLong(checksum: int, bits: long): int {
  return nativeOnly();
}

// Fma

/** @intrinsic FusedMultiplyAdd D */
export function addProduct(addend: number, left: number, right: number): number {
  return nativeOnly();
}

/** @intrinsic FusedMultiplyAdd F */
export function addProductOfFloats(addend: float, left: float, right: float): float {
  return nativeOnly();
}

// Clmul

/** Which long of each operand is multiplied. */
export enum Halves {
  LowLow = 0x00,
  HighLow = 0x01,
  LowHigh = 0x10,
  HighHigh = 0x11,
}

/** @intrinsic CarrylessMultiply */
export function multiplyCarryless(left: Vector, right: Vector, halves: Halves): Vector {
  return nativeOnly();
}

// Aes

/** @intrinsic AesEncrypt */
export function aesEncrypt(block: Vector, roundKey: Vector): Vector {
  return nativeOnly();
}

/** @intrinsic AesEncryptLast */
export function aesEncryptLast(block: Vector, roundKey: Vector): Vector {
  return nativeOnly();
}

/** @intrinsic AesDecrypt */
export function aesDecrypt(block: Vector, roundKey: Vector): Vector {
  return nativeOnly();
}

/** @intrinsic AesDecryptLast */
export function aesDecryptLast(block: Vector, roundKey: Vector): Vector {
  return nativeOnly();
}

// Sha

/**
 * Four rounds. The constant `stage` is from 0 to 3.
 * @intrinsic Sha1Rounds
 */
export function sha1Rounds(abcd: Vector, wordsAndE: Vector, stage: int): Vector {
  return nativeOnly();
}

/** @intrinsic Sha1NextE */
export function sha1NextE(earlierAbcd: Vector, words: Vector): Vector {
  return nativeOnly();
}

/** @intrinsic Sha1Message1 */
export function sha1Message1(left: Vector, right: Vector): Vector {
  return nativeOnly();
}

/** @intrinsic Sha1Message2 */
export function sha1Message2(left: Vector, right: Vector): Vector {
  return nativeOnly();
}

/**
 * Two rounds, which give the next `abef`.
 * @intrinsic Sha256Rounds
 */
export function sha256Rounds(cdgh: Vector, abef: Vector, words: Vector): Vector {
  return nativeOnly();
}

/** @intrinsic Sha256Message1 */
export function sha256Message1(left: Vector, right: Vector): Vector {
  return nativeOnly();
}

/** @intrinsic Sha256Message2 */
export function sha256Message2(left: Vector, right: Vector): Vector {
  return nativeOnly();
}
