// What the packed tables of optimised code have in common: they are numbers, and name objects by index.

import type { JavaMethod } from '../classes/java-method';
import type { int, Reference } from '../system/types';

/** The lists are short, and searching them gives no Java object an identity hash. */
export class PackedObjects {
  readonly methods: JavaMethod[] = [];
  readonly constants: Reference[] = [];

  indexOfMethod(method: JavaMethod): int {
    return indexAdding(this.methods, method);
  }

  indexOfConstant(constant: Reference): int {
    return indexAdding(this.constants, constant);
  }
}

function indexAdding<T extends Reference>(list: T[], item: T): int {
  for (let index = list.length - 1; index >= 0; index--) {
    if (list[index] === item) return index;
  }
  list.push(item);
  return list.length - 1;
}

const NO_INTS: Int32Array = new Int32Array(0);

export function toInt32Array(ints: int[]): Int32Array {
  if (ints.length === 0) return NO_INTS;
  const array = new Int32Array(ints.length);
  for (let index = 0; index < ints.length; index++) array[index] = ints[index];
  return array;
}
