// Division by a positive constant, as a shift or as a multiplication by its scaled reciprocal.

import { Kind } from '../../../vm/system/kind';
import { addLong, leadingZerosLong, shiftLongLeft, subtractLong } from '../../../vm/system/numbers';
import type { int, long } from '../../../vm/system/types';
import type { Emitter } from '../ir/emitter';
import type { Node } from '../ir/node';
import { Op } from '../ir/op';
import { isPowerOfTwo, widthOf } from './arithmetic';
import { lowerBound } from './bounds';

/** Twice a remainder must fit a long. */
const LARGEST_DIVISOR: long = 0x3fffffffffffffffn;

/** `node` is a Divide or a Remainder. */
export function divideByConstant(emitter: Emitter, node: Node, dividend: Node, divisor: Node): Node {
  if (divisor.bits <= 0n || divisor.bits > LARGEST_DIVISOR) return node;
  const result = quotient(emitter, dividend, divisor);
  if (node.op === Op.Divide) return result;
  if (isPowerOfTwo(divisor) && isNatural(dividend)) {
    return emitter.binary(Op.And, dividend, emitter.withConstant(Op.Add, divisor, -1));
  }
  return emitter.binary(Op.Subtract, dividend, emitter.binary(Op.Multiply, result, divisor));
}

/** `x % 2^k` is zero just when the low bits of `x` are. Returns those if `node` is such a remainder, and else `node`. */
export function lowBitsOfRemainder(emitter: Emitter, node: Node): Node {
  if (node.op !== Op.Subtract || node.inputs[1].op !== Op.ShiftLeft) return node;
  const dividend = node.inputs[0];
  const [result, log] = node.inputs[1].inputs;
  if (result.op !== Op.ShiftRight || result.inputs[1] !== log || !log.isConstant || log.aux > 30) return node;
  const biased = result.inputs[0];
  if (biased.op !== Op.Add || biased.inputs[0] !== dividend || !isBias(biased.inputs[1], dividend, log.aux))
    return node;
  return emitter.withConstant(Op.And, dividend, (1 << log.aux) - 1);
}

/** As `quotient` makes it. */
function isBias(node: Node, dividend: Node, log: int): boolean {
  const width = widthOf(dividend.kind);
  if (node.op !== Op.ShiftRightUnsigned || !node.inputs[1].isInteger(width - log)) return false;
  const sign = node.inputs[0];
  if (sign === dividend) return log === 1;
  return sign.op === Op.ShiftRight && sign.inputs[0] === dividend && sign.inputs[1].isInteger(width - 1);
}

function isNatural(node: Node): boolean {
  return node.kind === Kind.Int && lowerBound(node) >= 0;
}

function quotient(emitter: Emitter, dividend: Node, divisor: Node): Node {
  if (divisor.isInteger(1)) return dividend;
  const width = widthOf(dividend.kind);
  const log = 64 - leadingZerosLong(subtractLong(divisor.bits, 1n));
  // Shifts round down, and Java rounds towards zero. The sign, -1 or 0, makes up the difference.
  const sign = isNatural(dividend)
    ? emitter.constants.int(0)
    : emitter.withConstant(Op.ShiftRight, dividend, width - 1);
  if (isPowerOfTwo(divisor)) {
    const bias = emitter.withConstant(
      Op.ShiftRightUnsigned,
      log === 1 && !sign.isConstant ? dividend : sign,
      width - log,
    );
    return emitter.withConstant(Op.ShiftRight, emitter.binary(Op.Add, dividend, bias), log);
  }
  const reciprocal = emitter.constants.long(addLong(dividePowerOfTwo(width - 1 + log, divisor.bits), 1n));
  return emitter.binary(Op.Subtract, scale(emitter, dividend, reciprocal, log), sign);
}

/** dividend * reciprocal >> (width - 1 + log), where the reciprocal is unsigned and as wide as the dividend. */
function scale(emitter: Emitter, dividend: Node, reciprocal: Node, log: int): Node {
  if (dividend.kind === Kind.Long) {
    const high = emitter.binary(Op.Add, emitter.binary(Op.MultiplyHigh, dividend, reciprocal), dividend);
    return emitter.withConstant(Op.ShiftRight, high, log - 1);
  }
  const product = emitter.binary(Op.Multiply, emitter.unary(Op.Convert, Kind.Long, dividend), reciprocal);
  return emitter.unary(Op.Convert, Kind.Int, emitter.withConstant(Op.ShiftRight, product, 31 + log));
}

/** The low 64 bits of 2^exponent / divisor, by long division. */
function dividePowerOfTwo(exponent: int, divisor: long): long {
  let result: long = 0n;
  let remainder: long = 1n;
  for (let step = 0; step < exponent; step++) {
    result = shiftLongLeft(result, 1);
    remainder = shiftLongLeft(remainder, 1);
    if (remainder >= divisor) {
      remainder = subtractLong(remainder, divisor);
      result = result | 1n;
    }
  }
  return result;
}
