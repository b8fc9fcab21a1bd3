import { copyArray } from '../../vm/system/arrays';
import type { int } from '../../vm/system/types';

const INITIAL_CAPACITY: int = 64;

/** A list that keeps its storage when it is cleared, so that one compilation after another can fill it. */
export class IntList {
  length: int = 0;
  elements: Int32Array = new Int32Array(INITIAL_CAPACITY);

  /** @inline */
  add(value: int): void {
    if (this.length === this.elements.length) this.grow();
    this.elements[this.length++] = value;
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
