// Arithmetic. Each operator is typed so that native code computes what JavaScript would.

import { callLibrary } from './calls';
import { coerce, convertNumber, mnemonicPrefix, present, truncateToInt } from './conversions';
import { reject } from './errors';
import { project } from './project';
import { ADDRESS, DOUBLE, INT, LONG, UNSIGNED_LONG, WIDE_INT } from './simple-types';
import { concatenate } from './text';
import { describeType, isNumeric, isString, type Type } from './types';
import { joinNumeric } from './unification';
import { constant, operation, retyped, type Value } from './values';

const MNEMONICS: Record<string, string> = {
  '+': 'add',
  '-': 'sub',
  '*': 'mul',
  '/': 'div',
  '%': 'rem',
  '&': 'and',
  '|': 'or',
  '^': 'xor',
  '<<': 'shl',
  '>>': 'shr',
  '>>>': 'ushr',
};
const EXACT_FUNCTIONS: Record<string, string> = { '+': 'addExactly', '-': 'subtractExactly', '*': 'multiplyExactly' };
const BIT_OPERATORS = ['&', '|', '^', '<<', '>>', '>>>'];

/** Written for numbers, but JavaScript's operators do as well for two bigints. */
const FOLDERS: Record<string, (left: number, right: number) => number> = {
  '+': (left, right) => left + right,
  '-': (left, right) => left - right,
  '*': (left, right) => left * right,
  '/': (left, right) => left / right,
  '%': (left, right) => left % right,
  '**': (left, right) => left ** right,
  '&': (left, right) => left & right,
  '|': (left, right) => left | right,
  '^': (left, right) => left ^ right,
  '<<': (left, right) => left << right,
  '>>': (left, right) => left >> right,
  '>>>': (left, right) => left >>> right,
};

export function isArithmeticOperator(operator: string): boolean {
  return operator in FOLDERS;
}

/** A constant of the narrowest type that holds it. */
export function numberConstant(value: number): Value {
  if ((value | 0) === value) return constant(INT, value | 0);
  return constant(Number.isInteger(value) && Math.abs(value) < 2 ** 63 ? WIDE_INT : DOUBLE, value);
}

export function isWhole(type: Type): boolean {
  return type.kind === 'int' || type.kind === 'address';
}

export function numeric(value: Value): Value {
  const number = present(value);
  if (isNumeric(number.type)) return number;
  return reject(`${describeType(value.type)} is not a number natively; annotate it, or use 'as'`);
}

function fold(operator: string, left: Value, right: Value): Value {
  const result = FOLDERS[operator](left.constant as number, right.constant as number);
  if (left.type.kind === 'long') return constant(LONG, result);
  if (BIT_OPERATORS.includes(operator)) return numberConstant(result);
  const type = joinNumeric(left.type, right.type);
  if (!isWhole(type) || !Number.isInteger(result)) return constant(DOUBLE, result);
  return type === ADDRESS && Math.abs(result) < 2 ** 63 ? constant(ADDRESS, result) : numberConstant(result);
}

function isIntMask(value: Value): boolean {
  return value.constant !== undefined && (value.constant as number) >= 0 && (value.constant as number) <= 0x7fffffff;
}

function longOperation(operator: string, left: Value, right: Value): Value {
  if (left.type.kind !== right.type.kind || operator === '**')
    reject('a long combines only with a long, and has no powers; use intToLong or a shift');
  const isUnsigned = left.type === UNSIGNED_LONG;
  if (isUnsigned && '/%'.includes(operator)) reject('unsigned longs cannot be divided; shift right first');
  if (operator === '<<' || operator === '>>') {
    const count = right.constant === undefined ? truncateToInt(right) : constant(INT, Number(right.constant));
    const mnemonic = operator === '<<' ? 'lshl' : isUnsigned ? 'lushr' : 'lshr';
    const fitsInt = operator === '>>' && (count.constant as number) >= (isUnsigned ? 33 : 32);
    return { ...operation(operator === '>>' ? left.type : LONG, mnemonic, left, count), fitsInt };
  }
  const fitsInt = operator === '&' && (isIntMask(left) || isIntMask(right));
  return { ...operation(LONG, `l${MNEMONICS[operator]}`, left, right), fitsInt };
}

