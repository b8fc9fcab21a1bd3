// Replaces a loop that runs a small, constant number of times by that many copies of its body. The counter is then a
// constant in each, which folds indices and tests, and can let a small array stay in registers.

import { Kind } from '../../../vm/system/kind';
import type { int } from '../../../vm/system/types';
import { CompilationMode } from '../../interface/request';
import { asCountedLoop, type CountedLoop } from '../analysis/counted-loop';
import { decide, Truth } from '../folding/comparisons';
import type { Graph, Loop } from '../ir/graph';
import type { Node } from '../ir/node';
import { Op } from '../ir/op';
import { BodyCopy, soleExitOf } from '../loops/body-copier';
import { LoopEmitter } from '../loops/loop-emitter';
import { sizeOfLoop } from '../loops/node-copies';
import { cleanUp } from './clean-up';
import { simplify } from './simplify';

const MOST_TRIPS: int = 16;
/** Of all the copies of one loop. */
const LARGEST_RESULT: int = 240;
/** Each round removes the innermost loops, so the next can remove those that held them. */
const MOST_ROUNDS: int = 3;

export function unrollFully(graph: Graph): boolean {
  if (graph.request.mode !== CompilationMode.Java) return false;
  for (let round = 0; round < MOST_ROUNDS; round++) {
    const chosen = graph.loops.filter((loop) => isWorthUnrolling(graph, loop));
    if (chosen.length === 0) return round > 0;
    for (const loop of chosen) new Peeler(graph, asCountedLoop(loop, Kind.Int)!).peelAll();
    cleanUp(graph);
    simplify(graph);
    cleanUp(graph);
  }
  return true;
}

function isWorthUnrolling(graph: Graph, loop: Loop): boolean {
  const counted = loop.header.isCold ? null : asCountedLoop(loop, Kind.Int);
  if (counted === null || !counted.hasConstantTrips || soleExitOf(loop) === null) return false;
  const trips = countTrips(graph, counted);
  return trips <= MOST_TRIPS && trips * sizeOfLoop(loop) <= LARGEST_RESULT;
}

/** Gives up just after `MOST_TRIPS`. */
function countTrips(graph: Graph, counted: CountedLoop): int {
  let counter = (counted.start.aux + counted.lead) | 0;
  let trips = 0;
  while (trips <= MOST_TRIPS && decide(counted.condition, graph.constants.int(counter), counted.limit) === Truth.True) {
    counter = (counter + counted.stride) | 0;
    trips++;
  }
  return trips;
}

class Peeler extends LoopEmitter {
  /** What is left of the loop is its header, whose test fails at once. */
  peelAll(): void {
    const header = this.loop.header;
    const staySide = this.counted.staySide;
    let values: Node[] = this.startValues;
    for (const block of this.loop.blocks) block.nodes = block.nodes.filter((node) => node.op !== Op.Poll);
    this.leavePreheader();
    for (let trips = countTrips(this.graph, this.counted); trips > 0; trips--) {
      const copy = new BodyCopy(this.graph, this.loop, this.block!, values);
      copy.decide(header, staySide);
      this.block = copy.latch;
      values = copy.nexts;
    }
    this.enterLoop(values);
    header.successors[1 - staySide].isUnlikely = false;
    this.graph.keepOnlySuccessor(header, 1 - staySide);
  }
}
