// From written types, and from the types of TypeScript's checker, to the translator's.

import ts from 'typescript';
import { classInfoOf, shapeOf } from './declarations';
import { hasDirective, isHostedOnly } from './directives';
import { reject } from './errors';
import { project } from './project';
import {
  ADDRESS,
  BOOLEAN,
  DOUBLE,
  FLOAT,
  INT,
  LONG,
  NEVER,
  NULL,
  OBJECT,
  TYPED_ARRAYS,
  UNKNOWN,
  VOID,
} from './simple-types';
import {
  fixedArrayOf,
  functionType,
  isPrimitive,
  libraryType,
  listOf,
  optional,
  storable,
  stringType,
  tupleOf,
  type Bindings,
  type FunctionType,
  type Type,
} from './types';
import { join, substitute } from './unification';

const KEYWORDS = new Map<ts.SyntaxKind, Type>([
  [ts.SyntaxKind.NumberKeyword, DOUBLE],
  [ts.SyntaxKind.BigIntKeyword, LONG],
  [ts.SyntaxKind.BooleanKeyword, BOOLEAN],
  [ts.SyntaxKind.VoidKeyword, VOID],
  [ts.SyntaxKind.NeverKeyword, NEVER],
  [ts.SyntaxKind.UndefinedKeyword, NULL],
  [ts.SyntaxKind.ObjectKeyword, OBJECT],
  [ts.SyntaxKind.UnknownKeyword, UNKNOWN],
]);

const BRANDS = new Map([
  ['int', INT],
  ['float', FLOAT],
  ['Address', ADDRESS],
]);

const ERROR_CLASSES = ['Error', 'RangeError', 'TypeError', 'SyntaxError'];

/** Whether the declaration is one of JavaScript's own, like `Map` or `Math`. */
export function isBuiltIn(declaration: ts.Node): boolean {
  return declaration.getSourceFile().isDeclarationFile;
}

export function builtInType(name: string, typeArguments: readonly Type[]): Type {
  const [first = UNKNOWN, second = UNKNOWN] = typeArguments;
  if (ERROR_CLASSES.includes(name)) return libraryType('VmError');
  switch (name) {
    case 'Array':
    case 'ReadonlyArray':
      return listOf(first);
    case 'Map':
    case 'ReadonlyMap':
      return libraryType('HashMap', first, second);
    case 'Set':
    case 'ReadonlySet':
      return libraryType('HashSet', first);
    case 'Iterable':
      return { kind: 'iterable', element: first };
    case 'IterableIterator':
    case 'MapIterator':
    case 'SetIterator':
      return libraryType('Cursor', first);
    case 'Readonly':
    case 'NonNullable':
      return first;
    default:
      return (
        TYPED_ARRAYS.get(name) ??
        reject(`${name} does not exist natively; use a class, an array, a Map or a Set, or mark this code @hostedOnly`)
      );
  }
}

const variablesInProgress = new Set<ts.Node>();

export function typeVariableOf(declaration: ts.TypeParameterDeclaration): Type {
  if (declaration.constraint === undefined || variablesInProgress.has(declaration))
    return { kind: 'variable', declaration, bound: UNKNOWN };
  variablesInProgress.add(declaration);
  try {
    const bound = hasDirective(declaration.parent, 'specialised') ? UNKNOWN : resolveType(declaration.constraint);
    return isPrimitive(bound) ? bound : { kind: 'variable', declaration, bound };
  } finally {
    variablesInProgress.delete(declaration);
  }
}

function instantiate(
  type: Type,
  parameters: readonly ts.TypeParameterDeclaration[] = [],
  typeArguments: readonly Type[],
): Type {
  return substitute(type, new Map(parameters.map((parameter, index) => [parameter, typeArguments[index] ?? UNKNOWN])));
}

