// Recognises `for (i = start; i < limit; i += stride)`, and its relatives.

import { Kind } from '../../../vm/system/kind';
import { MAX_INT, MIN_INT } from '../../../vm/system/numbers';
import type { int } from '../../../vm/system/types';
import { lowerBound, upperBound } from '../folding/bounds';
import { Condition, mirrorCondition, negateCondition } from '../ir/condition';
import type { Block, Loop } from '../ir/graph';
import type { Node } from '../ir/node';
import { Op } from '../ir/op';
import { probability } from './frequencies';
import { constantPart, incrementOf, isSmallStep, variablePart } from './induction';

export class CountedLoop {
  readonly phi: Node;
  /** How far the counter is ahead of the phi, as in `i + 3 < n`. */
  readonly lead: int;
  /** The increment, or 0 if that is not a small constant. */
  readonly stride: int;
  /** Which of the header's predecessors enters the loop. */
  readonly entry: int;

  constructor(
    readonly loop: Loop,
    /** The loop goes on while `counter condition limit`. */
    readonly counter: Node,
    public condition: Condition,
    public limit: Node,
    readonly increment: Node,
  ) {
    this.phi = variablePart(counter);
    this.lead = constantPart(counter);
    this.stride = isSmallStep(increment) ? increment.aux : 0;
    this.entry = loop.header.predecessors.indexOf(loop.preheader!);
  }

  get preheader(): Block {
    return this.loop.header.predecessors[this.entry];
  }

  /** The phi's first value. */
  get start(): Node {
    return this.phi.inputs[this.entry];
  }

  /** A variable stride is taken to go towards the limit, and a guard must see to that. */
  get rises(): boolean {
    return this.stride === 0
      ? this.condition === Condition.Less || this.condition === Condition.LessOrEqual
      : this.stride > 0;
  }

  /** The strict ordering that holds between the counter and what lies ahead of it. */
  get before(): Condition {
    return this.rises ? Condition.Less : Condition.Greater;
  }

  /** The same, or equal. */
  get notAfter(): Condition {
    return this.rises ? Condition.LessOrEqual : Condition.GreaterOrEqual;
  }

  /** How far from the limit the furthest value is that passes the test. */
  get lastOffset(): int {
    if (this.condition === this.notAfter) return 0;
    return this.rises ? -1 : 1;
  }

  /** The furthest limit with which a constant stride cannot make the counter wrap round. */
  get safeLimit(): int {
    return (this.rises ? MAX_INT : MIN_INT) - (this.stride + this.lastOffset);
  }

  get cannotWrap(): boolean {
    if (this.stride === 0 || this.condition === Condition.NotEqual) return false;
    return this.rises ? upperBound(this.limit) <= this.safeLimit : lowerBound(this.limit) >= this.safeLimit;
  }

  /** Which of the header's successors is in the loop. */
  get staySide(): int {
    return this.loop.contains(this.loop.header.successors[0]) ? 0 : 1;
  }

  get hasConstantTrips(): boolean {
    return this.stride !== 0 && this.start.isConstant && this.limit.isConstant;
  }

  /** Iterations for each time that the loop is entered, whichever way it is left. */
  get expectedTrips(): number {
    const header = this.loop.header;
    let chance = 1 / this.tripsToLimit;
    for (const block of this.loop.blocks) {
      if (block === header || block.end.op !== Op.Branch) continue;
      const exitSide = block.successors.findIndex((next) => !this.loop.contains(next));
      if (exitSide >= 0) chance += (probability(block, exitSide) * block.frequency) / header.frequency;
    }
    return 1 / chance;
  }

  /** If it had no other exit: from its constants, or else from the profile. */
  get tripsToLimit(): number {
    if (this.hasConstantTrips) {
      const limit: number = this.limit.aux;
      return Math.abs((limit - this.start.aux - this.lead) / this.stride);
    }
    const weights = this.loop.header.weights;
    return weights[this.staySide] / Math.max(weights[1 - this.staySide], 1);
  }

  get isInnermost(): boolean {
    return this.loop.blocks.every((block) => block.loop === this.loop);
  }

  /** What the back edge, if there is only one, gives to a phi of the header. */
  nextOf(phi: Node): Node {
    return phi.inputs[1 - this.entry];
  }

  runsEveryIteration(block: Block): boolean {
    for (const latch of this.loop.header.predecessors) {
      if (latch !== this.preheader && !block.dominates(latch)) return false;
    }
    return true;
  }

  /** Changes the header's test. */
  goOnWhile(counter: Node, condition: Condition, limit: Node): void {
    const test = this.loop.header.end;
    test.aux = this.staySide === 0 ? condition : negateCondition(condition, false);
    test.inputs = [counter, limit];
    this.condition = condition;
    this.limit = limit;
  }
}

/** If the loop has a counter of this kind. The limit need not be invariant. */
export function asCountedLoop(loop: Loop, kind: Kind): CountedLoop | null {
  const header = loop.header;
  const test = header.end;
  if (loop.preheader === null || test.op !== Op.Branch || test.inputs[0].kind !== kind) return null;
  const staysIfTrue = loop.contains(header.successors[0]);
  if (staysIfTrue === loop.contains(header.successors[1])) return null;
  let condition = staysIfTrue ? test.condition : negateCondition(test.condition, false);
  const side = loop.isInvariant(test.inputs[0]) ? 1 : 0;
  if (side === 1) condition = mirrorCondition(condition);
  if (condition === Condition.Equal || condition >= Condition.Below) return null;
  const counter = test.inputs[side];
  const increment = incrementOf(loop, variablePart(counter));
  if (increment === null) return null;
  const counted = new CountedLoop(loop, counter, condition, test.inputs[1 - side], increment);
  if (condition === Condition.NotEqual) return Math.abs(counted.stride) === 1 ? counted : null;
  return condition === counted.before || condition === counted.notAfter ? counted : null;
}
