// Module initialisers are not translated, but the closures, literals and functions that they leave behind reach the
// image and need classes. It is not known which will, so each is tried, and one that fails matters only if it does.

import ts from 'typescript';
import { functionClassOf } from './closure-classes';
import { compileClosure, functionValue, type Closure, type ClosureNode } from './closures';
import { literalClassOf } from './declarations';
import { directivesOf, isHostedOnly } from './directives';
import { attempt, describeProblem, type Problem } from './errors';
import { hostedFacts, isTransientCallback } from './hosted-source';
import { literalTarget } from './literals';
import { routineOf } from './members';
import { project } from './project';
import { Scope } from './scope';
import { fromChecker } from './type-resolution';
import type { FunctionType, Type } from './types';

function contextualType(node: ts.Node): Type | undefined {
  const { checker } = project;
  const type = ts.isMethodDeclaration(node)
    ? checker
        .getContextualType(node.parent as ts.Expression)
        ?.getNonNullableType()
        .getProperty(node.name.getText())
    : undefined;
  const context = type
    ? checker.getTypeOfSymbol(type)
    : ts.isExpression(node)
      ? checker.getContextualType(node)
      : undefined;
  return context && attempt(() => fromChecker(context));
}

function isClosureNode(node: ts.Node): node is ClosureNode {
  if (ts.isFunctionDeclaration(node)) return !ts.isSourceFile(node.parent) && node.body !== undefined;
  return (
    ts.isArrowFunction(node) ||
    ts.isFunctionExpression(node) ||
    (ts.isMethodDeclaration(node) && ts.isObjectLiteralExpression(node.parent))
  );
}

function isUsedAsValue(node: ts.Identifier): boolean {
  const { parent } = node;
  if (
    ts.isShorthandPropertyAssignment(parent) ||
    ts.isArrayLiteralExpression(parent) ||
    ts.isConditionalExpression(parent)
  )
    return true;
  if (ts.isCallOrNewExpression(parent)) return parent.expression !== node;
  if (ts.isBinaryExpression(parent)) return parent.right === node;
  return (
    ts.isReturnStatement(parent) || ts.isAsExpression(parent) || (parent as ts.VariableDeclaration).initializer === node
  );
}

function noteFunctionValue(node: ts.Identifier): void {
  const declaration = project.symbolAt(node)?.declarations?.findLast(ts.isFunctionDeclaration);
  if (
    !declaration ||
    !ts.isSourceFile(declaration.parent) ||
    isHostedOnly(declaration) ||
    !project.files.includes(declaration.parent)
  )
    return;
  const routine = routineOf(declaration);
  attempt(() =>
    functionClassOf(routine, (functionValue(routine, contextualType(node)).type as FunctionType).signature),
  );
}

function noteLiteral(node: ts.ObjectLiteralExpression): void {
  const expected = contextualType(node);
  const target =
    literalTarget(node, expected) ??
    literalTarget(
      node,
      attempt(() => fromChecker(project.checker.getTypeAtLocation(node))),
    );
  if (target !== undefined) project.state(hostedFacts).literals.set(node, literalClassOf(target.info).use());
}

function noteFailure(node: ClosureNode, problems: Problem[]): void {
  if (problems.length === 0) return;
  project.state(hostedFacts).failures.set(node, describeProblem(problems[0]));
  if (!ts.findAncestor(node.parent, ts.isFunctionLike)) project.warnings.push(...problems);
}

function hasBodyOnlyForNode(node: ts.Node): boolean {
  return (
    ts.isFunctionDeclaration(node) &&
    directivesOf(node).some((directive) => /^(intrinsic|alias|bytecode|c|stub|specialised)\b/.test(directive))
  );
}

export function translateHostedValues(file: ts.SourceFile): void {
  const facts = project.state(hostedFacts);
  const scope = Scope.outside(null);
  const closures = new Map<ClosureNode, Closure>();
  const visit = (node: ts.Node, isTranslated: boolean): void => {
    if (ts.isTypeNode(node) || ts.isImportDeclaration(node) || hasBodyOnlyForNode(node)) return;
    if (isClosureNode(node) && !facts.closures.has(node) && !isTransientCallback(node)) {
      let closure: Closure | undefined;
      const problems = project.tentatively(node, () => (closure = compileClosure(node, scope, contextualType(node))));
      noteFailure(node, problems);
      if (closure !== undefined && problems.length === 0) return void closures.set(node, closure);
    }
    if (ts.isObjectLiteralExpression(node) && !facts.literals.has(node)) attempt(() => noteLiteral(node));
    if (ts.isIdentifier(node) && !isTranslated && isUsedAsValue(node)) noteFunctionValue(node);
    const isBody =
      isTranslated ||
      ((ts.isFunctionDeclaration(node) || ts.isMethodDeclaration(node)) && !isHostedOnly(node) && !isClosureNode(node));
    ts.forEachChild(node, (child) =>
      visit(child, isBody && !(ts.isIfStatement(node) && node.expression.getText() === 'HOSTED')),
    );
  };
  visit(file, false);
  // Written only now, because a variable needs a cell if any of the closures that share it assigns to it.
  for (const [node, closure] of closures) {
    const problems = project.tentatively(node, closure.writeClass);
    if (problems.length > 0) project.classes.delete(closure.scope.closureName);
    noteFailure(node, problems);
  }
}
