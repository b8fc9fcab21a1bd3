// A virtual object in a frame state does not escape: the state says what is in it, and an exit allocates it.

import type { VirtualObject } from '../../interface/virtual-object';
import { FrameState, type Node } from '../ir/node';
import { virtualObjectOf } from './object-states';
import type { BlockRewrite, Rewrite } from './rewrite';

export class StateRewriter {
  /** The last copy of each caller's state, which exits go on sharing for as long as nothing in it changes. */
  private readonly callerCopies: Map<FrameState, FrameState> = new Map<FrameState, FrameState>();
  private mentioned: VirtualObject[] = [];

  constructor(private readonly rewrite: Rewrite) {}

  rewritten(at: BlockRewrite, state: FrameState): FrameState {
    if (this.mentioned.length > 0) this.mentioned = [];
    const caller = this.rewrittenCaller(at, state.caller);
    let values = this.valuesOf(at, state);
    if (this.mentioned.length > 0 && values === state.values) values = values.slice();
    // Describing one object can mention more.
    for (let index = 0; index < this.mentioned.length; index++) this.describe(at, this.mentioned[index], values);
    return isSame(state, values, caller) ? state : copyOf(state, values, caller);
  }

  private rewrittenCaller(at: BlockRewrite, state: FrameState | null): FrameState | null {
    if (state === null) return null;
    const caller = this.rewrittenCaller(at, state.caller);
    const values = this.valuesOf(at, state);
    if (isSame(state, values, caller)) return state;
    const last = this.callerCopies.get(state);
    if (last !== undefined && isSame(last, values, caller)) return last;
    const copy = copyOf(state, values, caller);
    this.callerCopies.set(state, copy);
    return copy;
  }

  /** The state's own list, if nothing in it changes. */
  private valuesOf(at: BlockRewrite, state: FrameState): (Node | null)[] {
    let values = state.values;
    for (let index = 0; index < values.length; index++) {
      const value = values[index];
      const rewritten = value === null ? null : this.mention(at, value);
      if (rewritten === value) continue;
      if (values === state.values) values = values.slice();
      values[index] = rewritten;
    }
    return values;
  }

  private mention(at: BlockRewrite, node: Node): Node {
    const value = this.rewrite.valueOf(at, node);
    const object = virtualObjectOf(value);
    if (object !== null && !this.mentioned.includes(object)) this.mentioned.push(object);
    return value;
  }

  private describe(at: BlockRewrite, object: VirtualObject, values: (Node | null)[]): void {
    const state = at.objects.of(object)!;
    values.push(this.rewrite.nameOf(object));
    values.push(this.rewrite.graph.constants.int(state.lockDepth));
    for (const slot of state.slots) values.push(this.mention(at, slot));
  }
}

function isSame(state: FrameState, values: (Node | null)[], caller: FrameState | null): boolean {
  if (state.caller !== caller || state.values.length !== values.length) return false;
  if (state.values === values) return true;
  for (let index = 0; index < values.length; index++) if (state.values[index] !== values[index]) return false;
  return true;
}

function copyOf(state: FrameState, values: (Node | null)[], caller: FrameState | null): FrameState {
  const { method, bci, localCount, hasLock, rethrows } = state;
  const own = values === state.values ? values.slice() : values;
  return new FrameState(method, bci, own, localCount, hasLock, rethrows, caller, state.frameSize);
}
