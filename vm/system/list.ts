// What `T[]` is natively: the methods of JavaScript's arrays, over the elements in list-storage.ts.

import { describe, sameValue } from './box';
import { Cursor } from './cursor';
import { cursorOver } from './iteration';
import { ListStorage } from './list-storage';
import { sortList } from './sorting';
import { relativeIndex, VmString } from './strings';
import { StringBuilder } from './string-builder';
import { newFixedArray, type FixedArray, type int, type Reference } from './types';

const END: int = 0x7fffffff;
/** Up to this length a loop is quicker than the general copy. */
const SHORT_SLICE: int = 32;

export type Predicate<T> = (element: T, index: int) => boolean;

class ListCursor<T> extends Cursor<T> {
  private index: int = 0;

  constructor(private readonly list: List<T>) {
    super();
  }

  advance(): boolean {
    if (this.index >= this.list.length) return false;
    this.current = this.list.get(this.index++);
    return true;
  }
}

export class List<T> extends ListStorage<T> {
  /** Array literals are chains of `append` and `extend`. */
  append(value: T): List<T> {
    this.push(value);
    return this;
  }

  appendInt(value: int): List<T> {
    this.pushInt(value);
    return this;
  }

  extend(source: Iterable<T>): List<T> {
    if (source instanceof List) this.replaceRange(this.length, 0, source as List<T>, 0, source.length);
    else for (const cursor = cursorOver(source); cursor.advance();) this.push(cursor.current);
    return this;
  }

  pushAll(...values: T[]): int {
    return this.extend(values).length;
  }

  at(index: int): T | null {
    const position = index < 0 ? index + this.length : index;
    return position >= 0 && position < this.length ? this.get(position) : null;
  }

  shift(): T | null {
    const first = this.at(0);
    if (this.length > 0) this.replaceRange(0, 1, this, 0, 0);
    return first;
  }

  unshift(...values: T[]): int {
    this.replaceRange(0, 0, values as unknown as List<T>, 0, values.length);
    return this.length;
  }

  slice(start: int = 0, end: int = END): List<T> {
    const from = relativeIndex(start, this.length);
    const count = Math.max(relativeIndex(end, this.length) - from, 0);
    const part = new List<T>();
    if (count === 0) return part;
    if (this.itemCount > 0 && count <= SHORT_SLICE) part.adoptItems(this.copyOfItems(from, count), count);
    else part.replaceRange(0, 0, this, from, count);
    return part;
  }

  /** @unchecked */
  private copyOfItems(from: int, count: int): FixedArray<Reference | null> {
    const items = newFixedArray<Reference | null>(count);
    for (let index = 0; index < count; index++) items[index] = this.items[from + index];
    return items;
  }

  splice(start: int, count: int = END, ...values: T[]): List<T> {
    const from = relativeIndex(start, this.length);
    const removed = this.slice(from, from + Math.min(Math.max(count, 0), this.length - from));
    this.replaceRange(from, removed.length, values as unknown as List<T>, 0, values.length);
    return removed;
  }

  concat(...parts: unknown[]): List<T> {
    const result = this.slice();
    for (const part of parts) {
      if (Array.isArray(part)) result.extend(part as T[]);
      else result.push(part as T);
    }
    return result;
  }

  fill(value: T, start: int = 0, end: int = END): List<T> {
    const stop = relativeIndex(end, this.length);
    for (let index = relativeIndex(start, this.length); index < stop; index++) this.set(index, value);
    return this;
  }

  fillInt(value: int, start: int = 0, end: int = END): List<T> {
    const stop = relativeIndex(end, this.length);
    if (start === 0 && stop === this.itemCount) this.adoptInts(new Int32Array(this.length), this.length);
    for (let index = relativeIndex(start, this.length); index < stop; index++) this.setInt(index, value);
    return this;
  }

  indexOf(value: T, from: int = 0): int {
    for (let index = relativeIndex(from, this.length); index < this.length; index++) {
      if (sameValue(value, this.get(index))) return index;
    }
    return -1;
  }

  indexOfInt(value: int, from: int = 0): int {
    for (let index = relativeIndex(from, this.length); index < this.length; index++) {
      if (this.getInt(index) === value) return index;
    }
    return -1;
  }

  /** @unchecked */
  indexOfReference(value: T, from: int = 0): int {
    if (value instanceof VmString) return this.indexOf(value, from);
    for (let index = relativeIndex(from, this.length); index < this.itemCount; index++) {
      if (this.items[index] === (value as Reference)) return index;
    }
    return -1;
  }

