// Turns a loop that holds an invariant branch into a branch between two loops. Beside the test that this saves, what
// was in one arm now runs in every iteration, so its checks can leave the loop.

import { Kind } from '../../../vm/system/kind';
import type { int } from '../../../vm/system/types';
import { CompilationMode } from '../../interface/request';
import { Emitter } from '../ir/emitter';
import type { Block, Graph, Loop } from '../ir/graph';
import { joinBlocks, joinValues } from '../ir/join';
import { unrefined, type FrameState, type Node } from '../ir/node';
import { Op } from '../ir/op';
import { BodyCopy, soleExitOf } from '../loops/body-copier';
import { sizeOfLoop } from '../loops/node-copies';
import { cleanUp } from './clean-up';
import { hoistInvariants } from './hoist-invariants';
import { simplify } from './simplify';

const LARGEST_LOOP: int = 120;
const LEAST_TRIPS: number = 6;
/** Iterations for each call of the method. */
const LEAST_FREQUENCY: number = 2;
/** Of the iterations, those that must reach the branch. */
const LEAST_SHARE: number = 0.5;
/** Each round can double the code of a loop. */
const MOST_ROUNDS: int = 2;

/** Invariants must have just been hoisted, which also estimates frequencies. */
export function unswitchLoops(graph: Graph): boolean {
  if (graph.request.mode !== CompilationMode.Java) return false;
  for (let round = 0; round < MOST_ROUNDS; round++) {
    const choices = graph.loops.map((loop) => invariantChoiceIn(loop)).filter((choice) => choice !== null);
    if (choices.length === 0) return round > 0;
    for (const choice of choices) new Unswitcher(graph, choice.loop!).run(choice);
    cleanUp(graph);
    simplify(graph);
    cleanUp(graph);
    hoistInvariants(graph);
    cleanUp(graph);
  }
  return true;
}

/** The block that ends in the branch. */
function invariantChoiceIn(loop: Loop): Block | null {
  const { header, preheader } = loop;
  if (preheader === null || header.frequency < Math.max(LEAST_FREQUENCY, preheader.frequency * LEAST_TRIPS))
    return null;
  for (const block of loop.blocks) {
    const branch = block.end;
    if (branch.op !== Op.Branch || block.frequency < header.frequency * LEAST_SHARE) continue;
    if (!branch.inputs.every((input) => loop.isInvariant(unrefined(input)))) continue;
    if (!block.successors.every((next) => loop.contains(next) && !next.isCold)) continue;
    return soleExitOf(loop) !== null && sizeOfLoop(loop) <= LARGEST_LOOP ? block : null;
  }
  return null;
}

class Unswitcher extends Emitter {
  private readonly preheader: Block;
  private readonly state: FrameState | null;

  constructor(
    graph: Graph,
    private readonly loop: Loop,
  ) {
    super(graph);
    this.preheader = loop.preheader!;
    this.state = this.preheader.end.state;
  }

  /** Makes two copies. The original is cut off. */
  run(choice: Block): void {
    const { loop, preheader } = this;
    const exiting = soleExitOf(loop)!;
    const entry = loop.header.predecessors.indexOf(preheader);
    const starts = loop.header.phis.map((phi) => phi.inputs[entry]);
    const [left, right] = choice.end.inputs;
    preheader.unlinkSuccessors();
    preheader.terminate(this.newTest(Op.Branch, choice.end.condition, unrefined(left), unrefined(right)));
    const copies: BodyCopy[] = [];
    for (let side = 0; side < 2; side++) {
      copies.push(this.copyLoop(this.newSuccessor(preheader, choice.weights[side]), starts));
      copies[side].decide(choice, side);
    }
    this.mergeExits(exiting, copies);
  }

  private copyLoop(preheader: Block, starts: Node[]): BodyCopy {
    const graph = this.graph;
    const header = graph.newBlock();
    graph.jump(preheader, header);
    preheader.end.state = this.state;
    const phis = this.loop.header.phis;
    for (let i = 0; i < phis.length; i++) graph.newPhi(header, phis[i].kind, [starts[i]]).copyOperandsOf(phis[i]);
    const copy = new BodyCopy(graph, this.loop, header, header.phis);
    for (let i = 0; i < phis.length; i++) header.phis[i].inputs.push(copy.nexts[i]);
    graph.jump(copy.latch, header);
    return copy;
  }

  /** The code after the loop can use only the values of the blocks that dominate its exit. */
  private mergeExits(exiting: Block, copies: BodyCopy[]): void {
    const merge = joinBlocks(this.graph, [copies[0].exit, copies[1].exit]);
    for (const block of this.loop.blocks) {
      if (!block.dominates(exiting)) continue;
      for (const node of block.phis.concat(block.nodes)) {
        if (node.kind === Kind.Void) continue;
        node.replacement = joinValues(this.graph, merge, [copies[0].values.of(node), copies[1].values.of(node)]);
      }
    }
    const after = exiting.successors[this.loop.contains(exiting.successors[0]) ? 1 : 0];
    exiting.unlinkSuccessors();
    this.graph.jump(merge, after);
  }
}
