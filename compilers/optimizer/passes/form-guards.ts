// Turns a branch that deoptimises on one side into a guard, which does not end its block and can leave a loop.

import { Kind } from '../../../vm/system/kind';
import type { int } from '../../../vm/system/types';
import { testsFloats } from '../folding/comparisons';
import { negateCondition } from '../ir/condition';
import type { Block, Graph } from '../ir/graph';
import type { Node } from '../ir/node';
import { Op } from '../ir/op';

export function formGuards(graph: Graph): boolean {
  let changed = false;
  for (const block of graph.blocks) {
    // The test in a loop's header stays a branch, which is how a counted loop is recognised.
    if (block.end.op !== Op.Branch || block.isLoopHeader) continue;
    if (formGuard(graph, block, 0) || formGuard(graph, block, 1)) changed = true;
  }
  return changed;
}

function formGuard(graph: Graph, block: Block, exitSide: int): boolean {
  const exit = immediateExit(block.successors[exitSide]);
  if (exit === null) return false;
  const branch = block.end;
  const guard = block.append(graph.newNode(Op.Guard, Kind.Void, branch.inputs));
  guard.aux = exitSide === 1 ? branch.condition : negateCondition(branch.condition, testsFloats(branch));
  guard.reason = exit.reason;
  guard.state = exit.state;
  graph.keepOnlySuccessor(block, 1 - exitSide);
  return true;
}

/** The Deoptimise that follows the start of `start` with nothing in between. */
function immediateExit(start: Block): Node | null {
  let block = start;
  for (let jumps = 0; jumps < 3 && block.phis.length === 0 && block.nodes.length === 0; jumps++) {
    if (block.end.op === Op.Deoptimise) return block.end;
    if (block.end.op !== Op.Jump) break;
    block = block.successors[0];
  }
  return null;
}
