// A method that calls nothing cannot take the stack past the room that is kept below the limit.

import type { Graph } from '../ir/graph';
import { isCall, Op } from '../ir/op';

export function removeLeafStackCheck(graph: Graph): boolean {
  for (const block of graph.blocks) {
    if (block.end.op !== Op.Unreachable && block.nodes.some((node) => isCall(node.op))) return false;
  }
  graph.entry.nodes = graph.entry.nodes.filter((node) => node.op !== Op.CheckStack);
  return false;
}
