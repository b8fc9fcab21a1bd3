// Relations between types: substituting variables, inferring them, and finding the type that holds two others.

import { libraryClass, type ClassInfo } from './declarations';
import { DOUBLE, LONG, NEVER, OBJECT, UNKNOWN, VOID } from './simple-types';
import {
  isDynamic,
  isLibraryType,
  isNumeric,
  isPrimitive,
  isString,
  optional,
  required,
  tupleOf,
  upperBound,
  type Bindings,
  type ClassType,
  type Type,
  type TypeVariable,
} from './types';

/** Replaces type variables. One that has no binding becomes `unbound(variable)`, or stays. */
export function substitute(type: Type, bindings: Bindings, unbound?: (variable: TypeVariable) => Type): Type {
  if (bindings.size === 0 && unbound === undefined) return type;
  const replace = (part: Type): Type => substitute(part, bindings, unbound);
  switch (type.kind) {
    case 'variable':
      return bindings.get(type.declaration) ?? unbound?.(type) ?? type;
    case 'class':
      return { ...type, typeArguments: type.typeArguments.map(replace), elements: type.elements?.map(replace) };
    case 'array':
    case 'iterable':
      return { ...type, element: replace(type.element) };
    case 'optional':
      return optional(replace(type.inner));
    case 'function':
      return { ...type, parameters: type.parameters.map(replace), result: replace(type.result) };
    case 'union':
      return type.members.map(replace).reduce(join);
    default:
      return type;
  }
}

export function bindingsOf(type: ClassType): Bindings {
  return new Map(type.info.typeParameters.map((parameter, index) => [parameter, type.typeArguments[index] ?? UNKNOWN]));
}

/** `type` seen as its ancestor `info`, with the type arguments that it gives that ancestor. */
export function asInstanceOf(type: ClassType, info: ClassInfo): ClassType | undefined {
  if (type.info === info) return type;
  for (const parent of type.info.parents) {
    if (parent.info.inherits(info)) return asInstanceOf(substitute(parent, bindingsOf(type)) as ClassType, info);
  }
  return undefined;
}

/** What `for...of` gives, or undefined if the type cannot be iterated. */
export function elementTypeOf(original: Type): Type | undefined {
  const type = upperBound(original);
  if (type.kind === 'array' || type.kind === 'iterable') return type.element;
  if (type.kind !== 'class') return undefined;
  if (isString(type)) return type;
  if (isLibraryType(type, 'HashMap')) return tupleOf(type.typeArguments);
  if (isLibraryType(type, 'List') || isLibraryType(type, 'HashSet')) return type.typeArguments[0];
  return asInstanceOf(type, libraryClass('Cursor'))?.typeArguments[0];
}

/** Binds the variables in `pattern` so that it matches `actual`. */
export function unify(pattern: Type, actual: Type, bindings: Bindings): void {
  if (actual.kind === 'null' || actual.kind === 'never' || actual.kind === 'unknown') return;
  if (pattern.kind === 'variable') {
    bindings.set(pattern.declaration, join(bindings.get(pattern.declaration) ?? NEVER, actual));
  } else if (pattern.kind === 'optional') {
    unify(pattern.inner, required(actual), bindings);
  } else if (pattern.kind === 'array' || pattern.kind === 'iterable') {
    unify(pattern.element, elementTypeOf(actual) ?? UNKNOWN, bindings);
  } else if (pattern.kind === 'function' && actual.kind === 'function') {
    unify(pattern.result, actual.result, bindings);
  } else if (pattern.kind === 'class' && actual.kind === 'iterable') {
    unify(elementTypeOf(pattern) ?? UNKNOWN, actual.element, bindings);
  } else if (pattern.kind === 'class' && actual.kind === 'class') {
    const left = asInstanceOf(pattern, actual.info) ?? pattern;
    const right = asInstanceOf(actual, left.info);
    if (left.elements && right?.elements)
      left.elements.forEach((part, index) => unify(part, right.elements![index] ?? UNKNOWN, bindings));
    else left.typeArguments.forEach((part, index) => unify(part, right?.typeArguments[index] ?? UNKNOWN, bindings));
  }
}

export function joinNumeric(left: Type, right: Type): Type {
  if (left.kind === right.kind) return left === right || left.kind !== 'long' ? left : LONG;
  if (left.kind === 'long' || right.kind === 'long') return UNKNOWN;
  if (left.kind === 'int' && right.kind === 'address') return right;
  return left.kind === 'address' && right.kind === 'int' ? left : DOUBLE;
}

function joinSameClass(left: ClassType, right: ClassType): ClassType {
  const joinKnown = (one: Type, other: Type): Type =>
    one === UNKNOWN ? other : other === UNKNOWN ? one : join(one, other);
  const typeArguments = left.typeArguments.map((part, index) => joinKnown(part, right.typeArguments[index] ?? UNKNOWN));
  const sameShape = left.elements !== undefined && left.elements.length === right.elements?.length;
  const elements = sameShape ? left.elements.map((part, index) => join(part, right.elements![index])) : undefined;
  return { kind: 'class', info: left.info, typeArguments, elements };
}

function commonAncestor(members: readonly Type[]): Type {
  const bounds = members.map(upperBound);
  const [first] = bounds;
  if (first.kind === 'class') {
    const shared = first.info.ancestors.find((info) =>
      bounds.every((type) => type.kind === 'class' && type.info.inherits(info)),
    );
    if (shared !== undefined) return asInstanceOf(first, shared)!;
  }
  return members.some((type) => isPrimitive(type) || isString(type) || isDynamic(type)) ? UNKNOWN : OBJECT;
}

/** The narrowest type that holds the values of both. */
export function join(left: Type, right: Type): Type {
  if (left === right || right.kind === 'never') return left;
  if (left.kind === 'never') return right;
  if (left.kind === 'void' || right.kind === 'void') return VOID;
  if (left.kind === 'null') return optional(right);
  if (right.kind === 'null') return optional(left);
  if (left.kind === 'unknown' || right.kind === 'unknown') return UNKNOWN;
  if (left.kind === 'optional' || right.kind === 'optional') return optional(join(required(left), required(right)));
  if (isNumeric(left) && isNumeric(right)) return joinNumeric(left, right);
  if (left.kind === 'function' && right.kind === 'function') return left;
  if (left.kind === 'variable' && right.kind === 'variable' && left.declaration === right.declaration) return left;
  if (left.kind === 'array' && right.kind === 'array' && left.name === right.name) return left;
  if (left.kind === 'class' && right.kind === 'class') {
    if (left.info === right.info) return joinSameClass(left, right);
    if (left.info.inherits(right.info)) return right;
    if (right.info.inherits(left.info)) return left;
  }
  const members = [left, right].flatMap((type) => (type.kind === 'union' ? type.members : [type]));
  const isFirstOfClass = (type: Type, index: number): boolean =>
    type.kind !== 'class' || members.findIndex((other) => other.kind === 'class' && other.info === type.info) === index;
  return { kind: 'union', members: members.filter(isFirstOfClass), common: commonAncestor(members) };
}
