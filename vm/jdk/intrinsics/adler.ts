// Adler-32: the sum of the bytes in its low half, and the sum of all those running sums in its high half.

import { Kind } from '../../system/kind';
import { loadByte } from '../../system/memory';
import { remainderInt } from '../../system/numbers';
import type { Address, int } from '../../system/types';
import { addInts, loadVector, multiplyAddBytes, multiplyAddShorts, repeatChar } from '../../system/vectors';
import { sumDistances, sumOfInts, VECTOR_SIZE, zeroVector } from '../../system/vectors';
import { rangeOf, vectorAt } from './ranges';

const MODULUS: int = 65521;
const STRIDE: int = 32;
/** Neither sum outgrows an int within this many bytes. */
const LONGEST_RUN: int = 3840;
/** How many of a stride's running sums each of its bytes is in. */
const WEIGHTS: Int8Array = Int8Array.from({ length: STRIDE }, (_, index) => STRIDE - index);

/** @inline */
function combine(sum: int, sumOfSums: int): int {
  return (remainderInt(sumOfSums, MODULUS) << 16) | remainderInt(sum, MODULUS);
}

/** `count` is a multiple of the stride. */
function addStrides(checksum: int, start: Address, count: int): int {
  const zero = zeroVector();
  const ones = repeatChar(1);
  const firstWeights = vectorAt(WEIGHTS, Kind.Byte, 0);
  const secondWeights = vectorAt(WEIGHTS, Kind.Byte, VECTOR_SIZE);
  let sums = zero;
  let earlierSums = zero;
  let weighted = zero;
  for (let place = start; place < start + count; place += STRIDE) {
    const first = loadVector(place);
    const second = loadVector(place + VECTOR_SIZE);
    earlierSums = addInts(earlierSums, sums);
    sums = addInts(sums, addInts(sumDistances(first, zero), sumDistances(second, zero)));
    // Two weighted pairs come to less than 2^15, so adding them as ints carries nothing from one short to the next.
    const pairs = addInts(multiplyAddBytes(first, firstWeights), multiplyAddBytes(second, secondWeights));
    weighted = addInts(weighted, multiplyAddShorts(pairs, ones));
  }
  const sum = checksum & 0xffff;
  const added = sum * count + STRIDE * sumOfInts(earlierSums) + sumOfInts(weighted);
  return combine(sum + sumOfInts(sums), (checksum >>> 16) + added);
}

/** @inline */
function addFewBytes(checksum: int, start: Address, count: int): int {
  let sum = checksum & 0xffff;
  let sumOfSums = checksum >>> 16;
  for (let index = 0; index < count; index++) {
    sum += loadByte(start + index) & 0xff;
    sumOfSums += sum;
  }
  return combine(sum, sumOfSums);
}

/** @substitute java/util/zip/Adler32.update(II)I @neverInline */
export function adlerOfByte(checksum: int, bits: int): int {
  const sum = (checksum & 0xffff) + (bits & 0xff);
  return combine(sum, (checksum >>> 16) + sum);
}

/** @substitute java/util/zip/Adler32.updateByteBuffer @neverInline */
export function adlerOfMemory(initial: int, address: Address, from: int, count: int): int {
  let checksum = initial;
  let done = 0;
  while (count - done >= STRIDE) {
    const run = Math.min(count - done, LONGEST_RUN) & -STRIDE;
    checksum = addStrides(checksum, address + from + done, run);
    done += run;
  }
  return addFewBytes(checksum, address + from + done, count - done);
}

/** @substitute java/util/zip/Adler32.updateBytes @neverInline */
export function adlerOfArray(checksum: int, bytes: Uint8Array, from: int, count: int): int {
  return adlerOfMemory(checksum, rangeOf(bytes, Kind.Byte, from, count), 0, count);
}
