// The elements of a growable array. They are either references, in `items`, or unboxed ints, in `ints`.
//
// Erased code and code that knows it has ints may share one array, so either kind of access works on either store:
// each has a fast path for its own, and a slow path that boxes, unboxes or changes the store. The translator picks a
// method's `Int` or `Reference` variant where it knows the type of the elements.

import { copyArray } from './arrays';
import { unlikely } from './machine';
import { newFixedArray, type FixedArray, type int, type Reference } from './types';

const NO_ITEMS: FixedArray<Reference | null> = newFixedArray(0);
const NO_INTS: Int32Array = new Int32Array(0);
const SMALLEST_CAPACITY: int = 4;

export abstract class ListStorage<T> {
  /** At least one of the two stores is empty, and `length` is the sum of the counts. */
  length: int = 0;
  protected itemCount: int = 0;
  protected intCount: int = 0;
  protected items: FixedArray<Reference | null> = NO_ITEMS;
  protected ints: Int32Array = NO_INTS;

  /** @inline */
  adoptItems(items: FixedArray<Reference | null>, length: int): void {
    this.items = items;
    this.ints = NO_INTS;
    this.length = this.itemCount = length;
    this.intCount = 0;
  }

  adoptInts(ints: Int32Array, length: int): void {
    this.items = NO_ITEMS;
    this.ints = ints;
    this.length = this.intCount = length;
    this.itemCount = 0;
  }

  /** @neverInline */
  private failIndex(index: int): never {
    throw new RangeError(`index ${index} is outside an array of length ${this.length}`);
  }

  /** @inline @unchecked */
  get(index: int): T {
    if (unlikely(index < 0) || unlikely(index >= this.itemCount)) return this.getFromInts(index);
    return this.items[index] as T;
  }

  /** @inline @unchecked */
  getReference(index: int): T {
    if (index < 0 || index >= this.itemCount) this.failIndex(index);
    return this.items[index] as T;
  }

  /** @inline @unchecked */
  getInt(index: int): int {
    if (unlikely(index < 0) || unlikely(index >= this.intCount)) return this.getFromItems(index);
    return this.ints[index];
  }

  /** @neverInline */
  private getFromInts(index: int): T {
    if (index < 0 || index >= this.intCount) this.failIndex(index);
    return this.ints[index] as T;
  }

  /** @neverInline */
  private getFromItems(index: int): int {
    return (this.getReference(index) as int | null) ?? 0;
  }

  /** @inline @unchecked */
  set(index: int, value: T): void {
    if (unlikely(index < 0) || unlikely(index >= this.itemCount)) this.setSlowly(index, value);
    else this.items[index] = value as Reference;
  }

  /** @inline @unchecked */
  setInt(index: int, value: int): void {
    if (unlikely(index < 0) || unlikely(index >= this.intCount)) this.setIntSlowly(index, value);
    else this.ints[index] = value;
  }

  /** @neverInline */
  private setSlowly(index: int, value: T): void {
    if (index < 0) this.failIndex(index);
    this.resizeItems(Math.max(this.length, index + 1));
    this.items[index] = value as Reference;
  }

  /** @neverInline */
  private setIntSlowly(index: int, value: int): void {
    if (this.itemCount > 0 || index !== this.length) return this.set(index, value as T);
    this.resizeInts(index + 1);
    this.ints[index] = value;
  }

  /** @inline @unchecked */
  push(value: T): int {
    const count = this.itemCount;
    const { items } = this;
    if (unlikely(count >= items.length)) {
      this.pushSlowly(value);
      return this.length;
    }
    items[count] = value as Reference;
    return (this.length = this.itemCount = count + 1);
  }

  /** Most arrays come here once, for their first element. @neverInline @unchecked */
  private pushSlowly(value: T): void {
    if (this.length > 0) return this.setSlowly(this.length, value);
    const items = newFixedArray<Reference | null>(SMALLEST_CAPACITY);
    items[0] = value as Reference;
    this.adoptItems(items, 1);
  }

  /** @inline @unchecked */
  pushInt(value: int): int {
    const count = this.intCount;
    const { ints } = this;
    if (unlikely(count >= ints.length)) {
      this.setIntSlowly(this.length, value);
      return this.length;
    }
    ints[count] = value;
    return (this.length = this.intCount = count + 1);
  }

  /** @inline */
  pop(): T | null {
    const last = this.length - 1;
    if (last < 0) return null;
    const value = this.get(last);
    if (this.itemCount === 0) this.intCount = last;
    else this.items[(this.itemCount = last)] = null;
    this.length = last;
    return value;
  }

  /** `array.length = length`. New elements are null, or 0 among unboxed ints. */
  setLength(length: int): void {
    if (length < 0) this.failIndex(length);
    if (this.ints.length > 0) this.resizeInts(length);
    else this.resizeItems(length);
  }

  protected resizeItems(length: int): void {
    let { items } = this;
    if (length > items.length) {
      items = newFixedArray(Math.max(length, 2 * this.length, SMALLEST_CAPACITY));
      if (this.itemCount > 0) copyArray(this.items, 0, items, 0, this.itemCount);
      for (let index = 0; index < this.intCount; index++) items[index] = this.getFromInts(index) as Reference;
    }
    for (let index = length; index < this.itemCount; index++) items[index] = null;
    this.adoptItems(items, length);
  }

  /** Only while there are no items. */
  protected resizeInts(length: int): void {
    let { ints } = this;
    if (length > ints.length) {
      ints = new Int32Array(Math.max(length, 2 * this.length, SMALLEST_CAPACITY));
      if (this.intCount > 0) copyArray(this.ints, 0, ints, 0, this.intCount);
    } else {
      for (let index = this.intCount; index < length; index++) ints[index] = 0;
    }
    this.adoptInts(ints, length);
  }

  /** Replaces `removed` elements at `start` by `count` elements of `source`, another array, from `from` on. */
  protected replaceRange(start: int, removed: int, source: ListStorage<T>, from: int, count: int): void {
    const tail = this.length - start - removed;
    const length = start + count + tail;
    const staysInts = this.itemCount === 0 && (count === 0 ? this.intCount > 0 : source.intCount > 0);
    if (staysInts) this.resizeInts(Math.max(length, this.length));
    else this.resizeItems(Math.max(length, this.length));
    const store: Reference = staysInts ? this.ints : this.items;
    if (tail > 0) copyArray(store, start + removed, store, start + count, tail);
    if (staysInts && count > 0) copyArray(source.ints, from, store, start, count);
    else if (source.itemCount > 0 && count > 0) copyArray(source.items, from, store, start, count);
    else for (let index = 0; index < count; index++) this.set(start + index, source.get(from + index));
    if (length < this.length) this.setLength(length);
  }
}
