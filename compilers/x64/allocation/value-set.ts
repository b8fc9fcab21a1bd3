// A set of values, for the passes that need one for each block in turn.

import { newFixedArray, type FixedArray, type int } from '../../../vm/system/types';
import { takesFloatRegister } from '../lir/locations';
import type { Value } from '../lir/value';

/** A sparse set: adding, removing, testing and clearing all take constant time. */
export class ValueSet {
  size: int = 0;
  floatCount: int = 0;
  private readonly members: FixedArray<Value>;
  private readonly indices: Int32Array;

  constructor(capacity: int) {
    this.members = newFixedArray<Value>(capacity);
    this.indices = new Int32Array(capacity);
  }

  at(index: int): Value {
    return this.members[index];
  }

  has(value: Value): boolean {
    const index = this.indices[value.id];
    return index < this.size && this.members[index] === value;
  }

  /** Returns whether the value is new. */
  add(value: Value): boolean {
    if (this.has(value)) return false;
    this.indices[value.id] = this.size;
    this.members[this.size++] = value;
    if (takesFloatRegister(value.kind)) this.floatCount++;
    return true;
  }

  /** Returns whether the value was there. */
  remove(value: Value): boolean {
    if (!this.has(value)) return false;
    const index = this.indices[value.id];
    const last = this.members[--this.size];
    this.members[index] = last;
    this.indices[last.id] = index;
    if (takesFloatRegister(value.kind)) this.floatCount--;
    return true;
  }

  clear(): void {
    this.size = 0;
    this.floatCount = 0;
  }

  setTo(values: Value[]): void {
    this.clear();
    for (const value of values) this.add(value);
  }
}
