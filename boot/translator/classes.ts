// Classes, interfaces and records, and the bridges that let a member override one with another erased signature.

import ts from 'typescript';
import { inOrder } from './bindings';
import { argumentsOf, callAccess, callClosure, callSiteOf, callSuperConstructor, given } from './calls';
import { Access, type ClassWriter } from './class-writer';
import { allMembers, declaredClasses, type ClassInfo } from './declarations';
import { directivesOf, fieldDirectives, hasDirective, hasModifier } from './directives';
import { compileExpression } from './expressions';
import { addConstructor, emitMethod, emitRoutine, incomingValues, synthesise } from './functions';
import { hostedFacts } from './hosted-source';
import { recordFields } from './literals';
import { isUsable, type Field, type Member, type Property, type Routine } from './members';
import { memberPlace, read, write } from './places';
import { lineOf, project } from './project';
import { memberAccess, staticAccess } from './references';
import { Scope } from './scope';
import { OBJECT_CLASS, VOID } from './simple-types';
import { descriptorOf, type ClassType, type Type } from './types';
import { computed, effect, retyped, sequence, type Value } from './values';

export function fieldFlags({ node }: Field): number {
  if (node === undefined) return 0;
  const isFinal = hasModifier(node, ts.ModifierFlags.Readonly) || ts.getCombinedNodeFlags(node) & ts.NodeFlags.Const;
  return hasDirective(node, 'volatile') ? Access.Volatile : isFinal ? Access.Final : 0;
}

function ownFields(info: ClassInfo): Field[] {
  return [...info.members.values()].filter((member) => member.kind === 'field' && isUsable(member)) as Field[];
}

function addInstanceFields(info: ClassInfo, writer: ClassWriter): void {
  for (const field of ownFields(info).filter((field) => !field.isStatic && field.storage === field)) {
    const add = (): void =>
      writer.addField(fieldFlags(field), field.name, descriptorOf(field.type), fieldDirectives(field.type, field.node));
    if (field.node === undefined) add();
    else project.reporting(field.node, add);
  }
}

/** Stores the initial values of the static fields or of the instance fields: parameter properties first, as on Node. */
export function initialiseFields(info: ClassInfo, isStatic: boolean, scope: Scope): Value {
  const fields = ownFields(info).filter((field) => field.isStatic === isStatic);
  const ordered = [true, false].flatMap((isParameter) =>
    fields.filter((field) => ts.isParameter(field.node!) === isParameter),
  );
  const initialise = (field: Field): Value | undefined => {
    const node = field.node as ts.PropertyDeclaration | ts.ParameterDeclaration;
    if (!ts.isParameter(node) && node.initializer === undefined) return undefined;
    const place = memberPlace(isStatic ? staticAccess(field) : memberAccess(scope.loadThis(), field.name));
    const value = ts.isParameter(node)
      ? scope.load(scope.find(node))
      : compileExpression(node.initializer!, scope, place.type);
    return sequence(
      effect((code) => code.line(lineOf(node))),
      write(place, value),
    );
  };
  return inOrder(ordered.flatMap((field) => project.reporting(field.node!, () => initialise(field)) ?? []));
}

export function compileSuperCall(node: ts.CallExpression, scope: Scope): Value {
  const self = scope.loadThis();
  const { info } = self.type as ClassType;
  return sequence(
    callSuperConstructor(self, info.superclass!, argumentsOf(node, scope), callSiteOf(node, scope)),
    initialiseFields(info, false, scope),
  );
}

/** The start of a constructor that has no `super(...)` of its own. */
function implicitSuperCall(info: ClassInfo, inherited: Routine | undefined, scope: Scope): Value {
  const method = { owner: info.superName, name: '<init>', descriptor: inherited?.descriptor ?? '()V' };
  const operands = [scope.loadThis(), ...incomingValues(inherited?.parameterTypes ?? [], true)];
  return sequence(
    computed(VOID, operands, (code) => code.invoke('special', method)),
    initialiseFields(info, false, scope),
  );
}

function emitConstructor(info: ClassInfo, writer: ClassWriter): void {
  const routine = info.findMember('constructor') as Routine | undefined;
  if (routine?.owner === info) {
    if (isUsable(routine))
      emitRoutine(routine, info.superclass ? undefined : (scope) => implicitSuperCall(info, undefined, scope));
    return;
  }
  if (routine !== undefined && !isUsable(routine)) return;
  const scope = new Scope(info.node!, null, info.thisType);
  const body = implicitSuperCall(info, routine, scope);
  emitMethod(writer, 0, '<init>', routine?.descriptor ?? '()V', info.node, (code) => {
    code.share(scope.thisVariable!, 0);
    body.emit(code);
    code.return('V');
  });
}

/** A method of the class file that stands for a member: its parameters, its result, and what it does with the member. */
interface Entry {
  readonly parameters: readonly Type[];
  readonly result: Type;
  readonly use: 'call' | 'read' | 'write';
}

