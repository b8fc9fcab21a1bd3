// The translator's own types, and how each is represented in a class file.

import type ts from 'typescript';
import { CLOSURE_CLASS } from './class-names';
import { libraryClass, type ClassInfo } from './declarations';
import { BOOLEAN, DOUBLE, FLOAT, INT, NEVER, OBJECT_DESCRIPTOR, UNKNOWN, VOID, WORD } from './simple-types';
import { join } from './unification';

export interface SimpleType {
  readonly kind:
    'int' | 'long' | 'float' | 'double' | 'address' | 'boolean' | 'void' | 'never' | 'null' | 'object' | 'unknown';
  readonly name: string;
}

export interface ClassType {
  readonly kind: 'class';
  readonly info: ClassInfo;
  readonly typeArguments: readonly Type[];
  /** A tuple is a growable array whose elements have these types. */
  readonly elements?: readonly Type[];
}

/** A typed array or a fixed array. */
export interface ArrayType {
  readonly kind: 'array';
  readonly name: string;
  readonly element: Type;
  readonly elementDescriptor: string;
}

/** A primitive or a type variable that may be null. Other references need no such marking. */
export interface OptionalType {
  readonly kind: 'optional';
  readonly inner: Type;
}

export interface FunctionType {
  readonly kind: 'function';
  readonly parameters: readonly Type[];
  readonly result: Type;
  /** The descriptor of the `call` method. It is fixed where the type is written, and survives substitution. */
  readonly signature: string;
}

export interface TypeVariable {
  readonly kind: 'variable';
  readonly declaration: ts.TypeParameterDeclaration;
  readonly bound: Type;
}

export interface UnionType {
  readonly kind: 'union';
  readonly members: readonly Type[];
  readonly common: Type;
}

export interface IterableType {
  readonly kind: 'iterable';
  readonly element: Type;
}

export type Type =
  SimpleType | ClassType | ArrayType | OptionalType | FunctionType | TypeVariable | UnionType | IterableType;
export type Bindings = Map<ts.TypeParameterDeclaration, Type>;

export function fixedArrayOf(element: Type): ArrayType {
  return { kind: 'array', name: 'FixedArray', element, elementDescriptor: OBJECT_DESCRIPTOR };
}

export function libraryType(name: string, ...typeArguments: Type[]): ClassType {
  return { kind: 'class', info: libraryClass(name), typeArguments };
}

export function stringType(): ClassType {
  return libraryType('VmString');
}

export function listOf(element: Type): ClassType {
  return libraryType('List', element);
}

export function tupleOf(elements: readonly Type[]): ClassType {
  return { ...listOf(elements.reduce(join, NEVER)), elements };
}

export function functionType(parameters: readonly Type[], result: Type): FunctionType {
  const erase = (type: Type): string => (isReference(type) ? OBJECT_DESCRIPTOR : descriptorOf(type));
  return {
    kind: 'function',
    parameters,
    result,
    signature: `(${parameters.map(storable).map(erase).join('')})${erase(result)}`,
  };
}

export function optional(type: Type): Type {
  return isPrimitive(type) || type.kind === 'variable' ? { kind: 'optional', inner: type } : type;
}

export function required(type: Type): Type {
  return type.kind === 'optional' ? type.inner : type;
}

/** The type of a variable that holds values of `type`. */
export function storable(type: Type): Type {
  return isVoid(type) || type.kind === 'null' ? UNKNOWN : type;
}

export function isLibraryType(type: Type, name: string): boolean {
  return type.kind === 'class' && type.info === libraryClass(name);
}

export function isString(type: Type): boolean {
  return isLibraryType(type, 'VmString');
}

export function isNumeric(type: Type): boolean {
  return (
    type.kind === 'int' ||
    type.kind === 'address' ||
    type.kind === 'long' ||
    type.kind === 'double' ||
    type.kind === 'float'
  );
}

export function isPrimitive(type: Type): boolean {
  return isNumeric(type) || type.kind === 'boolean';
}

export function isVoid(type: Type): boolean {
  return type.kind === 'void' || type.kind === 'never';
}

export function isReference(type: Type): boolean {
  return !isPrimitive(type) && !isVoid(type);
}

/** Whether a value of this type may turn out to be a string or a box. */
export function isDynamic(type: Type): boolean {
  if (type.kind === 'union')
    return type.members.some((member) => isString(member) || isPrimitive(member) || isDynamic(member));
  return type.kind === 'unknown' || type.kind === 'optional' || (type.kind === 'variable' && isDynamic(type.bound));
}

/** What is known about every value of a type variable or a union. */
export function upperBound(type: Type): Type {
  if (type.kind === 'variable') return upperBound(type.bound);
  if (type.kind === 'union') return type.common;
  return type.kind === 'optional' && type.inner.kind === 'variable' ? upperBound(type.inner) : type;
}

export function descriptorOf(original: Type): string {
  const type = upperBound(original);
  switch (type.kind) {
    case 'int':
      return 'I';
    case 'boolean':
      return 'Z';
    case 'long':
    case 'address':
      return 'J';
    case 'float':
      return 'F';
    case 'double':
      return 'D';
    case 'void':
    case 'never':
      return 'V';
    case 'class':
      return `L${type.info.use()};`;
    case 'array':
      return `[${type.elementDescriptor}`;
    case 'optional':
      return descriptorOf(libraryType('Box'));
    case 'function':
      return `L${CLOSURE_CLASS};`;
    default:
      return OBJECT_DESCRIPTOR;
  }
}

/** The type that a primitive descriptor stands for. Every reference is unknown. */
export function typeOfDescriptor(descriptor: string): Type {
  if ('BCSI'.includes(descriptor)) return INT;
  return [BOOLEAN, WORD, FLOAT, DOUBLE, VOID]['ZJFDV'.indexOf(descriptor)] ?? UNKNOWN;
}

export function describeType(type: Type): string {
  switch (type.kind) {
    case 'class':
      if (isLibraryType(type, 'List')) return `${describeType(type.typeArguments[0])}[]`;
      return isString(type) ? 'string' : type.info.simpleName;
    case 'optional':
      return `${describeType(type.inner)} | undefined`;
    case 'variable':
      return type.declaration.name.text;
    case 'union':
      return type.members.map(describeType).join(' | ');
    case 'function':
    case 'iterable':
      return type.kind;
    default:
      return type.name;
  }
}
