// The modes CBC and CTR. The JDK's classes serve every block cipher, so each mode has a quick way for AES and a general
// way that calls the cipher. The output may be the input, or lie before it.

import { knownClass } from '../../classes/known-classes';
import { hubOf } from '../../runtime/operations';
import { currentThread } from '../../runtime/thread';
import { Kind } from '../../system/kind';
import { loadLong, storeLong, WORD_SIZE } from '../../system/memory';
import { addLong, reverseBytesLong } from '../../system/numbers';
import { nativeOnly, type Address, type int, type Reference } from '../../system/types';
import { loadVector, storeVector, vectorOfLongs, xor } from '../../system/vectors';
import { BATCH_SIZE, BLOCK_SIZE, transformBatch, transformBlock, type AesCipher } from './aes';
import { rangeOf } from './ranges';

/** @alias com/sun/crypto/provider/CipherBlockChaining */
export abstract class ChainingMode {
  embeddedCipher!: Reference;
  /** The previous block of ciphertext. */
  r!: Uint8Array;
  /** Room for one block. */
  k!: Uint8Array;
}

/** @alias com/sun/crypto/provider/CounterMode */
export abstract class CounterMode {
  embeddedCipher!: Reference;
  /** Big-endian. */
  counter!: Uint8Array;
  encryptedCounter!: Uint8Array;
  /** How many bytes of `encryptedCounter`. */
  used!: int;
}

const aesClass = knownClass('com/sun/crypto/provider/AESCrypt');

/** @inline */
function isAes(cipher: Reference): boolean {
  return hubOf(cipher) === aesClass.get().hub;
}

/** @alias virtual com/sun/crypto/provider/SymmetricCipher.encryptBlock([BI[BI)V */
function encryptWith(cipher: Reference, input: Uint8Array, from: int, output: Uint8Array, to: int): void {
  return nativeOnly();
}

/** @alias virtual com/sun/crypto/provider/SymmetricCipher.decryptBlock([BI[BI)V */
function decryptWith(cipher: Reference, input: Uint8Array, from: int, output: Uint8Array, to: int): void {
  return nativeOnly();
}

/**
 * @substitute com/sun/crypto/provider/CipherBlockChaining.implEncrypt
 * @requires Aes
 */
export function encryptChain(
  mode: ChainingMode,
  input: Uint8Array,
  from: int,
  size: int,
  output: Uint8Array,
  to: int,
): int {
  if (!isAes(mode.embeddedCipher)) return encryptAnyChain(mode, input, from, size, output, to);
  const keys = (mode.embeddedCipher as AesCipher).K;
  const source = rangeOf(input, Kind.Byte, from, size);
  const target = rangeOf(output, Kind.Byte, to, size);
  const link = rangeOf(mode.r, Kind.Byte, 0, BLOCK_SIZE);
  let block = loadVector(link);
  for (let done = 0; done <= size - BLOCK_SIZE; done += BLOCK_SIZE) {
    block = transformBlock(keys, xor(block, loadVector(source + done)), false);
    storeVector(target + done, block);
  }
  storeVector(link, block);
  return size;
}

function encryptAnyChain(
  mode: ChainingMode,
  input: Uint8Array,
  from: int,
  size: int,
  output: Uint8Array,
  to: int,
): int {
  const link = mode.r;
  for (let done = 0; done < size; done += link.length) {
    for (let index = 0; index < link.length; index++) mode.k[index] = input[from + done + index] ^ link[index];
    encryptWith(mode.embeddedCipher, mode.k, 0, link, 0);
    for (let index = 0; index < link.length; index++) output[to + done + index] = link[index];
  }
  return size;
}

/**
 * @substitute com/sun/crypto/provider/CipherBlockChaining.implDecrypt
 * @requires Aes
 */
