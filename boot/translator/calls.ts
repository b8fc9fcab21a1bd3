// Calls: inferring type arguments, filling in defaults, and crossing between erased and actual types.

import ts from 'typescript';
import { aliasCall, bytecodeCall } from './aliases';
import { CLOSURE_CLASS } from './class-names';
import type { MemberReference } from './class-writer';
import { requireCallSignature, signatureTypes } from './closure-classes';
import type { Code } from './code';
import { assertType, coerce } from './conversions';
import { blaming, reject } from './errors';
import { compileAs, compileExpression } from './expressions';
import { makeList } from './literals';
import { routineOf, type Routine } from './members';
import { lineOf, project } from './project';
import { findAccess, memberAccess, staticAccess, type MemberAccess } from './references';
import { Scope } from './scope';
import { NEVER, UNKNOWN, VOID } from './simple-types';
import { resolveType } from './type-resolution';
import {
  describeType,
  isDynamic,
  isNumeric,
  isPrimitive,
  storable,
  upperBound,
  type Bindings,
  type ClassType,
  type Type,
} from './types';
import { asInstanceOf, bindingsOf, joinNumeric, substitute, unify } from './unification';
import { computed, effect, nullValue, sequence, Temporary, type Value } from './values';

/** An argument that is not analysed yet, since that depends on the type of its parameter. */
export interface Argument {
  readonly node?: ts.Expression;
  readonly isSpread?: boolean;
  compile(expected?: Type): Value;
}

export interface CallSite {
  readonly line?: number;
  readonly expected?: Type;
  readonly typeArguments?: readonly Type[];
}

interface Signature {
  /** Null for a class that has no constructor. */
  readonly routine: Routine | null;
  readonly typeParameters: readonly ts.TypeParameterDeclaration[];
  readonly parameters: readonly Type[];
  readonly result: Type;
}

export function given(value: Value): Argument {
  return { compile: () => value };
}

export function argumentOf(node: ts.Expression, scope: Scope): Argument {
  const isSpread = ts.isSpreadElement(node);
  return {
    node,
    isSpread,
    compile: (expected) => compileExpression(isSpread ? node.expression : node, scope, expected),
  };
}

export function argumentsOf(node: ts.CallExpression | ts.NewExpression, scope: Scope): Argument[] {
  return (node.arguments ?? []).map((argument) => argumentOf(argument, scope));
}

export function callSiteOf(node: ts.CallExpression | ts.NewExpression, scope: Scope, expected?: Type): CallSite {
  const name = ts.isPropertyAccessExpression(node.expression) ? node.expression.name : node;
  const typeArguments = node.typeArguments?.map((argument) => storable(resolveType(argument, scope.bindings)));
  return { line: scope.hasLines ? lineOf(name) : undefined, expected, typeArguments };
}

function coerceArgument(argument: Argument, value: Value, actual: Type, erased: Type): Value {
  const convert = (): Value => coerce(coerce(value, actual), erased);
  return argument.node === undefined ? convert() : blaming(argument.node, convert);
}

function packRest(routine: Routine | null, args: readonly Argument[]): readonly Argument[] {
  const restIndex = routine?.parameters.findIndex((parameter) => parameter.dotDotDotToken) ?? -1;
  const fixed = restIndex < 0 ? args : args.slice(0, restIndex);
  if (fixed.some((argument) => argument.isSpread))
    reject('an array can be spread only into a rest parameter; pass the elements one by one');
  return restIndex < 0 || args.length < restIndex
    ? args
    : [...fixed, { compile: (expected) => makeList(args.slice(restIndex), expected) }];
}

/** Analyses the arguments, closures last so that the others can decide the types of their parameters. */
function inferTypeArguments(
  signature: Signature,
  args: readonly Argument[],
  site: CallSite,
): { values: Value[]; bindings: Bindings } {
  const { typeParameters, parameters } = signature;
  if (typeParameters.length === 0)
    return { values: args.map((argument, index) => argument.compile(parameters[index])), bindings: new Map() };
  const wanted: Bindings = new Map();
  const inferred: Bindings = new Map();
  if (site.expected !== undefined) unify(signature.result, site.expected, wanted);
  const bindingFor = (parameter: ts.TypeParameterDeclaration, index: number): Type => {
    const [found, hint] = [inferred.get(parameter), wanted.get(parameter)];
    if (found && hint && isNumeric(found) && isNumeric(hint))
      return site.typeArguments?.[index] ?? joinNumeric(found, hint);
    return site.typeArguments?.[index] ?? storable(found ?? hint ?? UNKNOWN);
  };
  const current = (): Bindings =>
    new Map(typeParameters.map((parameter, index) => [parameter, bindingFor(parameter, index)]));
  const values: Value[] = [];
  for (const wantsClosures of [false, true]) {
    args.forEach((argument, index) => {
      if ((argument.node !== undefined && ts.isFunctionLike(argument.node)) !== wantsClosures) return;
      values[index] = argument.compile(substitute(parameters[index], current()));
      unify(parameters[index], values[index].type, inferred);
    });
  }
  return { values, bindings: current() };
}

