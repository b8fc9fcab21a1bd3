// The order of blocks, their dominators and their loops.

import type { int } from '../../../vm/system/types';
import { Loop, type Block, type Graph } from '../ir/graph';

const UNREACHED: int = -1;
const REACHED: int = -2;

/**
 * Puts the blocks in reverse postorder and drops those that cannot be reached. Of a block's successors, the one that
 * `favourite` picks comes first, or else the first.
 */
export function orderBlocks(graph: Graph, favourite: ((block: Block) => int) | null): void {
  for (const block of graph.blocks) block.id = UNREACHED;
  const order = new Array<Block>(graph.blocks.length);
  let reachedCount = 0;
  const path: Block[] = [graph.entry];
  const remaining: int[] = [graph.entry.successors.length];
  graph.entry.id = REACHED;
  while (path.length > 0) {
    const top = path.length - 1;
    const block = path[top];
    const rank = remaining[top] - 1;
    if (rank < 0) {
      order[reachedCount++] = block;
      path.pop();
      remaining.pop();
      continue;
    }
    remaining[top] = rank;
    const count = block.successors.length;
    const successor = block.successors[count === 2 && favourite !== null ? rank ^ favourite(block) : rank];
    if (successor.id !== UNREACHED) continue;
    successor.id = REACHED;
    path.push(successor);
    remaining.push(successor.successors.length);
  }
  order.length = reachedCount;
  if (reachedCount < graph.blocks.length) {
    for (const block of graph.blocks) if (block.id === UNREACHED) block.unlinkSuccessors();
  }
  order.reverse();
  setBlocks(graph, order);
}

export function setBlocks(graph: Graph, blocks: Block[]): void {
  graph.blocks = blocks;
  for (let i = 0; i < blocks.length; i++) blocks[i].id = i;
}

/** Iterates to a fixed point over blocks in reverse postorder, which takes two rounds unless a loop is irreducible. */
export function findDominators(graph: Graph): void {
  const blocks = graph.blocks;
  for (const block of blocks) block.dominator = null;
  let hasLoop = false;
  let changed = true;
  while (changed) {
    changed = false;
    for (let i = 1; i < blocks.length; i++) {
      const block = blocks[i];
      let dominator: Block | null = null;
      for (const predecessor of block.predecessors) {
        if (predecessor.id >= i) hasLoop = true;
        if (predecessor.id !== 0 && predecessor.dominator === null) continue;
        dominator = dominator === null ? predecessor : commonDominator(dominator, predecessor);
      }
      if (dominator !== block.dominator) changed = true;
      block.dominator = dominator;
    }
    if (!hasLoop) break;
  }
  numberDominatorTree(blocks);
}

function commonDominator(first: Block, second: Block): Block {
  let left = first;
  let right = second;
  while (left !== right) {
    if (left.id > right.id) left = left.dominator!;
    else right = right.dominator!;
  }
  return left;
}

function numberDominatorTree(blocks: Block[]): void {
  for (const block of blocks) block.dominatedCount = 1;
  // Going backwards, a block's count is complete when it is met, and its preorder is for now relative to its parent.
  for (let i = blocks.length - 1; i > 0; i--) {
    const block = blocks[i];
    const parent = block.dominator!;
    block.preorder = parent.dominatedCount;
    parent.dominatedCount += block.dominatedCount;
  }
  for (let i = 1; i < blocks.length; i++) {
    const block = blocks[i];
    const parent = block.dominator!;
    block.preorder += parent.preorder;
    block.dominatorDepth = parent.dominatorDepth + 1;
  }
}

/** Finds natural loops. A cycle that has several entries is not one, and its blocks belong to the loop around it. */
export function findLoops(graph: Graph): void {
  const blocks = graph.blocks;
  const loops: Loop[] = [];
  for (const block of blocks) block.loop = null;
  for (let i = blocks.length - 1; i > 0; i--) {
    const header = blocks[i];
    if (header.predecessors.length < 2) continue;
    if (!hasLatch(header)) continue;
    const latches = header.predecessors.filter((predecessor) => header.dominates(predecessor));
    loops.push(collectLoop(header, latches));
  }
  graph.loops = loops;
  if (loops.length === 0) return;
  for (let i = loops.length - 1; i >= 0; i--) {
    const parent = loops[i].parent;
    if (parent !== null) loops[i].depth = parent.depth + 1;
  }
  for (const block of blocks) for (let loop = block.loop; loop !== null; loop = loop.parent) loop.blocks.push(block);
}

function hasLatch(block: Block): boolean {
  for (const predecessor of block.predecessors) if (block.dominates(predecessor)) return true;
  return false;
}

/** Walks back from the latches to the header, stepping over the inner loops, which have been found already. */
function collectLoop(header: Block, pending: Block[]): Loop {
  const loop = new Loop(header);
  header.loop = loop;
  while (pending.length > 0) {
    let block = pending.pop()!;
    let inner = block.loop;
    if (inner === null) {
      block.loop = loop;
    } else {
      while (inner.parent !== null) inner = inner.parent;
      if (inner === loop) continue;
      inner.parent = loop;
      block = inner.header;
    }
    for (const predecessor of block.predecessors) pending.push(predecessor);
  }
  return loop;
}
