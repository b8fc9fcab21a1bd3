// Which blocks are cold, and how often each one runs. The blocks must be in reverse postorder.

import type { int } from '../../../vm/system/types';
import type { Block, Graph } from '../ir/graph';
import { Op } from '../ir/op';

const COLD_SHARE: number = 0.0001;
/** With nothing else to go on, a loop goes round this many times for each time that it is left. */
const LOOP_BIAS: number = 8;
/** Keeps the frequencies of nested and endless loops finite. */
const MOST_LIKELY_REPEAT: number = 0.999;

export function estimateFrequencies(graph: Graph): void {
  markColdBlocks(graph.blocks);
  // How many times each loop header runs for each entry to its loop.
  const repeats = new Float64Array(graph.blocks.length).fill(1);
  for (const loop of graph.loops) {
    propagate(loop.blocks, repeats);
    let again: number = 0;
    for (const latch of loop.header.predecessors) if (loop.contains(latch)) again += latch.frequency;
    repeats[loop.header.id] = 1 / (1 - Math.min(again, MOST_LIKELY_REPEAT));
  }
  propagate(graph.blocks, repeats);
}

function propagate(blocks: Block[], repeats: Float64Array): void {
  blocks[0].frequency = 1;
  for (let i = 1; i < blocks.length; i++) {
    const block = blocks[i];
    let frequency: number = 0;
    for (const source of block.predecessors) {
      if (source.id < block.id) frequency += source.frequency * probability(source, source.successors.indexOf(block));
    }
    block.frequency = frequency * repeats[block.id];
  }
}

/** The chance that `block` is followed by its successor number `index`. */
export function probability(block: Block, index: int): number {
  if (block.successors.length === 1) return 1;
  let total: number = 0;
  for (let i = 0; i < block.successors.length; i++) total += weightOf(block, i);
  return weightOf(block, index) / total;
}

function weightOf(block: Block, index: int): number {
  const successor = block.successors[index];
  const weight = block.weights[index];
  if (weight === 0 || (successor.isCold && !block.isCold)) return COLD_SHARE;
  const isGuess = block.weights[0] === block.weights[1];
  return isGuess && successor.loopDepth >= block.loopDepth ? weight * LOOP_BIAS : weight;
}

function markColdBlocks(blocks: Block[]): void {
  for (const block of blocks) block.isCold = false;
  for (let i = blocks.length - 1; i > 0; i--) blocks[i].isCold = blocks[i].isUnlikely || leadsOnlyToCold(blocks[i]);
  spreadCold(blocks);
}

/** A block is cold unless an earlier hot one leads to it. */
export function spreadCold(blocks: Block[]): void {
  for (let i = 1; i < blocks.length; i++) {
    const block = blocks[i];
    let isReachedHot = false;
    for (const source of block.predecessors) if (source.id < i && !source.isCold) isReachedHot = true;
    if (!isReachedHot || block.isLandingPad) block.isCold = true;
  }
}

function leadsOnlyToCold(block: Block): boolean {
  if (block.successors.length === 0) return block.end.op === Op.Unreachable || block.end.op === Op.Deoptimise;
  for (const successor of block.successors) if (!successor.isCold) return false;
  return true;
}
