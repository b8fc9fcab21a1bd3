// Recognises `for (i = start; i < limit; i += stride)`, and its relatives.

import { Kind } from '../../../vm/system/kind';
import { MAX_INT, MIN_INT } from '../../../vm/system/numbers';
import type { int } from '../../../vm/system/types';
import { lowerBound, upperBound } from '../folding/bounds';
import { Condition, mirrorCondition, negateCondition } from '../ir/condition';
import type { Block, Loop } from '../ir/graph';
import type { Node } from '../ir/node';
import { Op } from '../ir/op';

export class CountedLoop {
  constructor(
    readonly loop: Loop,
    readonly preheader: Block,
    readonly counter: Node,
    readonly start: Node,
    readonly stride: int,
    readonly limit: Node,
    /** Whether the body runs with the counter at the limit. */
    readonly isInclusive: boolean,
  ) {}

  /** How far the last value that the body can see is from the limit. */
  get lastOffset(): int {
    if (this.isInclusive) return 0;
    return this.stride > 0 ? -1 : 1;
  }

  /** The furthest limit with which the counter cannot wrap round. */
  get safeLimit(): int {
    return (this.stride > 0 ? MAX_INT : MIN_INT) - (this.stride + this.lastOffset);
  }

  get cannotWrap(): boolean {
    return this.stride > 0 ? upperBound(this.limit) <= this.safeLimit : lowerBound(this.limit) >= this.safeLimit;
  }

  runsEveryIteration(block: Block): boolean {
    for (const latch of this.loop.header.predecessors) {
      if (latch !== this.preheader && !block.dominates(latch)) return false;
    }
    return true;
  }
}

export function asCountedLoop(loop: Loop): CountedLoop | null {
  const header = loop.header;
  const preheader = loop.preheader;
  const test = header.end;
  if (preheader === null || test.op !== Op.Branch || test.inputs[0].kind !== Kind.Int) return null;
  const staysIfTrue = loop.contains(header.successors[0]);
  if (staysIfTrue === loop.contains(header.successors[1])) return null;
  let condition = staysIfTrue ? test.condition : negateCondition(test.condition, false);
  const side = loop.isInvariant(test.inputs[0]) ? 1 : 0;
  if (side === 1) condition = mirrorCondition(condition);
  const counter = test.inputs[side];
  const limit = test.inputs[1 - side];
  if (counter.op !== Op.Phi || counter.block !== header) return null;

  const entry = header.predecessors.indexOf(preheader);
  const stride = strideOf(counter, entry);
  const rises = stride > 0 && (condition === Condition.Less || condition === Condition.LessOrEqual);
  const falls = stride < 0 && (condition === Condition.Greater || condition === Condition.GreaterOrEqual);
  if (!rises && !falls) return null;
  const isInclusive = condition === Condition.LessOrEqual || condition === Condition.GreaterOrEqual;
  return new CountedLoop(loop, preheader, counter, counter.inputs[entry], stride, limit, isInclusive);
}

/** What every back edge adds to the phi, or 0. */
function strideOf(phi: Node, entry: int): int {
  let stride = 0;
  for (let i = 0; i < phi.inputs.length; i++) {
    if (i === entry) continue;
    const next = phi.inputs[i];
    if (next.op !== Op.Add || next.inputs[0] !== phi || !next.inputs[1].isConstant) return 0;
    if (stride !== 0 && stride !== next.inputs[1].aux) return 0;
    stride = next.inputs[1].aux;
  }
  return stride;
}
