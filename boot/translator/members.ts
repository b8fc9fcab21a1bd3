// Functions, fields and properties: their names and types, worked out when first needed.

import ts from 'typescript';
import { moduleClassName } from './class-names';
import { ClassInfo } from './declarations';
import { directiveArgument, directivesOf, hasDirective, hasModifier, type Directives } from './directives';
import { blaming } from './errors';
import { emitRoutine } from './functions';
import { declaredType, inferredResult } from './inference';
import { project } from './project';
import { VOID } from './simple-types';
import { realParameters, resolveType, typeVariableOf } from './type-resolution';
import { descriptorOf, functionType, type ArrayType, type Bindings, type Type } from './types';
import { substitute } from './unification';

export function moduleClassOf(node: ts.Node): string {
  return moduleClassName(project.pathOf(node));
}

/** A function, method, accessor or constructor. */
export class Routine {
  readonly kind = 'method';
  readonly directives: Directives;
  readonly parameters: readonly ts.ParameterDeclaration[];
  readonly isStatic: boolean;
  private knownParameterTypes?: Type[];
  private knownResult?: Type;

  constructor(
    readonly node: ts.SignatureDeclaration,
    readonly owner: ClassInfo | null,
    readonly name: string,
    /** The type arguments of this copy of a `@specialised` function. */
    readonly bindings: Bindings = new Map(),
  ) {
    this.directives = directivesOf(node);
    this.parameters = realParameters(node);
    this.isStatic = owner === null || hasModifier(node, ts.ModifierFlags.Static);
  }

  get ownerName(): string {
    return this.owner?.use() ?? moduleClassOf(this.node);
  }

  get parameterTypes(): Type[] {
    return (this.knownParameterTypes ??= this.parameters.map((parameter) =>
      substitute(declaredType(parameter), this.bindings),
    ));
  }

  get result(): Type {
    const { node } = this;
    if (ts.isConstructorDeclaration(node) || ts.isSetAccessor(node)) return VOID;
    return (this.knownResult ??= blaming(node, () =>
      node.type ? resolveType(node.type, this.bindings) : inferredResult(this),
    ));
  }

  get descriptor(): string {
    return `(${this.parameterTypes.map(descriptorOf).join('')})${descriptorOf(this.result)}`;
  }

  get type(): Type {
    return functionType(this.parameterTypes, this.result);
  }

  directive(name: string): string | undefined {
    return directiveArgument(this.directives, name);
  }

  /** The copy of a `@specialised` function for one array type. Its first type parameters are the element and the array. */
  specialise(array: ArrayType): Routine {
    const [elementParameter, arrayParameter] = this.node.typeParameters!;
    const bindings: Bindings = new Map([[arrayParameter, array]]);
    if (array.name !== 'FixedArray') bindings.set(elementParameter, array.element);
    else bindings.set(arrayParameter, { ...array, element: typeVariableOf(elementParameter) });
    const copy = new Routine(this.node, null, `${this.name}$${array.name}`, bindings);
    project.once(`${copy.ownerName}.${copy.name}`, () => emitRoutine(copy));
    return copy;
  }
}

/** A field of a class or a record, or a variable of a module. */
export class Field {
  readonly kind = 'field';

  constructor(
    readonly name: string,
    readonly owner: ClassInfo | null,
    readonly node: ts.Declaration | undefined,
    private readonly computeType: () => Type,
  ) {}

  get type(): Type {
    return this.computeType();
  }

  get isStatic(): boolean {
    return this.owner === null || (this.node !== undefined && hasModifier(this.node, ts.ModifierFlags.Static));
  }

  /** The field that holds the value: one that a subclass declares again is still the superclass's. */
  get storage(): Field {
    const inherited = this.isStatic ? undefined : this.owner!.superclass?.info.findMember(this.name);
    return inherited?.kind === 'field' ? inherited.storage : this;
  }
}

/** A property reached through methods of its name: an accessor pair, an abstract property or one of an interface. */
export class Property {
  readonly kind = 'property';
  getter?: Routine;
  setter?: Routine;

  constructor(
    readonly name: string,
    readonly owner: ClassInfo,
    readonly node: ts.Declaration,
  ) {}

  get type(): Type {
    return this.getter?.result ?? this.setter?.parameterTypes[0] ?? declaredType(this.node as ts.PropertyDeclaration);
  }

  get isStatic(): boolean {
    return hasModifier(this.node, ts.ModifierFlags.Static);
  }

  get isWritable(): boolean {
    return ts.isAccessor(this.node) ? this.setter !== undefined : !hasModifier(this.node, ts.ModifierFlags.Readonly);
  }
}

export type Member = Routine | Field | Property;

export function isUsable(member: Member): boolean {
  return member.node === undefined || !hasDirective(member.node, 'hostedOnly');
}

const routines = new WeakMap<ts.Node, Routine>();

export function routineOf(node: ts.FunctionDeclaration): Routine {
  if (!routines.has(node)) routines.set(node, new Routine(node, null, node.name?.text ?? 'default'));
  return routines.get(node)!;
}
