// Puts a faster loop, which does several iterations in each round, in front of a counted loop. The original stays as
// it is and does what is left over, or everything if the faster loop may not run:
//
//     if (i + n - 1 < limit && its other conditions) { prepare; do round while (i + n - 1 < limit); finish }
//     for (; i < limit; i++) body;
//
// So nothing after the loop has to change. The original must be straight. If an iteration is about to
// leave it early, the faster loop hands that iteration back, and the original finds the exit again.

import { MAX_INT, MIN_INT } from '../../../vm/system/numbers';
import type { int } from '../../../vm/system/types';
import type { CountedLoop } from '../analysis/counted-loop';
import { incrementOf } from '../analysis/induction';
import { lowerBound, upperBound } from '../folding/bounds';
import type { Condition } from '../ir/condition';
import type { Block, Graph } from '../ir/graph';
import { joinBlocks, joinValues } from '../ir/join';
import type { Node } from '../ir/node';
import { Op } from '../ir/op';
import { LoopEmitter } from './loop-emitter';
import { NodeCopies } from './node-copies';

/** How much likelier the faster loop is to run than not. */
const ENTRY_ODDS: number = 10;

/** A path to the original, with the values that its phis go on from. */
class Handover {
  constructor(
    readonly block: Block,
    readonly values: Node[],
  ) {}
}

export abstract class MainLoop extends LoopEmitter {
  protected readonly phis: Node[];
  protected readonly copies: NodeCopies;
  private readonly handovers: Handover[] = [];
  /** The new loop's phis. */
  protected roundStart: Node[];
  private rounds: number = 1;

  constructor(
    graph: Graph,
    counted: CountedLoop,
    /** How many the new loop does in a round. */
    protected readonly iterations: int,
  ) {
    super(graph, counted);
    this.phis = counted.loop.header.phis;
    this.copies = new NodeCopies(graph, counted.loop);
    this.roundStart = this.startValues;
  }

  /** May call `skipUnless`. Returns the first values of the new loop's phis: one for each of `phis`, then any more. */
  protected abstract prepare(starts: Node[]): Node[];

  /** Emits one round, and returns the phis' values for the next, except that counters need not be advanced. */
  protected abstract emitRound(values: Node[]): Node[];

  /** Returns the values that the original's phis go on from. */
  protected abstract finishWithValues(starts: Node[], values: Node[]): Node[];

  /** `trips` is how many iterations are expected to be left when it starts. */
  build(trips: number): void {
    const starts = this.startValues;
    this.graph.hasNewLoopCode = true;
    this.leavePreheader();
    const limit = this.reducedLimit();
    this.skipUnless(this.counted.before, this.counterAt(this.counted.start), limit);
    this.copies.bindPhis(starts);
    const firsts = this.prepare(starts);
    if (this.block !== null) {
      this.rounds = Math.max(trips / this.iterations, 2);
      this.handOver(this.finishWithValues(starts, this.emitLoop(firsts, limit)));
    }
    this.rejoin();
    const weights = this.loop.header.weights;
    weights[this.counted.staySide] = (weights[1 - this.counted.staySide] * (this.iterations + 1)) / 2;
  }

  protected skipUnless(condition: Condition, left: Node, right: Node): void {
    const passed = this.branchOff(condition, left, right, ENTRY_ODDS, 1);
    this.handOver(this.startValues);
    this.block = passed;
  }

  /** Otherwise the original goes on from `iteration` of this round, which must have stored nothing yet. */
  protected leaveUnless(condition: Condition, left: Node, right: Node, values: Node[], iteration: int): void {
    const passed = this.branchOff(condition, left, right, this.rounds * this.iterations, 1);
    this.handOver(this.advanced(values, iteration));
    // An exit that is always taken must not leave the round without an end.
    this.block = passed ?? (this.block === null ? null : this.graph.newBlock());
  }

  private handOver(values: Node[]): void {
    if (this.block !== null) this.handovers.push(new Handover(this.block, values));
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

  private emitLoop(firsts: Node[], limit: Node): Node[] {
    const graph = this.graph;
    const header = graph.newBlock();
    graph.jump(this.block!, header);
    for (const first of firsts) graph.newPhi(header, first.kind, [first]);
    const counterIndex = this.phis.indexOf(this.counted.phi);
    header.phis[counterIndex].aux = this.counted.phi.aux;
    this.block = header;
    this.roundStart = header.phis;
    const nexts = this.advanced(this.emitRound(header.phis), this.iterations);
    const last = this.block!;
    last.terminate(this.newTest(Op.Branch, this.counted.before, this.counterAt(nexts[counterIndex]), limit));
    graph.jump(this.newSuccessor(last, this.rounds), header);
    for (let i = 0; i < nexts.length; i++) header.phis[i].inputs.push(nexts[i]);
    this.block = this.newSuccessor(last, 1);
    return nexts;
  }

  private rejoin(): void {
    const merge = joinBlocks(
      this.graph,
      this.handovers.map((handover) => handover.block),
    );
    const values: Node[] = [];
    for (let i = 0; i < this.phis.length; i++) {
      const inputs = this.handovers.map((handover) => handover.values[i]);
      values.push(joinValues(this.graph, merge, inputs));
    }
    this.block = merge;
    this.enterLoop(values);
  }

  /** `values`, but with each phi that has an increment as it is `iterations` after the round's start. */
  protected advanced(values: Node[], iterations: int): Node[] {
    const results = values.slice();
    for (let i = 0; i < this.phis.length; i++) {
      const increment = incrementOf(this.loop, this.phis[i]);
      if (increment === null) continue;
      results[i] = this.binary(Op.Add, this.roundStart[i], this.withConstant(Op.Multiply, increment, iterations));
    }
    return results;
  }

  /** A value that is invariant or has a slope, when the header's phis are as last bound. */
  protected evaluate(node: Node): Node {
    if (this.loop.isInvariant(node) || node.op === Op.Phi) return this.copies.of(node);
    const inputs = node.inputs.map((input) => this.evaluate(input));
    return this.withAux(node.op, node.kind, inputs, node.aux);
  }
}
