// Array literals and object literals.

import ts from 'typescript';
import { argumentOf, callLibrary, callMethod, given, type Argument } from './calls';
import { compileClosure } from './closures';
import { assertType, coerce, truncateToInt } from './conversions';
import { allMembers, literalClassOf, nameOf, shapeOf, type ClassInfo } from './declarations';
import { blaming, reject } from './errors';
import { compileExpression } from './expressions';
import { hostedFacts } from './hosted-source';
import type { Field } from './members';
import { project } from './project';
import type { Scope } from './scope';
import { INT, NEVER, UNKNOWN } from './simple-types';
import {
  descriptorOf,
  listOf,
  storable,
  tupleOf,
  upperBound,
  type ArrayType,
  type ClassType,
  type Type,
} from './types';
import { asInstanceOf, bindingsOf, elementTypeOf, join, substitute } from './unification';
import { computed, constant, nullValue, retyped, withTemporaries, type Value } from './values';

/** A growable array. Its elements are of the expected type if there is one, else of the join of their own. */
export function makeList(elements: readonly Argument[], expected: Type | undefined): Value {
  const wanted = expected && elementTypeOf(expected);
  const hint = wanted === UNKNOWN ? undefined : wanted;
  const values = elements.map((element) => element.compile(element.isSpread && hint ? listOf(hint) : hint));
  const ownType = (value: Value, index: number): Type =>
    elements[index].isSpread ? (elementTypeOf(value.type) ?? UNKNOWN) : value.type;
  const type = listOf(storable(hint ?? values.map(ownType).reduce(join, NEVER)));
  const capacity = constant(INT, elements.some((element) => element.isSpread) ? 0 : elements.length);
  const empty = retyped(callLibrary(type.typeArguments[0].kind === 'int' ? 'newIntList' : 'newList', capacity), type);
  return values.reduce(
    (list, value, index) => callMethod(list, elements[index].isSpread ? 'extend' : 'append', value),
    empty,
  );
}

export function makeTypedArray(type: ArrayType, elements: readonly Argument[]): Value {
  const values = elements.map((element) => {
    if (element.isSpread) reject('an array cannot be spread here; use from');
    if (type.name === 'FixedArray') return coerce(element.compile(type.element), UNKNOWN);
    return type.element === INT ? truncateToInt(element.compile()) : assertType(element.compile(), type.element);
  });
  return computed(type, [constant(INT, values.length)], (code) => {
    code.newArray(type.elementDescriptor);
    values.forEach((value, index) => {
      code.op('dup');
      code.number('I', index);
      value.emit(code);
      code.accessElement(type.elementDescriptor, 'store');
    });
  });
}

export function compileArrayLiteral(node: ts.ArrayLiteralExpression, scope: Scope, expected?: Type): Value {
  const elements = node.elements.map((element) => argumentOf(element, scope));
  if (expected?.kind === 'array') return makeTypedArray(expected, elements);
  if (expected?.kind !== 'class' || expected.elements === undefined) return makeList(elements, expected);
  const values = elements.map((element, index) => {
    const wanted = expected.elements![index] ?? UNKNOWN;
    return wanted === UNKNOWN ? element.compile() : coerce(element.compile(wanted), wanted);
  });
  return retyped(
    makeList(
      values.map((value) => given(coerce(value, UNKNOWN))),
      undefined,
    ),
    tupleOf(values.map((value) => value.type)),
  );
}

export function recordFields(record: ClassInfo): Field[] {
  return allMembers(record).map(([, member]) => (member as Field).storage);
}

/** The interface that a literal with these properties is an instance of, if `expected` names one. */
export function literalTarget(node: ts.ObjectLiteralExpression, expected: Type | undefined): ClassType | undefined {
  const candidates =
    expected === undefined ? [] : expected.kind === 'union' ? expected.members : [upperBound(expected)];
  const interfaces = candidates.filter((type) => type.kind === 'class' && type.info.form !== 'class') as ClassType[];
  const names = node.properties.map((property) => property.name?.getText() ?? '');
  const fitting = interfaces.filter(({ info }) => names.every((name) => info.findMember(name)));
  return fitting.find(({ info }) => allMembers(info).length === names.length) ?? fitting[0] ?? interfaces[0];
}

function compileProperty(property: ts.ObjectLiteralElementLike, scope: Scope, expected?: Type): Value {
  if (ts.isPropertyAssignment(property)) return compileExpression(property.initializer, scope, expected);
  if (ts.isShorthandPropertyAssignment(property)) return compileExpression(property.name, scope, expected);
  if (ts.isMethodDeclaration(property)) return compileClosure(property, scope, expected);
  return reject('a literal cannot have spreads or accessors natively; list the properties, or use a class', property);
}

function propertyType(target: ClassType, name: string): Type {
  const member = target.info.findMember(name) ?? reject(`${target.info.simpleName} has no '${name}'; declare it there`);
  return substitute(member.type, bindingsOf(asInstanceOf(target, member.owner!)!));
}

export function compileObjectLiteral(node: ts.ObjectLiteralExpression, scope: Scope, expected?: Type): Value {
  const target = literalTarget(node, expected);
  const values = new Map<string, Value>();
  for (const property of node.properties) {
    const name = property.name === undefined ? '' : nameOf(property.name);
    const wanted = target && name !== '' ? propertyType(target, name) : undefined;
    const value = compileProperty(property, scope, wanted);
    values.set(
      name,
      wanted === undefined || wanted === UNKNOWN ? value : blaming(property, () => coerce(value, wanted)),
    );
  }
  const type = target ?? shapeOf([...values].map(([name, value]) => [name, storable(value.type)]));
  const record = literalClassOf(type.info);
  const fields = recordFields(record);
  const names = [...values.keys()];
  const instantiate = (operands: readonly Value[]): Value => {
    const ordered = fields.map((field) => coerce(operands[names.indexOf(field.name)] ?? nullValue(), field.type));
    return computed(type, [], (code) => {
      project.state(hostedFacts).literals.set(node, record.name);
      const descriptor = `(${fields.map((field) => descriptorOf(field.type)).join('')})V`;
      code.construct(record.use(), descriptor, () => ordered.forEach((value) => value.emit(code)));
    });
  };
  const isInOrder = fields
    .filter((field) => values.has(field.name))
    .every((field, index) => field.name === names[index]);
  return isInOrder ? instantiate([...values.values()]) : withTemporaries([...values.values()], instantiate);
}
