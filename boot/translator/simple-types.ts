// The types that need no declaration.

import type { ArrayType, Type } from './types';

export const INT: Type = { kind: 'int', name: 'int' };
export const LONG: Type = { kind: 'long', name: 'long' };
/** What `BigInt.asUintN(64, x)` gives: the bits of a long, which shift, compare and print as unsigned. */
export const UNSIGNED_LONG: Type = { kind: 'long', name: 'unsigned long' };
export const FLOAT: Type = { kind: 'float', name: 'float' };
export const DOUBLE: Type = { kind: 'double', name: 'number' };
export const ADDRESS: Type = { kind: 'address', name: 'Address' };
/** A whole number that may not fit an int, like `x >>> 0`. It is an Address that may meet bit operators. */
export const WIDE_INT: Type = { kind: 'address', name: 'an integer wider than int' };
/** A long or an Address, as the erased signature of a function value has either. */
export const WORD: Type = { kind: 'address', name: 'Address' };
export const BOOLEAN: Type = { kind: 'boolean', name: 'boolean' };
export const VOID: Type = { kind: 'void', name: 'void' };
export const NEVER: Type = { kind: 'never', name: 'never' };
export const NULL: Type = { kind: 'null', name: 'null' };
/** Any object that is compared by identity. */
export const OBJECT: Type = { kind: 'object', name: 'object' };
/** Any value, so perhaps a string or a box. */
export const UNKNOWN: Type = { kind: 'unknown', name: 'unknown' };

export const OBJECT_CLASS = 'java/lang/Object';
export const OBJECT_DESCRIPTOR = `L${OBJECT_CLASS};`;

function typedArray(name: string, element: Type, elementDescriptor: string): [string, ArrayType] {
  return [name, { kind: 'array', name, element, elementDescriptor }];
}

export const TYPED_ARRAYS = new Map([
  typedArray('Int8Array', INT, 'B'),
  typedArray('Uint8Array', INT, 'B'),
  typedArray('Int16Array', INT, 'S'),
  typedArray('Uint16Array', INT, 'C'),
  typedArray('Int32Array', INT, 'I'),
  typedArray('BigInt64Array', LONG, 'J'),
  typedArray('Float32Array', FLOAT, 'F'),
  typedArray('Float64Array', DOUBLE, 'D'),
]);
