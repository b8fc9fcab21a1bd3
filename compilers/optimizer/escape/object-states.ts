// What escape analysis knows, at one point of the graph, about each object that it follows.

import type { int } from '../../../vm/system/types';
import { VirtualObject } from '../../interface/virtual-object';
import type { Node } from '../ir/node';

/** The object that a value stands for, if it is the name of one. */
export function virtualObjectOf(value: Node): VirtualObject | null {
  const object = value.isConstant ? value.object : null;
  return object instanceof VirtualObject ? object : null;
}

/** Blocks share these, so none is ever changed. */
export class ObjectState {
  private constructor(
    /** Of a virtual object: the value of each slot. */
    readonly slots: readonly Node[],
    readonly lockDepth: int,
    /** Of an object that has escaped: the node that has the real one. */
    readonly real: Node | null,
    /** Of an object that has become part of a virtual phi, and so has lost its own name: that phi. */
    readonly mergedInto: Node | null,
  ) {}

  static virtual(slots: readonly Node[], lockDepth: int): ObjectState {
    return new ObjectState(slots, lockDepth, null, null);
  }

  static escaped(real: Node): ObjectState {
    return new ObjectState([], 0, real, null);
  }

  static merged(phi: Node): ObjectState {
    return new ObjectState([], 0, null, phi);
  }

  get isVirtual(): boolean {
    return this.real === null && this.mergedInto === null;
  }

  withSlot(slot: int, value: Node): ObjectState {
    const slots = this.slots.slice();
    slots[slot] = value;
    return ObjectState.virtual(slots, this.lockDepth);
  }
}

export class ObjectStates {
  /** By the object's id. Null where the object does not exist yet, or any more. */
  constructor(private readonly states: (ObjectState | null)[]) {}

  get size(): int {
    return this.states.length;
  }

  copy(): ObjectStates {
    return new ObjectStates(this.states.slice());
  }

  of(object: VirtualObject): ObjectState | null {
    return object.id < this.states.length ? this.states[object.id] : null;
  }

  set(object: VirtualObject, state: ObjectState): void {
    while (this.states.length <= object.id) this.states.push(null);
    this.states[object.id] = state;
  }
}
