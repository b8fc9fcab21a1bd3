// Takes the checks out of a counted loop. A guard on a value that changes steadily, such as a bounds check, becomes
// guards before the loop on its first and last values. Those are worked out as Longs: if both are in range, then so
// are all between, and the Int has not wrapped round.

import { Kind } from '../../../vm/system/kind';
import { MAX_INT, MIN_INT } from '../../../vm/system/numbers';
import type { int } from '../../../vm/system/types';
import { constantPart, incrementOf, slopeOf, testsOnlyData, variablePart } from '../analysis/induction';
import { lowerBound, NATURAL_PHI } from '../folding/bounds';
import { Condition } from '../ir/condition';
import type { Block } from '../ir/graph';
import type { Node } from '../ir/node';
import { Op } from '../ir/op';
import { soleExitOf } from './body-copier';
import { LoopEmitter } from './loop-emitter';

export class Predicator extends LoopEmitter {
  /** Whether the loop has turned out to have no more iterations than some array has elements. */
  isBoundedByArray: boolean = false;
  private knownLastIteration: Node | null = null;

  /** Returns whether the loop is sure to end. */
  run(): boolean {
    const counted = this.counted;
    const hasFixedLimit = this.loop.isInvariant(counted.limit);
    if (!counted.cannotWrap) {
      if (!this.maySpeculate || !hasFixedLimit || !this.isWorthGuarding()) return false;
      this.forbidWrapping();
    }
    if (lowerBound(counted.start) >= 0) this.noteNaturalStart();
    if (!hasFixedLimit) return false;
    this.isBoundedByArray = variablePart(counted.limit).op === Op.ArrayLength && lowerBound(counted.start) >= 0;
    for (const block of this.loop.blocks) {
      if (this.maySpeculate && block !== this.loop.header) this.predicateIn(block);
    }
    return true;
  }

  /** Under a condition, only `a[i]` is a safe bet: the condition is often there to keep `a[i + 1]` in bounds. */
  private predicateIn(block: Block): void {
    const isConditional = !this.counted.runsEveryIteration(block);
    if (isConditional && !this.isChosenByData(block)) return;
    block.nodes = block.nodes.filter((node) => {
      if (node.op !== Op.Guard || (isConditional && !this.checksCounter(node))) return true;
      return !this.predicate(node);
    });
  }

  private checksCounter(guard: Node): boolean {
    return guard.condition === Condition.Below && guard.inputs[0] === this.counted.phi;
  }

  private isChosenByData(arm: Block): boolean {
    const choice = arm.dominator!;
    if (arm.isCold || arm.predecessors.length > 1 || choice.end.op !== Op.Branch) return false;
    const testsElement = choice.end.inputs.some((input) => input.op === Op.LoadElement);
    return testsElement && testsOnlyData(this.loop, choice.end) && this.counted.runsEveryIteration(choice);
  }

  /** `i != n` and a variable stride are poorer signs of a loop that counts, and a failed guard costs the others too. */
  private isWorthGuarding(): boolean {
    // With another way out, `n` may be a value such as -1 that is meant never to be reached.
    if (this.counted.condition === Condition.NotEqual) return soleExitOf(this.loop) !== null;
    return this.counted.stride !== 0 || this.counted.isInnermost;
  }

  private forbidWrapping(): void {
    const counted = this.counted;
    if (counted.condition === Condition.NotEqual) {
      this.require(counted.notAfter, this.counterAt(counted.start), counted.limit);
      counted.goOnWhile(counted.counter, counted.before, counted.limit);
    } else if (counted.stride !== 0) {
      this.require(counted.notAfter, counted.limit, this.constants.int(counted.safeLimit));
    } else {
      this.require(counted.before, this.constants.int(0), counted.increment);
      const beyond = this.binary(Op.Add, this.furthestCounter(), this.widen(counted.increment));
      this.require(counted.notAfter, beyond, this.long(counted.rises ? MAX_INT : MIN_INT));
    }
  }

  private noteNaturalStart(): void {
    if (this.counted.rises && this.counted.lead === 0) this.counted.phi.aux = NATURAL_PHI;
  }

  /** Returns whether it has made `guard` needless. */
  private predicate(guard: Node): boolean {
    const counted = this.counted;
    const value = guard.inputs[0];
    const condition = guard.condition;
    if (value.kind !== Kind.Int || condition < Condition.Less || condition > Condition.Below) return false;
    if (!this.loop.isInvariant(guard.inputs[1])) return false;
    if (counted.stride === 0) {
      if (value !== counted.counter) return false;
      this.predicateSteady(guard, counted.rises);
    } else {
      const slope = slopeOf(this.loop, value);
      if (slope === null) return false;
      if (slope.isScaled) return this.predicateScaled(guard, slope.factor);
      this.predicateSteady(guard, slope.factor > 0);
    }
    if (condition !== Condition.Below) return true;
    this.isBoundedByArray = true;
    if (variablePart(value) === counted.phi && constantPart(value) <= 0) this.noteNaturalStart();
    return true;
  }

