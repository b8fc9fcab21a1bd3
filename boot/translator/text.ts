// Template strings, and `+` on strings.

import { callLibrary, callMethod, construct } from './calls';
import { findAccess } from './references';
import { LONG, UNSIGNED_LONG } from './simple-types';
import { isString, libraryType, stringType } from './types';
import { constant, type Value } from './values';

/** What each concatenation was made of, so that `a + b + c` builds one string and not two. */
const partsOf = new WeakMap<Value, Value[]>();

export function toText(value: Value): Value {
  const { type } = value;
  if (value.constant !== undefined) return constant(stringType(), String(value.constant));
  if (isString(type)) return value;
  if (type.kind === 'int') return callLibrary('intToString', value);
  if (type.kind === 'address') return callLibrary('longToString', { ...value, type: LONG });
  if (type.kind === 'long') return callLibrary(type === UNSIGNED_LONG ? 'unsignedLongToString' : 'longToString', value);
  if (type.kind === 'double' || type.kind === 'float') return callLibrary('doubleToString', value);
  return findAccess(value, 'toString') ? callMethod(value, 'toString') : callLibrary('describe', value);
}

export function concatenate(operands: readonly Value[]): Value {
  const parts = operands
    .flatMap((operand) => partsOf.get(operand) ?? [toText(operand)])
    .filter((part) => part.constant !== '');
  if (parts.every((part) => part.constant !== undefined))
    return constant(stringType(), parts.map((part) => part.constant).join(''));
  const result =
    parts.length <= 2
      ? callLibrary('concatenate', parts[0], parts[1] ?? constant(stringType(), ''))
      : callMethod(
          parts.reduce(
            (builder, part) => callMethod(builder, 'append', part),
            construct(libraryType('StringBuilder'), []),
          ),
          'toString',
        );
  partsOf.set(result, parts);
  return result;
}
