// A growing array of machine code, and labels in it.

import { unlikely } from '../../vm/system/machine';
import type { int } from '../../vm/system/types';

const UNBOUND: int = -1;
const END_OF_CHAIN: int = -1;

export class Label {
  offset: int = UNBOUND;
  /** Until the label is bound, each four-byte displacement that refers to it holds the offset of the one before. */
  lastUse: int = END_OF_CHAIN;
  /** Likewise for one-byte displacements, which hold the distance back to the one before, or 0. */
  lastShortUse: int = END_OF_CHAIN;

  get isBound(): boolean {
    return this.offset !== UNBOUND;
  }
}

/** @inline */
export function fitsInByte(value: int): boolean {
  return value >= -128 && value <= 127;
}

export class CodeBuffer {
  /** The offset of the next byte. */
  position: int = 0;
  protected bytes: Uint8Array;

  constructor(capacity: int = 256) {
    this.bytes = new Uint8Array(capacity);
  }

  emitByte(value: int): void {
    if (unlikely(this.position === this.bytes.length)) this.grow();
    this.bytes[this.position++] = value & 0xff;
  }

  emitShort(value: int): void {
    this.emitByte(value);
    this.emitByte(value >> 8);
  }

  emitInt(value: int): void {
    if (unlikely(this.position + 4 > this.bytes.length)) this.grow();
    this.patchInt(this.position, value);
    this.position += 4;
  }

  emitBytes(source: Uint8Array, start: int = 0, end: int = source.length): void {
    while (this.position + end - start > this.bytes.length) this.grow();
    const bytes = this.bytes;
    let position = this.position;
    for (let i = start; i < end; i++) bytes[position++] = source[i];
    this.position = position;
  }

  /** Copies part of what another buffer holds. */
  emitPartOf(source: CodeBuffer, start: int, end: int): void {
    this.emitBytes(source.bytes, start, end);
  }

  byteAt(offset: int): int {
    return this.bytes[offset];
  }

  intAt(offset: int): int {
    const bytes = this.bytes;
    return bytes[offset] | (bytes[offset + 1] << 8) | (bytes[offset + 2] << 16) | (bytes[offset + 3] << 24);
  }

  patchByte(offset: int, value: int): void {
    this.bytes[offset] = value & 0xff;
  }

  patchInt(offset: int, value: int): void {
    const bytes = this.bytes;
    bytes[offset] = value & 0xff;
    bytes[offset + 1] = (value >> 8) & 0xff;
    bytes[offset + 2] = (value >> 16) & 0xff;
    bytes[offset + 3] = (value >> 24) & 0xff;
  }

  /** A copy of the code so far. */
  toBytes(): Uint8Array {
    return this.copyOfBytes(this.position);
  }

  bind(label: Label): void {
    if (label.isBound) throw new Error('a label was bound twice');
    label.offset = this.position;
    let use = label.lastUse;
    while (use !== END_OF_CHAIN) {
      const previous = this.intAt(use);
      this.patchInt(use, this.position - (use + 4));
      use = previous;
    }
    use = label.lastShortUse;
    while (use !== END_OF_CHAIN) {
      const back = this.byteAt(use);
      this.patchByte(use, checkShort(this.position - (use + 1)));
      use = back === 0 ? END_OF_CHAIN : use - back;
    }
  }

  /** Four bytes: the distance from their end to the label. */
  emitDisplacement(label: Label): void {
    if (label.isBound) {
      this.emitInt(label.offset - (this.position + 4));
    } else {
      this.emitInt(label.lastUse);
      label.lastUse = this.position - 4;
    }
  }

  emitShortDisplacement(label: Label): void {
    if (label.isBound) {
      this.emitByte(checkShort(label.offset - (this.position + 1)));
    } else {
      this.emitByte(label.lastShortUse === END_OF_CHAIN ? 0 : checkShort(this.position - label.lastShortUse));
      label.lastShortUse = this.position - 1;
    }
  }

  /** @neverInline */
  private grow(): void {
    this.bytes = this.copyOfBytes(this.bytes.length * 2 + 16);
  }

  private copyOfBytes(capacity: int): Uint8Array {
    const bytes = this.bytes;
    const copy = new Uint8Array(capacity);
    const size = this.position;
    for (let i = 0; i < size; i++) copy[i] = bytes[i];
    return copy;
  }
}

function checkShort(distance: int): int {
  if (!fitsInByte(distance)) throw new Error(`a short jump cannot span ${distance} bytes`);
  return distance;
}
