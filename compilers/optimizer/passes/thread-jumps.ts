// Sends each path into a merge straight to where a branch on the merged value would send it. This is what turns
// `unlikely(a || b)`, an inlined predicate or a lowered type test back into plain branches.

import { Emitter } from '../ir/emitter';
import type { Block, Graph } from '../ir/graph';
import { Op } from '../ir/op';

export function threadJumps(graph: Graph): boolean {
  let changed = false;
  // Backwards, because threading a block can leave its predecessors ready to be threaded.
  for (let i = graph.blocks.length - 1; i > 0; i--) {
    const block = graph.blocks[i];
    if (!onlyTestsItsPhi(block)) continue;
    thread(graph, block);
    changed = true;
  }
  return changed;
}

function onlyTestsItsPhi(block: Block): boolean {
  const end = block.end;
  if (end.op !== Op.Branch || block.phis.length !== 1 || block.nodes.length > 0) return false;
  const phi = block.phis[0];
  if (end.inputs[0] !== phi || phi.useCount !== 1 || !end.inputs[1].isConstant) return false;
  for (const predecessor of block.predecessors) if (predecessor.id >= block.id) return false;
  return true;
}

function thread(graph: Graph, block: Block): void {
  const branch = block.end;
  const values = block.phis[0].inputs;
  const sources = block.predecessors;
  const ifTrue = block.successors[0];
  const ifFalse = block.successors[1];
  const weights = block.weights;
  block.unlinkSuccessors();
  block.predecessors = [];
  const emitter = new Emitter(graph);
  for (let i = 0; i < sources.length; i++) {
    sources[i].successors = [];
    sources[i].weights = [];
    emitter.block = sources[i];
    const taken = emitter.branchOff(branch.condition, values[i], branch.inputs[1], weights[0], weights[1]);
    const other = emitter.block as Block | null;
    if (taken !== null) graph.jump(taken, ifTrue);
    if (other !== null) graph.jump(other, ifFalse);
  }
}
