// The generated classes behind function values.
//
// A function value is called through a method `call` of the class Closure, which has one for each erased signature in
// the program. A closure overrides the one that its context expects. Any other boxes the arguments and calls `apply`,
// which every closure overrides too. So a function fits every type that TypeScript says it does, and keeps its identity.

import type ts from 'typescript';
import { callAccess, given } from './calls';
import { cellClassName, CLOSURE_CLASS, CLOSURE_INSTANCE } from './class-names';
import { Access, type ClassWriter } from './class-writer';
import { splitDescriptor } from './code';
import { assertType, coerce } from './conversions';
import { addConstructor, emitMethod, synthesise } from './functions';
import type { Routine } from './members';
import { project } from './project';
import { staticAccess } from './references';
import { OBJECT_CLASS } from './simple-types';
import { isReference, typeOfDescriptor, type FunctionType, type Type } from './types';
import { computed, constant, nullValue, type Value } from './values';

export const MAX_CLOSURE_PARAMETERS = 8;

const APPLY = `(${'Ljava/lang/Object;'.repeat(MAX_CLOSURE_PARAMETERS)})Ljava/lang/Object;`;

interface FunctionClass {
  readonly name: string;
  readonly signatures: Set<string>;
}

function callSignatures(): Set<string> {
  return new Set();
}

export function functionClasses(): Map<Routine, FunctionClass> {
  return new Map();
}

export function signatureTypes(signature: string): { parameters: Type[]; result: Type } {
  const { parameters, result } = splitDescriptor(signature);
  return { parameters: parameters.map(typeOfDescriptor), result: typeOfDescriptor(result) };
}

export function requireCallSignature(signature: string): void {
  project.state(callSignatures).add(signature);
}

export function requireCell(descriptor: string): void {
  project.once(cellClassName(descriptor), () => {
    const writer = project.addClass(cellClassName(descriptor), OBJECT_CLASS, Access.Final);
    writer.addField(0, 'value', descriptor);
    addConstructor(writer, [], []);
  });
}

export function zeroOf(type: Type): Value {
  return isReference(type)
    ? coerce(nullValue(), type)
    : constant(type, type.kind === 'boolean' ? false : type.kind === 'long' ? 0n : 0);
}

/** Adds a method that passes its first `count` arguments on to another method of the same object. */
function addAdapter(writer: ClassWriter, from: [string, string], to: [string, string], count: number): void {
  const [own, target] = [signatureTypes(from[1]), signatureTypes(to[1])];
  synthesise(writer, from[0], own.parameters, own.result, ['adapter'], (self, values) => {
    const operands = target.parameters.map((type, index) =>
      index < count ? coerce(values[index], type) : zeroOf(type),
    );
    return computed(target.result, [self, ...operands], (code) =>
      code.invoke('virtual', { owner: writer.name, name: to[0], descriptor: to[1] }),
    );
  });
}

export function startClosureClass(
  name: string,
  node: ts.Node,
  captures: [string, string][],
  signature: string,
  parameterCount: number,
): ClassWriter {
  const writer = project.addClass(name, CLOSURE_CLASS, Access.Final, node);
  for (const [fieldName, descriptor] of captures) writer.addField(Access.Final, fieldName, descriptor);
  addConstructor(writer, [], captures);
  addAdapter(writer, ['apply', APPLY], ['call', signature], parameterCount);
  if (captures.length > 0) return writer;
  const instance = { owner: name, name: CLOSURE_INSTANCE, descriptor: `L${name};` };
  writer.addField(Access.Static | Access.Final, instance.name, instance.descriptor);
  if (project.options.standalone) {
    emitMethod(writer, Access.Static, '<clinit>', '()V', node, (code) => {
      code.construct(name, '()V', () => {});
      code.field('putstatic', instance);
      code.return('V');
    });
  }
  return writer;
}

export function functionClassOf(routine: Routine, signature: string): string {
  const classes = project.state(functionClasses);
  if (!classes.has(routine))
    classes.set(routine, { name: `${routine.ownerName}/${routine.name}$Function`, signatures: new Set() });
  classes.get(routine)!.signatures.add(signature);
  return classes.get(routine)!.name;
}

function writeFunctionClass(routine: Routine, { name, signatures }: FunctionClass): void {
  const own = (routine.type as FunctionType).signature;
  const count = Math.min(routine.parameters.length, MAX_CLOSURE_PARAMETERS);
  const writer = startClosureClass(name, routine.node, [], own, count);
  for (const signature of new Set([own, ...signatures])) {
    const { parameters, result } = signatureTypes(signature);
    synthesise(
      writer,
      'call',
      parameters,
      result,
      ['inline'],
      (_, values) => {
        const operands = values
          .slice(0, routine.parameters.length)
          .map((value, index) => assertType(value, routine.parameterTypes[index]));
        return callAccess(
          staticAccess(routine),
          operands.map((value, index) => ({
            ...given(value),
            isSpread: routine.parameters[index].dotDotDotToken !== undefined,
          })),
        );
      },
      routine.node,
    );
  }
}

/** Call it last, when every signature is known. */
export function writeClosureClasses(): void {
  for (const [routine, functionClass] of project.state(functionClasses))
    project.reporting(routine.node, () => writeFunctionClass(routine, functionClass));
  const writer = project.addClass(CLOSURE_CLASS, OBJECT_CLASS, Access.Abstract);
  addConstructor(writer, [], []);
  writer.addMethod(Access.Abstract, 'apply', APPLY, null);
  for (const signature of project.state(callSignatures)) {
    addAdapter(writer, ['call', signature], ['apply', APPLY], splitDescriptor(signature).parameters.length);
  }
}
