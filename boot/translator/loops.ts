// Loops. `for...of` counts through arrays and strings, and takes a Cursor from anything else.

import ts from 'typescript';
import { bindElements, bindPattern, compileDeclarations } from './bindings';
import { callLibrary, callMethod } from './calls';
import { Label, type Code } from './code';
import { compare } from './conditions';
import { reject } from './errors';
import { compileCondition, compileExpression } from './expressions';
import { emitBreakable } from './jumps';
import { elementPlace, isIndexable, lengthOf, memberPlace, read } from './places';
import { lineOf } from './project';
import { findAccess, memberAccess, narrowed } from './references';
import type { Scope } from './scope';
import { BOOLEAN, INT } from './simple-types';
import { compileStatement, type Statement } from './statements';
import { describeType, isLibraryType, upperBound } from './types';
import { elementTypeOf } from './unification';
import { branch, constant, discard, effect, retyped, Temporary, type Value } from './values';

interface Loop {
  readonly start?: Value;
  readonly testBefore?: Value;
  readonly enter?: Value;
  readonly body: Statement;
  readonly step?: Value;
  readonly testAfter?: Value;
}

function loopStatement(node: ts.Node, loop: Loop): Statement {
  const emit = (code: Code): void =>
    emitBreakable(code, node, (end, next) => {
      const head = new Label();
      if (loop.start) discard(loop.start, code);
      code.bind(head);
      if (loop.testBefore) branch(loop.testBefore, code, false, end);
      loop.enter?.emit(code);
      loop.body.emit(code);
      code.bind(next);
      code.line(lineOf(ts.isDoStatement(node) ? node.expression : node));
      if (loop.step) discard(loop.step, code);
      branch(loop.testAfter ?? constant(BOOLEAN, true), code, true, head);
    });
  return { completes: true, emit };
}

export function compileLoop(node: ts.ForStatement | ts.WhileStatement | ts.DoStatement, scope: Scope): Statement {
  if (!ts.isForStatement(node)) {
    const test = compileCondition(node.expression, scope);
    return loopStatement(node, {
      [ts.isDoStatement(node) ? 'testAfter' : 'testBefore']: test,
      body: compileStatement(node.statement, scope),
    });
  }
  const { initializer } = node;
  const start =
    initializer &&
    (ts.isVariableDeclarationList(initializer)
      ? compileDeclarations(initializer, scope)
      : compileExpression(initializer, scope));
  const testBefore = node.condition && compileCondition(node.condition, scope);
  const body = compileStatement(node.statement, scope);
  // Each turn has its own copy of the loop's variables, so the step does not change what a closure has captured.
  const unassigned = [...scope.variables.values()].filter(
    (variable) => !variable.isAssigned && variable.block === node,
  );
  const step = node.incrementor && compileExpression(node.incrementor, scope);
  for (const variable of unassigned) variable.isAssigned = false;
  return loopStatement(node, { start, testBefore, body, step });
}

/** How to walk a collection. `pair` is the key and the value, for a pattern that can do without a tuple of them. */
interface Walk extends Omit<Loop, 'body' | 'enter'> {
  readonly element: Value;
  readonly pair?: readonly Value[];
}

function field(receiver: Value, name: string): Value {
  return read(memberPlace(memberAccess(receiver, name)));
}

function walkByIndex(source: Value): Walk {
  const held = new Temporary(source);
  const index = new Temporary(retyped(constant(INT, 0), INT));

  const element = read(elementPlace(held.value, index.value));
  return {
    start: effect((code) => [held, index].forEach((temporary) => temporary.fill(code))),
    testBefore: compare('<', index.value, lengthOf(held.value)),
    step: effect((code) => code.increment(code.slotOf(index), 1)),
    element,
    pair: [index.value, element],
  };
}

function walkByCursor(cursor: Value, hasPairs: boolean): Walk {
  const held = new Temporary(cursor);
  const element = field(held.value, 'current');
  const pair = hasPairs ? [element, field(held.value, 'value')] : undefined;
  return { start: effect((code) => held.fill(code)), testBefore: callMethod(held.value, 'advance'), element, pair };
}

function compileIterable(node: ts.Expression, scope: Scope): Value {
  const source = narrowed(node, compileExpression(node, scope), (type) => elementTypeOf(type) !== undefined);
  if (elementTypeOf(source.type) === undefined)
    reject(`${describeType(source.type)} cannot be iterated natively; give it a method that returns an array`, node);
  return source;
}

function walkOver(node: ts.Expression, wantsPair: boolean, scope: Scope): Walk {
  const callee = ts.isCallExpression(node) ? node.expression : undefined;
  const entriesOf =
    wantsPair && callee && ts.isPropertyAccessExpression(callee) && callee.name.text === 'entries'
      ? callee.expression
      : undefined;
  const owner = entriesOf && compileExpression(entriesOf, scope);
  if (owner && isIndexable(owner.type)) return walkByIndex(owner);
  const source = owner && isLibraryType(owner.type, 'HashMap') ? owner : compileIterable(node, scope);
  if (wantsPair && isLibraryType(source.type, 'HashMap')) return walkByCursor(callMethod(source, 'keys'), true);
  if (isIndexable(upperBound(source.type))) return { ...walkByIndex(source), pair: undefined };
  if (isLibraryType(source.type, 'HashSet')) return walkByCursor(callMethod(source, 'values'), false);
  return walkByCursor(findAccess(source, 'advance') ? source : callLibrary('cursorOver', source), false);
}

export function compileForOf(node: ts.ForOfStatement, scope: Scope): Statement {
  if (!ts.isVariableDeclarationList(node.initializer)) reject("declare the loop's variable in the loop, with 'const'");
  const [declaration] = node.initializer.declarations;
  const { name } = declaration;
  const walk = walkOver(node.expression, ts.isArrayBindingPattern(name), scope);
  const { pair } = walk;
  const enter =
    pair && ts.isArrayBindingPattern(name)
      ? bindElements(name, (index) => pair[index], scope)
      : bindPattern(declaration, walk.element, scope);
  return loopStatement(node, { ...walk, enter, body: compileStatement(node.statement, scope) });
}