  lastIndexOf(value: T): int {
    return this.findLastIndex((element) => sameValue(value, element));
  }

  includes(value: T): boolean {
    return this.indexOf(value) >= 0;
  }

  includesInt(value: int): boolean {
    return this.indexOfInt(value) >= 0;
  }

  includesReference(value: T): boolean {
    return this.indexOfReference(value) >= 0;
  }

  findIndex(matches: Predicate<T>): int {
    for (let index = 0; index < this.length; index++) if (matches(this.get(index), index)) return index;
    return -1;
  }

  findLastIndex(matches: Predicate<T>): int {
    for (let index = this.length - 1; index >= 0; index--) if (matches(this.get(index), index)) return index;
    return -1;
  }

  find(matches: Predicate<T>): T | null {
    const index = this.findIndex(matches);
    return index < 0 ? null : this.get(index);
  }

  findLast(matches: Predicate<T>): T | null {
    const index = this.findLastIndex(matches);
    return index < 0 ? null : this.get(index);
  }

  some(matches: Predicate<T>): boolean {
    return this.findIndex(matches) >= 0;
  }

  every(matches: Predicate<T>): boolean {
    for (let index = 0; index < this.length; index++) if (!matches(this.get(index), index)) return false;
    return true;
  }

  forEach(visit: (element: T, index: int) => void): void {
    const { length } = this;
    for (let index = 0; index < Math.min(length, this.length); index++) visit(this.get(index), index);
  }

  map<U>(transform: (element: T, index: int) => U): List<U> {
    const { length } = this;
    const result = newList<U>(length);
    for (let index = 0; index < length; index++) result.push(transform(this.get(index), index));
    return result;
  }

  flatMap<U>(transform: (element: T, index: int) => U[]): List<U> {
    const result = new List<U>();
    for (let index = 0; index < this.length; index++) result.extend(transform(this.get(index), index));
    return result;
  }

  filter(matches: Predicate<T>): List<T> {
    const result = new List<T>();
    for (let index = 0; index < this.length; index++) {
      const element = this.get(index);
      if (!matches(element, index)) continue;
      if (this.intCount > 0) result.pushInt(element as int);
      else result.push(element);
    }
    return result;
  }

  reduce<U>(combine: (total: U, element: T, index: int) => U, initial: U): U {
    let total = initial;
    for (let index = 0; index < this.length; index++) total = combine(total, this.get(index), index);
    return total;
  }

  reverse(): List<T> {
    if (this.intCount > 0) this.adoptInts(this.ints.slice(0, this.length).reverse(), this.length);
    for (let low = 0, high = this.itemCount - 1; low < high; low++, high--) {
      [this.items[low], this.items[high]] = [this.items[high], this.items[low]];
    }
    return this;
  }

  toReversed(): List<T> {
    return this.slice().reverse();
  }

  /** Stable. Without a comparison it sorts by text, as JavaScript does. */
  sort(compare: (left: T, right: T) => number = compareAsText): List<T> {
    sortList(this, compare);
    return this;
  }

  toSorted(compare: (left: T, right: T) => number = compareAsText): List<T> {
    return this.slice().sort(compare);
  }

  join(separator: string = ','): string {
    const builder = new StringBuilder();
    for (let index = 0; index < this.length; index++) {
      if (index > 0) builder.append(separator);
      const element = this.get(index);
      if (element !== null) builder.append(describe(element));
    }
    return builder.toString();
  }

  override toString(): string {
    return this.join();
  }

  values(): Cursor<T> {
    return new ListCursor(this);
  }

  keys(): Cursor<int> {
    return this.map((_, index) => index).values();
  }

  entries(): Cursor<[int, T]> {
    return this.map((element, index): [int, T] => [index, element]).values();
  }
}

function compareAsText(left: unknown, right: unknown): number {
  const [first, second] = [describe(left), describe(right)];
  return first === second ? 0 : first < second ? -1 : 1;
}

/** @inline */
export function newList<T>(capacity: int): List<T> {
  const list = new List<T>();
  if (capacity > 0) list.adoptItems(newFixedArray(capacity), 0);
  return list;
}

/** @inline */
export function newIntList(capacity: int): List<int> {
  const list = new List<int>();
  if (capacity > 0) list.adoptInts(new Int32Array(capacity), 0);
  return list;
}

/** `new Array(length)`. */
export function listOfLength<T>(length: int): List<T> {
  const list = new List<T>();
  list.adoptItems(newFixedArray(length), length);
  return list;
}
