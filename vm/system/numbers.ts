// Conversions and arithmetic that JavaScript has no operator for. Each gives the same result on Node and natively.

import { HOSTED, type Address, type float, type int, type long } from './types';

export const MIN_INT: int = -2147483648;
export const MAX_INT: int = 2147483647;
export const MIN_LONG: long = -9223372036854775808n;
export const MAX_LONG: long = 9223372036854775807n;

/** @hostedOnly */
const scratch = new DataView(new ArrayBuffer(8));

// Addresses

/**
 * Sign-extends.
 * @bytecode i2l
 */
export function word(value: int): Address {
  return value;
}

/**
 * Zero-extends.
 * @inline
 */
export function unsignedWord(value: int): Address {
  if (HOSTED) return value >>> 0;
  return longToAddress(intToLong(value) & 0xffffffffn);
}

/**
 * The low 32 bits.
 * @bytecode l2i
 */
export function addressToInt(address: Address): int {
  return address | 0;
}

/** @bytecode nop */
export function addressToLong(address: Address): long {
  return BigInt(address);
}

/** @bytecode nop */
export function longToAddress(value: long): Address {
  return Number(value);
}

/**
 * Rounds towards zero.
 * @bytecode ldiv
 */
export function divideAddress(dividend: Address, divisor: Address): Address {
  return Math.trunc(dividend / divisor) + 0;
}

/**
 * `alignment` is a power of two.
 * @inline
 */
export function alignDown(address: Address, alignment: int): Address {
  if (HOSTED) return Math.floor(address / alignment) * alignment;
  return longToAddress(addressToLong(address) & intToLong(-alignment));
}

/** @inline */
export function alignUp(address: Address, alignment: int): Address {
  return alignDown(address + (alignment - 1), alignment);
}

/** @inline */
export function shiftAddressLeft(address: Address, count: int): Address {
  if (HOSTED) return address * 2 ** count;
  return longToAddress(shiftLongLeft(addressToLong(address), count));
}

/** @inline */
export function shiftAddressRight(address: Address, count: int): Address {
  if (HOSTED) return Math.floor(address / 2 ** count);
  return longToAddress(shiftLongRight(addressToLong(address), count));
}

/** Like `0x7f3a10`, reading the address as unsigned. */
export function hex(address: Address): string {
  const bits = addressToLong(address);
  if (bits >= 0n) return `0x${bits.toString(16)}`;
  return `0x${shiftLongRightUnsigned(bits, 4).toString(16)}${(bits & 15n).toString(16)}`;
}

// The conversion bytecodes

/** @bytecode i2l */
export function intToLong(value: int): long {
  return BigInt(value);
}

/** @bytecode i2f */
export function intToFloat(value: int): float {
  return Math.fround(value);
}

/** @bytecode i2d */
export function intToDouble(value: int): number {
  return value;
}

/** @bytecode i2b */
export function intToByte(value: int): int {
  return (value << 24) >> 24;
}

/** @bytecode i2c */
export function intToChar(value: int): int {
  return value & 0xffff;
}

/** @bytecode i2s */
export function intToShort(value: int): int {
  return (value << 16) >> 16;
}

/** @bytecode l2i */
export function longToInt(value: long): int {
  return Number(BigInt.asIntN(32, value));
}

/** @bytecode l2f */
export function longToFloat(value: long): float {
  // Going through a double would round twice, so fold the bits that a double cannot hold into one sticky bit.
  const magnitude = value < 0n ? -value : value;
  const exact = magnitude < 1n << 53n || (magnitude & 0x7ffn) === 0n ? magnitude : (magnitude & ~0x7ffn) | 0x800n;
  return Math.fround(Number(value < 0n ? -exact : exact));
}

/** @bytecode l2d */
export function longToDouble(value: long): number {
  return Number(value);
}

/** @bytecode f2i */
export function floatToInt(value: float): int {
  return doubleToInt(value);
}

/** @bytecode f2l */
export function floatToLong(value: float): long {
  return doubleToLong(value);
}

/** @bytecode f2d */
export function floatToDouble(value: float): number {
  return value;
}

/** @bytecode d2i */
export function doubleToInt(value: number): int {
  return Math.max(MIN_INT, Math.min(MAX_INT, value)) | 0;
}

/** @bytecode d2l */
export function doubleToLong(value: number): long {
  if (Number.isNaN(value)) return 0n;
  if (value >= 2 ** 63) return MAX_LONG;
  return value <= -(2 ** 63) ? MIN_LONG : BigInt(Math.trunc(value));
}

/** @bytecode d2f */
export function doubleToFloat(value: number): float {
  return Math.fround(value);
}

// The arithmetic bytecodes. No divisor may be zero. Shifts use the low six bits of the count.

/** @bytecode idiv */
export function divideInt(dividend: int, divisor: int): int {
  return (dividend / divisor) | 0;
}

/** @bytecode irem */
export function remainderInt(dividend: int, divisor: int): int {
  return (dividend % divisor) | 0;
}

/** @bytecode ladd */
export function addLong(left: long, right: long): long {
  return BigInt.asIntN(64, left + right);
}

/** @bytecode lsub */
export function subtractLong(left: long, right: long): long {
  return BigInt.asIntN(64, left - right);
}

/** @bytecode lmul */
export function multiplyLong(left: long, right: long): long {
  return BigInt.asIntN(64, left * right);
}

/** @bytecode lneg */
export function negateLong(value: long): long {
  return BigInt.asIntN(64, -value);
}

/** @bytecode ldiv */
export function divideLong(dividend: long, divisor: long): long {
  return BigInt.asIntN(64, dividend / divisor);
}

/** @bytecode lrem */
export function remainderLong(dividend: long, divisor: long): long {
  return dividend % divisor;
}

