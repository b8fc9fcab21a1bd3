// JavaScript's global functions and constructors, as bytecodes or as calls to the library in vm/system.

import ts from 'typescript';
import {
  argumentOf,
  argumentsOf,
  callAccess,
  callLibrary,
  callSiteOf,
  construct,
  given,
  libraryFunction,
  type Argument,
  type CallSite,
} from './calls';
import { either, isInstance, toCondition } from './conditions';
import { coerce, convertNumber, present, truncateToInt } from './conversions';
import { classInfoOf } from './declarations';
import { isHostedOnly } from './directives';
import { reject } from './errors';
import { makeList, makeTypedArray } from './literals';
import { binaryOperation, divideWhole, isWhole, numberConstant, numeric } from './operators';
import { memberPlace, read } from './places';
import { project } from './project';
import { memberAccess, staticSymbol } from './references';
import type { Scope } from './scope';
import { FLOAT, INT, LONG, TYPED_ARRAYS, UNKNOWN, UNSIGNED_LONG, WIDE_INT } from './simple-types';
import { toText } from './text';
import { builtInType, isBuiltIn, rejectUnresolved } from './type-resolution';
import {
  describeType,
  isLibraryType,
  isNumeric,
  isString,
  listOf,
  type ArrayType,
  type ClassType,
  type Type,
} from './types';
import { joinNumeric } from './unification';
import { computed, constant, operation, retyped, type Value } from './values';

const CONSTANTS: Record<string, number> = {
  NaN: NaN,
  Infinity: Infinity,
  'Number.NaN': NaN,
  'Number.POSITIVE_INFINITY': Infinity,
  'Number.NEGATIVE_INFINITY': -Infinity,
  'Number.MAX_VALUE': Number.MAX_VALUE,
  'Number.MIN_VALUE': Number.MIN_VALUE,
  'Number.EPSILON': Number.EPSILON,
  'Number.MAX_SAFE_INTEGER': Number.MAX_SAFE_INTEGER,
  'Number.MIN_SAFE_INTEGER': Number.MIN_SAFE_INTEGER,
  'Math.PI': Math.PI,
  'Math.E': Math.E,
  'Math.LN2': Math.LN2,
};

/** Those that are simply a function of the library. */
const LIBRARY_FUNCTIONS: Record<string, string> = {
  'Math.sqrt': 'squareRoot',
  'Math.pow': 'power',
  'Math.log2': 'logarithmBase2',
  'Number.isNaN': 'isNotANumber',
  'Number.isFinite': 'isFiniteDouble',
  'Number.isInteger': 'isWholeDouble',
  'Number.parseInt': 'parseInteger',
  'Number.parseFloat': 'parseDecimal',
  'Object.is': 'isSameValue',
  isNaN: 'isNotANumber',
  isFinite: 'isFiniteDouble',
  parseInt: 'parseInteger',
  parseFloat: 'parseDecimal',
};

function rejectBuiltIn(name: string): never {
  return reject(`${name} does not exist natively; look in vm/system for what does, or mark this code @hostedOnly`);
}

export function builtInConstant(name: string): Value {
  return name in CONSTANTS ? numberConstant(CONSTANTS[name]) : rejectBuiltIn(name);
}

/** Calls `${name}Int`, `${name}Long` or `${name}Double`, whichever suits all the operands. */
function callForType(name: string, operands: readonly Value[]): Value {
  const type = operands.map((operand) => operand.type).reduce(joinNumeric);
  if (type.kind !== 'address') return callLibrary(name + (type.kind === 'int' ? 'Int' : 'Double'), ...operands);
  return retyped(callLibrary(`${name}Long`, ...operands.map((operand) => retyped(coerce(operand, type), LONG))), type);
}

/** Rounding a quotient of whole numbers is done without doubles, and gives a whole number. */
function round(name: string, value: Value): Value {
  if (isWhole(value.type)) return value;
  if (value.quotient && name === 'truncate') return divideWhole(...value.quotient);
  if (value.quotient && name !== 'round') return callForType(`${name}Divide`, value.quotient);
  return callLibrary(`${name}Double`, value);
}

