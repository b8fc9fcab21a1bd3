// The ways out of a statement: break, continue, return and throw. A `finally` block is copied onto each of them.

import ts from 'typescript';
import { bindPattern } from './bindings';
import { Label, type Code } from './code';
import { checkcast, coerce } from './conversions';
import { libraryClass } from './declarations';
import { blaming, reject } from './errors';
import { compileExpression } from './expressions';
import type { Scope } from './scope';
import { NEVER, UNKNOWN } from './simple-types';
import { compileStatement, inOwnSlots, type Statement } from './statements';
import { describeType, descriptorOf, isPrimitive, isString } from './types';
import { join } from './unification';
import { computed, nullValue, Temporary, type Value } from './values';

interface Breakable {
  readonly node: ts.Node;
  readonly end: Label;
  readonly next: Label;
}

/** The code that one handler covers. It has gaps where a jump out of it runs `finally` blocks. */
class Protected {
  readonly ranges: [number, number][] = [];
  private start = 0;

  constructor(readonly finaliser: Statement | undefined) {}

  open(code: Code): void {
    this.start = code.bytes.length;
  }

  close(code: Code): void {
    if (code.bytes.length > this.start) this.ranges.push([this.start, code.bytes.length]);
  }
}

/** The statements around the one being emitted, outermost first. */
const enclosingByCode = new WeakMap<Code, (Breakable | Protected)[]>();

function enclosing(code: Code): (Breakable | Protected)[] {
  if (!enclosingByCode.has(code)) enclosingByCode.set(code, []);
  return enclosingByCode.get(code)!;
}

export function emitBreakable(code: Code, node: ts.Node, emitBody: (end: Label, next: Label) => void): void {
  const breakable = { node, end: new Label(), next: new Label() };
  enclosing(code).push(breakable);
  emitBody(breakable.end, breakable.next);
  enclosing(code).pop();
  code.bind(breakable.end);
}

/** Leaves all but the outermost `depth` statements, and then jumps. */
function emitExit(code: Code, depth: number, emitJump: () => void): void {
  const frames = enclosing(code);
  const left: (Breakable | Protected)[] = [];
  while (frames.length > depth) {
    const frame = frames.pop()!;
    left.unshift(frame);
    if (!(frame instanceof Protected)) continue;
    frame.close(code);
    frame.finaliser?.emit(code);
  }
  emitJump();
  for (const frame of left) if (frame instanceof Protected) frame.open(code);
  frames.push(...left);
}

function jumpTarget(node: ts.BreakOrContinueStatement): ts.Node {
  const isBreak = ts.isBreakStatement(node);
  const target = ts.findAncestor(node, (candidate) => {
    if (node.label) return ts.isLabeledStatement(candidate) && candidate.label.text === node.label.text;
    return ts.isIterationStatement(candidate, false) || (isBreak && ts.isSwitchStatement(candidate));
  })!;
  return ts.isLabeledStatement(target) && !isBreak ? target.statement : target;
}

export function compileJump(node: ts.BreakOrContinueStatement): Statement {
  const target = jumpTarget(node);
  const emit = (code: Code): void => {
    const depth = enclosing(code).findIndex((frame) => !(frame instanceof Protected) && frame.node === target);
    const { end, next } = enclosing(code)[depth] as Breakable;
    emitExit(code, depth + 1, () => code.jump('goto', ts.isBreakStatement(node) ? end : next));
  };
  return { completes: false, emit };
}

function emitReturn(value: Value, code: Code): void {
  const descriptor = descriptorOf(value.type);
  if (descriptor === 'V' || !enclosing(code).some((frame) => frame instanceof Protected && frame.finaliser)) {
    value.emit(code);
    return emitExit(code, 0, () => code.return(descriptor));
  }
  const result = new Temporary(value);
  result.fill(code);
  emitExit(code, 0, () => {
    result.value.emit(code);
    code.return(descriptor);
  });
}

export function compileReturn(node: ts.Expression | undefined, scope: Scope): Statement {
  const { resultType } = scope;
  const own = node ? compileExpression(node, scope, resultType ?? undefined) : nullValue();
  const value = node && resultType ? blaming(node, () => coerce(own, resultType)) : own;
  scope.returnedType = join(scope.returnedType, value.type);
  // An inferred result is known only when the whole body has been analysed.
  return { completes: false, emit: (code) => emitReturn(coerce(value, scope.storedResult!), code) };
}

export function compileThrow(node: ts.ThrowStatement, scope: Scope): Statement {
  const value = compileExpression(node.expression, scope);
  const { type } = value;
  if (isPrimitive(type) || isString(type)) reject(`${describeType(type)} cannot be thrown natively; throw an Error`);
  const isError = type.kind === 'class' && type.info.inherits(libraryClass('VmError'));
  const exception = isError ? value : checkcast(value, type, 'Ljava/lang/Throwable;');
  return { completes: false, emit: computed(NEVER, [exception], (code) => code.op('athrow')).emit };
}

/** Emits `body`, then `finaliser` and a jump over the handler, then the handler. */
function emitProtected(
  code: Code,
  body: Statement['emit'],
  finaliser: Statement | undefined,
  emitHandler: () => void,
): void {
  const region = new Protected(finaliser);
  const end = new Label();
  enclosing(code).push(region);
  region.open(code);
  body(code);
  region.close(code);
  enclosing(code).pop();
  finaliser?.emit(code);
  code.jump('goto', end);
  code.startHandler(region.ranges);
  inOwnSlots(code, emitHandler);
  code.bind(end);
}

function compileCatch(body: Statement, clause: ts.CatchClause, scope: Scope): Statement {
  const exception = new Temporary({ type: UNKNOWN, emit: () => {} });
  const binding = clause.variableDeclaration && bindPattern(clause.variableDeclaration, exception.value, scope);
  const handler = compileStatement(clause.block, scope);
  const emit = (code: Code): void =>
    emitProtected(code, body.emit, undefined, () => {
      exception.fill(code);
      binding?.emit(code);
      handler.emit(code);
    });
  return { completes: body.completes || handler.completes, emit };
}

export function compileTry(node: ts.TryStatement, scope: Scope): Statement {
  const block = compileStatement(node.tryBlock, scope);
  const body = node.catchClause ? compileCatch(block, node.catchClause, scope) : block;
  if (node.finallyBlock === undefined) return body;
  const finaliser = compileStatement(node.finallyBlock, scope);
  const exception = new Temporary({ type: UNKNOWN, emit: () => {} });
  const emit = (code: Code): void =>
    emitProtected(code, body.emit, finaliser, () => {
      exception.fill(code);
      finaliser.emit(code);
      exception.value.emit(code);
      code.op('athrow');
    });
  return { completes: body.completes && finaliser.completes, emit };
}
