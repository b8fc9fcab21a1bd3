// The types and constant values of declarations that are not inside the function being compiled.

import ts from 'typescript';
import { coerce } from './conversions';
import { classInfoOf } from './declarations';
import { hasModifier } from './directives';
import { attempt, blaming } from './errors';
import { compileExpression } from './expressions';
import { analyseRoutine } from './functions';
import type { Routine } from './members';
import { project } from './project';
import { Scope } from './scope';
import { ADDRESS, NEVER, VOID, WIDE_INT } from './simple-types';
import { checkerTypeAt, resolveType, signatureType } from './type-resolution';
import { optional, storable, type Type } from './types';
import { elementTypeOf } from './unification';
import type { Value } from './values';

export type TypedDeclaration =
  ts.VariableDeclaration | ts.ParameterDeclaration | ts.PropertyDeclaration | ts.PropertySignature | ts.BindingElement;

const types = new WeakMap<ts.Node, Type>();
const constants = new WeakMap<ts.Node, Value | undefined>();
const inProgress = new Set<ts.Node>();

/** The result of analysing `node` only to learn about it, or undefined if that fails or goes round in a circle. */
function probe<T>(node: ts.Node, action: () => T): T | undefined {
  if (inProgress.has(node)) return undefined;
  inProgress.add(node);
  let result: T | undefined;
  const problems = project.tentatively(node, () => (result = attempt(action)));
  inProgress.delete(node);
  return problems.length === 0 ? result : undefined;
}

function probeInitialiser(node: TypedDeclaration): Value | undefined {
  const initialiser = ts.isPropertySignature(node) || ts.isBindingElement(node) ? undefined : node.initializer;
  if (initialiser === undefined) return undefined;
  const thisType = ts.isClassDeclaration(node.parent) ? classInfoOf(node.parent).thisType : null;
  return probe(node, () => compileExpression(initialiser, Scope.outside(thisType)));
}

function probeLoopVariable(node: TypedDeclaration): Type | undefined {
  const loop = node.parent.parent;
  if (!ts.isVariableDeclaration(node) || !ts.isForOfStatement(loop)) return undefined;
  return probe(node, () => elementTypeOf(compileExpression(loop.expression, Scope.outside(null)).type));
}

function inferType(node: TypedDeclaration): Type {
  if (!ts.isBindingElement(node) && node.type) {
    const type = resolveType(node.type);
    return !ts.isVariableDeclaration(node) && node.questionToken ? optional(type) : type;
  }
  const initialiser = ts.isVariableDeclaration(node) ? node.initializer : undefined;
  if (initialiser && ts.isFunctionLike(initialiser)) return signatureType(initialiser);
  const type = probeInitialiser(node)?.type ?? probeLoopVariable(node) ?? checkerTypeAt(node.name);
  return type === WIDE_INT && ts.isPropertyDeclaration(node) ? ADDRESS : type;
}

export function declaredType(node: TypedDeclaration): Type {
  if (!types.has(node)) types.set(node, storable(blaming(node, () => inferType(node))));
  return types.get(node)!;
}

function mayBeConstant(node: ts.Node): boolean {
  if (
    ts.isCallOrNewExpression(node) ||
    ts.isFunctionLike(node) ||
    ts.isArrayLiteralExpression(node) ||
    ts.isObjectLiteralExpression(node)
  )
    return false;
  return !ts.forEachChild(node, (child) => !mayBeConstant(child));
}

/** The value of a `const` or a `static readonly` that is written with nothing but literals and other constants. */
export function constantOf(node: ts.Declaration): Value | undefined {
  if (!ts.isVariableDeclaration(node) && !ts.isPropertyDeclaration(node)) return undefined;
  if (!constants.has(node)) {
    const isFixed = ts.isVariableDeclaration(node)
      ? node.parent.flags & ts.NodeFlags.Const
      : hasModifier(node, ts.ModifierFlags.Readonly);
    const value = isFixed && node.initializer && mayBeConstant(node.initializer) ? probeInitialiser(node) : undefined;
    const typed = value?.constant === undefined ? undefined : blaming(node, () => coerce(value, declaredType(node)));
    constants.set(node, typed?.constant === undefined ? undefined : typed);
  }
  return constants.get(node);
}

function returnsValue(node: ts.Node): boolean {
  if (ts.isReturnStatement(node)) return node.expression !== undefined;
  return !ts.isFunctionLike(node) && ts.forEachChild(node, returnsValue) === true;
}

export function inferredResult(routine: Routine): Type {
  const { body } = routine.node as ts.FunctionLikeDeclaration;
  if (body === undefined || !returnsValue(body)) return VOID;
  const inferred = probe(routine.node, () => analyseRoutine(routine, null).scope.returnedType);
  return inferred === undefined || inferred === NEVER ? signatureType(routine.node).result : inferred;
}
