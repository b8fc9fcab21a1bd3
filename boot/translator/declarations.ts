// Classes, interfaces and records: their parents and members, worked out when first needed.

import ts from 'typescript';
import { declaredClassName } from './class-names';
import { emitInterface } from './classes';
import { directiveArgument, directivesOf, hasDirective, hasModifier, isHostedOnly } from './directives';
import { attempt, blaming, reject } from './errors';
import { declaredType } from './inference';
import { Field, isUsable, Property, Routine, type Member } from './members';
import { project } from './project';
import { OBJECT_CLASS } from './simple-types';
import { resolveType, typeVariableOf } from './type-resolution';
import { descriptorOf, type ClassType, type Type } from './types';

/** Methods of java.lang.Object that a VM class must not override by accident. */
const RESERVED_METHODS = ['wait', 'notify', 'notifyAll', 'finalize', 'hashCode', 'equals', 'clone'];

export function nameOf(name: ts.Node): string {
  if (ts.isIdentifier(name) || ts.isStringLiteral(name)) return name.text;
  return reject("computed and #private names cannot be translated; use a plain name, with 'private' if need be", name);
}

/** A record is a class with nothing but fields, made by an object literal. */
export type Form = 'class' | 'interface' | 'record';

export abstract class ClassInfo {
  private knownAncestors?: ClassInfo[];

  constructor(
    readonly name: string,
    readonly simpleName: string,
    readonly node: ts.ClassDeclaration | ts.InterfaceDeclaration | undefined,
  ) {}

  abstract get form(): Form;
  /** The superclass first, if there is one. */
  abstract get parents(): readonly ClassType[];
  abstract get members(): ReadonlyMap<string, Member>;

  get typeParameters(): readonly ts.TypeParameterDeclaration[] {
    return this.node?.typeParameters ?? [];
  }

  get superclass(): ClassType | undefined {
    return this.parents.find((parent) => parent.info.form !== 'interface');
  }

  get superName(): string {
    return (
      this.superclass?.info.use() ??
      (this.node && directiveArgument(directivesOf(this.node), 'superclass')) ??
      OBJECT_CLASS
    );
  }

  get thisType(): ClassType {
    return { kind: 'class', info: this, typeArguments: this.typeParameters.map(typeVariableOf) };
  }

  /** Itself, then its superclasses, then its interfaces. */
  get ancestors(): ClassInfo[] {
    if (this.knownAncestors === undefined) {
      const all = [...new Set(this.parents.flatMap((parent) => parent.info.ancestors))];
      this.knownAncestors = [
        this,
        ...all.filter((info) => info.form !== 'interface'),
        ...all.filter((info) => info.form === 'interface'),
      ];
    }
    return this.knownAncestors;
  }

  inherits(other: ClassInfo): boolean {
    return this.ancestors.includes(other);
  }

  /** A constructor has the key `constructor`, and a static member has its name after `static `. */
  findMember(key: string): Member | undefined {
    return this.ancestors.find((info) => info.members.has(key))?.members.get(key);
  }

  /** The class's name, for a class file to mention. Interfaces and records are written only if one does. */
  use(): string {
    if (this.form !== 'class') project.once(this.name, () => emitInterface(this));
    return this.name;
  }
}

class DeclaredClass extends ClassInfo {
  declare readonly node: ts.ClassDeclaration | ts.InterfaceDeclaration;
  private knownParents?: ClassType[];
  private knownMembers?: Map<string, Member>;

  get form(): Form {
    if (ts.isClassDeclaration(this.node)) return 'class';
    return project.state(findRealInterfaces).has(this) ? 'interface' : 'record';
  }

  get parents(): ClassType[] {
    return (this.knownParents ??= (this.node.heritageClauses ?? []).flatMap((clause) =>
      clause.types.flatMap((node) => {
        if (clause.token === ts.SyntaxKind.ImplementsKeyword && isHostedInterface(node)) return [];
        const type = blaming(node, () => resolveType(node));
        if (type.kind !== 'class') reject('this cannot be inherited from; hold one in a field instead', node);
        if (
          clause.token === ts.SyntaxKind.ImplementsKeyword &&
          type.info.node &&
          ts.isClassDeclaration(type.info.node)
        ) {
          reject("a class can implement only interfaces; use 'extends'", node);
        }
        return [type];
      }),
    ));
  }

  get members(): Map<string, Member> {
    if (this.knownMembers === undefined) {
      this.knownMembers = new Map();
      for (const node of this.node.members) project.reporting(node, () => this.declare(node));
    }
    return this.knownMembers;
  }

