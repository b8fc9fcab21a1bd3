// Puts a faster loop, which does several iterations in each round, in front of a counted loop. The original stays as
// it is and does what is left over, or everything if the faster loop may not run:
//
//     if (i + n - 1 < limit && its other conditions) { prepare; do round while (i + n - 1 < limit); finish }
//     for (; i < limit; i++) body;
//
// So nothing after the loop has to change. The original must be two blocks, the header and the body.

import { MAX_INT, MIN_INT } from '../../../vm/system/numbers';
import { newFixedArray, type FixedArray, type int } from '../../../vm/system/types';
import type { CountedLoop } from '../analysis/counted-loop';
import { incrementOf } from '../analysis/induction';
import { lowerBound, upperBound } from '../folding/bounds';
import type { Condition } from '../ir/condition';
import type { Block, Graph } from '../ir/graph';
import { joinBlocks, joinValues } from '../ir/join';
import type { Node } from '../ir/node';
import { Op } from '../ir/op';
import { LoopEmitter } from './loop-emitter';

/** How much likelier the faster loop is to run than not. */
const ENTRY_ODDS: number = 10;

/** The nodes of one iteration, in order. */
export function iterationOf(counted: CountedLoop): Node[] {
  const blocks = counted.loop.blocks;
  return blocks[0].nodes.concat(blocks[1].nodes);
}

export abstract class MainLoop extends LoopEmitter {
  protected readonly phis: Node[];
  /** By id, what each node of the original stands for in the iteration being emitted. */
  protected readonly copies: FixedArray<Node | null>;
  private readonly skips: Block[] = [];

  constructor(
    graph: Graph,
    counted: CountedLoop,
    /** How many the new loop does in a round. */
    protected readonly iterations: int,
  ) {
    super(graph, counted);
    this.phis = counted.loop.header.phis;
    this.copies = newFixedArray<Node | null>(graph.nodeCount);
  }

  /** May call `skipUnless`. Returns the first values of the new loop's phis: one for each of `phis`, then any more. */
  protected abstract prepare(starts: Node[]): Node[];

  /** Emits one round, and returns the phis' values for the next. */
  protected abstract emitRound(values: Node[]): Node[];

  /** Returns the values that the original's phis go on from. */
  protected abstract finishWithValues(starts: Node[], values: Node[]): Node[];

  /** `trips` is how many iterations are expected to be left when it starts. */
  build(trips: number): void {
    const starts = this.startValues;
    this.leavePreheader();
    const limit = this.reducedLimit();
    this.skipUnless(this.counted.before, this.counterAt(this.counted.start), limit);
    this.bindPhis(starts);
    const firsts = this.prepare(starts);
    if (this.block === null) {
      this.block = joinBlocks(this.graph, this.skips);
      this.enterLoop(starts);
    } else {
      this.rejoin(starts, this.finishWithValues(starts, this.emitLoop(firsts, limit, trips / this.iterations)));
    }
    const weights = this.loop.header.weights;
    weights[this.counted.staySide] = (weights[1 - this.counted.staySide] * (this.iterations + 1)) / 2;
  }

  protected skipUnless(condition: Condition, left: Node, right: Node): void {
    const passed = this.branchOff(condition, left, right, ENTRY_ODDS, 1);
    if (this.block !== null) this.skips.push(this.block);
    this.block = passed;
  }

  /** A whole round is left if the counter is strictly before this. */
  private reducedLimit(): Node {
    const counted = this.counted;
    const limit = counted.limit;
    const margin = (this.iterations - 1) * counted.stride - counted.lastOffset - (counted.rises ? 1 : -1);
    const reduced = this.withConstant(Op.Add, limit, -margin);
    const extreme = counted.rises ? MIN_INT : MAX_INT;
    const nearest = extreme + margin;
    if (counted.rises ? lowerBound(limit) >= nearest : upperBound(limit) <= nearest) return reduced;
    return this.select(counted.before, limit, this.constants.int(nearest), this.constants.int(extreme), reduced);
  }

  private emitLoop(firsts: Node[], limit: Node, rounds: number): Node[] {
    const graph = this.graph;
    const header = graph.newBlock();
    graph.jump(this.block!, header);
    for (const first of firsts) graph.newPhi(header, first.kind, [first]);
    const counterIndex = this.phis.indexOf(this.counted.phi);
    header.phis[counterIndex].aux = this.counted.phi.aux;
    this.block = header;
    const nexts = this.emitRound(header.phis);
    header.terminate(this.newTest(Op.Branch, this.counted.before, this.counterAt(nexts[counterIndex]), limit));
    graph.jump(this.newSuccessor(header, Math.max(rounds, 2)), header);
    for (let i = 0; i < nexts.length; i++) header.phis[i].inputs.push(nexts[i]);
    this.block = this.newSuccessor(header, 1);
    return nexts;
  }

  private rejoin(starts: Node[], results: Node[]): void {
    const merge = joinBlocks(this.graph, this.skips.concat([this.block!]));
    const values: Node[] = [];
    for (let i = 0; i < starts.length; i++) {
      const inputs = this.skips.map(() => starts[i]);
      inputs.push(results[i]);
      values.push(joinValues(this.graph, merge, inputs));
    }
    this.block = merge;
    this.enterLoop(values);
  }

  protected bindPhis(values: Node[]): void {
    for (let i = 0; i < this.phis.length; i++) this.copies[this.phis[i].id] = values[i];
  }

  /** What the back edge gives to a phi of the original. */
  protected nextOf(phi: Node): Node {
    return phi.inputs[1 - this.counted.entry];
  }

  /** The value of a phi that has an increment, a round after it was `value`. */
  protected advance(phi: Node, value: Node): Node {
    return this.binary(Op.Add, value, this.withConstant(Op.Multiply, incrementOf(this.loop, phi)!, this.iterations));
  }

  /** A value that is invariant or has a slope, when the header's phis are as last bound. */
  protected evaluate(node: Node): Node {
    if (this.loop.isInvariant(node)) return node;
    if (node.op === Op.Phi) return this.copies[node.id]!;
    const inputs = node.inputs.map((input) => this.evaluate(input));
    return this.withAux(node.op, node.kind, inputs, node.aux);
  }
}
