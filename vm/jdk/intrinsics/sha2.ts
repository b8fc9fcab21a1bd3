// The compression of one block by SHA-256 and by SHA-512 (FIPS 180-4), which their shorter variants share.

import { Kind } from '../../system/kind';
import { loadLong, WORD_SIZE } from '../../system/memory';
import { addLong, reverseBytesLong, rotateLongRight, shiftLongRightUnsigned } from '../../system/numbers';
import { sha256Message1, sha256Message2, sha256Rounds } from '../../system/special-instructions';
import type { Address, int, long } from '../../system/types';
import { addInts, alignBytes, highLongs, loadVector, lowLongs, reverseInts } from '../../system/vectors';
import { reversingEachInt, shuffleBytes, storeVector, swapLongs, VECTOR_SIZE } from '../../system/vectors';
import { cubeRootsOfPrimes, leadingPlaces } from './exact-numbers';
import { rangeOf, vectorAt } from './ranges';

/** @alias sun/security/provider/SHA2 */
export abstract class Sha256Digest {
  state!: Int32Array;
}

/** @alias sun/security/provider/SHA5 */
export abstract class Sha512Digest {
  state!: BigInt64Array;
  /** The message schedule, which the JDK wipes when the digest is reset. */
  W!: BigInt64Array | null;
}

const STATE_WORDS: int = 8;
const BLOCK_WORDS: int = 16;
const INT_SIZE: int = 4;
const SHA256_ROUNDS: int = 64;
const SHA512_ROUNDS: int = 80;

const SHA256_CONSTANTS: Int32Array = Int32Array.from(cubeRootsOfPrimes(SHA256_ROUNDS), (root) =>
  Number(leadingPlaces(root, 32)),
);
const SHA512_CONSTANTS: BigInt64Array = BigInt64Array.from(cubeRootsOfPrimes(SHA512_ROUNDS), (root) =>
  leadingPlaces(root, 64),
);

/**
 * A vector of the state is named from its highest lane down.
 * @substitute sun/security/provider/SHA2.implCompress0
 * @requires Sha
 */
export function compressSha256(digest: Sha256Digest, bytes: Uint8Array, from: int): void {
  const block = rangeOf(bytes, Kind.Byte, from, BLOCK_WORDS * INT_SIZE);
  const state = rangeOf(digest.state, Kind.Int, 0, STATE_WORDS);
  const order = reversingEachInt();
  let first = shuffleBytes(loadVector(block), order);
  let second = shuffleBytes(loadVector(block + VECTOR_SIZE), order);
  let third = shuffleBytes(loadVector(block + 2 * VECTOR_SIZE), order);
  let fourth = shuffleBytes(loadVector(block + 3 * VECTOR_SIZE), order);
  const dcba = loadVector(state);
  const hgfe = loadVector(state + VECTOR_SIZE);
  let abef = reverseInts(lowLongs(dcba, hgfe));
  let cdgh = reverseInts(highLongs(dcba, hgfe));
  for (let round = 0; round < SHA256_ROUNDS; round += 4) {
    const words = addInts(first, vectorAt(SHA256_CONSTANTS, Kind.Int, round));
    // After two rounds, what was `abef` is `cdgh`. So the two change roles, and then change back.
    cdgh = sha256Rounds(cdgh, abef, words);
    abef = sha256Rounds(abef, cdgh, swapLongs(words));
    const next = sha256Message2(addInts(sha256Message1(first, second), alignBytes(fourth, third, INT_SIZE)), fourth);
    first = second;
    second = third;
    third = fourth;
    fourth = next;
  }
  const feba = reverseInts(abef);
  const hgdc = reverseInts(cdgh);
  storeVector(state, addInts(dcba, lowLongs(feba, hgdc)));
  storeVector(state + VECTOR_SIZE, addInts(hgfe, highLongs(feba, hgdc)));
}

/** @inline */
function bigSigma(value: long, first: int, second: int, third: int): long {
  return rotateLongRight(value, first) ^ rotateLongRight(value, second) ^ rotateLongRight(value, third);
}

/** @inline */
function smallSigma(value: long, first: int, second: int, shift: int): long {
  return rotateLongRight(value, first) ^ rotateLongRight(value, second) ^ shiftLongRightUnsigned(value, shift);
}

/** The next word of the schedule. Made between the rounds, it fills the time for which they wait. @inline @unchecked */
function scheduleWord(schedule: BigInt64Array, block: Address, round: int): long {
  if (round < BLOCK_WORDS) return reverseBytesLong(loadLong(block + round * WORD_SIZE));
  const older = addLong(schedule[round - 16], smallSigma(schedule[round - 15], 1, 8, 7));
  return addLong(addLong(older, schedule[round - 7]), smallSigma(schedule[round - 2], 19, 61, 6));
}

/**
 * @substitute sun/security/provider/SHA5.implCompress0
 * @unchecked
 */
export function compressSha512(digest: Sha512Digest, bytes: Uint8Array, from: int): void {
  const schedule = digest.W ?? new BigInt64Array(SHA512_ROUNDS);
  digest.W = schedule;
  const block = rangeOf(bytes, Kind.Byte, from, BLOCK_WORDS * WORD_SIZE);
  const state = digest.state;
  let a = state[0];
  let b = state[1];
  let c = state[2];
  let d = state[3];
  let e = state[4];
  let f = state[5];
  let g = state[6];
  let h = state[7];
  for (let round = 0; round < SHA512_ROUNDS; round++) {
    const word = scheduleWord(schedule, block, round);
    schedule[round] = word;
    const early = addLong(h, addLong(word, SHA512_CONSTANTS[round]));
    const sum = addLong(addLong(early, ((f ^ g) & e) ^ g), bigSigma(e, 14, 18, 41));
    const mixed = addLong(((b ^ c) & a) ^ (b & c), bigSigma(a, 28, 34, 39));
    h = g;
    g = f;
    f = e;
    e = addLong(d, sum);
    d = c;
    c = b;
    b = a;
    a = addLong(sum, mixed);
  }
  addFour(state, 0, a, b, c, d);
  addFour(state, 4, e, f, g, h);
}

/** @inline */
function addFour(state: BigInt64Array, index: int, first: long, second: long, third: long, fourth: long): void {
  state[index] = addLong(state[index], first);
  state[index + 1] = addLong(state[index + 1], second);
  state[index + 2] = addLong(state[index + 2], third);
  state[index + 3] = addLong(state[index + 3], fourth);
}
