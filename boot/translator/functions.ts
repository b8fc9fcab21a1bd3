// The methods of class files: those written in TypeScript, and the small ones that the translator makes up.

import ts from 'typescript';
import { aliasCall, bytecodeCall } from './aliases';
import { bindPattern } from './bindings';
import { Access, type ClassWriter } from './class-writer';
import { Code, splitDescriptor } from './code';
import { coerce } from './conversions';
import { hasModifier, type Directives } from './directives';
import { reject } from './errors';
import { compileReturn } from './jumps';
import type { Routine } from './members';
import { lineOf, project } from './project';
import { Scope } from './scope';
import { OBJECT, OBJECT_DESCRIPTOR, VOID } from './simple-types';
import { compileStatement, type Statement } from './statements';
import { realParameters } from './type-resolution';
import { descriptorOf, isReference, typeOfDescriptor, type Type } from './types';
import { computed, type Value } from './values';

export type Emitter = (code: Code) => void;

const NATIVE_DIRECTIVES = ['intrinsic', 'c', 'stub'];

/** The incoming arguments. The receiver, if there is one, is before them. */
export function incomingValues(types: readonly Type[], hasReceiver: boolean): (Value & { slot: number })[] {
  let next = hasReceiver ? 1 : 0;
  return types.map((type) => {
    const [slot, descriptor] = [next, descriptorOf(type)];
    next += descriptor === 'J' || descriptor === 'D' ? 2 : 1;
    return { ...computed(type, [], (code) => code.load(descriptor, slot)), slot };
  });
}

export function emitMethod(
  writer: ClassWriter,
  flags: number,
  name: string,
  descriptor: string,
  node: ts.Node | undefined,
  body: Emitter,
  directives: Directives = [],
): void {
  const code = new Code(writer.pool, node);
  const receiver = flags & Access.Static ? [] : [OBJECT_DESCRIPTOR];
  for (const parameter of [...receiver, ...splitDescriptor(descriptor).parameters]) code.allocate({}, parameter);
  code.line(node && lineOf(node));
  body(code);
  if (code.lines.at(-1)?.[0] === code.bytes.length) code.lines.pop();
  writer.addMethod(flags, name, descriptor, code, directives);
}

function returning(value: Value, result: Type): Emitter {
  const converted = coerce(value, result);
  return (code) => {
    converted.emit(code);
    code.return(descriptorOf(result));
  };
}

/** Adds an instance method that returns what `body` makes of the receiver and the arguments. */
export function synthesise(
  writer: ClassWriter,
  name: string,
  parameters: readonly Type[],
  result: Type,
  directives: Directives,
  body: (self: Value, values: Value[]) => Value,
  node?: ts.Node,
): void {
  const [self] = incomingValues([OBJECT], false);
  const descriptor = `(${parameters.map(descriptorOf).join('')})${descriptorOf(result)}`;
  emitMethod(
    writer,
    0,
    name,
    descriptor,
    node,
    returning(body(self, incomingValues(parameters, true)), result),
    directives,
  );
}

/** Adds a constructor that hands its first arguments to the superclass, and stores the rest in `fields`. */
export function addConstructor(
  writer: ClassWriter,
  inherited: readonly string[],
  fields: readonly [name: string, descriptor: string][],
): void {
  const descriptors = [...inherited, ...fields.map(([, descriptor]) => descriptor)];
  const values = incomingValues(descriptors.map(typeOfDescriptor), true);
  const body = (code: Code): void => {
    code.load(OBJECT_DESCRIPTOR, 0);
    for (const value of values.slice(0, inherited.length)) value.emit(code);
    code.invoke('special', { owner: writer.superName, name: '<init>', descriptor: `(${inherited.join('')})V` });
    fields.forEach(([name, descriptor], index) => {
      code.load(OBJECT_DESCRIPTOR, 0);
      values[inherited.length + index].emit(code);
      code.field('putfield', { owner: writer.name, name, descriptor });
    });
    code.return('V');
  };
  emitMethod(writer, 0, '<init>', `(${descriptors.join('')})V`, undefined, body, ['inline']);
}

