// AES on blocks of 16 bytes, with the round keys that the JDK has expanded.

import { Kind } from '../../system/kind';
import { aesDecrypt, aesDecryptLast, aesEncrypt, aesEncryptLast } from '../../system/special-instructions';
import type { Address, int } from '../../system/types';
import { loadVector, reversingEachInt, shuffleBytes, storeVector, xor, type Vector } from '../../system/vectors';
import { rangeOf, vectorAt } from './ranges';

/** @alias com/sun/crypto/provider/AESCrypt */
export abstract class AesCipher {
  /** The round keys, as big-endian ints. For decryption the last round's key comes first. */
  K!: Int32Array;
}

export const BLOCK_SIZE: int = 16;
/** Eight blocks go through the rounds side by side, to hide how long a round takes. */
export const BATCH_SIZE: int = 128;
const INTS_IN_KEY: int = 4;

/** @inline */
function keyAt(keys: Int32Array, index: int): Vector {
  return shuffleBytes(vectorAt(keys, Kind.Int, index), reversingEachInt());
}

/** @inline */
function firstKeyIndex(decrypts: boolean): int {
  return decrypts ? INTS_IN_KEY : 0;
}

/** Where the keys of the ordinary rounds end. @inline */
function endIndex(keys: Int32Array, decrypts: boolean): int {
  return decrypts ? keys.length : keys.length - INTS_IN_KEY;
}

/** @inline */
function lastKey(keys: Int32Array, decrypts: boolean): Vector {
  return keyAt(keys, decrypts ? 0 : keys.length - INTS_IN_KEY);
}

/** @inline */
function round(block: Vector, key: Vector, decrypts: boolean): Vector {
  return decrypts ? aesDecrypt(block, key) : aesEncrypt(block, key);
}

/** @inline */
function lastRound(block: Vector, key: Vector, decrypts: boolean): Vector {
  return decrypts ? aesDecryptLast(block, key) : aesEncryptLast(block, key);
}

/** @inline */
export function transformBlock(keys: Int32Array, input: Vector, decrypts: boolean): Vector {
  let block = xor(input, keyAt(keys, firstKeyIndex(decrypts)));
  for (let index = firstKeyIndex(decrypts) + INTS_IN_KEY; index < endIndex(keys, decrypts); index += INTS_IN_KEY) {
    block = round(block, keyAt(keys, index), decrypts);
  }
  return lastRound(block, lastKey(keys, decrypts), decrypts);
}

/** @inline */
export function transformBatch(keys: Int32Array, source: Address, target: Address, decrypts: boolean): void {
  let key = keyAt(keys, firstKeyIndex(decrypts));
  let first = xor(loadVector(source), key);
  let second = xor(loadVector(source + BLOCK_SIZE), key);
  let third = xor(loadVector(source + 2 * BLOCK_SIZE), key);
  let fourth = xor(loadVector(source + 3 * BLOCK_SIZE), key);
  let fifth = xor(loadVector(source + 4 * BLOCK_SIZE), key);
  let sixth = xor(loadVector(source + 5 * BLOCK_SIZE), key);
  let seventh = xor(loadVector(source + 6 * BLOCK_SIZE), key);
  let eighth = xor(loadVector(source + 7 * BLOCK_SIZE), key);
  for (let index = firstKeyIndex(decrypts) + INTS_IN_KEY; index < endIndex(keys, decrypts); index += INTS_IN_KEY) {
    key = keyAt(keys, index);
    first = round(first, key, decrypts);
    second = round(second, key, decrypts);
    third = round(third, key, decrypts);
    fourth = round(fourth, key, decrypts);
    fifth = round(fifth, key, decrypts);
    sixth = round(sixth, key, decrypts);
    seventh = round(seventh, key, decrypts);
    eighth = round(eighth, key, decrypts);
  }
  key = lastKey(keys, decrypts);
  storeVector(target, lastRound(first, key, decrypts));
  storeVector(target + BLOCK_SIZE, lastRound(second, key, decrypts));
  storeVector(target + 2 * BLOCK_SIZE, lastRound(third, key, decrypts));
  storeVector(target + 3 * BLOCK_SIZE, lastRound(fourth, key, decrypts));
  storeVector(target + 4 * BLOCK_SIZE, lastRound(fifth, key, decrypts));
  storeVector(target + 5 * BLOCK_SIZE, lastRound(sixth, key, decrypts));
  storeVector(target + 6 * BLOCK_SIZE, lastRound(seventh, key, decrypts));
  storeVector(target + 7 * BLOCK_SIZE, lastRound(eighth, key, decrypts));
}

/**
 * @substitute com/sun/crypto/provider/AESCrypt.implEncryptBlock
 * @requires Aes
 */
export function encryptBlock(cipher: AesCipher, input: Uint8Array, from: int, output: Uint8Array, to: int): void {
  const block = loadVector(rangeOf(input, Kind.Byte, from, BLOCK_SIZE));
  storeVector(rangeOf(output, Kind.Byte, to, BLOCK_SIZE), transformBlock(cipher.K, block, false));
}

/**
 * @substitute com/sun/crypto/provider/AESCrypt.implDecryptBlock
 * @requires Aes
 */
export function decryptBlock(cipher: AesCipher, input: Uint8Array, from: int, output: Uint8Array, to: int): void {
  const block = loadVector(rangeOf(input, Kind.Byte, from, BLOCK_SIZE));
  storeVector(rangeOf(output, Kind.Byte, to, BLOCK_SIZE), transformBlock(cipher.K, block, true));
}
