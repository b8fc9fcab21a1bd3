// Gives an Int counter to a loop that counts in a Long but indexes arrays with it, so that the other loop passes apply.

import { Kind } from '../../../vm/system/kind';
import { intToLong, MAX_INT, shiftLongLeft } from '../../../vm/system/numbers';
import type { int } from '../../../vm/system/types';
import { asCountedLoop } from '../analysis/counted-loop';
import { LARGEST_STEP, slopeOf } from '../analysis/induction';
import { Condition } from '../ir/condition';
import type { Graph, Loop } from '../ir/graph';
import type { Node } from '../ir/node';
import { Op } from '../ir/op';
import { LoopEmitter } from './loop-emitter';

/** A counter that starts and stops within this of zero always fits an Int. */
const LARGEST_BOUND: int = MAX_INT - LARGEST_STEP;

export function narrowLongCounters(graph: Graph): boolean {
  let changed = false;
  for (const loop of graph.loops) {
    const counted = asCountedLoop(loop, Kind.Long);
    if (counted === null || counted.stride === 0 || counted.lead !== 0) continue;
    if (counted.condition === Condition.NotEqual || !loop.isInvariant(counted.limit) || !indexesArray(loop)) continue;
    if (new CounterNarrower(graph, counted).run()) changed = true;
  }
  return changed;
}

function indexesArray(loop: Loop): boolean {
  for (const block of loop.blocks) {
    for (const node of block.nodes) {
      const isElement = node.op === Op.LoadElement || node.op === Op.StoreElement;
      if (isElement && slopeOf(loop, node.inputs[1]) !== null) return true;
    }
  }
  return false;
}

class CounterNarrower extends LoopEmitter {
  run(): boolean {
    if (!this.maySpeculate) return false;
    const counted = this.counted;
    const header = this.loop.header;
    const start = this.narrowed(counted.start);
    const limit = this.narrowed(counted.limit);
    const phi = this.graph.newPhi(header, Kind.Int, []);
    for (const source of header.predecessors) {
      this.block = source;
      phi.inputs.push(source === counted.preheader ? start : this.withConstant(Op.Add, phi, counted.stride));
    }
    const widened = this.graph.newNode(Op.Convert, Kind.Long, [phi]);
    widened.block = header;
    header.nodes.unshift(widened);
    header.phis.splice(header.phis.indexOf(counted.phi), 1);
    counted.phi.replacement = widened;
    counted.goOnWhile(phi, counted.condition, limit);
    return true;
  }

  private narrowed(bound: Node): Node {
    const range = this.constants.long(shiftLongLeft(intToLong(LARGEST_BOUND), 1));
    this.require(Condition.BelowOrEqual, this.withConstant(Op.Add, bound, LARGEST_BOUND), range);
    return this.unary(Op.Convert, Kind.Int, bound);
  }
}
