// Analyses an expression, by handing each kind of syntax to the part that knows it.

import ts from 'typescript';
import { builtInConstant, compileBuiltInCall, compileClasslessCall, compileNew, constructedType } from './built-ins';
import { argumentsOf, callAccess, callClosure, callSiteOf } from './calls';
import { compileSuperCall } from './classes';
import { compileClosure, functionValue } from './closures';
import {
  compare,
  either,
  isInstance,
  isRelationalOperator,
  logical,
  not,
  orElse,
  presence,
  shortCircuit,
  toCondition,
} from './conditions';
import { assertType, coerce, present } from './conversions';
import { hasDirective } from './directives';
import { blaming, reject } from './errors';
import { compileArrayLiteral, compileObjectLiteral } from './literals';
import { enumName } from './modules';
import { binaryOperation, complement, isArithmeticOperator, negate, numberConstant, numeric } from './operators';
import { assign, assignEach, compilePlace, placeOfReference, read, update } from './places';
import { narrowed, resolveReference, staticSymbol, type Reference, type UnionAccess } from './references';
import type { Scope } from './scope';
import { BOOLEAN, DOUBLE, INT, LONG, VOID } from './simple-types';
import { concatenate } from './text';
import { resolveType } from './type-resolution';
import { functionType, isNumeric, isPrimitive, libraryType, optional, required, stringType, type Type } from './types';
import { choice, constant, nullValue, operation, sequence, withTemporaries, type Value } from './values';

const { SyntaxKind } = ts;

const ADVICE = new Map<ts.SyntaxKind, string>([
  [
    SyntaxKind.RegularExpressionLiteral,
    'there are no regular expressions natively; scan the string with indexOf or charCodeAt',
  ],
  [SyntaxKind.AwaitExpression, "there is no 'await' natively; block on a VmLock"],
  [SyntaxKind.YieldExpression, 'there are no generators natively; return an array, or take a visitor'],
  [SyntaxKind.DeleteExpression, "there is no 'delete' natively; use a Map, or assign null"],
  [SyntaxKind.TypeOfExpression, "'typeof' can only be compared with 'string', 'number' or 'function'; use instanceof"],
  [SyntaxKind.ClassExpression, 'declare classes by name, at the top of a module'],
]);

function compileOperand(node: ts.Expression, scope: Scope): Value {
  return narrowed(node, compileExpression(node, scope), (type) => type.kind !== 'unknown');
}

function replacing<T>(node: ts.Node, value: Value, scope: Scope, action: () => T): T {
  const previous = scope.replacements.get(node);
  scope.replacements.set(node, value);
  const result = action();
  if (previous === undefined) scope.replacements.delete(node);
  else scope.replacements.set(node, previous);
  return result;
}

/** Compiles `node` once for each class of the union, and picks by the receiver's class. */
function dispatch({ receiver, receiverNode, cases }: UnionAccess, node: ts.Expression, scope: Scope): Value {
  return withTemporaries([receiver], ([held]) =>
    cases
      .map((type) => replacing(receiverNode, assertType(held, type), scope, () => compileExpression(node, scope)))
      .reduceRight((otherwise, value, index) => either(isInstance(held, cases[index]), value, otherwise)),
  );
}

function referencedValue(reference: Reference, node: ts.Expression, scope: Scope, expected?: Type): Value {
  switch (reference.kind) {
    case 'value':
      return reference.value;
    case 'builtIn':
      return builtInConstant(reference.name);
    case 'union':
      return dispatch(reference, node, scope);
    case 'classless':
      if (reference.name !== 'length')
        reject(`'${reference.name}' does not exist natively; typed arrays have only a length and methods`);
      return operation(INT, 'arraylength', reference.receiver);
    default:
      if (reference.kind === 'member' && reference.member.kind === 'method' && reference.member.isStatic)
        return functionValue(reference.member, expected);
      return read(placeOfReference(reference, scope));
  }
}

