// The passes, in the order that they run.

import { sinkAllocations } from './escape/escape-analysis';
import type { Graph } from './ir/graph';
import { narrowLongCounters } from './loops/long-counters';
import { lower } from './lowering/lower';
import { cleanUp as cleanUpAll, cleanUpBlocks } from './passes/clean-up';
import { optimiseCountedLoops } from './passes/counted-loops';
import { removeDeadNodes } from './passes/dead-code';
import { formGuards } from './passes/form-guards';
import { formSelects } from './passes/form-selects';
import { hoistInvariants } from './passes/hoist-invariants';
import { flattenHotLoops, widenHotLoops } from './passes/hot-loops';
import { layOutBlocks } from './passes/lay-out';
import { removeLeafStackCheck } from './passes/remove-stack-check';
import { simplify } from './passes/simplify';
import { addStressExits } from './passes/stress-exits';
import { thinInvalidationPoints } from './passes/thin-invalidation-points';
import { threadJumps } from './passes/thread-jumps';
import { unrollFully } from './passes/unroll-fully';
import { unswitchLoops } from './passes/unswitch';

export class Pass {
  constructor(
    readonly name: string,
    /** Returns whether the graph needs cleaning up. */
    readonly run: (graph: Graph) => boolean,
    /** Cleaning up is a quarter of a compilation, so a pass that needs only part of it says so. */
    readonly cleanUp: (graph: Graph) => void = (graph) => cleanUpAll(graph),
  ) {}
}

const blocksOnly = (graph: Graph): void => cleanUpBlocks(graph);
const nodesOnly = (graph: Graph): void => removeDeadNodes(graph);

const threading: Pass = new Pass('thread jumps', (graph) => threadJumps(graph), blocksOnly);
const simplifying: Pass = new Pass('simplify', (graph) => simplify(graph));
const guarding: Pass = new Pass('form guards', (graph) => formGuards(graph), blocksOnly);
const selecting: Pass = new Pass('form selects', (graph) => formSelects(graph));

export const PASSES: readonly Pass[] = [
  new Pass('add stress exits', (graph) => addStressExits(graph)),
  threading,
  simplifying,
  guarding,
  new Pass('unroll fully', (graph) => unrollFully(graph)), // needs guards, which are not ways out of a loop
  new Pass('sink allocations', (graph) => sinkAllocations(graph)), // needs allocations whole, so before lowering
  new Pass('simplify objects', (graph) => graph.hasVirtualObjects && simplify(graph)),
  new Pass('hoist invariants', (graph) => hoistInvariants(graph), nodesOnly),
  new Pass('unswitch', (graph) => unswitchLoops(graph)),
  new Pass('narrow long counters', (graph) => narrowLongCounters(graph)),
  new Pass('simplify loops', (graph) => graph.loops.length > 0 && simplify(graph)), // reuses what was hoisted
  new Pass('counted loops', (graph) => optimiseCountedLoops(graph)), // needs invariant limits
  new Pass('flatten hot loops', (graph) => flattenHotLoops(graph)),
  new Pass('widen hot loops', (graph) => widenHotLoops(graph)), // needs the checks gone
  new Pass('simplify counted loops', (graph) => graph.hasNewLoopCode && simplify(graph)), // while lengths are nodes
  new Pass('remove stack check', (graph) => removeLeafStackCheck(graph)),
  new Pass('lower', (graph) => lower(graph)),
  threading, // lowered type tests merge their answers
  simplifying,
  guarding,
  selecting,
  new Pass('thin invalidation points', (graph) => thinInvalidationPoints(graph), nodesOnly), // needs every call in sight
  new Pass('lay out', (graph) => layOutBlocks(graph)),
];

/** For the graph of an operation, which stays high-level until it is inlined. */
export const OPERATION_PASSES: readonly Pass[] = [threading, simplifying, selecting];