/** `BigInt.asIntN` and `BigInt.asUintN`. */
function keepLowBits(width: Value, value: Value, isSigned: boolean): Value {
  const bits = width.constant;
  if (typeof bits !== 'number' || bits < 1 || bits > 64)
    reject('the width must be a constant from 1 to 64; otherwise use shiftLongLeft and shiftLongRight');
  if (typeof value.constant === 'bigint')
    return constant(LONG, isSigned ? BigInt.asIntN(bits, value.constant) : BigInt.asUintN(bits, value.constant));
  if (bits === 64) return retyped(value, isSigned ? LONG : UNSIGNED_LONG);
  if (!isSigned) return binaryOperation('&', value, constant(LONG, (1n << BigInt(bits)) - 1n));
  if (bits === 32) return toBigInt(truncateToInt(value));
  const unused = constant(LONG, BigInt(64 - bits));
  return binaryOperation('>>', binaryOperation('<<', value, unused), unused);
}

function toBigInt(value: Value): Value {
  if (typeof value.constant === 'number') return constant(LONG, BigInt(value.constant));
  if (value.type.kind === 'int') return { ...convertNumber(value, LONG), fitsInt: true, truncated: value };
  return convertNumber(value, LONG);
}

function toNumber(operand: Value): Value {
  const value = present(operand);
  if (isString(value.type)) return callLibrary('stringToNumber', value);
  if (value.type.kind === 'boolean') return either(value, constant(INT, 1), constant(INT, 0));
  if (value.type.kind !== 'long') return numeric(value);
  if (typeof value.constant === 'bigint') return numberConstant(Number(value.constant));
  return value.fitsInt ? truncateToInt(value) : { ...retyped(value, WIDE_INT), fitsInt: true };
}

function arrayFrom([source, mapper]: readonly Argument[], site: CallSite): Value {
  const literal = source.node && ts.isObjectLiteralExpression(source.node) ? source.compile() : undefined;
  const list = literal
    ? callLibrary('listOfLength', read(memberPlace(memberAccess(literal, 'length'))))
    : makeList([{ ...source, isSpread: true }], undefined);
  return mapper ? callAccess(memberAccess(list, 'map'), [mapper], site) : list;
}

function toTypedArray(type: ArrayType, source: Value): Value {
  const empty = computed(type, [constant(INT, 0)], (code) => code.newArray(type.elementDescriptor));
  return callLibrary(
    'fromList',
    empty,
    isLibraryType(source.type, 'List') ? source : makeList([{ ...given(source), isSpread: true }], undefined),
  );
}

function compileMath(name: string, operands: Value[]): Value {
  const [first, second] = operands;
  switch (name) {
    case 'Math.min':
    case 'Math.max':
      return operands.reduce((left, right) => callForType(`${name.slice(-3)}imum`, [left, right]));
    case 'Math.abs':
      return callForType('absolute', [first]);
    case 'Math.sign':
      return first.type.kind === 'int' ? callLibrary('signInt', first) : callLibrary('signDouble', first);
    case 'Math.imul':
      return operation(INT, 'imul', truncateToInt(first), truncateToInt(second));
    case 'Math.clz32':
      return callLibrary('leadingZeros', truncateToInt(first));
    case 'Math.fround':
      return typeof first.constant === 'number'
        ? constant(FLOAT, Math.fround(first.constant))
        : convertNumber(first, FLOAT);
    case 'Math.floor':
      return round('floor', first);
    case 'Math.ceil':
      return round('ceiling', first);
    case 'Math.trunc':
      return round('truncate', first);
    case 'Math.round':
      return round('round', first);
    default:
      return rejectBuiltIn(name);
  }
}

export function compileBuiltInCall(name: string, node: ts.CallExpression, scope: Scope, expected?: Type): Value {
  const args = argumentsOf(node, scope);
  const site = callSiteOf(node, scope, expected);
  if (name in LIBRARY_FUNCTIONS) return callAccess(libraryFunction(LIBRARY_FUNCTIONS[name]), args, site);
  if (name === 'Array.from') return arrayFrom(args, site);
  if (name === 'String.fromCharCode')
    return callAccess(
      libraryFunction(args.length === 1 && !args[0].isSpread ? 'stringOfChar' : 'stringOfChars'),
      args,
      site,
    );
  const [owner, method] = name.split('.');
  const arrayType = TYPED_ARRAYS.get(owner);
  if (arrayType && method === 'of') return makeTypedArray(arrayType, args);
  if (arrayType && method === 'from')
    return toTypedArray(arrayType, args.length === 1 ? args[0].compile() : arrayFrom(args, {}));
  if (args.some((argument) => argument.isSpread)) reject(`an array cannot be spread into ${name}; use a loop`);
  const operands = (): Value[] => args.map((argument) => argument.compile());
  if (owner === 'Math') return compileMath(name, operands().map(numeric));
  switch (name) {
    case 'BigInt':
      return toBigInt(
        isString(operands()[0].type)
          ? reject('BigInt cannot parse a string natively; use parseInt')
          : toNumberOrLong(operands()[0]),
      );
    case 'BigInt.asIntN':
    case 'BigInt.asUintN':
      return keepLowBits(args[0].compile(), numeric(args[1].compile()), name === 'BigInt.asIntN');
    case 'Number':
      return toNumber(operands()[0]);
    case 'String':
      return toText(operands()[0]);
    case 'Boolean':
      return toCondition(operands()[0]);
    case 'Array.isArray':
      return isInstance(operands()[0], listOf(UNKNOWN));
    default:
      return rejectBuiltIn(name);
  }
}

