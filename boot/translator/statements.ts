// Blocks, branches and switches.

import ts from 'typescript';
import { compileDeclarations } from './bindings';
import { compileClosure } from './closures';
import { Label, type Code } from './code';
import { equals } from './conditions';
import { reject } from './errors';
import { compileCondition, compileExpression } from './expressions';
import { compileJump, compileReturn, compileThrow, compileTry, emitBreakable } from './jumps';
import { compileForOf, compileLoop } from './loops';
import { lineOf, project } from './project';
import type { Scope } from './scope';
import { branch, discard, emitChoice, Temporary, type Value } from './values';

export interface Statement {
  /** False only if it plainly never ends normally. What follows it is then not translated, and may be for Node. */
  readonly completes: boolean;
  emit(code: Code): void;
}

const NOTHING: Statement = { completes: true, emit: () => {} };

function evaluating(value: Value): Statement {
  return { completes: value.type.kind !== 'never', emit: (code) => discard(value, code) };
}

/** Frees the slots that `action` allocates. */
export function inOwnSlots(code: Code, action: () => void): void {
  const { nextSlot } = code;
  action();
  code.nextSlot = nextSlot;
}

function compileSequence(nodes: readonly ts.Statement[], scope: Scope): Statement {
  const statements: Statement[] = [];
  for (const node of nodes) {
    if (statements.at(-1)?.completes !== false && !ts.isFunctionDeclaration(node))
      statements.push(compileStatement(node, scope));
  }
  return {
    completes: statements.at(-1)?.completes ?? true,
    emit: (code) => statements.forEach((statement) => statement.emit(code)),
  };
}

/** Nested functions exist from the start of their block, so what they capture from it must be in cells by then. */
function compileBlockEntry(block: ts.Node, nodes: readonly ts.Statement[], scope: Scope): (code: Code) => void {
  const hoisted = nodes.filter(ts.isFunctionDeclaration).flatMap(
    (node) =>
      project.reporting(node, () => {
        const variable = scope.find(node);
        const closure = compileClosure(node, scope, variable.type);
        for (const captured of closure.scope.captures) if (captured.block === block) captured.isEarly = true;
        return scope.store(variable, closure);
      }) ?? [],
  );
  return (code) => {
    for (const variable of scope.variables.values())
      if (variable.isEarly && variable.block === block) scope.emitAllocation(variable, code);
    for (const store of hoisted) store.emit(code);
  };
}

function compileBlock(node: ts.Block, scope: Scope): Statement {
  const body = compileSequence(node.statements, scope);
  const enter = compileBlockEntry(node, node.statements, scope);
  const emit = (code: Code): void =>
    inOwnSlots(code, () => {
      enter(code);
      body.emit(code);
    });
  return { completes: body.completes, emit };
}

function compileIf(node: ts.IfStatement, scope: Scope): Statement {
  const test = compileCondition(node.expression, scope);
  const first = test.constant === false ? NOTHING : compileStatement(node.thenStatement, scope);
  const second = test.constant === true || !node.elseStatement ? NOTHING : compileStatement(node.elseStatement, scope);
  if (test.constant !== undefined) return test.constant ? first : second;
  const emit = (code: Code): void => {
    if (second !== NOTHING)
      return emitChoice(
        code,
        (otherwise) => branch(test, code, false, otherwise),
        () => first.emit(code),
        () => second.emit(code),
      );
    const end = new Label();
    branch(test, code, false, end);
    first.emit(code);
    code.bind(end);
  };
  return { completes: first.completes || second.completes, emit };
}

/** Of two cases with the same key, the first wins. The default clause has no key. */
function switchTable(keys: (Value | undefined)[], labels: Label[]): Map<number, Label> {
  const cases = keys.flatMap((key, index) => (key ? [[key.constant as number, labels[index]] as const] : []));
  return new Map(cases.reverse());
}

function compileSwitch(node: ts.SwitchStatement, scope: Scope): Statement {
  const { clauses } = node.caseBlock;
  const subject = compileExpression(node.expression, scope);
  const keys = clauses.map((clause) =>
    ts.isCaseClause(clause) ? compileExpression(clause.expression, scope) : undefined,
  );
  const usesTable =
    subject.type.kind === 'int' &&
    keys.every((key) => key === undefined || (key.type.kind === 'int' && key.constant !== undefined));
  const held = new Temporary(subject);
  const tests = usesTable ? [] : keys.map((key) => key && equals(held.value, key));
  const bodies = clauses.map((clause) => compileSequence(clause.statements, scope));
  const enter = compileBlockEntry(
    node.caseBlock,
    clauses.flatMap((clause) => clause.statements),
    scope,
  );
  const emit = (code: Code): void =>
    emitBreakable(code, node, (end) => {
      const labels = clauses.map(() => new Label());
      const otherwise = labels[keys.indexOf(undefined)] ?? end;
      enter(code);
      if (usesTable) {
        subject.emit(code);
        code.switch(switchTable(keys, labels), otherwise);
      } else {
        held.fill(code);
        tests.forEach((test, index) => test && branch(test, code, true, labels[index]));
        code.jump('goto', otherwise);
      }
      bodies.forEach((body, index) => {
        code.bind(labels[index]);
        body.emit(code);
      });
    });
  return { completes: true, emit };
}

function compileByKind(node: ts.Statement, scope: Scope): Statement {
  if (ts.isExpressionStatement(node)) return evaluating(compileExpression(node.expression, scope));
  if (ts.isVariableStatement(node)) return evaluating(compileDeclarations(node.declarationList, scope));
  if (ts.isIfStatement(node)) return compileIf(node, scope);
  if (ts.isBlock(node)) return compileBlock(node, scope);
  if (ts.isReturnStatement(node)) return compileReturn(node.expression, scope);
  if (ts.isForOfStatement(node)) return compileForOf(node, scope);
  if (ts.isForStatement(node) || ts.isWhileStatement(node) || ts.isDoStatement(node)) return compileLoop(node, scope);
  if (ts.isBreakOrContinueStatement(node)) return compileJump(node);
  if (ts.isSwitchStatement(node)) return compileSwitch(node, scope);
  if (ts.isThrowStatement(node)) return compileThrow(node, scope);
  if (ts.isTryStatement(node)) return compileTry(node, scope);
  if (ts.isEmptyStatement(node) || ts.isTypeAliasDeclaration(node)) return NOTHING;
  if (ts.isLabeledStatement(node)) {
    const body = compileStatement(node.statement, scope);
    return { completes: true, emit: (code) => emitBreakable(code, node, () => body.emit(code)) };
  }
  if (ts.isForInStatement(node)) reject("there is no 'for...in' natively; use a Map and 'for...of'");
  return reject('declare classes, interfaces and enums by name, at the top of a module');
}

/** A statement with an error is reported and left out, so that one run finds all the errors. */
export function compileStatement(node: ts.Statement, scope: Scope): Statement {
  const statement = project.reporting(node, () => compileByKind(node, scope)) ?? NOTHING;
  const emit = (code: Code): void => {
    if (!ts.isBlock(node)) code.line(lineOf(node));
    if (ts.isVariableStatement(node)) statement.emit(code);
    else inOwnSlots(code, () => statement.emit(code));
  };
  return { completes: statement.completes, emit };
}
