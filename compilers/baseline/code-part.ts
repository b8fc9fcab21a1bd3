// The hot or the cold part of a method's code. It copies whole words and vectors, and overwrites the surplus later.

import { layout } from '../../schemes/layout/layout';
import { Kind } from '../../vm/system/kind';
import { unlikely } from '../../vm/system/machine';
import { longToInt, shiftLongRight } from '../../vm/system/numbers';
import { putInt, putLong } from '../../vm/system/object-memory';
import { HOSTED, type Address, type int } from '../../vm/system/types';
import { getVector, putVector, VECTOR_SIZE } from '../../vm/system/vectors';
import { Assembler } from '../x64/assembler';
import { argumentSnippet, fixedSizeOf, operandOf, sizeOf, type Snippet } from './snippets';

/** Nearly every stencil is this short, so the loop that copies one is easy to predict. */
const COPYING_STEP: int = 2 * VECTOR_SIZE;
const LONGEST_SNIPPET: int = 12;

/** @hostedOnly */
export function padded(bytes: Uint8Array): Uint8Array {
  const longer = new Uint8Array(Math.max(1, Math.ceil(bytes.length / COPYING_STEP)) * COPYING_STEP);
  longer.set(bytes);
  return longer;
}

/** @inline */
function byteOffset(index: int): Address {
  return layout.elementOffset(Kind.Byte, index);
}

/** Returns where it ends. @inline */
function put(bytes: Uint8Array, position: int, snippet: Snippet, operand: int): int {
  putLong(bytes, byteOffset(position), snippet);
  putInt(bytes, byteOffset(position + fixedSizeOf(snippet)), operand);
  return position + sizeOf(snippet);
}

export class CodePart extends Assembler {
  get contents(): Uint8Array {
    return this.bytes;
  }

  /** @inline */
  emitSnippet(snippet: Snippet, operand: int): void {
    if (HOSTED) return this.emitBytewise(snippet, operand);
    const position = this.position;
    this.position = put(this.roomUpTo(position + LONGEST_SNIPPET), position, snippet, operand);
  }

  /** Loads `count` values, from the index `first` on, into the first argument registers. @inline @unchecked */
  emitArguments(sources: Int32Array, values: Int32Array, first: int, count: int): void {
    let position = this.position;
    const bytes = this.roomUpTo(position + count * LONGEST_SNIPPET);
    for (let index = 0; index < count; index++) {
      const source = sources[first + index];
      const value = values[first + index];
      const snippet = argumentSnippet(index, source, value);
      if (HOSTED) this.emitBytewise(snippet, operandOf(source, value));
      else position = put(bytes, position, snippet, operandOf(source, value));
    }
    if (!HOSTED) this.position = position;
  }

  /** @hostedOnly */
  private emitBytewise(snippet: Snippet, operand: int): void {
    const fixedSize = fixedSizeOf(snippet);
    for (let i = 0; i < fixedSize; i++) this.emitByte(longToInt(shiftLongRight(snippet, 8 * i)));
    for (let i = 0; i < sizeOf(snippet) - fixedSize; i++) this.emitByte(operand >> (8 * i));
  }

  /** The first `size` bytes of an array from `padded`. @inline */
  emitPadded(source: Uint8Array, size: int): void {
    if (HOSTED) return this.emitBytes(source, 0, size);
    const position = this.position;
    const bytes = this.roomUpTo(position + size + COPYING_STEP);
    let done = 0;
    do {
      const from = byteOffset(done);
      const to = byteOffset(position + done);
      putVector(bytes, to, getVector(source, from));
      putVector(bytes, to + VECTOR_SIZE, getVector(source, from + VECTOR_SIZE));
      done += COPYING_STEP;
    } while (done < size);
    this.position = position + size;
  }

  /** @inline */
  private roomUpTo(end: int): Uint8Array {
    const bytes = this.bytes;
    return unlikely(end > bytes.length) ? this.grow(end) : bytes;
  }
}
