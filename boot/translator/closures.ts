// Function values. Each closure has a class of its own, with a field for each capture and the body as `call`.

import ts from 'typescript';
import { CLOSURE_INSTANCE } from './class-names';
import { Access, type MemberReference } from './class-writer';
import { functionClassOf, MAX_CLOSURE_PARAMETERS, signatureTypes, startClosureClass } from './closure-classes';
import type { Code } from './code';
import { directivesOf } from './directives';
import { reject } from './errors';
import { analyseFunction, emitMethod } from './functions';
import { hostedFacts } from './hosted-source';
import { moduleClassOf, type Routine } from './members';
import { project } from './project';
import { Scope } from './scope';
import { UNKNOWN, VOID } from './simple-types';
import { parameterType, realParameters, resolveType } from './type-resolution';
import { functionType, storable, upperBound, type FunctionType, type Type } from './types';
import { substitute } from './unification';
import { computed, type Value } from './values';

export type ClosureNode = ts.ArrowFunction | ts.FunctionExpression | ts.FunctionDeclaration | ts.MethodDeclaration;

export interface Closure extends Value {
  readonly scope: Scope;
  /** Emitting the value does this too. */
  writeClass(): void;
}

function contextFor(parameterCount: number, expected: Type | undefined): FunctionType | undefined {
  const type = expected && upperBound(expected);
  return type?.kind === 'function' && type.parameters.length >= parameterCount ? type : undefined;
}

function instanceField(className: string): MemberReference {
  return { owner: className, name: CLOSURE_INSTANCE, descriptor: `L${className};` };
}

function closureClassName(node: ts.Node): string {
  const { line, character } = node.getSourceFile().getLineAndCharacterOfPosition(node.getStart());
  return `${moduleClassOf(node)}/Closure$${line + 1}_${character + 1}`;
}

function checkParameters(node: ClosureNode, parameters: readonly ts.ParameterDeclaration[]): void {
  if (parameters.length > MAX_CLOSURE_PARAMETERS)
    reject(`a closure takes at most ${MAX_CLOSURE_PARAMETERS} parameters; pass an object`, node);
  if (parameters.some((parameter) => parameter.initializer ?? parameter.dotDotDotToken)) {
    reject("a closure cannot have default or rest parameters; use '?' and '??', or a function of the module", node);
  }
}

/** Null if the body has to tell. */
function declaredResult(node: ClosureNode, scope: Scope, context: FunctionType | undefined): Type | null {
  if (node.type) return resolveType(node.type, scope.bindings);
  return context && context.result !== UNKNOWN ? context.result : null;
}

function captureFields(scope: Scope): [string, string][] {
  return scope.captures.map((variable) => [variable.name, variable.holderDescriptor]);
}

function emitInstance(scope: Scope, parent: Scope, code: Code): void {
  if (scope.captures.length === 0) return code.field('getstatic', instanceField(scope.closureName));
  const holders = scope.captures.map((variable) => variable.holderDescriptor);
  code.construct(scope.closureName, `(${holders.join('')})V`, () =>
    scope.captures.forEach((variable) => parent.emitHolder(variable, code)),
  );
}

export function compileClosure(node: ClosureNode, parent: Scope, expected?: Type): Closure {
  const parameters = realParameters(node);
  checkParameters(node, parameters);
  const context = contextFor(parameters.length, expected);
  const scope = new Scope(node, parent, null, ts.isArrowFunction(node));
  const types = parameters.map((parameter, index) =>
    parameter.type || !context
      ? substitute(parameterType(parameter), scope.bindings)
      : storable(context.parameters[index]),
  );
  const erased = signatureTypes((context ?? functionType(types, VOID)).signature);
  scope.closureName = closureClassName(node);
  scope.resultType = declaredResult(node, scope, context);
  const body = analyseFunction(scope, node, erased.parameters, types);
  const result = scope.resultType ?? scope.returnedType;
  const type = context
    ? { ...context, result: context.result === UNKNOWN ? result : context.result }
    : functionType(types, result);
  scope.storedResult = signatureTypes(type.signature).result;

  const writeClass = (): void => {
    if (project.classes.has(scope.closureName)) return;
    const writer = startClosureClass(scope.closureName, node, captureFields(scope), type.signature, parameters.length);
    emitMethod(writer, Access.Final, 'call', type.signature, node, body, directivesOf(node));
    project.state(hostedFacts).closures.set(node, scope);
  };
  const value = computed(type, [], (code) => {
    writeClass();
    emitInstance(scope, parent, code);
  });
  return { ...value, scope, writeClass };
}

/** A function of a module as a value. There is one instance, whose class answers every signature that it is wanted for. */
export function functionValue(routine: Routine, expected?: Type): Value {
  const own = routine.type as FunctionType;
  const needed = routine.parameters.filter((parameter) => !parameter.initializer && !parameter.questionToken).length;
  const context = routine.node.typeParameters ? undefined : contextFor(needed, expected);
  const type = context ? { ...context, result: context.result.kind === 'void' ? VOID : own.result } : own;
  return computed(type, [], (code) => code.field('getstatic', instanceField(functionClassOf(routine, type.signature))));
}