  private declare(node: ts.ClassElement | ts.TypeElement): void {
    const members = this.knownMembers!;
    if (ts.isConstructorDeclaration(node)) {
      members.set('constructor', new Routine(node, this, '<init>'));
      for (const parameter of node.parameters) {
        if (!ts.isParameterPropertyDeclaration(parameter, node)) continue;
        members.set(
          parameter.name.text,
          new Field(parameter.name.text, this, parameter, () => declaredType(parameter)),
        );
      }
    }
    if (node.name === undefined || (ts.isComputedPropertyName(node.name) && hasDirective(node, 'hostedOnly'))) return;
    const name = nameOf(node.name);
    const key = hasModifier(node, ts.ModifierFlags.Static) ? `static ${name}` : name;
    if (ts.isMethodDeclaration(node) || ts.isMethodSignature(node)) {
      members.set(key, new Routine(node, this, RESERVED_METHODS.includes(key) ? `${name}$` : name));
    } else if (ts.isAccessor(node)) {
      const property = (members.get(key) as Property | undefined) ?? new Property(name, this, node);
      property[ts.isGetAccessor(node) ? 'getter' : 'setter'] = new Routine(node, this, name);
      members.set(key, property);
    } else if (ts.isPropertyDeclaration(node) || ts.isPropertySignature(node)) {
      const isAbstract = this.form === 'interface' || hasModifier(node, ts.ModifierFlags.Abstract);
      members.set(
        key,
        isAbstract ? new Property(name, this, node) : new Field(name, this, node, () => declaredType(node)),
      );
    }
  }
}

function isHostedInterface(node: ts.ExpressionWithTypeArguments): boolean {
  const declaration = project.symbolAt(node.expression)?.declarations?.[0];
  return declaration !== undefined && isHostedOnly(declaration);
}

/** The record of an anonymous object type, or of the literals of an interface that classes implement too. */
class GeneratedRecord extends ClassInfo {
  readonly form = 'record';
  readonly members = new Map<string, Member>();

  constructor(
    name: string,
    simpleName: string,
    readonly parents: readonly ClassType[],
    fields: [string, Type][],
  ) {
    super(name, simpleName, undefined);
    for (const [fieldName, type] of fields)
      this.members.set(fieldName, new Field(fieldName, this, undefined, () => type));
  }
}

function generatedRecords(): Map<string, ClassInfo> {
  return new Map();
}

/** Anonymous object types share a record if their fields have the same names and types. */
export function shapeOf(unsorted: [string, Type][]): ClassType {
  const fields = unsorted.toSorted(([left], [right]) => (left < right ? -1 : 1));
  const key = fields.map(([name, type]) => `${name}:${descriptorOf(type)}`).join();
  const records = project.state(generatedRecords);
  const names = fields.map(([name]) => name);
  if (!records.has(key))
    records.set(key, new GeneratedRecord(`ouro/Shape$${records.size}`, `{ ${names.join(', ')} }`, [], fields));
  return records.get(key)!.thisType;
}

/** Every instance member, inherited ones first, each as its nearest declaration has it. */
export function allMembers(info: ClassInfo): [string, Member][] {
  const keys = new Set(info.ancestors.toReversed().flatMap((ancestor) => [...ancestor.members.keys()]));
  keys.delete('constructor');
  return [...keys]
    .map((key): [string, Member] => [key, info.findMember(key)!])
    .filter(([, member]) => !member.isStatic && isUsable(member));
}

/** The record that an object literal of this interface instantiates. */
export function literalClassOf(info: ClassInfo): ClassInfo {
  if (info.form === 'record') return info;
  const name = `${info.name}$Literal`;
  const records = project.state(generatedRecords);
  if (!records.has(name)) {
    const fields = allMembers(info).map(([key, member]): [string, Type] => [key, member.type]);
    records.set(name, new GeneratedRecord(name, info.simpleName, [info.thisType], fields));
  }
  return records.get(name)!;
}

const classInfos = new WeakMap<ts.Node, ClassInfo>();

export function classInfoOf(node: ts.ClassDeclaration | ts.InterfaceDeclaration): ClassInfo {
  let info = classInfos.get(node);
  if (info === undefined) {
    if (!ts.isSourceFile(node.parent) || node.name === undefined)
      reject('declare classes and interfaces by name, at the top of a module', node);
    info = new DeclaredClass(declaredClassName(project.pathOf(node), node.name.text), node.name.text, node);
    classInfos.set(node, info);
  }
  return info;
}

export function libraryClass(name: string): ClassInfo {
  return classInfoOf(project.libraryDeclaration(name) as ts.ClassDeclaration);
}

/** Every class and interface of the translated files whose parents can be resolved. */
export function declaredClasses(): ClassInfo[] {
  return project.files
    .flatMap((file) => file.statements.filter((node) => ts.isClassDeclaration(node) || ts.isInterfaceDeclaration(node)))
    .filter((node) => !isHostedOnly(node))
    .flatMap((node) => attempt(() => classInfoOf(node).parents && classInfoOf(node)) ?? []);
}

/** An interface is a record unless it, or one related to it, has methods, has two parents or is implemented by a class. */
function findRealInterfaces(): Set<ClassInfo> {
  const classes = project.state(declaredClasses);
  const real = new Set<ClassInfo>();
  const isInterface = (info: ClassInfo): boolean => info.node !== undefined && ts.isInterfaceDeclaration(info.node);
  for (const info of classes) {
    if (!isInterface(info))
      info.parents.filter((parent) => isInterface(parent.info)).forEach((parent) => real.add(parent.info));
    else if (info.parents.length > 1 || info.node!.members.some((member) => !ts.isPropertySignature(member)))
      real.add(info);
  }
  for (const info of real) {
    for (const parent of info.parents) if (isInterface(parent.info)) real.add(parent.info);
    for (const child of classes)
      if (isInterface(child) && child.parents.some((parent) => parent.info === info)) real.add(child);
  }
  return real;
}
