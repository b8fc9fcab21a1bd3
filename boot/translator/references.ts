// What a name or a property access refers to.

import ts from 'typescript';
import { coerce, present } from './conversions';
import { classInfoOf, nameOf } from './declarations';
import { isHostedOnly } from './directives';
import { reject } from './errors';
import { compileExpression } from './expressions';
import { constantOf, declaredType, type TypedDeclaration } from './inference';
import { Field, routineOf, type Member } from './members';
import { project } from './project';
import type { Scope, Variable } from './scope';
import { BOOLEAN, INT } from './simple-types';
import { checkerTypeAt, isBuiltIn, rejectUnresolved } from './type-resolution';
import { describeType, isPrimitive, stringType, upperBound, type Bindings, type ClassType, type Type } from './types';
import { asInstanceOf, bindingsOf } from './unification';
import { constant, nullValue, type Value } from './values';

export interface MemberAccess {
  readonly kind: 'member';
  readonly member: Member;
  /** Null if the member is static. */
  readonly receiver: Value | null;
  /** The receiver's type arguments, for the class that declares the member. */
  readonly bindings: Bindings;
  readonly isSuper?: boolean;
}

/** A member that each class of a union has, but no common ancestor. */
export interface UnionAccess {
  readonly kind: 'union';
  readonly receiver: Value;
  readonly receiverNode: ts.Expression;
  readonly cases: readonly Type[];
}

export type Reference =
  | MemberAccess
  | UnionAccess
  | { readonly kind: 'value'; readonly value: Value }
  | { readonly kind: 'variable'; readonly variable: Variable }
  | { readonly kind: 'builtIn'; readonly name: string }
  /** A member of a number or a typed array, which have no class to declare it in. */
  | { readonly kind: 'classless'; readonly receiver: Value; readonly name: string };

export function isModuleVariable(declaration: ts.Node): boolean {
  const root = ts.isBindingElement(declaration) ? ts.walkUpBindingElementsAndPatterns(declaration) : declaration;
  return (
    ts.isVariableDeclaration(root) &&
    ts.isVariableStatement(root.parent.parent) &&
    ts.isSourceFile(root.parent.parent.parent)
  );
}

export function moduleField(declaration: TypedDeclaration): Field {
  return new Field(nameOf(declaration.name), null, declaration, () => declaredType(declaration));
}

export function staticAccess(member: Member): MemberAccess {
  return { kind: 'member', member, receiver: null, bindings: new Map() };
}

function requireNative(declaration: ts.Node | undefined, name: string): void {
  if (declaration !== undefined && isHostedOnly(declaration)) {
    reject(`'${name}' is @hostedOnly; use it only under 'if (HOSTED)', or in code that is @hostedOnly too`);
  }
}

/** The symbol of a name, or of a member of an enum or of an imported module. */
export function staticSymbol(node: ts.Expression): ts.Symbol | undefined {
  if (ts.isIdentifier(node)) return project.symbolAt(node);
  if (!ts.isPropertyAccessExpression(node)) return undefined;
  const container = staticSymbol(node.expression);
  if (container === undefined || !(container.flags & (ts.SymbolFlags.Enum | ts.SymbolFlags.ValueModule)))
    return undefined;
  return project.resolve(project.checker.tryGetMemberInModuleExports(node.name.text, container));
}

export function enumValue(member: ts.EnumMember): Value {
  const value =
    project.checker.getConstantValue(member) ??
    reject('this enum member is not a constant; give it a literal value', member);
  return typeof value === 'string' ? constant(stringType(), value) : constant(INT, value | 0);
}

function staticReference(member: Member): Reference {
  const value = member.kind === 'field' ? constantOf(member.node!) : undefined;
  return value === undefined ? staticAccess(member) : { kind: 'value', value };
}