export function decryptChain(
  mode: ChainingMode,
  input: Uint8Array,
  from: int,
  size: int,
  output: Uint8Array,
  to: int,
): int {
  if (!isAes(mode.embeddedCipher)) return decryptAnyChain(mode, input, from, size, output, to);
  const keys = (mode.embeddedCipher as AesCipher).K;
  let source = rangeOf(input, Kind.Byte, from, size);
  let target = rangeOf(output, Kind.Byte, to, size);
  const end = source + size;
  const link = rangeOf(mode.r, Kind.Byte, 0, BLOCK_SIZE);
  const batch = currentThread().scratch;
  let previous = loadVector(link);
  while (source + BLOCK_SIZE <= end) {
    const step = source + BATCH_SIZE <= end ? BATCH_SIZE : BLOCK_SIZE;
    if (step === BATCH_SIZE) transformBatch(keys, source, batch, true);
    else storeVector(batch, transformBlock(keys, loadVector(source), true));
    for (let offset: Address = 0; offset < step; offset += BLOCK_SIZE) {
      const plain = xor(loadVector(batch + offset), previous);
      previous = loadVector(source + offset);
      storeVector(target + offset, plain);
    }
    source += step;
    target += step;
  }
  storeVector(link, previous);
  return size;
}

function decryptAnyChain(
  mode: ChainingMode,
  input: Uint8Array,
  from: int,
  size: int,
  output: Uint8Array,
  to: int,
): int {
  const link = mode.r;
  for (let done = 0; done < size; done += link.length) {
    decryptWith(mode.embeddedCipher, input, from + done, mode.k, 0);
    for (let index = 0; index < link.length; index++) {
      const plain = mode.k[index] ^ link[index];
      link[index] = input[from + done + index];
      output[to + done + index] = plain;
    }
  }
  return size;
}

/**
 * @substitute com/sun/crypto/provider/CounterMode.implCrypt
 * @requires Aes
 */
export function applyCounter(
  mode: CounterMode,
  input: Uint8Array,
  from: int,
  size: int,
  output: Uint8Array,
  to: int,
): int {
  let done = isAes(mode.embeddedCipher) ? Math.min(size, BLOCK_SIZE - mode.used) : size;
  applyToBytes(mode, input, from, done, output, to);
  const whole = (size - done) & -BLOCK_SIZE;
  if (whole > 0) {
    const source = rangeOf(input, Kind.Byte, from + done, whole);
    applyToBlocks(mode, source, rangeOf(output, Kind.Byte, to + done, whole), whole);
    done += whole;
  }
  applyToBytes(mode, input, from + done, size - done, output, to + done);
  return size;
}

function applyToBytes(mode: CounterMode, input: Uint8Array, from: int, size: int, output: Uint8Array, to: int): void {
  const counter = mode.counter;
  for (let index = 0; index < size; index++) {
    if (mode.used >= counter.length) {
      encryptWith(mode.embeddedCipher, counter, 0, mode.encryptedCounter, 0);
      increment(counter);
      mode.used = 0;
    }
    output[to + index] = input[from + index] ^ mode.encryptedCounter[mode.used++];
  }
}

function increment(counter: Uint8Array): void {
  for (let index = counter.length - 1; index >= 0; index--) {
    counter[index] += 1;
    if (counter[index] !== 0) return;
  }
}

/** @requires Aes */
function applyToBlocks(mode: CounterMode, source: Address, target: Address, size: int): void {
  const keys = (mode.embeddedCipher as AesCipher).K;
  const counter = rangeOf(mode.counter, Kind.Byte, 0, BLOCK_SIZE);
  const batch = currentThread().scratch;
  let high = reverseBytesLong(loadLong(counter));
  let low = reverseBytesLong(loadLong(counter + WORD_SIZE));
  for (let done: Address = 0; done < size;) {
    const step = done + BATCH_SIZE <= size ? BATCH_SIZE : BLOCK_SIZE;
    for (let offset: Address = 0; offset < step; offset += BLOCK_SIZE) {
      storeVector(batch + offset, vectorOfLongs(reverseBytesLong(high), reverseBytesLong(low)));
      low = addLong(low, 1n);
      if (low === 0n) high = addLong(high, 1n);
    }
    if (step === BATCH_SIZE) transformBatch(keys, batch, batch, false);
    else storeVector(batch, transformBlock(keys, loadVector(batch), false));
    for (let offset: Address = 0; offset < step; offset += BLOCK_SIZE) {
      storeVector(target + done, xor(loadVector(source + done), loadVector(batch + offset)));
      done += BLOCK_SIZE;
    }
  }
  storeLong(counter, reverseBytesLong(high));
  storeLong(counter + WORD_SIZE, reverseBytesLong(low));
}
