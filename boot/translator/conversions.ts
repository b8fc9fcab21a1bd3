// What happens to a value where another type is wanted: widening, boxing, unboxing and checkcasts.

import { callLibrary } from './calls';
import { declaredClasses } from './declarations';
import { reject } from './errors';
import { project } from './project';
import { DOUBLE, INT, LONG, OBJECT_DESCRIPTOR, WORD } from './simple-types';
import {
  describeType,
  descriptorOf,
  isLibraryType,
  isNumeric,
  isPrimitive,
  isReference,
  isVoid,
  libraryType,
  upperBound,
  type Type,
} from './types';
import { computed, constant, discard, effect, nullValue, operation, retyped, sequence, type Value } from './values';

const BOX_SUFFIXES: Record<string, string> = {
  int: 'Int',
  long: 'Long',
  address: 'Long',
  float: 'Double',
  double: 'Double',
  boolean: 'Boolean',
};

export function mnemonicPrefix(type: Type): string {
  return { I: 'i', Z: 'i', J: 'l', F: 'f', D: 'd' }[descriptorOf(type)] ?? 'a';
}

/** Converts between numeric types as the JVM does, whatever is lost. */
export function convertNumber(value: Value, target: Type): Value {
  const from = mnemonicPrefix(value.type);
  const to = mnemonicPrefix(target);
  return from === to ? retyped(value, target) : operation(target, `${from}2${to}`, value);
}

/** JavaScript's `value | 0`. */
export function truncateToInt(value: Value): Value {
  if (typeof value.constant === 'number') return constant(INT, value.constant | 0);
  if (value.truncated) return value.truncated;
  const isFloating = value.type.kind === 'double' || value.type.kind === 'float';
  return convertNumber(isFloating ? convertNumber(value, LONG) : value, INT);
}

function holdsExactly(type: Type, value: number): boolean {
  if (type.kind === 'int') return (value | 0) === value;
  if (type.kind === 'address') return Number.isInteger(value) && Math.abs(value) < 2 ** 63;
  return type.kind === 'double' || (type.kind === 'float' && (Math.fround(value) === value || Number.isNaN(value)));
}

function narrowingAdvice(source: Type, target: Type): string {
  if (source.kind === 'long') return 'use longToInt, longToAddress or longToDouble';
  if (target.kind === 'long') return 'use intToLong, addressToLong or doubleToLong';
  if (target.kind === 'float') return 'use Math.fround';
  if (target.kind === 'address') return 'use divideAddress, or annotate what it comes from as an Address';
  return source.kind === 'address'
    ? "use addressToInt or '| 0'"
    : "use '| 0', or annotate what it comes from as an int";
}

function coerceNumber(value: Value, target: Type): Value {
  const source = value.type;
  if (source.kind === target.kind) return { ...value, type: target };
  if ((source === WORD && target.kind === 'long') || (source.kind === 'long' && target === WORD))
    return retyped(value, target);
  if (typeof value.constant === 'number' && holdsExactly(target, value.constant))
    return constant(target, value.constant);
  const widens =
    source.kind !== 'long' && (target.kind === 'double' || (source.kind === 'int' && target.kind === 'address'));
  if (widens) return value.widened?.(target) ?? convertNumber(value, target);
  if (source.kind === 'address' && target.kind === 'int' && value.fitsInt) return truncateToInt(value);
  return reject(`${describeType(source)} does not fit in ${describeType(target)}; ${narrowingAdvice(source, target)}`);
}

function box(value: Value): Value {
  const { kind } = value.type;
  const widened = kind === 'float' ? convertNumber(value, DOUBLE) : kind === 'address' ? retyped(value, LONG) : value;
  return callLibrary(`box${BOX_SUFFIXES[kind]}`, widened);
}

function unbox(value: Value, type: Type): Value {
  const contents = callLibrary(`unbox${BOX_SUFFIXES[type.kind]}`, cast(value, libraryType('Box')));
  return isNumeric(type) ? convertNumber(contents, type) : contents;
}

