// The types of the VM's language. On Node they are plain numbers and objects; the translator reads the brands.

/** A signed 32-bit integer. */
export type int = number & { readonly __int?: never };

/** A signed 64-bit integer. */
export type long = bigint;

/** A single-precision float. Plain `number` is a double. */
export type float = number & { readonly __float?: never };

/** A signed machine word that the collector ignores: a pointer, an offset or a size. On Node it is exact to 2^53. */
export type Address = number & { readonly __address?: never };

/** Any heap object, the Java program's or the VM's own. */
export type Reference = object;

/** An array of references whose length never changes: a plain `Object[]` natively. */
export interface FixedArray<T extends object | string | null> extends Iterable<T> {
  readonly length: int;
  [index: int]: T;
}

/**
 * Every element starts as null, whatever `T` says.
 * @bytecode anewarray
 */
export function newFixedArray<T extends object | string | null>(length: int): FixedArray<T> {
  return new FixedArrayOnNode<T>(length).fill(null as T);
}

/**
 * Lets the image builder tell a fixed array from a growable one.
 * @hostedOnly
 */
export class FixedArrayOnNode<T> extends Array<T> {}

/** True on Node. The translator reads it as false and drops the branches that it guards. */
export const HOSTED: boolean = true;

/**
 * The body of a function that has no meaning on Node.
 * @hostedOnly
 */
export function nativeOnly(): never {
  throw new Error('this function exists only in the native VM');
}

/**
 * For a table that is read often. Reaching an element of a constant fixed array takes one load, and of a list three.
 * @hostedOnly
 */
export function toFixedArray<T extends Reference>(elements: readonly T[]): FixedArray<T> {
  const array = newFixedArray<T>(elements.length);
  elements.forEach((element, index) => (array[index] = element));
  return array;
}
