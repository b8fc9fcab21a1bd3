// Runs after every pass that changes a graph. It removes unreachable blocks, needless phis and jumps, and dead nodes;
// follows replacements; counts uses; and finds the order, the dominators and the loops again.

import { findDominators, findLoops, orderBlocks, setBlocks } from '../analysis/control-flow';
import type { Block, Graph } from '../ir/graph';
import { resolved, type Node } from '../ir/node';
import { Op } from '../ir/op';
import { removeDeadNodes } from './dead-code';

export function cleanUp(graph: Graph): void {
  if (graph.blocks.length > 1) {
    orderBlocks(graph, () => 0);
    removeRedundantPhis(graph);
    mergeStraightLines(graph);
    findDominators(graph);
    findLoops(graph);
  }
  removeDeadNodes(graph);
}

/** The one value other than itself that a phi merges, or null if there are several. */
export function soleInput(phi: Node): Node | null {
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

function removeRedundantPhis(graph: Graph): void {
  let changed = true;
  while (changed) {
    changed = false;
    for (const block of graph.blocks) if (removeRedundantPhisOf(block)) changed = true;
  }
}

function mergeStraightLines(graph: Graph): void {
  const kept: Block[] = [];
  for (const block of graph.blocks) {
    if (block.id > 0 && block.predecessors.length === 0) continue;
    kept.push(block);
    while (block.end.op === Op.Jump && block.successors[0].predecessors.length === 1) {
      const next = block.successors[0];
      for (const node of next.nodes) block.append(node);
      if (next.isUnlikely) block.isUnlikely = true;
      next.predecessors = [];
      next.passEndTo(block);
    }
  }
  setBlocks(graph, kept);
}
