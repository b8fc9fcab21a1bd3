// Phis that gather a value from every iteration, such as a sum, a maximum or a hash. Integers may be gathered in any
// order, so iterations need not wait for one another. Floats may not: each sum is rounded.

import { Kind } from '../../../vm/system/kind';
import { Condition } from '../ir/condition';
import type { Node } from '../ir/node';
import { Op } from '../ir/op';
import { VectorOp } from '../ir/vectors';
import type { CountedLoop } from './counted-loop';
import { operandBeside } from './induction';
import { isExit } from './straight-loop';

export class Reduction {
  constructor(
    readonly phi: Node,
    /** How two partial results are combined. */
    readonly op: VectorOp,
    /** If the next value is `phi * factor + term`, as in a hash: these two. */
    readonly factor: Node | null = null,
    readonly term: Node | null = null,
  ) {}
}

/** `nodes` are those of one iteration, in order. None may need the phi's values on the way. */
export function asReduction(counted: CountedLoop, phi: Node, nodes: Node[]): Reduction | null {
  if ((phi.kind !== Kind.Int && phi.kind !== Kind.Long) || nodes.some((node) => isExit(node))) return null;
  const chain: Node[] = [phi];
  for (const node of nodes) if (node.inputs.some((input) => chain.includes(input))) chain.push(node);
  for (const other of phi.block!.phis) if (chain.includes(counted.nextOf(other)) !== (other === phi)) return null;
  return asPolynomial(chain, counted.nextOf(phi)) ?? asChain(chain);
}

function asPolynomial(chain: Node[], next: Node): Reduction | null {
  if (chain.length !== 3 || next !== chain[2] || next.op !== Op.Add) return null;
  const product = chain[1];
  const term = operandBeside(next, product);
  if (product.op !== Op.Multiply || !product.inputs[1].isConstant || term === null || chain.includes(term)) return null;
  return new Reduction(chain[0], VectorOp.Add, product.inputs[1], term);
}

/** Each link must add to the result so far in the same way, or choose between two such results. */
function asChain(chain: Node[]): Reduction | null {
  let op = VectorOp.Zero;
  for (const link of chain.slice(1)) {
    const dependent = link.inputs.map((input) => chain.includes(input));
    if (link.op === Op.Select && !dependent[0] && !dependent[1] && dependent[2] && dependent[3]) continue;
    const own = combinationOf(link);
    if (own === VectorOp.Zero || dependent[0] === dependent[1] || (link.op === Op.Subtract && dependent[1]))
      return null;
    if (op !== VectorOp.Zero && op !== own) return null;
    op = own;
  }
  return op === VectorOp.Zero ? null : new Reduction(chain[0], op);
}

/** Zero stands for none. */
function combinationOf(link: Node): VectorOp {
  switch (link.op) {
    case Op.Add:
    case Op.Subtract:
      return VectorOp.Add;
    case Op.Multiply:
      return VectorOp.Multiply;
    case Op.And:
      return VectorOp.And;
    case Op.Or:
      return VectorOp.Or;
    case Op.Xor:
      return VectorOp.Xor;
    default:
      return extremumOf(link);
  }
}

/** Minimum or Maximum if the node selects one of the two integers that it compares, and otherwise Zero. */
export function extremumOf(node: Node): VectorOp {
  const condition = node.condition;
  if (node.op !== Op.Select || condition < Condition.Less || condition >= Condition.Below) return VectorOp.Zero;
  const [left, right, ifTrue, ifFalse] = node.inputs;
  const isLess = condition === Condition.Less || condition === Condition.LessOrEqual;
  if (ifTrue === left && ifFalse === right) return isLess ? VectorOp.Minimum : VectorOp.Maximum;
  if (ifTrue === right && ifFalse === left) return isLess ? VectorOp.Maximum : VectorOp.Minimum;
  return VectorOp.Zero;
}
