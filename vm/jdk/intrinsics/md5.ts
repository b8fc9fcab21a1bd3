// MD5's compression of one block (RFC 1321).

import { Kind } from '../../system/kind';
import { rotateLeft } from '../../system/numbers';
import type { Address, int } from '../../system/types';
import { leadingPlaces, ratio, sine } from './exact-numbers';
import { elementAt, rangeOf } from './ranges';

/** @alias sun/security/provider/MD5 */
export abstract class Md5Digest {
  state!: Int32Array;
}

const BLOCK_SIZE: int = 64;
const STEPS_IN_ROUND: int = 16;
const SINES: Int32Array = Int32Array.from({ length: 4 * STEPS_IN_ROUND }, (_, step) =>
  Number(leadingPlaces(sine(ratio(step + 1, 1)), 32)),
);

/** What a step adds that does not depend on the step before. @inline @unchecked */
function input(block: Address, step: int, word: int): int {
  return (SINES[step] + elementAt(block, Kind.Int, word & (STEPS_IN_ROUND - 1))) | 0;
}

// Each step waits for `b`, so these do as much as they can without it.

/** @inline */
function firstStep(a: int, b: int, c: int, d: int, added: int, rotation: int): int {
  return (b + rotateLeft((a + added + (((c ^ d) & b) ^ d)) | 0, rotation)) | 0;
}

/** @inline */
function secondStep(a: int, b: int, c: int, d: int, added: int, rotation: int): int {
  return (b + rotateLeft((a + added + (~d & c) + (d & b)) | 0, rotation)) | 0;
}

/** @inline */
function thirdStep(a: int, b: int, c: int, d: int, added: int, rotation: int): int {
  return (b + rotateLeft((a + added + (c ^ d ^ b)) | 0, rotation)) | 0;
}

/** @inline */
function fourthStep(a: int, b: int, c: int, d: int, added: int, rotation: int): int {
  return (b + rotateLeft((a + added + ((~d | b) ^ c)) | 0, rotation)) | 0;
}

/** @substitute sun/security/provider/MD5.implCompress0 */
export function compressMd5(digest: Md5Digest, bytes: Uint8Array, from: int): void {
  const block = rangeOf(bytes, Kind.Byte, from, BLOCK_SIZE);
  const state = digest.state;
  let a = state[0];
  let b = state[1];
  let c = state[2];
  let d = state[3];
  let step = 0;
  for (; step < STEPS_IN_ROUND; step += 4) {
    a = firstStep(a, b, c, d, input(block, step, step), 7);
    d = firstStep(d, a, b, c, input(block, step + 1, step + 1), 12);
    c = firstStep(c, d, a, b, input(block, step + 2, step + 2), 17);
    b = firstStep(b, c, d, a, input(block, step + 3, step + 3), 22);
  }
  for (; step < 2 * STEPS_IN_ROUND; step += 4) {
    a = secondStep(a, b, c, d, input(block, step, 5 * step + 1), 5);
    d = secondStep(d, a, b, c, input(block, step + 1, 5 * step + 6), 9);
    c = secondStep(c, d, a, b, input(block, step + 2, 5 * step + 11), 14);
    b = secondStep(b, c, d, a, input(block, step + 3, 5 * step), 20);
  }
  for (; step < 3 * STEPS_IN_ROUND; step += 4) {
    a = thirdStep(a, b, c, d, input(block, step, 3 * step + 5), 4);
    d = thirdStep(d, a, b, c, input(block, step + 1, 3 * step + 8), 11);
    c = thirdStep(c, d, a, b, input(block, step + 2, 3 * step + 11), 16);
    b = thirdStep(b, c, d, a, input(block, step + 3, 3 * step + 14), 23);
  }
  for (; step < 4 * STEPS_IN_ROUND; step += 4) {
    a = fourthStep(a, b, c, d, input(block, step, 7 * step), 6);
    d = fourthStep(d, a, b, c, input(block, step + 1, 7 * step + 7), 10);
    c = fourthStep(c, d, a, b, input(block, step + 2, 7 * step + 14), 15);
    b = fourthStep(b, c, d, a, input(block, step + 3, 7 * step + 5), 21);
  }
  state[0] = (state[0] + a) | 0;
  state[1] = (state[1] + b) | 0;
  state[2] = (state[2] + c) | 0;
  state[3] = (state[3] + d) | 0;
}
