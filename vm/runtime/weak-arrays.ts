// How the VM remembers an object without keeping it alive. A full collection replaces the dead ones by null.

import { pinnedSpace } from '../../schemes/heap/pinned-space';
import { HOSTED, newFixedArray, type FixedArray, type int, type Reference } from '../system/types';
import { newPinnedArray } from './metadata-arrays';

const NO_ELEMENTS: FixedArray<Reference | null> = newFixedArray<Reference | null>(0);
const SMALLEST_LIST: int = 2;

/** It is pinned. One that is made while the image is built is an ordinary array. */
export function newWeakArray<T extends Reference>(length: int): FixedArray<T | null> {
  if (length === 0) return NO_ELEMENTS as FixedArray<T | null>;
  if (HOSTED) return newFixedArray<T | null>(length);
  const array = newPinnedArray(NO_ELEMENTS, length);
  pinnedSpace.makeWeak(array);
  return array as FixedArray<T | null>;
}

export function toWeakArray<T extends Reference>(items: readonly T[]): FixedArray<T | null> {
  const array = newWeakArray<T>(items.length);
  for (let index = 0; index < items.length; index++) array[index] = items[index];
  return array;
}

export class WeakCell<T extends Reference> {
  private readonly array: FixedArray<T | null> = newWeakArray<T>(1);

  constructor(value: T) {
    this.array[0] = value;
  }

  get value(): T | null {
    return this.array[0];
  }
}

/** Its user does the locking. */
export class WeakList<T extends Reference> {
  private items: FixedArray<T | null> = newWeakArray<T>(0);
  private count: int = 0;

  add(item: T): void {
    if (this.count === this.items.length) this.makeRoom();
    this.items[this.count] = item;
    this.count++;
  }

  includes(item: T): boolean {
    for (const other of this.items) if (other === item) return true;
    return false;
  }

  /** The items that are still alive, in the order that they were added. */
  forEach(action: (item: T) => void): void {
    for (const item of this.items) if (item !== null) action(item);
  }

  toArray(): T[] {
    const living: T[] = [];
    for (const item of this.items) if (item !== null) living.push(item);
    return living;
  }

  private makeRoom(): void {
    const living = this.toArray();
    const items = newWeakArray<T>(Math.max(SMALLEST_LIST, 2 * living.length));
    for (let index = 0; index < living.length; index++) items[index] = living[index];
    this.items = items;
    this.count = living.length;
  }
}
