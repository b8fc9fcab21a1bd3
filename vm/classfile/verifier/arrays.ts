// The instructions that take an array. Null passes for any array, since they throw when they meet it.

import { ELEMENT_KINDS, Kind } from '../../system/kind';
import type { int } from '../../system/types';
import { nameOfKind } from '../descriptors';
import { Opcode } from '../opcodes';
import type { Context } from './context';
import { BAD_OPERAND, type Frame } from './frame';
import { OBJECT } from './type-table';
import {
  arrayType,
  elementType,
  hasReferenceElements,
  isArray,
  isReference,
  primitiveArrayType,
  primitiveType,
  Sort,
} from './types';

export function accessElement(context: Context, frame: Frame): void {
  const opcode = context.reader.opcode;
  const isStore = opcode >= Opcode.Iastore;
  const kind = ELEMENT_KINDS[isStore ? opcode - Opcode.Iastore : opcode - Opcode.Iaload];
  // Whether an object suits the array is for `aastore` to find out at run time.
  if (isStore) frame.pop(kind === Kind.Reference ? OBJECT : primitiveType(kind));
  frame.pop(Sort.Int);
  const array = frame.popSlot();
  if (array !== Sort.Null && !hasElementsOf(array, kind)) rejectArray(context, array, kind);
  if (isStore) return;
  if (kind !== Kind.Reference) frame.push(primitiveType(kind));
  else frame.push(array === Sort.Null ? array : elementType(array));
}

export function takeArrayLength(context: Context, frame: Frame): void {
  const problem = 'Expecting to find array on stack';
  const array = frame.popReference(problem);
  if (array !== Sort.Null && !isArray(array)) context.reject(`${BAD_OPERAND} in arraylength`, problem);
  frame.push(Sort.Int);
}

function hasElementsOf(array: int, kind: Kind): boolean {
  if (kind === Kind.Reference) return hasReferenceElements(array);
  return array === primitiveArrayType(kind) || (kind === Kind.Byte && array === primitiveArrayType(Kind.Boolean));
}

function rejectArray(context: Context, actual: int, kind: Kind): never {
  const alternative = kind === Kind.Reference ? ' or arrays' : kind === Kind.Byte ? ' or Booleans' : '';
  return context.rejectType(
    actual,
    kind === Kind.Reference ? arrayType(OBJECT) : primitiveArrayType(kind),
    isReference(actual) ? `${BAD_OPERAND} in ${context.reader.info.name}` : BAD_OPERAND,
    `Expecting to find array of ${nameOfKind(kind)}s${alternative} on stack`,
  );
}