function entriesOf(member: Member): Entry[] {
  if (member.kind === 'field') return [];
  if (member.kind === 'method') return [{ parameters: member.parameterTypes, result: member.result, use: 'call' }];
  const getter: Entry = { parameters: [], result: member.type, use: 'read' };
  const setter: Entry = { parameters: member.setter?.parameterTypes ?? [member.type], result: VOID, use: 'write' };
  return [...(member.getter || !member.setter ? [getter] : []), ...(member.isWritable ? [setter] : [])];
}

function descriptorOfEntry({ parameters, result }: Entry): string {
  return `(${parameters.map(descriptorOf).join('')})${descriptorOf(result)}`;
}

function forward(entry: Entry, key: string, self: Value, values: Value[]): Value {
  const access = memberAccess(self, key);
  if (entry.use === 'write') return write(memberPlace(access), values[0]);
  if (entry.use === 'read') return read(memberPlace(access));
  if (access.member.kind !== 'method') return callClosure(read(memberPlace(access)), values.map(given));
  return callAccess(access, values.slice(0, access.member.parameters.length).map(given));
}

function addBridges(info: ClassInfo, writer: ClassWriter, key: string, member: Member): void {
  const { superclass } = info;
  if (member.owner!.form === 'interface') return;
  const provided = entriesOf(member).map(descriptorOfEntry);
  const isReadOnly =
    member.kind === 'property' ? !member.isWritable : member.kind === 'field' && fieldFlags(member) === Access.Final;
  for (const ancestor of info.ancestors) {
    const overridden = ancestor.members.get(key);
    if (overridden === undefined || overridden === member || !isUsable(overridden)) continue;
    if (member.owner !== info && superclass?.info.inherits(ancestor)) continue;
    for (const entry of entriesOf(overridden)) {
      const descriptor = descriptorOfEntry(entry);
      if (
        provided.includes(descriptor) ||
        writer.hasMethod(overridden.name, descriptor) ||
        (entry.use === 'write' && isReadOnly)
      )
        continue;
      const body = (self: Value, values: Value[]): Value => forward(entry, key, retyped(self, info.thisType), values);
      synthesise(
        writer,
        overridden.name,
        entry.parameters,
        entry.result,
        ['inline', 'bridge'],
        body,
        member.owner === info ? member.node : info.node,
      );
    }
  }
}

function emitProperty(property: Property, writer: ClassWriter): void {
  for (const accessor of [property.getter, property.setter]) if (accessor !== undefined) emitRoutine(accessor);
  if (ts.isAccessor(property.node)) return;
  for (const entry of entriesOf(property))
    writer.addMethod(Access.Abstract, property.name, descriptorOfEntry(entry), null);
}

function emitMembers(info: ClassInfo, writer: ClassWriter): void {
  writer.interfaces = info.parents
    .filter((parent) => parent.info.form === 'interface')
    .map((parent) => parent.info.use());
  writer.directives = info.node ? directivesOf(info.node) : [];
  addInstanceFields(info, writer);
  for (const [key, member] of info.members) {
    if (key === 'constructor' || !isUsable(member)) continue;
    if (member.kind === 'method') emitRoutine(member);
    if (member.kind === 'property') project.reporting(member.node, () => emitProperty(member, writer));
  }
  for (const [key, member] of info.form === 'interface' ? [] : allMembers(info)) {
    project.reporting(member.node ?? info.node ?? info.parents[0]?.info.node ?? project.files[0], () =>
      addBridges(info, writer, key, member),
    );
  }
}

function extendedClasses(): Set<ClassInfo> {
  return new Set(project.state(declaredClasses).flatMap((info) => info.parents.map((parent) => parent.info)));
}

function finalIfLeaf(info: ClassInfo): number {
  return project.state(extendedClasses).has(info) ? 0 : Access.Final;
}

export function emitClass(info: ClassInfo): void {
  const flags = hasModifier(info.node!, ts.ModifierFlags.Abstract) ? Access.Abstract : finalIfLeaf(info);
  const writer = project.addClass(info.name, info.superName, flags, info.node);
  emitMembers(info, writer);
  emitConstructor(info, writer);
}

/** An interface, as an interface or as a record. */
export function emitInterface(info: ClassInfo): void {
  project.reporting(info.node ?? project.files[0], () => {
    if (info.form === 'interface')
      return emitMembers(
        info,
        project.addClass(info.name, OBJECT_CLASS, Access.Interface | Access.Abstract, info.node),
      );
    const writer = project.addClass(info.name, info.superName, finalIfLeaf(info), info.node);
    emitMembers(info, writer);
    const fields = recordFields(info);
    const inherited = fields.filter((field) => field.owner !== info).map((field) => descriptorOf(field.type));
    addConstructor(
      writer,
      inherited,
      fields.slice(inherited.length).map((field) => [field.name, descriptorOf(field.type)]),
    );
    project.state(hostedFacts).records.set(
      info.name,
      fields.map((field) => field.name),
    );
  });
}
