// The methods of typed arrays: `array.fill(x)` is `fillElements(array, x)`. The translator makes a copy of a
// `@specialised` function for each type of array that it is called with, where `E` is the element and `A` the array.

import { copyArray } from './arrays';
import { relativeIndex } from './strings';
import { nativeOnly, type int } from './types';

const END: int = 0x7fffffff;

/** @hostedOnly */
interface Elements<E> {
  readonly length: int;
  [index: number]: E;
}

/** @specialised */
export function fillElements<E, A extends Elements<E>>(array: A, value: E, start: int = 0, end: int = END): A {
  const stop = relativeIndex(end, array.length);
  for (let index = relativeIndex(start, array.length); index < stop; index++) array[index] = value;
  return array;
}

/** @specialised */
export function setElements<E, A extends Elements<E>>(array: A, source: A, start: int = 0): void {
  copyArray(source, 0, array, start, source.length);
}

/**
 * A new array of the type of `model`.
 * @specialised @bytecode newarray
 */
function newArrayLike<E, A extends Elements<E>>(model: A, length: int): A {
  return nativeOnly();
}

/** @specialised */
export function sliceElements<E, A extends Elements<E>>(array: A, start: int = 0, end: int = END): A {
  const from = relativeIndex(start, array.length);
  const part = newArrayLike(array, Math.max(relativeIndex(end, array.length) - from, 0));
  copyArray(array, from, part, 0, part.length);
  return part;
}

/** @specialised */
export function copyWithinElements<E, A extends Elements<E>>(array: A, target: int, start: int, end: int = END): A {
  const to = relativeIndex(target, array.length);
  const from = relativeIndex(start, array.length);
  const count = Math.min(relativeIndex(end, array.length) - from, array.length - to);
  if (count > 0) copyArray(array, from, array, to, count);
  return array;
}

/** @specialised */
export function indexOfElements<E, A extends Elements<E>>(array: A, value: E, from: int = 0): int {
  for (let index = relativeIndex(from, array.length); index < array.length; index++)
    if (array[index] === value) return index;
  return -1;
}

/** @specialised */
export function lastIndexOfElements<E, A extends Elements<E>>(array: A, value: E): int {
  let index = array.length - 1;
  while (index >= 0 && array[index] !== value) index--;
  return index;
}

/** @specialised */
export function includesElements<E, A extends Elements<E>>(array: A, value: E): boolean {
  return indexOfElements(array, value) >= 0;
}

/** @specialised */
export function someElements<E, A extends Elements<E>>(
  array: A,
  matches: (element: E, index: int) => boolean,
): boolean {
  for (let index = 0; index < array.length; index++) if (matches(array[index], index)) return true;
  return false;
}

/** @specialised */
export function everyElements<E, A extends Elements<E>>(
  array: A,
  matches: (element: E, index: int) => boolean,
): boolean {
  for (let index = 0; index < array.length; index++) if (!matches(array[index], index)) return false;
  return true;
}

/** @specialised */
export function reverseElements<E, A extends Elements<E>>(array: A): A {
  for (let low = 0, high = array.length - 1; low < high; low++, high--)
    [array[low], array[high]] = [array[high], array[low]];
  return array;
}

/** @specialised */
function siftDown<E, A extends Elements<E>>(heap: A, root: int, size: int): void {
  const value = heap[root];
  let parent = root;
  for (let child = 2 * parent + 1; child < size; child = 2 * parent + 1) {
    if (child + 1 < size && heap[child + 1] > heap[child]) child++;
    if (heap[child] <= value) break;
    heap[parent] = heap[child];
    parent = child;
  }
  heap[parent] = value;
}

/**
 * A heap sort, which allocates nothing.
 * @specialised
 */
export function sortElements<E, A extends Elements<E>>(array: A): A {
  for (let root = (array.length >> 1) - 1; root >= 0; root--) siftDown(array, root, array.length);
  for (let size = array.length - 1; size > 0; size--) {
    [array[0], array[size]] = [array[size], array[0]];
    siftDown(array, 0, size);
  }
  return array;
}

/** @specialised */
export function sortElementsBy<E, A extends Elements<E>>(array: A, compare: (left: E, right: E) => number): A {
  setElements(array, fromList(array, toList<E, A>(array).sort(compare)));
  return array;
}

/** @specialised */
export function toList<E, A extends Elements<E>>(array: A): E[] {
  const list: E[] = [];
  for (let index = 0; index < array.length; index++) list.push(array[index]);
  return list;
}

/**
 * A new array of the type of `model`.
 * @specialised
 */
export function fromList<E, A extends Elements<E>>(model: A, list: E[]): A {
  const array = newArrayLike(model, list.length);
  for (let index = 0; index < list.length; index++) array[index] = list[index];
  return array;
}
