// Replaces a branch that only chooses between values by conditional moves, unless it is easy to predict.

import { isFloatingPoint, isVector, Kind } from '../../../vm/system/kind';
import type { int } from '../../../vm/system/types';
import { slopeOf, testsOnlyData } from '../analysis/induction';
import { testsFloats } from '../folding/comparisons';
import { Condition } from '../ir/condition';
import { Emitter } from '../ir/emitter';
import type { Block, Graph } from '../ir/graph';
import { resolved, type Node } from '../ir/node';
import { Op } from '../ir/op';

const MOST_SELECTS: int = 2;
/** A side that is taken less often than this, against the other, is left to the branch predictor. */
const LEAST_RATIO: number = 0.15;
/** The nodes that an arm may have. In a loop, a branch that is mispredicted costs more in all. */
const LARGEST_ARM: int = 1;
const LARGEST_ARM_IN_LOOP: int = 3;

export function formSelects(graph: Graph): boolean {
  return formSelectsIn(graph, graph.blocks, false);
}

/** Floats and loads are worth taking only in a hot loop, which can then be vectorised or unrolled. */
export function formSelectsIn(graph: Graph, blocks: Block[], isInHotLoop: boolean): boolean {
  let changed = false;
  for (const block of blocks) {
    if (!isDiamond(block, isInHotLoop)) continue;
    const diamond = new Diamond(block, isInHotLoop);
    if (!diamond.paysToFlatten()) continue;
    diamond.flatten(graph);
    changed = true;
  }
  return changed;
}

function isDiamond(block: Block, isInHotLoop: boolean): boolean {
  if (block.end.op !== Op.Branch) return false;
  const first = block.successors[0];
  const second = block.successors[1];
  if (!isCheapArm(first, isInHotLoop) || !isCheapArm(second, isInHotLoop)) return false;
  return first.successors[0] === second.successors[0];
}

function isCheapArm(arm: Block, isInHotLoop: boolean): boolean {
  if (arm.end.op !== Op.Jump || arm.nodes.length > (arm.loop === null ? LARGEST_ARM : LARGEST_ARM_IN_LOOP))
    return false;
  for (const node of arm.nodes) {
    if (isInHotLoop && isSafeToLoad(arm, node)) continue;
    if (!node.info.isMovable || (node.op > Op.Narrow && node.op !== Op.Select)) return false;
    if (!isInHotLoop && (isFloatingPoint(node.kind) || isFloatingPoint(node.inputs[0].kind))) return false;
  }
  return true;
}

/** The arm has no guard, so whatever keeps the index in bounds is either its branch or comes before that. */
function isSafeToLoad(arm: Block, node: Node): boolean {
  const loop = arm.loop;
  if (node.op !== Op.LoadElement || node.kind === Kind.Reference || loop === null) return false;
  const isSteady = loop.isInvariant(node.inputs[0]) && slopeOf(loop, node.inputs[1]) !== null;
  return isSteady && testsOnlyData(loop, arm.predecessors[0].end);
}

/** A branch whose arms meet at once, perhaps with other paths. */
class Diamond {
  private readonly merge: Block;
  private readonly trueIndex: int;
  private readonly falseIndex: int;

  constructor(
    private readonly block: Block,
    private readonly isInHotLoop: boolean,
  ) {
    this.merge = block.successors[0].successors[0];
    this.trueIndex = this.merge.predecessors.indexOf(block.successors[0]);
    this.falseIndex = this.merge.predecessors.indexOf(block.successors[1]);
  }

  paysToFlatten(): boolean {
    let count = 0;
    for (const phi of this.merge.phis) {
      const ifTrue = resolved(phi.inputs[this.trueIndex]);
      const ifFalse = resolved(phi.inputs[this.falseIndex]);
      if (ifTrue !== ifFalse && (++count > MOST_SELECTS || !this.paysToSelect(ifTrue, ifFalse))) return false;
    }
    return true;
  }

  private paysToSelect(first: Node, second: Node): boolean {
    const block = this.block;
    const isTruthValue = (first.isInteger(0) && second.isInteger(1)) || (first.isInteger(1) && second.isInteger(0));
    if (isTruthValue && first.kind === Kind.Int) return true;
    if ((isFloatingPoint(first.kind) && !this.isInHotLoop) || isVector(first.kind)) return false;
    // Whether floats are equal is in two flags, and a conditional move reads one.
    if (testsFloats(block.end) && block.end.condition <= Condition.NotEqual) return false;
    if (block.successors[0].isUnlikely || block.successors[1].isUnlikely) return false;
    return Math.min(block.weights[0], block.weights[1]) >= LEAST_RATIO * Math.max(block.weights[0], block.weights[1]);
  }

  flatten(graph: Graph): void {
    const block = this.block;
    const branch = block.end;
    branch.resolveInputs();
    for (const arm of block.successors) {
      for (const node of arm.nodes) block.append(node);
      arm.nodes = [];
      arm.isUnlikely = false;
    }
    const emitter = new Emitter(graph);
    emitter.block = block;
    for (const phi of this.merge.phis) {
      phi.resolveInputs();
      const ifTrue = phi.inputs[this.trueIndex];
      const ifFalse = phi.inputs[this.falseIndex];
      phi.inputs[this.trueIndex] = emitter.select(
        branch.condition,
        branch.inputs[0],
        branch.inputs[1],
        ifTrue,
        ifFalse,
      );
    }
    graph.keepOnlySuccessor(block, 0);
  }
}