function namedType(symbol: ts.Symbol, typeArguments: readonly Type[]): Type {
  const declarations = symbol.declarations!;
  const declaration =
    declarations.find((node) => !ts.isVariableDeclaration(node) && !ts.isFunctionDeclaration(node)) ?? declarations[0];
  if (isBuiltIn(declaration)) return builtInType(symbol.name, typeArguments);
  if (declaration.getSourceFile().fileName.endsWith('vm/system/types.ts')) {
    if (symbol.name === 'FixedArray') return fixedArrayOf(typeArguments[0] ?? UNKNOWN);
    if (BRANDS.has(symbol.name)) return BRANDS.get(symbol.name)!;
  }
  if (ts.isTypeParameterDeclaration(declaration)) return typeVariableOf(declaration);
  if (ts.isEnumDeclaration(declaration) || ts.isEnumMember(declaration)) {
    const member = ts.isEnumMember(declaration) ? declaration : declaration.members[0];
    return member?.initializer && ts.isStringLiteral(member.initializer) ? stringType() : INT;
  }
  if (ts.isTypeAliasDeclaration(declaration))
    return instantiate(resolveType(declaration.type), declaration.typeParameters, typeArguments);
  if (isHostedOnly(declaration)) reject(`${symbol.name} is @hostedOnly; mark this declaration @hostedOnly too`);
  if (
    ts.isInterfaceDeclaration(declaration) &&
    declaration.members.length === 1 &&
    ts.isCallSignatureDeclaration(declaration.members[0])
  ) {
    return instantiate(signatureType(declaration.members[0]), declaration.typeParameters, typeArguments);
  }
  if (!ts.isClassDeclaration(declaration) && !ts.isInterfaceDeclaration(declaration))
    reject(`${symbol.name} is not a type; name a class or an interface`);
  const info = classInfoOf(declaration);
  const argumentFor = (parameter: ts.TypeParameterDeclaration, index: number): Type =>
    storable(typeArguments[index] ?? (parameter.default ? resolveType(parameter.default) : UNKNOWN));
  return { kind: 'class', info, typeArguments: info.typeParameters.map(argumentFor) };
}

export function rejectUnresolved(name: ts.Node): never {
  return reject(
    `cannot find '${name.getText()}'; import it from a file of the VM (npm and Node modules exist only on Node)`,
    name,
  );
}

function referencedType(name: ts.Node, typeArguments: readonly ts.TypeNode[] = []): Type {
  return namedType(
    project.symbolAt(name) ?? rejectUnresolved(name),
    typeArguments.map((node) => resolveType(node)),
  );
}

export function parameterType(parameter: ts.ParameterDeclaration): Type {
  const type = storable(parameter.type ? resolveType(parameter.type) : checkerTypeAt(parameter));
  return parameter.questionToken ? optional(type) : type;
}

export function realParameters(node: ts.SignatureDeclaration): ts.ParameterDeclaration[] {
  return node.parameters.filter(({ name }) => !ts.isIdentifier(name) || name.text !== 'this');
}

/** The type of a function from its annotations alone. The checker supplies those that are missing. */
export function signatureType(node: ts.SignatureDeclaration): FunctionType {
  const result = node.type
    ? resolveType(node.type)
    : fromChecker(project.checker.getSignatureFromDeclaration(node)!.getReturnType());
  return functionType(realParameters(node).map(parameterType), result);
}

function typeLiteral(node: ts.TypeLiteralNode): Type {
  const fields = node.members
    .filter((member) => !hasDirective(member, 'hostedOnly'))
    .map((member): [string, Type] => {
      if (ts.isMethodSignature(member)) return [member.name.getText(), signatureType(member)];
      if (!ts.isPropertySignature(member) || !member.type)
        reject('an object type can list only named properties; use a Map', member);
      const type = storable(resolveType(member.type));
      return [member.name.getText(), member.questionToken ? optional(type) : type];
    });
  return shapeOf(fields);
}

function resolveUncached(node: ts.TypeNode): Type {
  if (KEYWORDS.has(node.kind)) return KEYWORDS.get(node.kind)!;
  if (node.kind === ts.SyntaxKind.StringKeyword) return stringType();
  if (node.kind === ts.SyntaxKind.AnyKeyword) reject("'any' has no native form; name the type, or use 'unknown'");
  if (ts.isTypeReferenceNode(node)) return referencedType(node.typeName, node.typeArguments);
  if (ts.isExpressionWithTypeArguments(node)) return referencedType(node.expression, node.typeArguments);
  if (ts.isArrayTypeNode(node)) return listOf(storable(resolveType(node.elementType)));
  if (ts.isUnionTypeNode(node)) return node.types.map((member) => resolveType(member)).reduce(join);
  if (ts.isTupleTypeNode(node)) return tupleOf(node.elements.map((element) => resolveType(element)));
  if (ts.isParenthesizedTypeNode(node) || ts.isNamedTupleMember(node)) return resolveType(node.type);
  if (ts.isTypeOperatorNode(node) && node.operator === ts.SyntaxKind.ReadonlyKeyword) return resolveType(node.type);
  if (ts.isFunctionTypeNode(node)) return signatureType(node);
  if (ts.isTypePredicateNode(node)) return node.assertsModifier ? VOID : BOOLEAN;
  if (ts.isTypeLiteralNode(node)) return typeLiteral(node);
  if (ts.isIntersectionTypeNode(node)) return resolveType(node.types[0]);
  if (ts.isLiteralTypeNode(node) && node.literal.kind === ts.SyntaxKind.NullKeyword) return NULL;
  return fromChecker(project.checker.getTypeFromTypeNode(node));
}

