// Vectors of 16 bytes, for VM code. A function marked with an operation of compilers/optimizer/ir/vectors.ts is one
// instruction, which every supported processor has. None of this runs on Node.

import { nativeOnly, type Address, type float, type int, type long, type Reference } from './types';

export const VECTOR_SIZE: int = 16;
/** What `signBits` gives if every byte has its top bit set. */
export const ALL_BYTES: int = 0xffff;

/** It lives only in local variables, and a function that takes or returns one must be inlined. */
export abstract class Vector {
  protected readonly isVector!: boolean;
}

// Memory, which need not be aligned

/** @intrinsic */
export function getVector(object: Reference | null, offset: Address): Vector {
  return nativeOnly();
}

/** @intrinsic */
export function putVector(object: Reference | null, offset: Address, value: Vector): void {
  return nativeOnly();
}

/** @inline */
export function loadVector(address: Address): Vector {
  return getVector(null, address);
}

/** @inline */
export function storeVector(address: Address, value: Vector): void {
  putVector(null, address, value);
}

// From and to scalars

/** @intrinsic Zero */
export function zeroVector(): Vector {
  return nativeOnly();
}

/**
 * The other lanes are zero.
 * @intrinsic FromScalar I
 */
export function vectorOfInt(lowest: int): Vector {
  return nativeOnly();
}

/** @intrinsic FromScalar J */
export function vectorOfLong(lowest: long): Vector {
  return nativeOnly();
}

/** @intrinsic Insert J */
export function withLong(vector: Vector, value: long, lane: int): Vector {
  return nativeOnly();
}

/** @intrinsic Extract I */
export function intAt(vector: Vector, lane: int): int {
  return nativeOnly();
}

/** @intrinsic Extract J */
export function longAt(vector: Vector, lane: int): long {
  return nativeOnly();
}

/**
 * A bit from the top of each byte.
 * @intrinsic SignBits B
 */
export function signBits(vector: Vector): int {
  return nativeOnly();
}

/** @inline */
export function vectorOfLongs(low: long, high: long): Vector {
  return withLong(vectorOfLong(low), high, 1);
}

/** @inline */
export function repeatInt(value: int): Vector {
  return shuffleInts(vectorOfInt(value), 0);
}

/** @inline */
export function repeatChar(value: int): Vector {
  return repeatInt(Math.imul(value & 0xffff, 0x00010001));
}

/** @inline */
export function repeatByte(value: int): Vector {
  return repeatInt(Math.imul(value & 0xff, 0x01010101));
}

/** @inline */
export function sumOfInts(vector: Vector): int {
  const halves = addInts(vector, swapLongs(vector));
  return (intAt(halves, 0) + intAt(halves, 1)) | 0;
}

// Lane by lane

/** @intrinsic And */
export function and(left: Vector, right: Vector): Vector {
  return nativeOnly();
}

/** @intrinsic Or */
export function or(left: Vector, right: Vector): Vector {
  return nativeOnly();
}

/** @intrinsic Xor */
export function xor(left: Vector, right: Vector): Vector {
  return nativeOnly();
}

/** @intrinsic Add B */
export function addBytes(left: Vector, right: Vector): Vector {
  return nativeOnly();
}

/** @intrinsic Add I */
export function addInts(left: Vector, right: Vector): Vector {
  return nativeOnly();
}

/** @intrinsic Subtract B */
export function subtractBytes(left: Vector, right: Vector): Vector {
  return nativeOnly();
}

/** @intrinsic Multiply C */
export function multiplyChars(left: Vector, right: Vector): Vector {
  return nativeOnly();
}

/** @intrinsic MultiplyHigh C */
export function multiplyCharsHigh(left: Vector, right: Vector): Vector {
  return nativeOnly();
}

/** @intrinsic Multiply I */
export function multiplyInts(left: Vector, right: Vector): Vector {
  return nativeOnly();
}

/** @intrinsic Maximum B */
export function maximumOfBytes(left: Vector, right: Vector): Vector {
  return nativeOnly();
}

/**
 * A comparison gives all ones where it holds, and zeros elsewhere.
 * @intrinsic Equal B
 */
export function equalBytes(left: Vector, right: Vector): Vector {
  return nativeOnly();
}

/** @intrinsic Equal C */
export function equalChars(left: Vector, right: Vector): Vector {
  return nativeOnly();
}

/** @intrinsic Greater B */
export function greaterBytes(left: Vector, right: Vector): Vector {
  return nativeOnly();
}

// Across lanes

/**
 * Adds neighbouring products into shorts.
 * @intrinsic MultiplyAddPairs B
 */
export function multiplyAddBytes(unsigned: Vector, signed: Vector): Vector {
  return nativeOnly();
}

/**
 * Adds neighbouring products into ints.
 * @intrinsic MultiplyAddPairs S
 */
export function multiplyAddShorts(left: Vector, right: Vector): Vector {
  return nativeOnly();
}

/**
 * Each long is the sum of the distances between eight pairs of unsigned bytes.
 * @intrinsic SumDistances
 */
export function sumDistances(left: Vector, right: Vector): Vector {
  return nativeOnly();
}

/** @intrinsic ShuffleBytes */
export function shuffleBytes(table: Vector, indices: Vector): Vector {
  return nativeOnly();
}

/**
 * Two bits of the constant `order` for each lane say where it comes from.
 * @intrinsic ShuffleInts
 */
export function shuffleInts(vector: Vector, order: int): Vector {
  return nativeOnly();
}

/**
 * The lowest 16 bytes of the two, joined and shifted right by a constant number of bytes.
 * @intrinsic AlignBytes
 */
export function alignBytes(high: Vector, low: Vector, count: int): Vector {
  return nativeOnly();
}

/** @intrinsic InterleaveLow J */
export function lowLongs(left: Vector, right: Vector): Vector {
  return nativeOnly();
}

/** @intrinsic InterleaveHigh J */
export function highLongs(left: Vector, right: Vector): Vector {
  return nativeOnly();
}

/**
 * Clamps the shorts of both to unsigned bytes.
 * @intrinsic PackUnsigned S
 */
export function packToBytes(low: Vector, high: Vector): Vector {
  return nativeOnly();
}

/** @inline */
export function swapLongs(vector: Vector): Vector {
  return shuffleInts(vector, 0b01_00_11_10);
}

/** @inline */
export function reverseInts(vector: Vector): Vector {
  return shuffleInts(vector, 0b00_01_10_11);
}

/** The indices with which `shuffleBytes` reverses a vector. @inline */
export function reversingAll(): Vector {
  return vectorOfLongs(0x08090a0b0c0d0e0fn, 0x0001020304050607n);
}

/** The indices with which `shuffleBytes` reverses the bytes of each int. @inline */
export function reversingEachInt(): Vector {
  return vectorOfLongs(0x0405060700010203n, 0x0c0d0e0f08090a0bn);
}

// These widen the bits of a scalar, so that no more is read from memory than they need.

/** @intrinsic WidenToShort Z */
export function unsignedBytesToChars(bits: number): Vector {
  return nativeOnly();
}

/** @intrinsic WidenToInt Z */
export function unsignedBytesToInts(bits: float): Vector {
  return nativeOnly();
}

/** @intrinsic WidenToInt B */
export function bytesToInts(bits: float): Vector {
  return nativeOnly();
}

/** @intrinsic WidenToInt C */
export function charsToInts(bits: number): Vector {
  return nativeOnly();
}