function mentionsParameters(node: ts.Node, routine: Routine): boolean {
  if (ts.isIdentifier(node))
    return routine.parameters.some(({ name }) => ts.isIdentifier(name) && name.text === node.text);
  return (
    node.kind === ts.SyntaxKind.ThisKeyword ||
    ts.forEachChild(node, (child) => mentionsParameters(child, routine)) === true
  );
}

/** The caller evaluates default arguments. If one mentions `this` or a parameter, those are kept in temporaries. */
function withDefaults(
  routine: Routine,
  receiver: Value | null,
  supplied: readonly (Value | undefined)[],
  finish: (operands: Value[]) => Value,
): Value {
  const missing = routine.parameters.filter((_, index) => supplied[index] === undefined);
  if (missing.length === 0) return finish([...(receiver ? [receiver] : []), ...(supplied as Value[])]);
  const needsTemporaries = missing.some(({ initializer }) => initializer && mentionsParameters(initializer, routine));
  const temporaries: Temporary[] = [];
  const hold = (value: Value): Value =>
    needsTemporaries ? temporaries[temporaries.push(new Temporary(value)) - 1].value : value;
  const scope = Scope.outside(null);
  scope.hasLines = false;
  scope.bindings = routine.bindings;
  scope.thisReplacement = receiver && hold(receiver);
  const operands = routine.parameters.map((parameter, index) => {
    const type = routine.parameterTypes[index];
    if (!supplied[index] && !parameter.initializer && !parameter.questionToken)
      reject(`the argument '${parameter.name.getText()}' is missing`);
    const value = hold(
      supplied[index] ??
        (parameter.initializer ? compileAs(parameter.initializer, scope, type) : coerce(nullValue(), type)),
    );
    scope.replacements.set(parameter, value);
    return value;
  });
  const result = finish(scope.thisReplacement ? [scope.thisReplacement, ...operands] : operands);
  return needsTemporaries
    ? sequence(
        effect((code) => temporaries.forEach((temporary) => temporary.fill(code))),
        result,
      )
    : result;
}

function applySignature(
  signature: Signature,
  receiver: Value | null,
  written: readonly Argument[],
  site: CallSite,
  finish: (operands: Value[], result: Type) => Value,
): Value {
  const { routine, parameters } = signature;
  const args = packRest(routine, written);
  if (args.length > parameters.length) reject(`natively this takes at most ${parameters.length} arguments`);
  const { values, bindings } = inferTypeArguments(signature, args, site);
  const result = substitute(signature.result, bindings);
  if (routine === null) return finish(receiver ? [receiver] : [], result);
  const supplied = values.map((value, index) => {
    const { node } = args[index];
    if (node && ts.isIdentifier(node) && node.text === 'undefined' && routine.parameters[index].initializer)
      return undefined;
    return coerceArgument(args[index], value, substitute(parameters[index], bindings), routine.parameterTypes[index]);
  });
  return withDefaults(routine, receiver, supplied, (operands) => finish(operands, result));
}

export function emitCall(code: Code, { member, receiver, isSuper }: MemberAccess, method: MemberReference): void {
  code.invoke(
    receiver === null ? 'static' : isSuper ? 'special' : member.owner!.form === 'interface' ? 'interface' : 'virtual',
    method,
  );
}

function invocation(access: MemberAccess, routine: Routine, operands: Value[], line: number | undefined): Value {
  if (routine.directive('bytecode') !== undefined) return bytecodeCall(routine, operands);
  const isLibraryAlias = routine.directive('alias') !== undefined && routine.ownerName.startsWith('ouro/vm/system/');
  if (isLibraryAlias) return aliasCall(routine, operands);
  const method = { owner: routine.ownerName, name: routine.name, descriptor: routine.descriptor };
  return computed(routine.result, operands, (code) => {
    code.line(line);
    emitCall(code, access, method);
    if (routine.result.kind === 'never') code.unreachable();
  });
}