const resolved = new WeakMap<ts.Node, Type>();
const nodesInProgress = new Set<ts.Node>();

export function resolveType(node: ts.TypeNode, bindings?: Bindings): Type {
  let type = resolved.get(node);
  if (type === undefined) {
    if (ts.isTypeAliasDeclaration(node.parent) && nodesInProgress.has(node))
      reject('this type alias contains itself; declare an interface', node);
    nodesInProgress.add(node);
    try {
      type = resolveUncached(node);
    } finally {
      nodesInProgress.delete(node);
    }
    resolved.set(node, type);
  }
  return bindings ? substitute(type, bindings) : type;
}

function fromCheckerObject(type: ts.ObjectType): Type {
  const { checker } = project;
  const isReference = (type.objectFlags & ts.ObjectFlags.Reference) !== 0;
  const checkerArguments = isReference ? checker.getTypeArguments(type as ts.TypeReference) : [];
  if (checker.isTupleType(type)) return tupleOf(checkerArguments.map(fromChecker));
  const symbol = project.resolve(type.getSymbol());
  if (symbol && TYPED_ARRAYS.has(symbol.name)) return TYPED_ARRAYS.get(symbol.name)!;
  if (symbol && (isReference || type.isClassOrInterface())) return namedType(symbol, checkerArguments.map(fromChecker));
  const [signature] = type.getCallSignatures();
  if (signature !== undefined) {
    const parameters = signature.parameters.map((parameter) => fromChecker(checker.getTypeOfSymbol(parameter)));
    return functionType(parameters, fromChecker(signature.getReturnType()));
  }
  if (
    !symbol ||
    !(symbol.flags & (ts.SymbolFlags.TypeLiteral | ts.SymbolFlags.ObjectLiteral)) ||
    type.objectFlags & ts.ObjectFlags.Mapped
  ) {
    reject(`the type ${checker.typeToString(type)} has no native form; use a class or an interface`);
  }
  const [declaration] = symbol.declarations!;
  if (ts.isTypeLiteralNode(declaration)) return resolveType(declaration);
  return shapeOf(
    type.getProperties().map((property) => [property.name, storable(fromChecker(checker.getTypeOfSymbol(property)))]),
  );
}

function fromCheckerIntersection(type: ts.IntersectionType): Type {
  for (const [name, brand] of BRANDS) if (type.getProperty(`__${name.toLowerCase()}`)) return brand;
  const parts = type.types.map(fromChecker);
  return parts.findLast((part) => part.kind === 'class' && part.info.form === 'class') ?? parts[0];
}

export function fromChecker(type: ts.Type): Type {
  const { flags } = type;
  if (flags & (ts.TypeFlags.Any | ts.TypeFlags.Unknown)) return UNKNOWN;
  if (flags & ts.TypeFlags.BooleanLike) return BOOLEAN;
  if (flags & ts.TypeFlags.StringLike) return stringType();
  if (flags & ts.TypeFlags.BigIntLike) return LONG;
  if (type.isNumberLiteral()) return (type.value | 0) === type.value ? INT : DOUBLE;
  if (flags & ts.TypeFlags.Enum) return INT;
  if (flags & ts.TypeFlags.Number) return DOUBLE;
  if (flags & (ts.TypeFlags.Null | ts.TypeFlags.Undefined)) return NULL;
  if (flags & ts.TypeFlags.Void) return VOID;
  if (flags & ts.TypeFlags.Never) return NEVER;
  if (flags & ts.TypeFlags.NonPrimitive) return OBJECT;
  if (type.isUnion()) return type.types.map(fromChecker).reduce(join);
  if (type.isIntersection()) return fromCheckerIntersection(type);
  if (flags & ts.TypeFlags.TypeParameter) return namedType(type.symbol, []);
  if (flags & ts.TypeFlags.Object) return fromCheckerObject(type as ts.ObjectType);
  return reject(`the type ${project.checker.typeToString(type)} has no native form; use a class or an interface`);
}

/** The type after flow narrowing. It is slow, and takes the result of any arithmetic for a double. */
export function checkerTypeAt(node: ts.Node): Type {
  return fromChecker(project.checker.getTypeAtLocation(node));
}
