// The range of an Int, as far as its own operation shows it.

import { Kind } from '../../../vm/system/kind';
import { MAX_INT, MIN_INT } from '../../../vm/system/numbers';
import type { int } from '../../../vm/system/types';
import type { Node } from '../ir/node';
import { Op } from '../ir/op';

/** The `aux` of a phi that loop analysis has shown never to be negative. */
export const NATURAL_PHI: int = 1;
/** The `aux` of a phi that merges only zeros and ones. */
export const TRUTH_PHI: int = 2;

export function isTruthValue(node: Node): boolean {
  return node.kind === Kind.Int && lowerBound(node) >= 0 && upperBound(node) <= 1;
}

export function leastOfKind(kind: Kind): int {
  if (kind === Kind.Boolean || kind === Kind.Char) return 0;
  if (kind === Kind.Byte) return -0x80;
  return kind === Kind.Short ? -0x8000 : MIN_INT;
}

export function greatestOfKind(kind: Kind): int {
  if (kind === Kind.Boolean) return 0xff;
  if (kind === Kind.Byte) return 0x7f;
  if (kind === Kind.Char) return 0xffff;
  return kind === Kind.Short ? 0x7fff : MAX_INT;
}

/** The narrowest kind that the value is known to have come from. */
function sourceKind(node: Node): Kind {
  if (node.op === Op.Narrow || node.op === Op.Load || node.op === Op.LoadElement) return node.accessKind;
  return node.op === Op.LoadField ? node.field.kind : Kind.Int;
}

function constantOperand(node: Node): int {
  return node.inputs[1].isConstant ? node.inputs[1].aux : -1;
}

export function lowerBound(node: Node): int {
  switch (node.op) {
    case Op.Constant:
      return node.aux;
    case Op.ArrayLength:
    case Op.Compare:
    case Op.IsInstance:
    case Op.LeadingZeros:
    case Op.TrailingZeros:
    case Op.BitCount:
      return 0;
    case Op.And:
      return constantOperand(node) >= 0 ? 0 : MIN_INT;
    case Op.ShiftRightUnsigned:
      return constantOperand(node) > 0 ? 0 : MIN_INT;
    case Op.Phi:
      return node.aux === NATURAL_PHI || node.aux === TRUTH_PHI ? 0 : MIN_INT;
    default:
      return leastOfKind(sourceKind(node));
  }
}

export function upperBound(node: Node): int {
  switch (node.op) {
    case Op.Constant:
      return node.aux;
    case Op.Compare:
    case Op.IsInstance:
      return 1;
    case Op.And:
      return constantOperand(node) >= 0 ? constantOperand(node) : MAX_INT;
    case Op.ShiftRightUnsigned:
      return constantOperand(node) > 0 ? MAX_INT >> (constantOperand(node) - 1) : MAX_INT;
    case Op.Phi:
      return node.aux === TRUTH_PHI ? 1 : MAX_INT;
    default:
      return greatestOfKind(sourceKind(node));
  }
}
