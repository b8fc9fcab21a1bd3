// Puts the blocks in the order that the back end wants: likely paths straight, and cold blocks last.

import type { int } from '../../../vm/system/types';
import { findLoops, orderBlocks, setBlocks } from '../analysis/control-flow';
import { estimateFrequencies, spreadCold } from '../analysis/frequencies';
import type { Block, Graph, Loop } from '../ir/graph';

/** Changes nothing that a clean-up would have to repair; and one would undo the order. */
export function layOutBlocks(graph: Graph): boolean {
  estimateFrequencies(graph);
  orderBlocks(graph, favouriteSuccessor);
  findLoops(graph);
  // A loop with several entries may now start at another block, and the allocator needs a predecessor before each.
  spreadCold(graph.blocks);
  const order: Block[] = [];
  addHotBlocks(graph.blocks, null, order);
  for (const block of graph.blocks) if (block.isCold) order.push(block);
  setBlocks(graph, order);
  graph.renumberNodes();
  return false;
}

/** Adds the whole of an inner loop where its header stands, which keeps each loop in one piece. */
function addHotBlocks(blocks: Block[], loop: Loop | null, order: Block[]): void {
  for (const block of blocks) {
    if (block.isCold) continue;
    if (block.loop === loop) order.push(block);
    else if (block.isLoopHeader && block.loop!.parent === loop) addHotBlocks(block.loop!.blocks, block.loop, order);
  }
}

function favouriteSuccessor(block: Block): int {
  const first = block.successors[0];
  const second = block.successors[1];
  if (first.isCold !== second.isCold) return first.isCold ? 1 : 0;
  if (first.loopDepth !== second.loopDepth) return first.loopDepth > second.loopDepth ? 0 : 1;
  // When it is even, the second successor is the one that follows in the bytecode.
  return first.frequency > second.frequency ? 0 : 1;
}
