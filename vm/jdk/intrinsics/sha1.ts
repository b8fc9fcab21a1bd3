// SHA-1's compression of one block (FIPS 180-4). The instructions keep the earliest word in the highest lane.

import { Kind } from '../../system/kind';
import { sha1Message1, sha1Message2, sha1NextE, sha1Rounds } from '../../system/special-instructions';
import type { int } from '../../system/types';
import { addInts, intAt, loadVector, reverseInts, reversingAll, shuffleBytes } from '../../system/vectors';
import { storeVector, VECTOR_SIZE, vectorOfInt, xor, type Vector } from '../../system/vectors';
import { rangeOf } from './ranges';

/** @alias sun/security/provider/SHA */
export abstract class Sha1Digest {
  state!: Int32Array;
}

const BLOCK_SIZE: int = 64;
const STATE_WORDS: int = 5;
const E: int = 4;
/** A group is four rounds. */
const GROUPS_IN_STAGE: int = 5;
const GROUPS: int = 20;

/** The instruction takes the stage as a constant. @inline */
function runGroup(group: int, abcd: Vector, words: Vector): Vector {
  if (group < GROUPS_IN_STAGE) return sha1Rounds(abcd, words, 0);
  if (group < 2 * GROUPS_IN_STAGE) return sha1Rounds(abcd, words, 1);
  return group < 3 * GROUPS_IN_STAGE ? sha1Rounds(abcd, words, 2) : sha1Rounds(abcd, words, 3);
}

/**
 * @substitute sun/security/provider/SHA.implCompress0
 * @requires Sha
 */
export function compressSha1(digest: Sha1Digest, bytes: Uint8Array, from: int): void {
  const block = rangeOf(bytes, Kind.Byte, from, BLOCK_SIZE);
  const state = rangeOf(digest.state, Kind.Int, 0, STATE_WORDS);
  const order = reversingAll();
  let first = shuffleBytes(loadVector(block), order);
  let second = shuffleBytes(loadVector(block + VECTOR_SIZE), order);
  let third = shuffleBytes(loadVector(block + 2 * VECTOR_SIZE), order);
  let fourth = shuffleBytes(loadVector(block + 3 * VECTOR_SIZE), order);
  const initialAbcd = reverseInts(loadVector(state));
  const initialE = reverseInts(vectorOfInt(digest.state[E]));
  let earlierAbcd = initialAbcd;
  let abcd = sha1Rounds(initialAbcd, addInts(first, initialE), 0);
  for (let group = 1; group < GROUPS; group++) {
    const next = sha1Message2(xor(sha1Message1(first, second), third), fourth);
    first = second;
    second = third;
    third = fourth;
    fourth = next;
    const words = sha1NextE(earlierAbcd, first);
    earlierAbcd = abcd;
    abcd = runGroup(group, abcd, words);
  }
  storeVector(state, reverseInts(addInts(abcd, initialAbcd)));
  digest.state[E] = intAt(sha1NextE(earlierAbcd, initialE), 3);
}
