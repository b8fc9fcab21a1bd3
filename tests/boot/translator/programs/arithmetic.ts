import * as numbers from '../../../../vm/system/numbers';
import {
  alignDown,
  alignUp,
  hex,
  intToLong,
  MAX_INT,
  MIN_INT,
  unsignedWord,
  word,
} from '../../../../vm/system/numbers';
import type { Address, float, int, long } from '../../../../vm/system/types';

const INTS: int[] = [0, 1, -1, 7, -7, 255, 65536, 123456789, MIN_INT, MAX_INT];
const LONGS: long[] = [0n, 1n, -1n, 0x123456789abcdefn, numbers.MIN_LONG, numbers.MAX_LONG, 9007199791611905n];
const DOUBLES: number[] = [0, 0.5, -0.5, 1.5, 2.5, -2.5, 1e10, -1e10, 3e19, NaN, Infinity];
const MASK = 0xff << 8;
const GIGABYTE = 2 ** 30;

function ints(a: int, b: int): string {
  const wrapped = `${(a + b) | 0} ${(a - b) | 0} ${Math.imul(a, b)} ${a & b} ${a | b} ${a ^ ~b} ${a << b} ${a >> b}`;
  const unsigned = `${a >>> b} ${(a >>> b) | 0} ${a >>> 3} ${a >>> 0 < b >>> 0} ${(a >>> 0).toString(16)} ${a & 0xffffff00}`;
  const exact: Address = a + b;
  const quotients =
    b === 0 ? '' : `${(a / b) | 0} ${(a % b) | 0} ${a / b} ${b === -1 ? 0 : Math.floor(a / b) + Math.ceil(a / b) / 4}`;
  return `${wrapped} ${unsigned} ${exact} ${quotients} ${Math.min(a, b)} ${Math.max(a, b, 3)} ${Math.sign(a)} ${a & MASK}`;
}

function longs(a: long, b: long): string {
  const wrapped = `${BigInt.asIntN(64, a + b)} ${BigInt.asIntN(64, a * b)} ${a & ~b} ${a >> 7n} ${BigInt.asIntN(64, a << 9n)}`;
  const unsigned = BigInt.asUintN(64, a);
  const narrowed = `${Number(a & 0xffn)} ${Number(BigInt.asIntN(32, a))} ${BigInt.asIntN(8, a)} ${BigInt.asUintN(32, a)}`;
  const helpers = `${numbers.compareLong(a, b)} ${numbers.multiplyHigh(a, b)} ${b === 0n ? 0n : numbers.divideLong(a, b)}`;
  return `${wrapped} ${unsigned} ${unsigned >> 4n} ${unsigned < BigInt.asUintN(64, b)} ${narrowed} ${helpers} ${a <= b}`;
}

function bits(value: long): string {
  const low = numbers.longToInt(value);
  const counts = [
    numbers.leadingZerosLong(value),
    numbers.trailingZerosLong(value),
    numbers.bitCountLong(value),
    numbers.trailingZeros(low),
  ];
  const shifts = [
    numbers.shiftLongLeft(value, 67),
    numbers.shiftLongRightUnsigned(value, -1),
    numbers.reverseBytesLong(value),
  ];
  return `${counts} ${shifts} ${numbers.reverseBytes(low)} ${numbers.longToFloat(value)} ${numbers.intToByte(low)}`;
}

function doubles(value: number): string {
  const single: float = Math.fround(value);
  const rounded = `${Math.floor(value)} ${Math.ceil(value)} ${Math.round(value)} ${Math.trunc(value)} ${Math.abs(value)}`;
  const converted = `${numbers.doubleToInt(value)} ${numbers.doubleToLong(value)} ${value < 1e15 ? value | 0 : 0}`;
  const compared = `${value < 1} ${value >= 1} ${!(value > 1)} ${value === value} ${Number.isInteger(value)} ${Math.min(value, 1)}`;
  return `${rounded} ${converted} ${compared} ${numbers.divideFloat(single, 3)} ${single * single} ${value ** 2}`;
}

function addresses(count: int): string {
  const base: Address = 5 * GIGABYTE;
  const end = base + count * 8;
  let cursor: Address = count;
  cursor += word(count) * 4096;
  return `${hex(end)} ${alignUp(end, 4096)} ${alignDown(cursor, 64)} ${end % 1000} ${unsignedWord(count)} ${Math.floor(end / 3)} ${hex(count)}`;
}

function updates(): string {
  let count = 5;
  const cells = new Int32Array(3);
  const before = count++ + ++count;
  cells[count - 6]++;
  cells[1] <<= 4;
  let big = intToLong(count);
  big *= 3n;
  big--;
  count += 1000;
  return `${before} ${count--} ${cells[1]--} ${cells[1]} ${big} ${(count %= 7)} ${count} ${Math.log2(1024)} ${Math.sqrt(2)}`;
}

export function run(): string {
  const lines: string[] = [updates(), `${numbers.doubleToBits(-0)} ${1 / -0}`];
  for (const a of INTS) for (const b of INTS) lines.push(ints(a, b));
  for (const a of LONGS) for (const b of LONGS) lines.push(longs(a, b));
  return [...lines, ...LONGS.map(bits), ...DOUBLES.map(doubles), ...INTS.map(addresses)].join('\n');
}
