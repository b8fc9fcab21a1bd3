// Comparisons, and the operators that evaluate only some of their operands.

import { callLibrary, callMethod } from './calls';
import { Label, type Code } from './code';
import { coerce, convertNumber, mnemonicPrefix, present } from './conversions';
import { numeric } from './operators';
import { BOOLEAN, INT, LONG, UNKNOWN, UNSIGNED_LONG } from './simple-types';
import { descriptorOf, isDynamic, isNumeric, isPrimitive, isString, isVoid, required, type Type } from './types';
import { join, joinNumeric } from './unification';
import {
  branch,
  choice,
  condition,
  conditional,
  constant,
  discard,
  operation,
  retyped,
  sequence,
  Temporary,
  withTemporaries,
  type Value,
} from './values';

const RELATIONS: Record<string, string> = { '===': 'eq', '!==': 'ne', '<': 'lt', '>=': 'ge', '>': 'gt', '<=': 'le' };
const OPPOSITES: Record<string, string> = {
  eq: 'ne',
  ne: 'eq',
  lt: 'ge',
  ge: 'lt',
  gt: 'le',
  le: 'gt',
  null: 'nonnull',
};

export function isRelationalOperator(operator: string): boolean {
  return operator in RELATIONS;
}

function jumpOn(prefix: string, relation: string, ...operands: Value[]): Value {
  return condition((code, when, target) => {
    for (const operand of operands) operand.emit(code);
    code.jump(prefix + (when ? relation : OPPOSITES[relation]), target);
  });
}

export function not(value: Value): Value {
  if (value.constant !== undefined) return constant(BOOLEAN, !value.constant);
  return condition((code, when, target) => branch(value, code, !when, target));
}

/** `left && right`, or with `decidedBy` true, `left || right`. */
export function shortCircuit(decidedBy: boolean, left: Value, right: Value): Value {
  if (left.constant !== undefined) return left.constant === decidedBy ? left : right;
  return condition((code, when, target) => {
    const skip = new Label();
    branch(left, code, decidedBy, when === decidedBy ? target : skip);
    branch(right, code, when, target);
    code.bind(skip);
  });
}

function isNull(value: Value): Value {
  if (value.constant !== undefined) return constant(BOOLEAN, value.constant === null);
  if (value.whenPresent)
    return choice(value.whenPresent.test, isNull(value.whenPresent.value), constant(BOOLEAN, true));
  return isPrimitive(value.type) || isVoid(value.type)
    ? sequence(value, constant(BOOLEAN, isVoid(value.type)))
    : jumpOn('if', 'null', value);
}

/** JavaScript's truthiness. */
export function toCondition(value: Value): Value {
  const { type, whenPresent } = value;
  if (type.kind === 'boolean' || type.kind === 'never') return coerce(value, BOOLEAN);
  if (value.constant !== undefined) return constant(BOOLEAN, Boolean(value.constant));
  if (whenPresent) return choice(whenPresent.test, toCondition(whenPresent.value), constant(BOOLEAN, false));
  if (type.kind === 'int' || type.kind === 'address' || type.kind === 'long')
    return compareNumbers('ne', value, constant(type, 0));
  return isPrimitive(type) || isString(type) || isDynamic(type) ? callLibrary('isTruthy', value) : not(isNull(value));
}

function compareNumbers(relation: string, left: Value, right: Value): Value {
  const isLong = left.type.kind === 'long' || right.type.kind === 'long';
  const type = isLong ? LONG : joinNumeric(left.type, right.type);
  const isUnsigned = left.type === UNSIGNED_LONG || right.type === UNSIGNED_LONG;
  const convert = (value: Value): Value => {
    if (isUnsigned) return operation(LONG, 'lxor', convertNumber(value, LONG), constant(LONG, -(2n ** 63n)));
    return isLong ? convertNumber(value, LONG) : coerce(value, type);
  };
  const [first, second] = [convert(left), convert(right)];
  if (type.kind === 'int')
    return second.constant === 0 ? jumpOn('if', relation, first) : jumpOn('if_icmp', relation, first, second);
  const prefix = mnemonicPrefix(type);
  const nanResult = prefix === 'l' ? '' : relation.startsWith('l') ? 'g' : 'l';
  return jumpOn('if', relation, operation(INT, `${prefix}cmp${nanResult}`, first, second));
}

function equalsOptional(boxed: Value, primitive: Value): Value {
  return withTemporaries([boxed, primitive], ([box, other]) =>
    shortCircuit(false, not(isNull(box)), equals(present(box), other)),
  );
}