function compileCall(node: ts.CallExpression, scope: Scope, expected?: Type): Value {
  if (node.expression.kind === SyntaxKind.SuperKeyword) return compileSuperCall(node, scope);
  const callee = resolveReference(node.expression, scope);
  const site = callSiteOf(node, scope, expected);
  if (callee.kind === 'builtIn') return compileBuiltInCall(callee.name, node, scope, expected);
  if (callee.kind === 'union') return dispatch(callee, node, scope);
  if (callee.kind === 'classless')
    return compileClasslessCall(callee.receiver, callee.name, argumentsOf(node, scope), site);
  if (callee.kind === 'member' && callee.member.kind === 'method')
    return callAccess(callee, argumentsOf(node, scope), site);
  const closure = narrowed(
    node.expression,
    referencedValue(callee, node.expression, scope),
    (type) => type.kind === 'function',
  );
  return callClosure(closure, argumentsOf(node, scope), site);
}

/** The receiver of the first `?.` in the chain that has not been tested yet. */
function untestedReceiver(node: ts.Expression, scope: Scope): ts.Expression | undefined {
  if (!ts.isOptionalChain(node) || scope.replacements.has(node)) return undefined;
  const isUntested =
    !ts.isNonNullExpression(node) && node.questionDotToken !== undefined && !scope.replacements.has(node.expression);
  return untestedReceiver(node.expression, scope) ?? (isUntested ? node.expression : undefined);
}

function compileOptionalChain(node: ts.Expression, receiver: ts.Expression, scope: Scope): Value {
  const whenPresent = presence(compileExpression(receiver, scope), (held) =>
    replacing(receiver, held, scope, () => compileExpression(node, scope)),
  );
  const type = whenPresent.value.type.kind === 'never' ? VOID : optional(whenPresent.value.type);
  const result = choice(whenPresent.test, coerce(whenPresent.value, type), coerce(nullValue(), type));
  return {
    type,
    emit: result.emit,
    discard: choice(whenPresent.test, whenPresent.value, nullValue()).discard,
    whenPresent,
  };
}

function compileTypeTest(operand: ts.TypeOfExpression, name: string, scope: Scope): Value {
  const classes: Record<string, () => Type> = {
    string: stringType,
    number: () => libraryType('Box'),
    function: () => functionType([], VOID),
  };
  if (!(name in classes)) reject(ADVICE.get(SyntaxKind.TypeOfExpression)!);
  return isInstance(compileExpression(operand.expression, scope), classes[name]());
}

function compileInstanceOf({ left, right }: ts.BinaryExpression, scope: Scope): Value {
  const type = constructedType(right);
  if (type.kind === 'class' && type.info.node && hasDirective(type.info.node, 'alias')) {
    reject('an @alias is only a view, so instanceof cannot test it; compare hubs instead');
  }
  return isInstance(compileExpression(left, scope), type);
}

function compileComparison(operator: string, { left, right }: ts.BinaryExpression, scope: Scope): Value {
  if (ts.isTypeOfExpression(left) && ts.isStringLiteral(right)) {
    const test = compileTypeTest(left, right.text, scope);
    return operator === '===' ? test : not(test);
  }
  const compile = operator.endsWith('==') ? compileExpression : compileOperand;
  return compare(operator, compile(left, scope), compile(right, scope));
}

function compileLogicalAssignment(operator: string, node: ts.BinaryExpression, scope: Scope): Value {
  const place = compilePlace(node.left, scope);
  return withTemporaries(place.operands, (operands) => {
    const fixed = { ...place, operands };
    const assignment = assign(fixed, compileExpression(node.right, scope, place.type));
    return operator === '??'
      ? orElse(fixed.loadIfPresent?.(operands) ?? read(fixed), assignment)
      : logical(operator === '||', read(fixed), assignment);
  });
}

function compileLogical(isOr: boolean, node: ts.BinaryExpression, scope: Scope, expected?: Type): Value {
  const left = compileExpression(node.left, scope, expected);
  if (left.constant === isOr) return left;
  const right = compileExpression(node.right, scope, expected);
  return left.constant === !isOr ? right : logical(isOr, left, right);
}

