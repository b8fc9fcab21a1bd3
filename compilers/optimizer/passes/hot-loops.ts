// Vectorises or unrolls the few loops that repay it: hot, counted, and with no branch in the body but exits.

import { Kind } from '../../../vm/system/kind';
import { BooleanFlag } from '../../interface/optimizer';
import { CompilationMode } from '../../interface/request';
import { asCountedLoop, type CountedLoop } from '../analysis/counted-loop';
import { isStraight } from '../analysis/straight-loop';
import { Condition } from '../ir/condition';
import type { Graph, Loop } from '../ir/graph';
import { unroll } from '../loops/unrolling';
import { vectorise } from '../loops/vectorisation';
import { formSelectsIn } from './form-selects';

const vectoriseLoops: BooleanFlag = new BooleanFlag('UseSuperWord', true, 'vectorise hot loops');
const unrollLoops: BooleanFlag = new BooleanFlag('UnrollLoops', true, 'unroll small hot loops');

const LEAST_TRIPS: number = 8;
/** Iterations for each call of the method. */
const LEAST_FREQUENCY: number = 2;

/** A conditional move can leave a body with no branch. */
export function flattenHotLoops(graph: Graph): boolean {
  let changed = false;
  for (const loop of graph.loops) {
    if (loop.blocks.length > 2 && asHotLoop(graph, loop) !== null && formSelectsIn(graph, loop.blocks, true))
      changed = true;
  }
  return changed;
}

export function widenHotLoops(graph: Graph): boolean {
  let changed = false;
  for (const loop of graph.loops) {
    const counted = isStraight(loop) ? asHotLoop(graph, loop) : null;
    if (counted === null) continue;
    if (vectoriseLoops.value && vectorise(graph, counted)) changed = true;
    else if (unrollLoops.value && unroll(graph, counted)) changed = true;
  }
  return changed;
}

function asHotLoop(graph: Graph, loop: Loop): CountedLoop | null {
  if (graph.request.mode !== CompilationMode.Java || loop.header.frequency < LEAST_FREQUENCY) return null;
  const counted = asCountedLoop(loop, Kind.Int);
  if (counted === null || counted.stride === 0 || counted.condition === Condition.NotEqual) return null;
  return loop.isInvariant(counted.limit) && counted.expectedTrips >= LEAST_TRIPS && counted.isInnermost
    ? counted
    : null;
}
