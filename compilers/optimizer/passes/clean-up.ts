// Runs after every pass that changes a graph. It removes unreachable blocks, needless phis and jumps, and dead nodes;
// follows replacements; counts uses; and finds the order, the dominators and the loops again.

import { findDominators, findLoops, orderBlocks } from '../analysis/control-flow';
import type { Block, Graph } from '../ir/graph';
import { resolved, type Node } from '../ir/node';
import { Op } from '../ir/op';
import { removeDeadNodes } from './dead-code';

export function cleanUp(graph: Graph): void {
  restructure(graph);
  removeDeadNodes(graph);
}

/** After a pass that has only moved edges. It may leave dead nodes, and uses counted that have gone. */
export function cleanUpBlocks(graph: Graph): void {
  if (restructure(graph)) removeDeadNodes(graph);
}

/** Returns whether it has replaced a phi. */
function restructure(graph: Graph): boolean {
  if (graph.blocks.length === 1) return false;
  orderBlocks(graph, null);
  const hasReplaced = removeRedundantPhis(graph);
  mergeStraightLines(graph);
  findDominators(graph);
  findLoops(graph);
  return hasReplaced;
}

/** The one value other than itself that a phi merges, or null if there are several. */
function soleInput(phi: Node): Node | null {
  let sole: Node | null = null;
  for (const input of phi.inputs) {
    const value = resolved(input);
    if (value === phi || value === sole) continue;
    if (sole !== null) return null;
    sole = value;
  }
  return sole;
}

/** Returns whether it removed any. */
export function removeRedundantPhisOf(block: Block): boolean {
  let found = false;
  for (const phi of block.phis) {
    phi.replacement = soleInput(phi);
    if (phi.replacement !== null) found = true;
  }
  if (found) block.phis = block.phis.filter((phi) => phi.replacement === null);
  return found;
}

function removeRedundantPhis(graph: Graph): boolean {
  const merges = graph.blocks.filter((block) => block.phis.length > 0);
  for (let round = 0; ; round++) {
    let changed = false;
    for (const block of merges) if (removeRedundantPhisOf(block)) changed = true;
    if (!changed) return round > 0;
  }
}

function mergeStraightLines(graph: Graph): void {
  const blocks = graph.blocks;
  let count = 0;
  for (const block of blocks) {
    if (block.id > 0 && block.predecessors.length === 0) continue;
    block.id = count;
    blocks[count++] = block;
    while (block.end.op === Op.Jump && block.successors[0].predecessors.length === 1) {
      const next = block.successors[0];
      for (const node of next.nodes) block.append(node);
      if (next.isUnlikely) block.isUnlikely = true;
      next.predecessors = [];
      next.passEndTo(block);
    }
  }
  blocks.length = count;
}