function bindParameter(
  parameter: ts.ParameterDeclaration,
  incoming: Value & { slot: number },
  type: Type,
  scope: Scope,
): Emitter {
  const value = coerce(incoming, type);
  if (!ts.isIdentifier(parameter.name)) return bindPattern(parameter, value, scope).emit;
  const variable = scope.declare(parameter, parameter.name.text, type);
  const copy = scope.initialise(variable, value);
  return (code) =>
    variable.holderDescriptor === descriptorOf(incoming.type) ? code.share(variable, incoming.slot) : copy.emit(code);
}

function emitEnd(scope: Scope, code: Code): void {
  const result = scope.storedResult!;
  if (isReference(result)) code.op('aconst_null');
  if (isReference(result) || result.kind === 'void') code.return(descriptorOf(result));
  else code.unreachable();
}

/** `prologue` is analysed once the parameters are declared, and runs before the body. */
export function analyseFunction(
  scope: Scope,
  node: ts.FunctionLikeDeclaration,
  incomingTypes: readonly Type[],
  types: readonly Type[],
  prologue?: () => Value,
): Emitter {
  if (node.asteriskToken) reject('there are no generators natively; return an array, or take a visitor', node);
  if (hasModifier(node, ts.ModifierFlags.Async)) reject("there is no 'async' natively; block on a VmLock", node);
  const ownsThis = scope.thisVariable?.owner === scope;
  const incoming = incomingValues(incomingTypes, ownsThis || scope.parent !== null);
  const parameters = realParameters(node).map((parameter, index) =>
    bindParameter(parameter, incoming[index], types[index], scope),
  );
  const start = prologue?.();
  const source = node.body ?? reject('this function has no body; give it one, or a directive such as @c', node);
  const body: Statement = ts.isBlock(source) ? compileStatement(source, scope) : compileReturn(source, scope);
  if (body.completes && scope.returnedType.kind === 'never') scope.returnedType = VOID;
  return (code) => {
    if (ownsThis) code.share(scope.thisVariable!, 0);
    for (const bind of parameters) bind(code);
    start?.emit(code);
    body.emit(code);
    emitEnd(scope, code);
  };
}

/** With a null `result`, the scope's `returnedType` is what the body implies. */
export function analyseRoutine(
  routine: Routine,
  result: Type | null,
  prologue?: (scope: Scope) => Value,
): { scope: Scope; body: Emitter } {
  const scope = new Scope(routine.node, null, routine.isStatic ? null : routine.owner!.thisType);
  scope.bindings = routine.bindings;
  scope.resultType = scope.storedResult = result;
  const { parameterTypes } = routine;
  return {
    scope,
    body: analyseFunction(
      scope,
      routine.node as ts.FunctionLikeDeclaration,
      parameterTypes,
      parameterTypes,
      prologue && (() => prologue(scope)),
    ),
  };
}

function bodyOf(routine: Routine, prologue?: (scope: Scope) => Value): Emitter {
  const operands = (): Value[] => incomingValues(routine.parameterTypes, !routine.isStatic);
  if (routine.directive('alias') !== undefined) return returning(aliasCall(routine, operands()), routine.result);
  if (routine.directive('bytecode') !== undefined) return returning(bytecodeCall(routine, operands()), routine.result);
  return analyseRoutine(routine, routine.result, prologue).body;
}

export function emitRoutine(routine: Routine, prologue?: (scope: Scope) => Value): void {
  project.reporting(routine.node, () => {
    const { node, name, descriptor } = routine;
    const directives = routine.result.kind === 'never' ? [...routine.directives, 'neverReturns'] : routine.directives;
    const writer = project.classes.get(routine.ownerName)!;
    const flags = routine.isStatic ? Access.Static : 0;
    const emitWithBody = (): void =>
      emitMethod(writer, flags, name, descriptor, node, bodyOf(routine, prologue), directives);
    if (
      ts.isMethodSignature(node) ||
      hasModifier(node, ts.ModifierFlags.Abstract) ||
      ts.isInterfaceDeclaration(node.parent)
    ) {
      writer.addMethod(Access.Abstract, name, descriptor, null, directives);
    } else if (!NATIVE_DIRECTIVES.some((directive) => routine.directive(directive) !== undefined)) {
      emitWithBody();
    } else if (!project.options.standalone || project.tentatively(node, emitWithBody).length > 0) {
      writer.addMethod(flags | Access.Native, name, descriptor, null, directives);
    }
  });
}
