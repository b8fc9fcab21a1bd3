// A sealed file ends in a word that brings its checksum to zero, and its modification time is made from that word.
// Writing to the file moves the time, so while the two agree nobody needs to read the rest. guard.ts does the checking.

import { appendFileSync, readFileSync, utimesSync } from 'node:fs';

export const SEAL_SIZE = 4;

/** For each 32-bit word: exclusive or, multiply, rotate left. Each is reversible, so one wrong word always shows. */
export const Checksum = { start: 1, multiplier: 0x2c1b3c6d, rotation: 13 };

/** Seconds are `earliest + (seal >>> shift)`, a time between 1987 and 2004. */
export const SealTime = { earliest: 1 << 29, shift: 3 };

export function seal(path: string): void {
  const contents = readFileSync(path);
  const words = new Int32Array(Math.ceil(contents.length / SEAL_SIZE));
  new Uint8Array(words.buffer).set(contents);
  const checksum = checksumOf(words);
  const ending = Buffer.alloc(words.byteLength - contents.length + SEAL_SIZE);
  ending.writeInt32LE(checksum, ending.length - SEAL_SIZE);
  appendFileSync(path, ending);
  utimesSync(path, new Date(), SealTime.earliest + (checksum >>> SealTime.shift));
}

function checksumOf(words: Int32Array): number {
  let checksum = Checksum.start;
  for (let index = 0; index < words.length; index++) {
    const product = Math.imul(checksum ^ words[index], Checksum.multiplier);
    checksum = (product << Checksum.rotation) | (product >>> (32 - Checksum.rotation));
  }
  return checksum;
}
