// Declarations of variables, and destructuring.

import ts from 'typescript';
import { zeroOf } from './closure-classes';
import { orElse } from './conditions';
import { coerce } from './conversions';
import { nameOf } from './declarations';
import { blaming, reject } from './errors';
import { compileAs, compileExpression } from './expressions';
import { elementPlace, memberPlace, read, write } from './places';
import { isModuleVariable, memberAccess, moduleField, narrowed, staticAccess } from './references';
import type { Scope } from './scope';
import { INT } from './simple-types';
import { resolveType } from './type-resolution';
import { storable, type Type } from './types';
import { constant, discard, effect, operation, withTemporaries, type Value } from './values';

type Binding = ts.VariableDeclaration | ts.ParameterDeclaration | ts.BindingElement;

export function inOrder(steps: readonly Value[]): Value {
  return effect((code) => steps.forEach((step) => discard(step, code)));
}

/** Marks every name that a declaration binds, so that their uses add no errors to its own. */
function markFailed(node: Binding, scope: Scope): void {
  if (ts.isIdentifier(node.name)) scope.failed.add(node);
  else for (const element of node.name.elements) if (ts.isBindingElement(element)) markFailed(element, scope);
}

/** Binds each element of an array pattern to what `elementAt` gives for its position. */
export function bindElements(
  pattern: ts.ArrayBindingPattern,
  elementAt: (index: number) => Value,
  scope: Scope,
): Value {
  return inOrder(
    pattern.elements.flatMap((element, index) =>
      ts.isBindingElement(element) ? bindElement(element, elementAt(index), scope) : [],
    ),
  );
}

function bindElement(element: ts.BindingElement, value: Value, scope: Scope): Value {
  if (element.dotDotDotToken) reject('a pattern cannot have a rest element natively; use slice', element);
  return bindPattern(
    element,
    element.initializer ? orElse(value, compileExpression(element.initializer, scope)) : value,
    scope,
  );
}

export function bindPattern(node: Binding, value: Value, scope: Scope): Value {
  const { name } = node;
  if (ts.isIdentifier(name)) {
    if (isModuleVariable(node)) return write(memberPlace(staticAccess(moduleField(node))), value);
    const variable = scope.declare(node, name.text, storable(value.type));
    return scope.initialise(variable, coerce(value, variable.type));
  }
  return withTemporaries([value], ([source]) => {
    if (ts.isArrayBindingPattern(name))
      return bindElements(name, (index) => read(elementPlace(source, constant(INT, index))), scope);
    const property = (key: string): Value =>
      source.type.kind === 'array'
        ? operation(INT, 'arraylength', source)
        : read(memberPlace(memberAccess(source, key)));
    return inOrder(
      name.elements.map((element) =>
        bindElement(element, property(nameOf(element.propertyName ?? element.name)), scope),
      ),
    );
  });
}

function initialValue(node: ts.VariableDeclaration, scope: Scope): Value {
  const { name, initializer } = node;
  const annotated = node.type
    ? storable(resolveType(node.type, scope.bindings))
    : isModuleVariable(node) && ts.isIdentifier(name)
      ? moduleField(node).type
      : undefined;
  if (initializer === undefined)
    return zeroOf(annotated ?? reject('this variable has neither a type nor a value; annotate it'));
  if (annotated !== undefined) return compileAs(initializer, scope, annotated);
  const value = compileExpression(initializer, scope, scope.variables.get(node)?.type);
  if (!ts.isObjectBindingPattern(name)) return value;
  const hasAll = (type: Type): boolean =>
    type.kind === 'array' ||
    (type.kind === 'class' &&
      name.elements.every((element) => type.info.findMember(nameOf(element.propertyName ?? element.name))));
  return narrowed(initializer, value, hasAll);
}

export function compileDeclarations(list: ts.VariableDeclarationList, scope: Scope): Value {
  if (!(list.flags & (ts.NodeFlags.Let | ts.NodeFlags.Const)))
    reject("there is no 'var' natively; use 'let' or 'const'", list);
  return inOrder(
    list.declarations.map((node) => {
      try {
        return blaming(node, () => bindPattern(node, initialValue(node, scope), scope));
      } catch (error) {
        markFailed(node, scope);
        throw error;
      }
    }),
  );
}