function bitOperation(operator: string, left: Value, right: Value): Value {
  const onlyTruncates = (operator === '|' || operator === '>>>') && right.constant === 0;
  const keepsLowBits = onlyTruncates || (operator === '&' && (isIntMask(left) || isIntMask(right)));
  if (!keepsLowBits && [left, right].some((operand) => operand.type === ADDRESS && operand.constant === undefined)) {
    reject(
      `'${operator}' would cut an Address to 32 bits; use alignDown, shiftAddressLeft, shiftAddressRight, addressToLong or addressToInt`,
    );
  }
  const bits = onlyTruncates
    ? truncateToInt(left)
    : operation(INT, `i${MNEMONICS[operator]}`, truncateToInt(left), truncateToInt(right));
  if (operator !== '>>>' || (typeof right.constant === 'number' && (right.constant & 31) !== 0)) return bits;
  return { ...operation(WIDE_INT, 'land', convertNumber(bits, LONG), constant(LONG, 0xffffffffn)), truncated: bits };
}

function arithmeticIn(type: Type, operator: string, left: Value, right: Value): Value {
  return operation(type, mnemonicPrefix(type) + MNEMONICS[operator], coerce(left, type), coerce(right, type));
}

export function divideWhole(left: Value, right: Value): Value {
  return arithmeticIn(joinNumeric(left.type, right.type), '/', left, right);
}

function arithmetic(operator: string, left: Value, right: Value): Value {
  const common = joinNumeric(left.type, right.type);
  if (operator === '**') return callLibrary('power', left, right);
  if (operator === '/' && isWhole(common)) {
    return {
      ...arithmeticIn(DOUBLE, operator, left, right),
      quotient: [left, right],
      truncated: truncateToInt(divideWhole(left, right)),
    };
  }
  const result = arithmeticIn(common.kind === 'float' ? DOUBLE : common, operator, left, right);
  if (common.kind !== 'int' || operator === '%') return result;
  return {
    ...(project.options.checksOverflow ? trappingOnOverflow(operator, left, right) : result),
    widened: (type) => coerce(arithmeticIn(ADDRESS, operator, left, right), type),
  };
}

/** Under `| 0` the whole expression may wrap, its operands too. */
function trappingOnOverflow(operator: string, left: Value, right: Value): Value {
  return {
    ...callLibrary(EXACT_FUNCTIONS[operator], left, right),
    truncated: arithmeticIn(INT, operator, truncateToInt(left), truncateToInt(right)),
  };
}

export function binaryOperation(operator: string, leftOperand: Value, rightOperand: Value): Value {
  if (operator === '+' && (isString(leftOperand.type) || isString(rightOperand.type)))
    return concatenate([leftOperand, rightOperand]);
  const [left, right] = [numeric(leftOperand), numeric(rightOperand)];
  const areConstants = left.constant !== undefined && typeof left.constant === typeof right.constant;
  if (areConstants && right.constant !== 0n) return fold(operator, left, right);
  if (left.type.kind === 'long' || right.type.kind === 'long') return longOperation(operator, left, right);
  return BIT_OPERATORS.includes(operator) ? bitOperation(operator, left, right) : arithmetic(operator, left, right);
}

export function negate(operand: Value): Value {
  const value = numeric(operand);
  if (value.constant !== undefined) {
    const negated = -(value.constant as number);
    return value.type.kind === 'int' || value.type === WIDE_INT
      ? numberConstant(negated)
      : constant(value.type, negated);
  }
  if (value.type.kind === 'int' && project.options.checksOverflow) return arithmetic('-', constant(INT, 0), value);
  const result = operation(value.type === UNSIGNED_LONG ? LONG : value.type, `${mnemonicPrefix(value.type)}neg`, value);
  return value.type.kind === 'int'
    ? { ...result, widened: (type) => negate(retyped(coerce(value, type), type)) }
    : result;
}

export function complement(operand: Value): Value {
  const value = numeric(operand);
  return binaryOperation('^', value, value.type.kind === 'long' ? constant(LONG, -1n) : constant(INT, -1));
}