function compileBinary(node: ts.BinaryExpression, scope: Scope, expected?: Type): Value {
  const { left, right } = node;
  const token = ts.tokenToString(node.operatorToken.kind)!;
  const operator = token === '==' || token === '!=' ? `${token}=` : token;
  if (isArithmeticOperator(operator))
    return binaryOperation(operator, compileOperand(left, scope), compileOperand(right, scope));
  if (isRelationalOperator(operator)) return compileComparison(operator, node, scope);
  switch (operator) {
    case '=': {
      if (ts.isArrayLiteralExpression(left)) return assignEach(left, right, scope);
      const place = compilePlace(left, scope);
      return assign(
        place,
        compileExpression(right, scope, place.operands.length === 2 && isNumeric(place.type) ? undefined : place.type),
      );
    }
    case '&&':
    case '||':
      return compileLogical(operator === '||', node, scope, expected);
    case '??': {
      const first = compileExpression(left, scope, expected);
      const hint = expected ?? (isPrimitive(required(first.type)) ? undefined : first.type);
      return orElse(first, compileExpression(right, scope, hint), expected);
    }
    case '&&=':
    case '||=':
    case '??=':
      return compileLogicalAssignment(operator.slice(0, -1), node, scope);
    case ',':
      return sequence(compileExpression(left, scope), compileExpression(right, scope, expected));
    case 'instanceof':
      return compileInstanceOf(node, scope);
    case 'in':
      return reject("there is no 'in' natively; use instanceof or a Map");
    default:
      return update(compilePlace(left, scope), operator.slice(0, -1), compileOperand(right, scope), scope);
  }
}

function compileUnary(node: ts.PrefixUnaryExpression | ts.PostfixUnaryExpression, scope: Scope): Value {
  switch (node.operator) {
    case SyntaxKind.ExclamationToken:
      return not(compileCondition(node.operand, scope));
    case SyntaxKind.MinusToken:
      // No int has this value.
      if (ts.isNumericLiteral(node.operand) && node.operand.text === '0') return constant(DOUBLE, -0);
      return negate(compileOperand(node.operand, scope));
    case SyntaxKind.PlusToken:
      return numeric(compileOperand(node.operand, scope));
    case SyntaxKind.TildeToken:
      return complement(compileOperand(node.operand, scope));
    default: {
      const place = compilePlace(node.operand, scope);
      const one = required(place.type).kind === 'long' ? constant(LONG, 1n) : constant(INT, 1);
      return update(
        place,
        node.operator === SyntaxKind.PlusPlusToken ? '+' : '-',
        one,
        scope,
        ts.isPostfixUnaryExpression(node),
      );
    }
  }
}

function compileConditional(node: ts.ConditionalExpression, scope: Scope, expected?: Type): Value {
  const test = compileCondition(node.condition, scope);
  if (test.constant !== undefined)
    return compileExpression(test.constant ? node.whenTrue : node.whenFalse, scope, expected);
  return either(
    test,
    compileExpression(node.whenTrue, scope, expected),
    compileExpression(node.whenFalse, scope, expected),
    expected,
  );
}

function compileAssertion(node: ts.AsExpression | ts.SatisfiesExpression, scope: Scope, expected?: Type): Value {
  if (ts.isConstTypeReference(node.type)) return compileExpression(node.expression, scope, expected);
  const type = resolveType(node.type, scope.bindings);
  const value = compileExpression(node.expression, scope, isPrimitive(type) ? undefined : type);
  const passesThrough = type.kind === 'unknown' && ts.isAsExpression(node.parent);
  return passesThrough ? value : assertType(value, type);
}

/** Whether this is `node ?? x`, `node?.x` or `node === undefined`. */
function mayBeAbsent(node: ts.Expression): boolean {
  const { parent } = node;
  if (ts.isOptionalChain(parent) && !ts.isNonNullExpression(parent))
    return parent.expression === node && parent.questionDotToken !== undefined;
  if (!ts.isBinaryExpression(parent) || parent.left !== node) return false;
  const operator = ts.tokenToString(parent.operatorToken.kind)!;
  return operator === '??' || (operator.endsWith('==') && parent.right.getText() === 'undefined');
}

function compileElement(node: ts.ElementAccessExpression, scope: Scope): Value {
  const container = staticSymbol(node.expression)?.valueDeclaration;
  if (container && ts.isEnumDeclaration(container))
    return enumName(container, coerce(compileExpression(node.argumentExpression, scope), INT));
  const place = compilePlace(node, scope);
  return mayBeAbsent(node) ? place.loadIfPresent!(place.operands) : read(place);
}