  private predicateSteady(guard: Node, rises: boolean): void {
    const value = guard.inputs[0];
    const condition = guard.condition;
    const bound = this.widen(guard.inputs[1]);
    const lowest = this.valueAt(value, !rises);
    const highest = this.valueAt(value, rises);
    if (condition === Condition.Greater || condition === Condition.GreaterOrEqual) {
      this.require(condition, lowest, bound);
      if (value !== this.counted.counter) this.require(Condition.LessOrEqual, highest, this.long(MAX_INT));
    } else {
      this.require(Condition.GreaterOrEqual, lowest, this.long(condition === Condition.Below ? 0 : MIN_INT));
      this.requireAtMost(condition === Condition.LessOrEqual, highest, bound);
    }
  }

  /** An index that may go either way, so each end needs a whole check, which an empty loop must pass. */
  private predicateScaled(guard: Node, factor: int): boolean {
    const counted = this.counted;
    // With a greater factor, even a Long could wrap round.
    if (guard.condition !== Condition.Below || Math.abs(factor) > Math.abs(counted.stride)) return false;
    if (lowerBound(guard.inputs[1]) < 0) return false;
    const first = this.counterAt(counted.start);
    const length = this.widen(guard.inputs[1]);
    for (let end = 0; end < 2; end++) {
      const index = this.valueAt(guard.inputs[0], end === 1);
      this.require(Condition.Below, this.select(counted.condition, first, counted.limit, index, this.long(0)), length);
    }
    return true;
  }

  /** `x - 1 < y` is `x <= y`, which folds when the limit is the array's length. */
  private requireAtMost(isInclusive: boolean, value: Node, bound: Node): void {
    const isOneLess = !isInclusive && constantPart(value) === -1;
    if (isOneLess) this.require(Condition.LessOrEqual, variablePart(value), bound);
    else this.require(isInclusive ? Condition.LessOrEqual : Condition.Less, value, bound);
  }

  /** A value that has a slope, in the first or the last iteration. */
  private valueAt(node: Node, isLast: boolean): Node {
    const counted = this.counted;
    if (this.loop.isInvariant(node)) return this.widen(node);
    if (node === counted.counter) return isLast ? this.lastCounter() : this.firstCounter();
    if (node === counted.phi)
      return this.binary(Op.Subtract, this.valueAt(counted.counter, isLast), this.long(counted.lead));
    if (node.op === Op.Phi) {
      const start = this.widen(node.inputs[counted.entry]);
      if (!isLast) return start;
      const increment = this.widen(incrementOf(this.loop, node)!);
      return this.binary(Op.Add, start, this.binary(Op.Multiply, this.lastIteration(), increment));
    }
    const left = this.valueAt(node.inputs[0], isLast);
    if (node.op === Op.Convert) return left;
    return this.binary(node.op, left, node.op === Op.ShiftLeft ? node.inputs[1] : this.valueAt(node.inputs[1], isLast));
  }

  private firstCounter(): Node {
    return this.widen(this.counterAt(this.counted.start));
  }

  /** The furthest value that passes the loop's test, which a stride may step over. */
  private furthestCounter(): Node {
    return this.withConstant(Op.Add, this.widen(this.counted.limit), this.counted.lastOffset);
  }

  private lastCounter(): Node {
    const stride = this.counted.stride;
    if (Math.abs(stride) <= 1) return this.furthestCounter();
    return this.binary(Op.Add, this.firstCounter(), this.withConstant(Op.Multiply, this.lastIteration(), stride));
  }

  /** Counting from zero. It is negative if there is none. */
  private lastIteration(): Node {
    if (this.knownLastIteration !== null) return this.knownLastIteration;
    const size = Math.abs(this.counted.stride);
    const first = this.firstCounter();
    const furthest = this.furthestCounter();
    const distance = this.counted.rises
      ? this.binary(Op.Subtract, furthest, first)
      : this.binary(Op.Subtract, first, furthest);
    const trips = this.withConstant(Op.Divide, this.withConstant(Op.Add, distance, size), size);
    this.knownLastIteration = this.withConstant(Op.Add, trips, -1);
    return this.knownLastIteration;
  }

  private long(value: int): Node {
    return this.constants.small(Kind.Long, value);
  }
}
