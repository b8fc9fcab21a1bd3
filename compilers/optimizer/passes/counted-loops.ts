// Takes the checks out of counted loops. A guard on the counter, such as a bounds check, becomes guards before the
// loop on the counter's first and last values. An innermost counted loop ends soon enough to need no poll.

import { Kind } from '../../../vm/system/kind';
import { MAX_INT, MIN_INT } from '../../../vm/system/numbers';
import { DeoptimisationReason } from '../../interface/machine-code';
import { asCountedLoop, type CountedLoop } from '../analysis/counted-loop';
import { lowerBound, NATURAL_PHI } from '../folding/bounds';
import { Condition } from '../ir/condition';
import { Emitter } from '../ir/emitter';
import type { Graph } from '../ir/graph';
import type { Node } from '../ir/node';
import { Op } from '../ir/op';

export function optimiseCountedLoops(graph: Graph): boolean {
  let changed = false;
  for (const loop of graph.loops) {
    const counted = asCountedLoop(loop);
    if (counted === null) continue;
    new CountedLoopOptimiser(graph, counted).run();
    changed = true;
  }
  return changed;
}

class CountedLoopOptimiser extends Emitter {
  constructor(
    graph: Graph,
    private readonly counted: CountedLoop,
  ) {
    super(graph);
    this.block = counted.preheader;
  }

  run(): void {
    const counted = this.counted;
    const maySpeculate = counted.preheader.end.state !== null;
    const loop = counted.loop;
    const hasFixedLimit = loop.isInvariant(counted.limit);
    if (!counted.cannotWrap) {
      if (!maySpeculate || !hasFixedLimit) return;
      const condition = counted.stride > 0 ? Condition.LessOrEqual : Condition.GreaterOrEqual;
      this.require(condition, counted.limit, this.constants.int(counted.safeLimit));
    }
    if (counted.stride > 0 && lowerBound(counted.start) >= 0) counted.counter.aux = NATURAL_PHI;
    if (!hasFixedLimit) return;
    const isInnermost = loop.blocks.every((block) => block.loop === loop);
    for (const block of loop.blocks) {
      if (isInnermost) block.nodes = block.nodes.filter((node) => node.op !== Op.Poll);
      if (maySpeculate && block !== loop.header && counted.runsEveryIteration(block)) {
        block.nodes = block.nodes.filter((node) => node.op !== Op.Guard || !this.predicate(node));
      }
    }
  }

  /** Returns whether it has made `guard` needless. */
  private predicate(guard: Node): boolean {
    const bound = guard.inputs[1];
    const condition = guard.condition;
    if (condition < Condition.Less || condition > Condition.Below || !this.counted.loop.isInvariant(bound))
      return false;
    const offset = this.offsetFromCounter(guard.inputs[0]);
    if (offset === null) return false;
    const lowest = this.binary(Op.Add, this.extreme(false), this.widen(offset));
    const highest = this.binary(Op.Add, this.extreme(true), this.widen(offset));
    if (condition === Condition.Greater || condition === Condition.GreaterOrEqual) {
      this.require(condition, lowest, this.widen(bound));
      if (!offset.isInteger(0)) this.require(Condition.LessOrEqual, highest, this.constants.small(Kind.Long, MAX_INT));
    } else {
      const least = this.constants.small(Kind.Long, condition === Condition.Below ? 0 : MIN_INT);
      this.require(Condition.GreaterOrEqual, lowest, least);
      this.requireAtMost(condition === Condition.LessOrEqual, highest, this.widen(bound));
    }
    return true;
  }

  /** `x - 1 < y` is `x <= y`, which folds when the limit is the array's length. */
  private requireAtMost(isInclusive: boolean, value: Node, bound: Node): void {
    const isOneLess = !isInclusive && value.op === Op.Add && value.inputs[1].isInteger(-1);
    if (isOneLess) this.require(Condition.LessOrEqual, value.inputs[0], bound);
    else this.require(isInclusive ? Condition.LessOrEqual : Condition.Less, value, bound);
  }

  /** The invariant that `index` adds to the counter, if it is of that form. */
  private offsetFromCounter(index: Node): Node | null {
    const counter = this.counted.counter;
    if (index === counter) return this.constants.int(0);
    if (index.op !== Op.Add) return null;
    const side = index.inputs.indexOf(counter);
    return side >= 0 && this.counted.loop.isInvariant(index.inputs[1 - side]) ? index.inputs[1 - side] : null;
  }

  /** The highest or lowest value of the counter in the body, as a Long so that sums cannot wrap. */
  private extreme(isHighest: boolean): Node {
    const counted = this.counted;
    if (isHighest !== counted.stride > 0) return this.widen(counted.start);
    return this.withConstant(Op.Add, this.widen(counted.limit), counted.lastOffset);
  }

  private widen(value: Node): Node {
    return this.unary(Op.Convert, Kind.Long, value);
  }

  private require(condition: Condition, left: Node, right: Node): void {
    const guard = this.newTest(Op.Guard, condition, left, right);
    guard.reason = DeoptimisationReason.LoopPredicate;
    guard.state = this.counted.preheader.end.state;
    this.emit(guard);
  }
}