function toNumberOrLong(value: Value): Value {
  return value.type.kind === 'boolean' ? toNumber(value) : numeric(value);
}

/** A method of a typed array is a `@specialised` function of the library: `fill` is `fillElements`. */
export function compileClasslessCall(receiver: Value, name: string, args: readonly Argument[], site: CallSite): Value {
  const { type } = receiver;
  const call = (libraryName: string, first = receiver, rest = args): Value =>
    callAccess(libraryFunction(libraryName), [given(first), ...rest], site);
  if (type.kind === 'array' && name === 'set') {
    const source = args[0].compile();
    const isSameType = source.type.kind === 'array' && source.type.elementDescriptor === type.elementDescriptor;
    return call('setElements', receiver, [given(isSameType ? source : toTypedArray(type, source)), ...args.slice(1)]);
  }
  if (type.kind === 'array' && name === 'sort' && args.length > 0) return call('sortElementsBy');
  if (type.kind === 'array' && project.hasInLibrary(`${name}Elements`)) return call(`${name}Elements`);
  if (type.kind === 'array' && ['join', 'forEach', 'reduce', 'findIndex', 'find', 'values', 'entries'].includes(name)) {
    return callAccess(memberAccess(callLibrary('toList', receiver), name), args, site);
  }
  if (name === 'toFixed') return call('doubleToFixed');
  if (name !== 'toString' || type.kind === 'array')
    reject(`${describeType(type)} has no '${name}' natively; use a loop, or add it to vm/system`);
  if (args.length === 0) return toText(receiver);
  return call(type === UNSIGNED_LONG ? 'unsignedLongToString' : 'longToString', convertNumber(receiver, LONG));
}

/** The type that the operand of `new` or `instanceof` names. */
export function constructedType(node: ts.Expression): Type {
  const symbol = staticSymbol(node) ?? rejectUnresolved(node);
  const declaration = symbol.valueDeclaration!;
  if (isBuiltIn(declaration)) return builtInType(symbol.name, []);
  if (!ts.isClassDeclaration(declaration))
    reject('a class is not a value natively; name the class here, or pass a function that does this');
  if (isHostedOnly(declaration))
    reject(`'${symbol.name}' is @hostedOnly; use it only under 'if (HOSTED)', or in code that is @hostedOnly too`);
  return classInfoOf(declaration).thisType;
}

function newTypedArray(type: ArrayType, args: readonly Argument[], scope: Scope, site: CallSite): Value {
  if (args.length > 1) reject('typed arrays cannot share a buffer natively; use slice');
  const node = args[0]?.node;
  if (node && ts.isArrayLiteralExpression(node) && !node.elements.some(ts.isSpreadElement)) {
    return makeTypedArray(
      type,
      node.elements.map((element) => argumentOf(element, scope)),
    );
  }
  const source = present(args[0]?.compile() ?? constant(INT, 0));
  if (!isNumeric(source.type)) return toTypedArray(type, source);
  return computed(type, [source.type.kind === 'address' ? truncateToInt(source) : coerce(source, INT)], (code) => {
    code.line(site.line);
    code.newArray(type.elementDescriptor);
  });
}

export function compileNew(node: ts.NewExpression, scope: Scope, expected?: Type): Value {
  const type = constructedType(node.expression);
  const args = argumentsOf(node, scope);
  const site = callSiteOf(node, scope, expected);
  if (type.kind === 'array') return newTypedArray(type, args, scope, site);
  const isBuiltInCall = (name: string): boolean =>
    args.length > 0 && isLibraryType(type, name) && node.expression.getText() !== name;
  if (isBuiltInCall('List')) return callAccess(libraryFunction('listOfLength'), args, site);
  if (isBuiltInCall('HashSet')) return callAccess(libraryFunction('setOf'), args, site);
  if (isBuiltInCall('HashMap')) return callAccess(libraryFunction('mapOf'), args, site);
  return construct(type as ClassType, args, site);
}
