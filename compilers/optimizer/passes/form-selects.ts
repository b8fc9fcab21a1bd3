// Replaces a branch that only chooses between values by conditional moves, unless it is easy to predict.

import { isFloatingPoint, isVector, Kind } from '../../../vm/system/kind';
import type { int } from '../../../vm/system/types';
import { testsFloats } from '../folding/comparisons';
import { Emitter } from '../ir/emitter';
import type { Block, Graph } from '../ir/graph';
import type { Node } from '../ir/node';
import { Op } from '../ir/op';

const MOST_SELECTS: int = 2;
/** A side that is taken less often than this, against the other, is left to the branch predictor. */
const LEAST_RATIO: number = 0.15;

export function formSelects(graph: Graph): boolean {
  let changed = false;
  for (const block of graph.blocks) {
    if (!isDiamond(block)) continue;
    const merge = block.successors[0].successors[0];
    if (merge.phis.length > MOST_SELECTS || !merge.phis.every((phi) => paysToSelect(block, phi))) continue;
    flatten(graph, block, merge);
    changed = true;
  }
  return changed;
}

function isDiamond(block: Block): boolean {
  if (block.end.op !== Op.Branch) return false;
  const first = block.successors[0];
  const second = block.successors[1];
  if (!isCheapArm(first) || !isCheapArm(second)) return false;
  return first.successors[0] === second.successors[0] && first.successors[0].predecessors.length === 2;
}

function isCheapArm(arm: Block): boolean {
  if (arm.end.op !== Op.Jump || arm.nodes.length > 1) return false;
  if (arm.nodes.length === 0) return true;
  const node = arm.nodes[0];
  return node.info.isMovable && !isFloatingPoint(node.kind) && node.op <= Op.RotateLeft;
}

function paysToSelect(block: Block, phi: Node): boolean {
  const first = phi.inputs[0];
  const second = phi.inputs[1];
  const isTruthValue = (first.isInteger(0) && second.isInteger(1)) || (first.isInteger(1) && second.isInteger(0));
  if (isTruthValue && phi.kind === Kind.Int) return true;
  if (isFloatingPoint(phi.kind) || isVector(phi.kind) || testsFloats(block.end)) return false;
  if (block.successors[0].isUnlikely || block.successors[1].isUnlikely) return false;
  return Math.min(block.weights[0], block.weights[1]) >= LEAST_RATIO * Math.max(block.weights[0], block.weights[1]);
}

function flatten(graph: Graph, block: Block, merge: Block): void {
  const branch = block.end;
  branch.resolveInputs();
  const trueIndex = merge.predecessors.indexOf(block.successors[0]);
  for (const arm of block.successors) {
    for (const node of arm.nodes) block.append(node);
    arm.nodes = [];
    arm.isUnlikely = false;
  }
  const emitter = new Emitter(graph);
  emitter.block = block;
  for (const phi of merge.phis) {
    phi.resolveInputs();
    const ifTrue = phi.inputs[trueIndex];
    const ifFalse = phi.inputs[1 - trueIndex];
    phi.replacement = emitter.select(branch.condition, branch.inputs[0], branch.inputs[1], ifTrue, ifFalse);
  }
  merge.phis = [];
  graph.keepOnlySuccessor(block, 0);
}
