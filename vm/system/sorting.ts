// A stable merge sort, for growable arrays.

import { copyArray } from './arrays';
import type { List } from './list';
import { newFixedArray, type FixedArray, type int, type Reference } from './types';

/** Runs this short are quicker to sort by insertion. */
const SHORT_RUN: int = 8;

type Comparison = (left: Reference, right: Reference) => number;

function sortByInsertion(elements: FixedArray<Reference>, start: int, end: int, compare: Comparison): void {
  for (let next = start + 1; next < end; next++) {
    const element = elements[next];
    let index = next;
    for (; index > start && compare(elements[index - 1], element) > 0; index--) elements[index] = elements[index - 1];
    elements[index] = element;
  }
}

function sortRange(
  elements: FixedArray<Reference>,
  spare: FixedArray<Reference>,
  start: int,
  end: int,
  compare: Comparison,
): void {
  if (end - start <= SHORT_RUN) return sortByInsertion(elements, start, end, compare);
  const middle = (start + end) >>> 1;
  sortRange(elements, spare, start, middle, compare);
  sortRange(elements, spare, middle, end, compare);
  if (compare(elements[middle - 1], elements[middle]) <= 0) return;
  copyArray(elements, start, spare, 0, middle - start);
  for (let left = 0, right = middle, index = start; index < right; index++) {
    elements[index] = right < end && compare(spare[left], elements[right]) > 0 ? elements[right++] : spare[left++];
  }
}

export function sortList<T>(list: List<T>, compare: (left: T, right: T) => number): void {
  const { length } = list;
  if (length < 2) return;
  const elements = newFixedArray<Reference>(length);
  for (let index = 0; index < length; index++) elements[index] = list.get(index) as Reference;
  const spare = length > SHORT_RUN ? newFixedArray<Reference>((length + 1) >> 1) : elements;
  sortRange(elements, spare, 0, length, compare as unknown as Comparison);
  list.adoptItems(elements, length);
}
