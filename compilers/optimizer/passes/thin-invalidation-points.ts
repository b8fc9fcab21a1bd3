// Code is invalidated only while every thread is in a call. So once a frame has passed one invalidation point, it needs
// no other until it has made a call.

import { CompilationMode } from '../../interface/request';
import type { Block, Graph } from '../ir/graph';
import { isCall, Op } from '../ir/op';

export function thinInvalidationPoints(graph: Graph): boolean {
  if (graph.request.mode !== CompilationMode.Java) return false;
  const doubts = new Doubts(graph);
  let hasRemoved = false;
  for (const block of graph.blocks) {
    let isInDoubt = doubts.reach(block);
    let count = 0;
    const nodes = block.nodes;
    for (const node of nodes) {
      const isPoint = node.op === Op.InvalidationPoint;
      if (!isPoint || isInDoubt) nodes[count++] = node;
      if (isPoint || isCall(node.op)) isInDoubt = !isPoint;
    }
    if (count < nodes.length) hasRemoved = true;
    nodes.length = count;
  }
  return hasRemoved;
}

/** Where the code may have been invalidated since the last point. */
class Doubts {
  /** By block id: whether the block's start is such a place. */
  private readonly atStart: Uint8Array;

  constructor(graph: Graph) {
    this.atStart = new Uint8Array(graph.blocks.length);
    this.atStart[graph.entry.id] = 1;
    for (const block of graph.blocks) if (this.leave(block)) this.spreadFrom(block);
  }

  reach(block: Block): boolean {
    return this.atStart[block.id] !== 0;
  }

  private leave(block: Block): boolean {
    for (let index = block.nodes.length - 1; index >= 0; index--) {
      const op = block.nodes[index].op;
      if (op === Op.InvalidationPoint || isCall(op)) return isCall(op);
    }
    return this.reach(block);
  }

  private spreadFrom(source: Block): void {
    const pending = [source];
    while (pending.length > 0) {
      for (const successor of pending.pop()!.successors) {
        if (this.reach(successor)) continue;
        this.atStart[successor.id] = 1;
        if (this.leave(successor)) pending.push(successor);
      }
    }
  }
}
