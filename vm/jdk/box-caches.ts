// `Integer.valueOf` and its like return the same object each time for a small value. Optimised code does that itself.

import type { JavaClass } from '../classes/java-class';
import type { JavaField } from '../classes/java-field';
import { readReference } from '../runtime/operations';
import { Kind } from '../system/kind';
import { intToLong, longToInt } from '../system/numbers';
import { HOSTED, type FixedArray, type int, type long, type Reference } from '../system/types';

const LEAST_SIGNED_VALUE: int = -128;
const PACKAGE: string = 'java/lang/';

export class BoxCache {
  /** The value of the first box. */
  readonly least: int;

  constructor(
    readonly valueField: JavaField,
    readonly boxes: FixedArray<Reference>,
  ) {
    this.least = valueField.kind === Kind.Char ? 0 : LEAST_SIGNED_VALUE;
  }

  /** The upper half of `bits` counts only for a long. */
  find(bits: long): Reference | null {
    const value = longToInt(bits);
    if (this.valueField.kind === Kind.Long && intToLong(value) !== bits) return null;
    return value >= this.least && value < this.least + this.boxes.length ? this.boxes[value - this.least] : null;
  }
}

/** Null until the JDK has filled the cache of this box class. */
export function boxCacheOf(boxClass: JavaClass): BoxCache | null {
  if (HOSTED) return null;
  const holder = boxClass.loader.findLoaded(`${boxClass.name}$${boxClass.name.substring(PACKAGE.length)}Cache`);
  if (holder === null || !holder.isInitialised) return null;
  const offset = holder.findFieldNamed('cache')!.offset;
  return new BoxCache(
    boxClass.findFieldNamed('value')!,
    readReference(holder.statics, offset) as FixedArray<Reference>,
  );
}