/** @bytecode lshl */
export function shiftLongLeft(value: long, count: int): long {
  return BigInt.asIntN(64, value << BigInt(count & 63));
}

/** @bytecode lshr */
export function shiftLongRight(value: long, count: int): long {
  return value >> BigInt(count & 63);
}

/** @bytecode lushr */
export function shiftLongRightUnsigned(value: long, count: int): long {
  return BigInt.asIntN(64, BigInt.asUintN(64, value) >> BigInt(count & 63));
}

/** @bytecode fadd */
export function addFloat(left: float, right: float): float {
  return Math.fround(left + right);
}

/** @bytecode fsub */
export function subtractFloat(left: float, right: float): float {
  return Math.fround(left - right);
}

/** @bytecode fmul */
export function multiplyFloat(left: float, right: float): float {
  return Math.fround(left * right);
}

/** @bytecode fdiv */
export function divideFloat(left: float, right: float): float {
  return Math.fround(left / right);
}

/** @bytecode frem */
export function remainderFloat(left: float, right: float): float {
  return Math.fround(left % right);
}

/** @bytecode fneg */
export function negateFloat(value: float): float {
  return -value;
}

/** @bytecode drem */
export function remainderDouble(left: number, right: number): number {
  return left % right;
}

/** @bytecode lcmp */
export function compareLong(left: long, right: long): int {
  return left < right ? -1 : left > right ? 1 : 0;
}

/**
 * -1 if either is NaN.
 * @bytecode fcmpl
 */
export function compareFloatLess(left: float, right: float): int {
  return left > right ? 1 : left === right ? 0 : -1;
}

/**
 * 1 if either is NaN.
 * @bytecode fcmpg
 */
export function compareFloatGreater(left: float, right: float): int {
  return left < right ? -1 : left === right ? 0 : 1;
}

/**
 * -1 if either is NaN.
 * @bytecode dcmpl
 */
export function compareDoubleLess(left: number, right: number): int {
  return left > right ? 1 : left === right ? 0 : -1;
}

/**
 * 1 if either is NaN.
 * @bytecode dcmpg
 */
export function compareDoubleGreater(left: number, right: number): int {
  return left < right ? -1 : left === right ? 0 : 1;
}

// Bits. The optimiser knows these JDK methods as intrinsics, so no JDK code runs.

/** @alias static java/lang/Float.floatToRawIntBits(F)I */
export function floatToBits(value: float): int {
  scratch.setFloat32(0, value);
  return scratch.getInt32(0);
}

/** @alias static java/lang/Float.intBitsToFloat(I)F */
export function bitsToFloat(bits: int): float {
  scratch.setInt32(0, bits);
  return scratch.getFloat32(0);
}

/** @alias static java/lang/Double.doubleToRawLongBits(D)J */
export function doubleToBits(value: number): long {
  scratch.setFloat64(0, value);
  return scratch.getBigInt64(0);
}

/** @alias static java/lang/Double.longBitsToDouble(J)D */
export function bitsToDouble(bits: long): number {
  scratch.setBigInt64(0, bits);
  return scratch.getFloat64(0);
}

/** @alias static java/lang/Math.sqrt(D)D */
export function squareRoot(value: number): number {
  return Math.sqrt(value);
}

/** @alias static java/lang/Math.abs(D)D */
export function absoluteDouble(value: number): number {
  return Math.abs(value);
}

/** @alias static java/lang/Math.floor(D)D */
export function floorDouble(value: number): number {
  return Math.floor(value);
}

/** @alias static java/lang/Math.ceil(D)D */
export function ceilingDouble(value: number): number {
  return Math.ceil(value);
}

/** @alias static java/lang/Math.multiplyHigh(JJ)J */
export function multiplyHigh(left: long, right: long): long {
  return (left * right) >> 64n;
}

/** @alias static java/lang/Integer.numberOfLeadingZeros(I)I */
export function leadingZeros(value: int): int {
  return Math.clz32(value);
}

/** @alias static java/lang/Integer.numberOfTrailingZeros(I)I */
export function trailingZeros(value: int): int {
  return value === 0 ? 32 : 31 - Math.clz32(value & -value);
}

/** @alias static java/lang/Integer.bitCount(I)I */
export function bitCount(value: int): int {
  let count = 0;
  for (let rest = value; rest !== 0; rest &= rest - 1) count++;
  return count;
}

/** @alias static java/lang/Integer.reverseBytes(I)I */
export function reverseBytes(value: int): int {
  scratch.setInt32(0, value);
  return scratch.getInt32(0, true);
}

/** @alias static java/lang/Long.numberOfLeadingZeros(J)I */
export function leadingZerosLong(value: long): int {
  const high = longToInt(value >> 32n);
  return high === 0 ? 32 + leadingZeros(longToInt(value)) : leadingZeros(high);
}

/** @alias static java/lang/Long.numberOfTrailingZeros(J)I */
export function trailingZerosLong(value: long): int {
  const low = longToInt(value);
  return low === 0 ? 32 + trailingZeros(longToInt(value >> 32n)) : trailingZeros(low);
}

/** @alias static java/lang/Long.bitCount(J)I */
export function bitCountLong(value: long): int {
  return bitCount(longToInt(value)) + bitCount(longToInt(value >> 32n));
}

/** @alias static java/lang/Long.reverseBytes(J)J */
export function reverseBytesLong(value: long): long {
  scratch.setBigInt64(0, value);
  return scratch.getBigInt64(0, true);
}

/** The optimiser makes one instruction of the two shifts. @inline */
export function rotateLeft(value: int, count: int): int {
  return (value << count) | (value >>> -count);
}

/** @inline */
export function rotateLongRight(value: long, count: int): long {
  return shiftLongLeft(value, -count) | shiftLongRightUnsigned(value, count);
}
