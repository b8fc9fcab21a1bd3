// Takes the checks and the polls out of counted loops.

import { Kind } from '../../../vm/system/kind';
import { asCountedLoop, type CountedLoop } from '../analysis/counted-loop';
import type { Graph, Loop } from '../ir/graph';
import type { Node } from '../ir/node';
import { Op } from '../ir/op';
import { Predicator } from '../loops/predication';
import { STRIP, StripMiner } from '../loops/strip-mining';

/** A pass over an array needs no poll at all, unless the profile says that it takes this many iterations. */
const LONG_PASS: number = 2000;
/** Fewer polls than this cost less than setting up a strip. */
const LEAST_TRIPS_TO_MINE: number = 16;

export function optimiseCountedLoops(graph: Graph): boolean {
  let changed = false;
  const longLoops: CountedLoop[] = [];
  for (const loop of graph.loops) {
    const counted = asCountedLoop(loop, Kind.Int);
    if (counted === null) continue;
    changed = true;
    const predicator = new Predicator(graph, counted);
    if (!predicator.run() || !counted.isInnermost) continue;
    const trips = counted.expectedTrips;
    const isShort = counted.hasConstantTrips
      ? counted.tripsToLimit <= STRIP
      : predicator.isBoundedByArray && trips < LONG_PASS;
    if (isShort) removePolls(loop);
    else if (trips >= LEAST_TRIPS_TO_MINE && canRepeatHeader(loop)) longLoops.push(counted);
  }
  // Last, since the loops around these do not know the new blocks.
  for (const counted of longLoops) {
    const poll = removePolls(counted.loop);
    if (poll !== null) new StripMiner(graph, counted).run(poll);
  }
  return changed;
}

/** The header runs at the end of one strip, and again at the start of the next. */
function canRepeatHeader(loop: Loop): boolean {
  return loop.header.nodes.every((node) => node.info.isRemovable || node.op === Op.Guard);
}

/** Returns one of them. */
function removePolls(loop: Loop): Node | null {
  let poll: Node | null = null;
  for (const block of loop.blocks) {
    for (const node of block.nodes) if (node.op === Op.Poll) poll = node;
    block.nodes = block.nodes.filter((node) => node.op !== Op.Poll);
  }
  return poll;
}
