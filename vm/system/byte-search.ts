// Finding a byte in an array, sixteen at a time.

import { layout } from '../../schemes/layout/layout';
import { Kind } from './kind';
import { trailingZeros } from './numbers';
import { HOSTED, type int } from './types';
import { equalBytes, getVector, repeatByte, signBits, VECTOR_SIZE } from './vectors';

/** Like `bytes.indexOf(wanted, from)`, for a `from` that is not negative. @inline */
export function indexOfByte(bytes: Uint8Array, wanted: int, from: int): int {
  let index = from;
  for (; !HOSTED && index + VECTOR_SIZE <= bytes.length; index += VECTOR_SIZE) {
    const matches = signBits(equalBytes(getVector(bytes, layout.elementOffset(Kind.Byte, index)), repeatByte(wanted)));
    if (matches !== 0) return index + trailingZeros(matches);
  }
  for (; index < bytes.length; index++) if (bytes[index] === wanted) return index;
  return -1;
}
