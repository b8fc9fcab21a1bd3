// A growing array of machine code, and labels in it.

import { layout } from '../../schemes/layout/layout';
import { copyArray } from '../../vm/system/arrays';
import { Kind } from '../../vm/system/kind';
import { unlikely } from '../../vm/system/machine';
import { getInt, putInt } from '../../vm/system/object-memory';
import { HOSTED, type Address, type int } from '../../vm/system/types';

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

/** @inline */
function byteOffset(index: int): Address {
  return layout.elementOffset(Kind.Byte, index);
}

export class CodeBuffer {
  /** The offset of the next byte. */
  position: int = 0;
  protected bytes: Uint8Array;

  constructor(capacity: int = 256) {
    this.bytes = new Uint8Array(capacity);
  }

  /** @inline @unchecked */
  emitByte(value: int): void {
    if (unlikely(this.position >= this.bytes.length)) this.grow(this.position + 1);
    this.bytes[this.position++] = value & 0xff;
  }

  emitShort(value: int): void {
    this.emitByte(value);
    this.emitByte(value >> 8);
  }

  /** @inline */
  emitInt(value: int): void {
    if (unlikely(this.position + 4 > this.bytes.length)) this.grow(this.position + 4);
    this.patchInt(this.position, value);
    this.position += 4;
  }

  emitBytes(source: Uint8Array, start: int = 0, end: int = source.length): void {
    if (this.position + end - start > this.bytes.length) this.grow(this.position + end - start);
    copyArray(source, start, this.bytes, this.position, end - start);
    this.position += end - start;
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
    if (!HOSTED && offset >= 0 && offset + 4 <= bytes.length) return getInt(bytes, byteOffset(offset));
    return bytes[offset] | (bytes[offset + 1] << 8) | (bytes[offset + 2] << 16) | (bytes[offset + 3] << 24);
  }

  patchByte(offset: int, value: int): void {
    this.bytes[offset] = value & 0xff;
  }

  /** @inline */
  patchInt(offset: int, value: int): void {
    if (HOSTED || unlikely(offset < 0 || offset + 4 > this.bytes.length)) this.patchBytewise(offset, value);
    else putInt(this.bytes, byteOffset(offset), value);
  }

  /** @neverInline */
  private patchBytewise(offset: int, value: int): void {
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
  protected grow(leastCapacity: int): Uint8Array {
    this.bytes = this.copyOfBytes(Math.max(leastCapacity, this.bytes.length * 2));
    return this.bytes;
  }

  private copyOfBytes(capacity: int): Uint8Array {
    const copy = new Uint8Array(capacity);
    copyArray(this.bytes, 0, copy, 0, this.position);
    return copy;
  }
}

function checkShort(distance: int): int {
  if (!fitsInByte(distance)) throw new Error(`a short jump cannot span ${distance} bytes`);
  return distance;
}