function isSubtype(source: Type, target: Type): boolean {
  const [from, to] = [upperBound(source), upperBound(target)];
  if (from.kind === 'class' && to.kind === 'class') return from.info.inherits(to.info);
  const descriptor = descriptorOf(to);
  return from.kind === 'null' || descriptor === OBJECT_DESCRIPTOR || descriptor === descriptorOf(from);
}

export function checkcast(value: Value, type: Type, descriptor: string): Value {
  return computed(type, [value], (code) => code.typeOperation('checkcast', descriptor));
}

function cast(value: Value, target: Type): Value {
  if (!isSubtype(value.type, target)) return checkcast(value, target, descriptorOf(target));
  return {
    ...retyped(value, target),
    constant: target.kind === 'class' || value.constant === null ? value.constant : undefined,
  };
}

/** TypeScript has accepted the program, so a supertype where a subtype is wanted has been narrowed. */
function mayBeNarrowed(source: Type, target: Type): boolean {
  const [from, to] = [upperBound(source), upperBound(target)];
  if (descriptorOf(from) === OBJECT_DESCRIPTOR) return true;
  if (from.kind !== 'class' || to.kind !== 'class') return false;
  return (
    to.info.inherits(from.info) ||
    project.state(declaredClasses).some((info) => info.inherits(from.info) && info.inherits(to.info))
  );
}

function rejectMismatch(source: Type, target: Type): never {
  const [from, to] = [describeType(source), describeType(target)];
  if (isLibraryType(source, 'List') && target.kind === 'array')
    reject(`${from} is not a ${to} natively; copy it into one`);
  return reject(
    `${from} is not a ${to} natively, where types go by name; declare that it implements or extends it, or convert it`,
  );
}

function coerceReference(value: Value, target: Type): Value {
  const source = value.type;
  if (source.kind === 'array' && target.kind === 'iterable') return retyped(callLibrary('toList', value), target);
  if (source.kind === 'optional' && target.kind === 'optional' && isNumeric(source.inner) && isNumeric(target.inner)) {
    coerceNumber(retyped(value, source.inner), target.inner);
  }
  if (!isSubtype(source, target) && !mayBeNarrowed(source, target)) rejectMismatch(source, target);
  return cast(value, target);
}

/** An implicit conversion. One that could lose information is an error. */
export function coerce(value: Value, target: Type): Value {
  const source = value.type;
  if (source === target) return value;
  if (source.kind === 'never') return retyped(value, target);
  if (isVoid(target)) return effect((code) => discard(value, code));
  if (source.kind === 'void' && isReference(target)) return retyped(sequence(value, nullValue()), target);
  if (isNumeric(source) && isNumeric(target)) return coerceNumber(value, target);
  if (isReference(source) && isReference(target)) return coerceReference(value, target);
  if (isPrimitive(source) && target.kind === 'optional' && isPrimitive(target.inner))
    return cast(box(coerce(value, target.inner)), target);
  if (isPrimitive(source) && descriptorOf(target) === OBJECT_DESCRIPTOR) return cast(box(value), target);
  if (source.kind === 'optional' && isPrimitive(source.inner)) return coerce(unbox(value, source.inner), target);
  if (source.kind !== 'null' && descriptorOf(source) === OBJECT_DESCRIPTOR) return unbox(value, target);
  return rejectMismatch(source, target);
}

/** An `as`: the author vouches for the value. */
export function assertType(value: Value, target: Type): Value {
  const source = value.type;
  if (isReference(source) && isReference(target)) return cast(value, target);
  const narrows =
    (target.kind === 'int' || target.kind === 'float' || (target.kind === 'address' && source.kind !== 'int')) &&
    value.constant === undefined;
  return isNumeric(source) && narrows && source.kind !== target.kind
    ? convertNumber(value, target)
    : coerce(value, target);
}

/** Unboxes an optional primitive that is known to be present. */
export function present(value: Value): Value {
  return value.type.kind === 'optional' ? coerce(value, value.type.inner) : value;
}