function symbolReference(symbol: ts.Symbol, scope: Scope): Reference {
  const declarations = symbol.declarations!;
  const declaration = declarations.findLast(ts.isFunctionDeclaration) ?? symbol.valueDeclaration ?? declarations[0];
  if (isBuiltIn(declaration)) return { kind: 'builtIn', name: symbol.name };
  if (scope.replacements.has(declaration)) return { kind: 'value', value: scope.replacements.get(declaration)! };
  if (ts.isEnumMember(declaration)) return { kind: 'value', value: enumValue(declaration) };
  if (ts.isFunctionDeclaration(declaration) && ts.isSourceFile(declaration.parent)) {
    requireNative(declaration, symbol.name);
    return staticAccess(routineOf(declaration));
  }
  if (isModuleVariable(declaration)) {
    if (symbol.name === 'HOSTED') return { kind: 'value', value: constant(BOOLEAN, false) };
    requireNative(declaration, symbol.name);
    return staticReference(moduleField(declaration as TypedDeclaration));
  }
  if (!(symbol.flags & (ts.SymbolFlags.Variable | ts.SymbolFlags.Function)) || ts.isFunctionExpression(declaration)) {
    reject(`'${symbol.name}' is not a value natively; pass an instance or a function instead`);
  }
  return { kind: 'variable', variable: scope.find(declaration) };
}

export function findAccess(receiver: Value, name: string): MemberAccess | undefined {
  const type = upperBound(receiver.type);
  const member = type.kind === 'class' ? type.info.findMember(name) : undefined;
  if (member === undefined) return undefined;
  requireNative(member.node, name);
  return { kind: 'member', member, receiver, bindings: bindingsOf(asInstanceOf(type as ClassType, member.owner!)!) };
}

export function memberAccess(receiver: Value, name: string): MemberAccess {
  const type = upperBound(receiver.type);
  const isInLibrary = type.kind === 'class' && type.info.name.startsWith('ouro/vm/system/');
  const advice = isInLibrary
    ? 'add it to the library in vm/system'
    : "declare it there, or say with 'as' which class this is";
  return findAccess(receiver, name) ?? reject(`${describeType(receiver.type)} has no '${name}' natively; ${advice}`);
}

/** Asks the checker what `node` has been narrowed to, unless its declared type is good enough already. */
export function narrowed(node: ts.Expression, value: Value, isGoodEnough: (type: Type) => boolean): Value {
  if (isGoodEnough(upperBound(value.type))) return value;
  const type = checkerTypeAt(node);
  return isPrimitive(value.type) || type.kind === 'never' ? value : coerce(value, type);
}

function instanceReference(receiverNode: ts.Expression, name: string, scope: Scope): Reference {
  const hasMember = (type: Type): boolean => type.kind === 'class' && type.info.findMember(name) !== undefined;
  const isClassless = (type: Type): boolean => type.kind === 'array' || isPrimitive(type);
  const declared = present(compileExpression(receiverNode, scope));
  const receiver = narrowed(receiverNode, declared, (type) => hasMember(type) || isClassless(type));
  const type = upperBound(receiver.type);
  if (isClassless(type)) return { kind: 'classless', receiver: coerce(receiver, type), name };
  if (!hasMember(type) && receiver.type.kind === 'union')
    return { kind: 'union', receiver, receiverNode, cases: receiver.type.members };
  return memberAccess(receiver, name);
}

function propertyReference(node: ts.PropertyAccessExpression, scope: Scope): Reference {
  const name = nameOf(node.name);
  if (node.expression.kind === ts.SyntaxKind.SuperKeyword) {
    const self = scope.loadThis();
    return { ...memberAccess(coerce(self, (self.type as ClassType).info.superclass!), name), isSuper: true };
  }
  const container = staticSymbol(node.expression)?.valueDeclaration;
  if (container !== undefined && isBuiltIn(container))
    return { kind: 'builtIn', name: `${node.expression.getText()}.${name}` };
  if (container === undefined || !ts.isClassDeclaration(container))
    return instanceReference(node.expression, name, scope);
  requireNative(container, node.expression.getText());
  const member =
    classInfoOf(container).findMember(`static ${name}`) ??
    reject(`a class has no '${name}' natively; declare a static member`);
  requireNative(member.node, name);
  return staticReference(member);
}

export function resolveReference(node: ts.Expression, scope: Scope): Reference {
  const isName = ts.isIdentifier(node) || ts.isPropertyAccessExpression(node);
  if (!isName || scope.replacements.has(node)) return { kind: 'value', value: compileExpression(node, scope) };
  if (ts.isIdentifier(node) && node.text === 'undefined') return { kind: 'value', value: nullValue() };
  const symbol = staticSymbol(node);
  if (symbol !== undefined) return symbolReference(symbol, scope);
  return ts.isIdentifier(node) ? rejectUnresolved(node) : propertyReference(node, scope);
}
