// Loops whose iterations all take the same path, unless they leave.

import { negateCondition, type Condition } from '../ir/condition';
import { testsFloats } from '../folding/comparisons';
import type { Loop } from '../ir/graph';
import type { Node } from '../ir/node';
import { Op } from '../ir/op';

export function isStraight(loop: Loop): boolean {
  if (loop.blocks.length < 2 || loop.header.predecessors.length !== 2) return false;
  return loop.blocks.every((block) => {
    const isPlain = block.end.op === Op.Jump || block.end.op === Op.Branch;
    return isPlain && block.successors.filter((next) => loop.contains(next)).length === 1;
  });
}

/** The nodes of one iteration in order, with the branches that may leave early, but not the header's. */
export function iterationOf(loop: Loop): Node[] {
  const nodes: Node[] = [];
  for (const block of loop.blocks) {
    for (const node of block.nodes) nodes.push(node);
    if (block !== loop.header && block.end.op === Op.Branch) nodes.push(block.end);
  }
  return nodes;
}

export function isExit(node: Node): boolean {
  return node.op === Op.Branch || node.op === Op.Guard;
}

/** What a guard or a branch needs for the iteration to go on. */
export function conditionToStay(loop: Loop, exit: Node): Condition {
  const staysIfTrue = exit.op === Op.Guard || loop.contains(exit.block!.successors[0]);
  return staysIfTrue ? exit.condition : negateCondition(exit.condition, testsFloats(exit));
}