export function equals(left: Value, right: Value): Value {
  if (left.constant !== undefined && right.constant !== undefined)
    return constant(BOOLEAN, left.constant === right.constant);
  if (right.type.kind === 'null') return isNull(left);
  if (left.type.kind === 'null') return isNull(right);
  if (left.whenPresent && right.constant !== undefined)
    return choice(left.whenPresent.test, equals(left.whenPresent.value, right), constant(BOOLEAN, false));
  if (isNumeric(left.type) && isNumeric(right.type)) return compareNumbers('eq', left, right);
  if (left.type.kind === 'boolean' && right.type.kind === 'boolean') return jumpOn('if_icmp', 'eq', left, right);
  if (isPrimitive(right.type) && isPrimitive(required(left.type))) return equalsOptional(left, right);
  if (isPrimitive(left.type) && isPrimitive(required(right.type)))
    return withTemporaries([left, right], ([first, second]) => equalsOptional(second, first));
  if (isString(left.type) && isString(right.type)) return callLibrary('stringsEqual', left, right);
  const mayHaveValue = (type: Type): boolean => isDynamic(type) || isString(type) || isPrimitive(type);
  return mayHaveValue(left.type) && mayHaveValue(right.type)
    ? callLibrary('sameValue', left, right)
    : jumpOn('if_acmp', 'eq', coerce(left, UNKNOWN), coerce(right, UNKNOWN));
}

export function compare(operator: string, left: Value, right: Value): Value {
  if (operator === '===') return equals(left, right);
  if (operator === '!==') return not(equals(left, right));
  if (isString(left.type)) return jumpOn('if', RELATIONS[operator], callMethod(left, 'compareTo', right));
  return compareNumbers(RELATIONS[operator], numeric(left), numeric(right));
}

export function isInstance(value: Value, type: Type): Value {
  const operand = coerce(value, UNKNOWN);
  return {
    type: BOOLEAN,
    emit(code) {
      operand.emit(code);
      code.typeOperation('instanceof', descriptorOf(type));
    },
  };
}

/** The type of a choice between two values. What is expected wins if it is a number, so that neither is converted twice. */
function choiceType(first: Type, second: Type, expected: Type | undefined): Type {
  const type = join(first, second);
  return expected !== undefined && isNumeric(expected) && isNumeric(required(type)) ? expected : type;
}

export function either(test: Value, first: Value, second: Value, expected?: Type): Value {
  const type = choiceType(first.type, second.type, expected);
  return conditional(test, coerce(first, type), coerce(second, type));
}

/** Evaluates `value`, and gives what `use` makes of it unless it is null. */
export function presence(value: Value, use: (value: Value) => Value): NonNullable<Value['whenPresent']> {
  if (value.whenPresent) return followedBy(value.whenPresent.test, presence(value.whenPresent.value, use));
  if (isPrimitive(value.type) || isVoid(value.type)) return { test: () => {}, value: use(value) };
  const temporary = new Temporary(value);
  const test = (code: Code, absent: Label): void => {
    temporary.fill(code);
    branch(isNull(temporary.value), code, true, absent);
  };
  const result = use(present(temporary.value));
  return result.whenPresent ? followedBy(test, result.whenPresent) : { test, value: result };
}

function followedBy(
  first: (code: Code, absent: Label) => void,
  second: NonNullable<Value['whenPresent']>,
): NonNullable<Value['whenPresent']> {
  return {
    value: second.value,
    test(code, absent) {
      first(code, absent);
      second.test(code, absent);
    },
  };
}

/** `left ?? right`. */
export function orElse(left: Value, right: Value, expected?: Type): Value {
  if (left.type.kind === 'null') return right;
  const { test, value } = presence(left, (held) => held);
  const type = choiceType(value.type, right.type, expected);
  return choice(test, coerce(value, type), coerce(right, type));
}

/** `left && right` or `left || right`, where the operands need not be booleans. */
export function logical(isOr: boolean, left: Value, right: Value): Value {
  const asCondition = shortCircuit(isOr, toCondition(left), toCondition(right));
  if (left.type.kind === 'boolean' && (right.type.kind === 'boolean' || right.type.kind === 'never'))
    return asCondition;
  const result = withTemporaries([left], ([held]) => {
    const kept = isOr ? present(held) : held;
    return isOr ? either(toCondition(held), kept, right) : either(toCondition(held), right, kept);
  });
  return { ...retyped(result, result.type), discard: (code) => discard(result, code) };
}