function compileLiteral(node: ts.Expression): Value | undefined {
  if (ts.isNumericLiteral(node))
    return node.getText().includes('.') ? constant(DOUBLE, Number(node.text)) : numberConstant(Number(node.text));
  if (ts.isBigIntLiteral(node)) return constant(LONG, BigInt(node.text.slice(0, -1)));
  if (ts.isStringLiteralLike(node)) return constant(stringType(), node.text);
  if (node.kind === SyntaxKind.TrueKeyword || node.kind === SyntaxKind.FalseKeyword)
    return constant(BOOLEAN, node.kind === SyntaxKind.TrueKeyword);
  return node.kind === SyntaxKind.NullKeyword ? nullValue() : undefined;
}

function compileByKind(node: ts.Expression, scope: Scope, expected?: Type): Value {
  const receiver = untestedReceiver(node, scope);
  if (receiver !== undefined) return compileOptionalChain(node, receiver, scope);
  if (ts.isIdentifier(node) || ts.isPropertyAccessExpression(node))
    return referencedValue(resolveReference(node, scope), node, scope, expected);
  if (ts.isCallExpression(node)) return compileCall(node, scope, expected);
  if (ts.isBinaryExpression(node)) return compileBinary(node, scope, expected);
  if (node.kind === SyntaxKind.ThisKeyword) return scope.loadThis();
  if (ts.isParenthesizedExpression(node)) return compileExpression(node.expression, scope, expected);
  if (ts.isElementAccessExpression(node)) return compileElement(node, scope);
  if (ts.isPrefixUnaryExpression(node) || ts.isPostfixUnaryExpression(node)) return compileUnary(node, scope);
  if (ts.isConditionalExpression(node)) return compileConditional(node, scope, expected);
  if (ts.isNonNullExpression(node)) return present(compileExpression(node.expression, scope, expected));
  if (ts.isAsExpression(node) || ts.isSatisfiesExpression(node)) return compileAssertion(node, scope, expected);
  if (ts.isNewExpression(node)) return compileNew(node, scope, expected);
  if (ts.isArrowFunction(node) || ts.isFunctionExpression(node)) return compileClosure(node, scope, expected);
  if (ts.isArrayLiteralExpression(node)) return compileArrayLiteral(node, scope, expected);
  if (ts.isObjectLiteralExpression(node)) return compileObjectLiteral(node, scope, expected);
  if (ts.isVoidExpression(node)) return coerce(compileExpression(node.expression, scope), VOID);
  if (ts.isTemplateExpression(node)) {
    const spans = node.templateSpans.flatMap((span) => [
      compileExpression(span.expression, scope),
      constant(stringType(), span.literal.text),
    ]);
    return concatenate([constant(stringType(), node.head.text), ...spans]);
  }
  return (
    compileLiteral(node) ??
    reject(ADVICE.get(node.kind) ?? `${SyntaxKind[node.kind]} is outside the subset; write it another way`)
  );
}

/** `expected` is a hint, for literals, closures and type arguments. The caller converts the result. */
export function compileExpression(node: ts.Expression, scope: Scope, expected?: Type): Value {
  return scope.replacements.get(node) ?? blaming(node, () => compileByKind(node, scope, expected));
}

export function compileAs(node: ts.Expression, scope: Scope, type: Type): Value {
  return blaming(node, () => coerce(compileExpression(node, scope, type), type));
}

export function compileCondition(node: ts.Expression, scope: Scope): Value {
  if (ts.isParenthesizedExpression(node)) return compileCondition(node.expression, scope);
  const operator = ts.isBinaryExpression(node) ? ts.tokenToString(node.operatorToken.kind) : undefined;
  if (operator !== '&&' && operator !== '||') return toCondition(compileExpression(node, scope));
  const { left, right } = node as ts.BinaryExpression;
  const first = compileCondition(left, scope);
  return first.constant === (operator === '||')
    ? first
    : shortCircuit(operator === '||', first, compileCondition(right, scope));
}
