// Records of small numbers, packed into bytes. A record is known by where it starts, and equal records are kept once.
//
// A number takes seven bits of each of its bytes, the lowest first, and the eighth says that another byte follows. Its
// sign goes in its lowest bit, so that one byte holds -64 to 63.

import { copyArray } from '../system/arrays';
import type { int } from '../system/types';

const DIGIT_BITS: int = 7;
const DIGIT_MASK: int = (1 << DIGIT_BITS) - 1;
const CONTINUES: int = 1 << DIGIT_BITS;
const SIGN_SHIFT: int = 31;
const FIRST_CAPACITY: int = 256;
const HASH_MULTIPLIER: int = 31;
const NO_RECORD: int = -1;

export class RecordWriter {
  private bytes: Uint8Array = new Uint8Array(FIRST_CAPACITY);
  private length: int = 0;
  private recordStart: int = 0;
  private recordHash: int = 0;
  private readonly recordsByHash: Map<int, int> = new Map<int, int>();

  writeByte(byte: int): void {
    if (this.length === this.bytes.length) this.bytes = this.copyTo(new Uint8Array(2 * this.length));
    this.bytes[this.length++] = byte;
    this.recordHash = (Math.imul(this.recordHash, HASH_MULTIPLIER) + byte) | 0;
  }

  writeNumber(value: int): void {
    let rest: int = (value << 1) ^ (value >> SIGN_SHIFT);
    while ((rest & ~DIGIT_MASK) !== 0) {
      this.writeByte((rest & DIGIT_MASK) | CONTINUES);
      rest = (rest >>> DIGIT_BITS) | 0;
    }
    this.writeByte(rest);
  }

  /** Returns where to read all that has been written since the last call. */
  endRecord(): int {
    let start = this.recordsByHash.get(this.recordHash) ?? NO_RECORD;
    if (start !== NO_RECORD && this.isRecordAlsoAt(start)) {
      this.length = this.recordStart;
    } else {
      start = this.recordStart;
      this.recordsByHash.set(this.recordHash, start);
    }
    this.recordStart = this.length;
    this.recordHash = 0;
    return start;
  }

  finish(): Uint8Array {
    return this.copyTo(new Uint8Array(this.length));
  }

  private isRecordAlsoAt(start: int): boolean {
    const size = this.length - this.recordStart;
    if (start + size > this.recordStart) return false;
    for (let index = 0; index < size; index++) {
      if (this.bytes[start + index] !== this.bytes[this.recordStart + index]) return false;
    }
    return true;
  }

  private copyTo(target: Uint8Array): Uint8Array {
    copyArray(this.bytes, 0, target, 0, this.length);
    return target;
  }
}

export class RecordReader {
  position: int = 0;

  constructor(private readonly bytes: Uint8Array) {}

  readByte(): int {
    return this.bytes[this.position++];
  }

  readNumber(): int {
    let bits: int = 0;
    let byte: int = CONTINUES;
    for (let shift = 0; (byte & CONTINUES) !== 0; shift += DIGIT_BITS) {
      byte = this.readByte();
      bits |= (byte & DIGIT_MASK) << shift;
    }
    return (bits >>> 1) ^ -(bits & 1);
  }
}