/** The library's collections have variants of a method, such as `getInt`, that are faster for some elements. */
function bestVariant(access: MemberAccess, args: readonly Argument[]): MemberAccess {
  const { receiver, member } = access;
  if (receiver === null || !member.owner!.name.startsWith('ouro/vm/system/')) return access;
  const [element = UNKNOWN] = access.bindings.values();
  if (member.name === 'push' && (args.length !== 1 || args[0].isSpread))
    return findAccess(receiver, 'pushAll') ?? access;
  const suffix = element.kind === 'int' ? 'Int' : isPrimitive(element) || isDynamic(element) ? 'Boxed' : 'Reference';
  return findAccess(receiver, member.name + suffix) ?? access;
}

export function callAccess(general: MemberAccess, written: readonly Argument[], site: CallSite = {}): Value {
  const access = bestVariant(general, written);
  let routine = access.member as Routine;
  let args = written;
  if (routine.directive('specialised') !== undefined) {
    const array = written[0].compile();
    const type = upperBound(array.type);
    if (type.kind !== 'array')
      reject(
        `${describeType(type)} is not a typed or fixed array, as a @specialised function's first argument must be`,
      );
    routine = routine.specialise(type);
    args = [given(array), ...written.slice(1)];
  }
  const signature = {
    routine,
    typeParameters: routine.node.typeParameters ?? [],
    parameters: routine.parameterTypes.map((type) => substitute(type, access.bindings)),
    result: substitute(routine.result, access.bindings),
  };
  return applySignature(signature, access.receiver, args, site, (operands, result) =>
    assertType(invocation(access, routine, operands, site.line), result),
  );
}

export function callMethod(receiver: Value, name: string, ...values: Value[]): Value {
  return callAccess(memberAccess(receiver, name), values.map(given));
}

export function libraryFunction(name: string): MemberAccess {
  return staticAccess(routineOf(project.libraryDeclaration(name) as ts.FunctionDeclaration));
}

export function callLibrary(name: string, ...values: Value[]): Value {
  return callAccess(libraryFunction(name), values.map(given));
}

function constructorSignature(type: ClassType, typeParameters: Signature['typeParameters']): Signature {
  const routine = (type.info.findMember('constructor') as Routine | undefined) ?? null;
  const bindings = routine && bindingsOf(asInstanceOf(type, routine.owner!)!);
  return {
    routine,
    typeParameters,
    parameters: routine?.parameterTypes.map((parameter) => substitute(parameter, bindings!)) ?? [],
    result: type,
  };
}

/** `new`. The type arguments are inferred, unless the site gives them. */
export function construct({ info }: ClassType, args: readonly Argument[], site: CallSite = {}): Value {
  const signature = constructorSignature(info.thisType, info.typeParameters);
  return applySignature(signature, null, args, site, (operands, result) =>
    computed(result, [], (code) => {
      code.line(site.line);
      code.construct(info.use(), signature.routine?.descriptor ?? '()V', () => {
        for (const operand of operands) operand.emit(code);
        code.line(site.line);
      });
    }),
  );
}

export function callSuperConstructor(
  self: Value,
  superclass: ClassType,
  args: readonly Argument[],
  site: CallSite = {},
): Value {
  const signature = constructorSignature(superclass, []);
  const method = { owner: superclass.info.use(), name: '<init>', descriptor: signature.routine?.descriptor ?? '()V' };
  return applySignature(signature, null, args, site, (operands) =>
    computed(VOID, [self, ...operands], (code) => code.invoke('special', method)),
  );
}

export function callClosure(closure: Value, args: readonly Argument[], site: CallSite = {}): Value {
  const type = upperBound(closure.type);
  if (type.kind !== 'function') reject(`${describeType(type)} cannot be called natively; give it a function type`);
  const erased = signatureTypes(type.signature);
  const operands = type.parameters.map((parameter, index) => {
    const argument = args[index] ?? given(nullValue());
    return coerceArgument(argument, argument.compile(parameter), storable(parameter), erased.parameters[index]);
  });
  const call = computed(erased.result, [closure, ...operands], (code) => {
    requireCallSignature(type.signature);
    code.line(site.line);
    code.invoke('virtual', { owner: CLOSURE_CLASS, name: 'call', descriptor: type.signature });
  });
  return type.result.kind === 'never'
    ? computed(NEVER, [call], (code) => code.unreachable())
    : assertType(call, type.result);
}
