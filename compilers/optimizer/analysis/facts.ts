// What the branches and guards above a block have proved. Facts must be added in reverse postorder.

import { isFloatingPoint, Kind } from '../../../vm/system/kind';
import { MAX_INT, MIN_INT } from '../../../vm/system/numbers';
import { newFixedArray, type FixedArray, type int } from '../../../vm/system/types';
import { lowerBound, upperBound } from '../folding/bounds';
import { decideFrom, decideRange, EQUAL, GREATER, LESS, orderingsOf, Truth } from '../folding/comparisons';
import { Condition, mirrorCondition } from '../ir/condition';
import type { Block } from '../ir/graph';
import { unrefined, type Node } from '../ir/node';

/** Bounds the cost of a query, since one value can be tested thousands of times. */
const LONGEST_SEARCH: int = 48;
const ANY_ORDER: int = LESS | EQUAL | GREATER;

/** Filed under its left operand. */
class Fact {
  constructor(
    readonly block: Block,
    readonly condition: Condition,
    readonly right: Node,
    readonly next: Fact | null,
  ) {}
}

export class Facts {
  /** By node id. Nodes made since are not tracked. */
  private readonly lists: FixedArray<Fact | null>;
  // What the current query has learnt about its left operand.
  private signedOrders: int = 0;
  private unsignedOrders: int = 0;
  private low: int = 0;
  private high: int = 0;

  constructor(nodeCount: int) {
    this.lists = newFixedArray<Fact | null>(nodeCount);
  }

  add(block: Block, condition: Condition, left: Node, right: Node): void {
    if (isFloatingPoint(left.kind)) return;
    this.file(block, condition, unrefined(left), unrefined(right));
    this.file(block, mirrorCondition(condition), unrefined(right), unrefined(left));
  }

  private file(block: Block, condition: Condition, left: Node, right: Node): void {
    if (left.isConstant || left.id >= this.lists.length) return;
    this.lists[left.id] = new Fact(block, condition, right, this.lists[left.id]);
  }

  /** Whether a simplified test holds at the end of what has been seen of `block`. */
  decide(block: Block, test: Node): Truth {
    const left = unrefined(test.inputs[0]);
    const right = unrefined(test.inputs[1]);
    if (left.id >= this.lists.length || this.lists[left.id] === null) return Truth.Unknown;
    const isInt = left.kind === Kind.Int;
    this.signedOrders = ANY_ORDER;
    this.unsignedOrders = ANY_ORDER;
    this.low = isInt ? lowerBound(left) : MIN_INT;
    this.high = isInt ? upperBound(left) : MAX_INT;
    let budget = LONGEST_SEARCH;
    for (let fact = this.lists[left.id]; fact !== null && budget-- > 0; fact = fact.next) {
      if (!fact.block.dominates(block)) continue;
      if (fact.right === right) this.learnOrder(fact.condition);
      if (isInt) this.learnRange(fact.condition, lowerBound(fact.right), upperBound(fact.right));
    }
    const condition = test.condition;
    let possible = condition >= Condition.Below ? this.unsignedOrders : this.signedOrders;
    const signsAgree = isInt && this.low >= 0 && (lowerBound(right) >= 0 || (this.signedOrders & GREATER) === 0);
    if (signsAgree) possible = this.signedOrders & this.unsignedOrders;
    const truth = decideFrom(possible, condition);
    return truth === Truth.Unknown && isInt ? decideRange(condition, this.low, this.high, right) : truth;
  }

  private learnOrder(condition: Condition): void {
    const orders = orderingsOf(condition);
    const eitherWay = orders === EQUAL ? EQUAL : (orders & EQUAL) === 0 ? LESS | GREATER : ANY_ORDER;
    this.signedOrders &= condition < Condition.Below ? orders : eitherWay;
    this.unsignedOrders &= condition < Condition.Below ? eitherWay : orders;
  }

  private learnRange(condition: Condition, low: int, high: int): void {
    const orders = orderingsOf(condition);
    if (condition >= Condition.Below) {
      // Unsigned and signed order agree between numbers that are not negative, and nothing negative is below one.
      if (low < 0 || ((orders & GREATER) !== 0 && this.low < 0)) return;
      this.low = Math.max(this.low, 0);
    }
    const isStrict = (orders & EQUAL) === 0;
    if ((orders & GREATER) === 0) this.high = Math.min(this.high, isStrict && high > MIN_INT ? high - 1 : high);
    if ((orders & LESS) === 0) this.low = Math.max(this.low, isStrict && low < MAX_INT ? low + 1 : low);
  }
}
