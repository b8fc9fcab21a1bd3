import { copyArray } from '../../vm/system/arrays';
import { unlikely } from '../../vm/system/machine';
import type { int } from '../../vm/system/types';

const INITIAL_CAPACITY: int = 64;

/** A list that keeps its storage when it is cleared, so that one compilation after another can fill it. */
export class IntList {
  length: int = 0;
  elements: Int32Array = new Int32Array(INITIAL_CAPACITY);

  /** @inline @unchecked */
  add(value: int): void {
    if (unlikely(this.length === this.elements.length)) this.grow();
    this.elements[this.length++] = value;
  }

  pop(): int {
    return this.elements[--this.length];
  }

  /** The storage, with at least `count` elements, whose values are left over from earlier uses. */
  atLeast(count: int): Int32Array {
    if (count > this.elements.length) this.elements = new Int32Array(Math.max(count, 2 * this.elements.length));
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
    const length = this.length;
    if (unlikely(length + 2 > this.elements.length)) this.grow();
    this.elements[length] = first;
    this.elements[length + 1] = second;
    this.length = length + 2;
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
  private grow(): void {
    this.elements = this.toArray(this.length);
  }
}
