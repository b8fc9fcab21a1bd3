// Local rewriting: looks at one node and its inputs, and finds something simpler.

import { isFloatingPoint } from '../../../vm/system/kind';
import type { Emitter } from '../ir/emitter';
import type { Node } from '../ir/node';
import { Op } from '../ir/op';
import { foldIntegerArithmetic } from './arithmetic';
import { foldCompare, foldSelect } from './comparisons';
import { foldConversion } from './conversions';
import { evaluate } from './evaluation';
import { foldFloatArithmetic } from './floats';
import { foldObjectOperation } from './objects';

/** Returns `node`, perhaps changed in place, or another node that has already been emitted. */
export function fold(emitter: Emitter, node: Node): Node {
  const op = node.op;
  if (op >= Op.Add && op <= Op.ReverseBytes) return foldComputation(emitter, node);
  switch (op) {
    case Op.Compare:
      return foldCompare(emitter, node);
    case Op.Select:
      return foldSelect(emitter, node);
    case Op.CompareThreeWay:
      return evaluate(emitter.constants, node) ?? node;
    case Op.Unlikely:
      return node.inputs[0].isConstant ? node.inputs[0] : node;
    case Op.KeepAlive:
      return node.inputs[0].isNull ? node.inputs[0] : node;
    case Op.AddressOf:
      return node.inputs[0].isNull ? emitter.constants.long(0n) : node;
    default:
      return op >= Op.Refine ? foldObjectOperation(emitter, node) : node;
  }
}

function foldComputation(emitter: Emitter, node: Node): Node {
  const inputs = node.inputs;
  if (inputs[0].isConstant) {
    const value = evaluate(emitter.constants, node);
    if (value !== null) return value;
    if (node.info.isCommutative) inputs.reverse();
  }
  if (node.op >= Op.Convert) return foldConversion(emitter, node);
  return isFloatingPoint(node.kind) ? foldFloatArithmetic(emitter, node) : foldIntegerArithmetic(emitter, node);
}
