// The few identities of floating-point arithmetic that hold for every value, signed zeros and NaN among them.

import { Kind } from '../../../vm/system/kind';
import { doubleToBits, doubleToFloat } from '../../../vm/system/numbers';
import type { long } from '../../../vm/system/types';
import type { Emitter } from '../ir/emitter';
import type { Node } from '../ir/node';
import { Op } from '../ir/op';
import { floatValue } from './evaluation';

const FRACTION_BITS: long = 0xfffffffffffffn;
/** A power of two that lies within this factor of 1 has an exact reciprocal, even as a float. */
const LARGEST_DIVISOR: number = 2 ** 126;

export function foldFloatArithmetic(emitter: Emitter, node: Node): Node {
  if (node.op === Op.Negate || !node.inputs[1].isConstant) return node;
  const [left, right] = node.inputs;
  const value = floatValue(right);
  if (node.op === Op.Subtract && right.bits === 0n) return left;
  if (node.op === Op.Multiply && value === 2) return emitter.binary(Op.Add, left, left);
  if (node.op !== Op.Divide || !hasExactReciprocal(value)) return node;
  const constants = emitter.constants;
  const reciprocal = node.kind === Kind.Float ? constants.float(doubleToFloat(1 / value)) : constants.double(1 / value);
  return emitter.binary(Op.Multiply, left, reciprocal);
}

function hasExactReciprocal(value: number): boolean {
  const size = Math.abs(value);
  return (doubleToBits(value) & FRACTION_BITS) === 0n && size <= LARGEST_DIVISOR && size >= 1 / LARGEST_DIVISOR;
}
