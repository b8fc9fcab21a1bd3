// What each node of a loop stands for in a copy of one iteration.

import { newFixedArray, type FixedArray, type int } from '../../../vm/system/types';
import type { Graph, Loop } from '../ir/graph';
import { FrameState, type Node } from '../ir/node';
import { Op } from '../ir/op';

/** A guard counts for more than one node, since it needs an exit. */
const GUARD_SIZE: int = 3;

/** Roughly how much code a copy of these nodes adds. */
export function sizeOfNodes(nodes: Node[]): int {
  let size = 0;
  for (const node of nodes) if (node.op !== Op.Refine) size += node.op === Op.Guard ? GUARD_SIZE : 1;
  return size;
}

export function sizeOfLoop(loop: Loop): int {
  let size = 0;
  for (const block of loop.blocks) size += sizeOfNodes(block.nodes) + block.successors.length - 1;
  return size;
}

export class NodeCopies {
  /** By id. */
  private readonly copies: FixedArray<Node | null>;

  constructor(
    private readonly graph: Graph,
    private readonly loop: Loop,
  ) {
    this.copies = newFixedArray<Node | null>(graph.nodeCount);
  }

  of(node: Node): Node {
    return this.loop.isInvariant(node) ? node : this.copies[node.id]!;
  }

  bind(node: Node, copy: Node): void {
    this.copies[node.id] = copy;
  }

  /** Those of the header. Any further values are ignored. */
  bindPhis(values: Node[]): void {
    const phis = this.loop.header.phis;
    for (let i = 0; i < phis.length; i++) this.bind(phis[i], values[i]);
  }

  /** A node, in no block yet, that does the same to the copies of the inputs. */
  clone(node: Node): Node {
    const inputs = node.inputs.map((input) => this.of(input));
    const clone = this.graph.newNode(node.op, node.kind, inputs);
    clone.copyOperandsOf(node);
    clone.position = node.position;
    clone.isChecked = node.isChecked;
    clone.state = this.stateOf(node.state);
    return clone;
  }

  private stateOf(state: FrameState | null): FrameState | null {
    if (state === null) return null;
    const caller = this.stateOf(state.caller);
    const isSame = state.values.every((value) => value === null || this.loop.isInvariant(value));
    if (isSame && caller === state.caller) return state;
    const { method, bci, localCount, hasLock, rethrows, frameSize } = state;
    const values = state.values.map((value) => (value === null ? null : this.of(value)));
    return new FrameState(method, bci, values, localCount, hasLock, rethrows, caller, frameSize);
  }
}
