import { copyArray } from '../../vm/system/arrays';
import { unlikely } from '../../vm/system/machine';
import type { int } from '../../vm/system/types';

const INITIAL_CAPACITY: int = 64;

/** A list that keeps its storage when it is cleared, so that one compilation after another can fill it. */
export class IntList {
  length: int = 0;
  elements: Int32Array = new Int32Array(INITIAL_CAPACITY);
  private capacity: int = INITIAL_CAPACITY;

  /** @inline @unchecked */
  add(value: int): void {
    const index = this.extend(1);
    this.elements[index] = value;
  }

  pop(): int {
    return this.elements[--this.length];
  }

  /** The storage, with at least `count` elements, whose values are left over from earlier uses. */
  atLeast(count: int): Int32Array {
    if (count > this.capacity) this.use(new Int32Array(Math.max(count, 2 * this.capacity)));
    return this.elements;
  }

  /** @unchecked */
  zeros(count: int): Int32Array {
    const elements = this.atLeast(count);
    for (let i = 0; i < count; i++) elements[i] = 0;
    return elements;
  }

  /** @inline @unchecked */
  addPair(first: int, second: int): void {
    const index = this.extend(2);
    this.elements[index] = first;
    this.elements[index + 1] = second;
  }

  /** Adds `count` elements, for the caller to set, and returns the index of the first. @inline */
  extend(count: int): int {
    const length = this.length;
    if (unlikely(length + count > this.capacity)) this.grow(count);
    this.length = length + count;
    return length;
  }

  clear(): void {
    this.length = 0;
  }

  /** A copy, followed by `extra` zeros. */
  toArray(extra: int = 0): Int32Array {
    const array = new Int32Array(this.length + extra);
    copyArray(this.elements, 0, array, 0, this.length);
    return array;
  }

  /** @neverInline */
  private grow(count: int): void {
    this.use(this.toArray(this.length + count));
  }

  private use(elements: Int32Array): void {
    this.elements = elements;
    this.capacity = elements.length;
  }
}
