// Conversions that undo one another or change nothing.

import { Kind } from '../../../vm/system/kind';
import type { Emitter } from '../ir/emitter';
import type { Node } from '../ir/node';
import { Op } from '../ir/op';
import { greatestOfKind, leastOfKind, lowerBound, upperBound } from './bounds';

export function foldConversion(emitter: Emitter, node: Node): Node {
  const input = node.inputs[0];
  switch (node.op) {
    case Op.Convert:
      return foldConvert(emitter, node, input);
    case Op.Narrow: {
      const kind = node.accessKind;
      return lowerBound(input) >= leastOfKind(kind) && upperBound(input) <= greatestOfKind(kind) ? input : node;
    }
    case Op.Reinterpret:
      return input.op === Op.Reinterpret ? input.inputs[0] : node;
    default:
      return node;
  }
}

function foldConvert(emitter: Emitter, node: Node, input: Node): Node {
  if (input.op === Op.ZeroExtend && node.kind === Kind.Int) return input.inputs[0];
  if (input.op !== Op.Convert) return node;
  // A long and a double each hold every int exactly.
  const original = input.inputs[0];
  if (original.kind !== Kind.Int || input.kind === Kind.Float) return node;
  return node.kind === Kind.Int ? original : emitter.unary(Op.Convert, node.kind, original);
}
