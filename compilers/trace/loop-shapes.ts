// Which blocks of a method are in a loop, and where the loop ends.

import type { int } from '../../vm/system/types';
import { findResumePoint } from '../baseline/baseline-compiler';
import { baselineCodeOf } from '../broker/baseline-tier';
import { LoopShape } from '../interface/trace-tree';
import type { BytecodeBlock, BytecodeMap } from '../optimizer/building/bytecode-map';

/** Those that lead back to the header. Null unless it is the only way into its loop. */
export function blocksOfLoop(map: BytecodeMap, headerBci: int): BytecodeBlock[] | null {
  const header = map.blockAt(headerBci);
  if (!header.isLoopHeader || header.storedLocals === null) return null;
  const blocks = [header];
  for (let i = 0; i < blocks.length; i++) {
    for (const predecessor of blocks[i].predecessors) {
      if (predecessor.index >= header.index && !blocks.includes(predecessor)) blocks.push(predecessor);
    }
  }
  return blocks;
}

/** Null if the loop cannot have a tree. Trees pass each other the local variables, and no operand stack. */
export function shapeOfLoop(map: BytecodeMap, headerBci: int): LoopShape | null {
  const blocks = blocksOfLoop(map, headerBci);
  if (blocks === null || !isStackEmpty(map, headerBci)) return null;
  const members = new Uint8Array(map.method.code.length);
  for (const block of blocks) members[block.start] = 1;
  const ends: int[] = [];
  for (const block of blocks) {
    for (const successor of block.successors) {
      const bci = successor.start;
      if (members[bci] === 0 && !ends.includes(bci) && isStackEmpty(map, bci)) ends.push(bci);
    }
  }
  return new LoopShape(members, ends, isInAnotherLoop(map, blocks[0]));
}

export function isInAnotherLoop(map: BytecodeMap, header: BytecodeBlock): boolean {
  for (let index = 0; index < header.index; index++) {
    if (blocksOfLoop(map, map.order[index].start)?.includes(header) ?? false) return true;
  }
  return false;
}

function isStackEmpty(map: BytecodeMap, bci: int): boolean {
  const point = findResumePoint(baselineCodeOf(map.method), bci, false);
  return point !== null && point.slots.length === 0;
}
