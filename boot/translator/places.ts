// Things that can be read and written: variables, fields, properties and elements. Also assignment to them.

import ts from 'typescript';
import { callMethod, emitCall } from './calls';
import type { MemberReference } from './class-writer';
import { compare, either, shortCircuit } from './conditions';
import { assertType, coerce, present, truncateToInt } from './conversions';
import { reject } from './errors';
import { compileExpression } from './expressions';
import type { Field, Property } from './members';
import { staticField } from './modules';
import { binaryOperation } from './operators';
import { project } from './project';
import { memberAccess, narrowed, resolveReference, type MemberAccess, type Reference } from './references';
import type { Scope, Variable } from './scope';
import { INT, UNKNOWN, VOID } from './simple-types';
import {
  descriptorOf,
  isLibraryType,
  isString,
  listOf,
  optional,
  upperBound,
  type ArrayType,
  type ClassType,
  type Type,
} from './types';
import { elementTypeOf, substitute } from './unification';
import {
  computed,
  constant,
  effect,
  nullValue,
  operation,
  retyped,
  sequence,
  withTemporaries,
  type Value,
} from './values';

export interface Place {
  readonly type: Type;
  /** What must be evaluated, once, to find the place. */
  readonly operands: readonly Value[];
  load(operands: readonly Value[]): Value;
  store(operands: readonly Value[], value: Value): Value;
  readonly variable?: Variable;
  /** For an element: a load that gives null outside the array, as on Node, instead of throwing. */
  loadIfPresent?(operands: readonly Value[]): Value;
}

export function read(place: Place): Value {
  return place.load(place.operands);
}

export function write(place: Place, value: Value): Value {
  return place.store(place.operands, value);
}

function variablePlace(variable: Variable, scope: Scope): Place {
  return {
    type: variable.type,
    operands: [],
    variable,
    load: () => scope.load(variable),
    store(_, value) {
      variable.isAssigned = true;
      return scope.store(variable, coerce(value, variable.type));
    },
  };
}

function fieldPlace(field: Field, { receiver, bindings }: MemberAccess): Place {
  const type = substitute(field.type, bindings);
  const { storage } = field;
  const reference = (): MemberReference =>
    receiver === null
      ? staticField(field)
      : { owner: storage.owner!.use(), name: field.name, descriptor: descriptorOf(storage.type) };
  return {
    type,
    operands: receiver === null ? [] : [receiver],
    load: (operands) =>
      assertType(
        computed(storage.type, operands, (code) => code.field(receiver ? 'getfield' : 'getstatic', reference())),
        type,
      ),
    store: (operands, value) =>
      computed(VOID, [...operands, coerce(coerce(value, type), storage.type)], (code) =>
        code.field(receiver ? 'putfield' : 'putstatic', reference()),
      ),
  };
}

function propertyPlace(property: Property, access: MemberAccess): Place {
  const type = substitute(property.type, access.bindings);
  const call = (result: Type, descriptor: string, operands: readonly Value[]): Value =>
    computed(result, operands, (code) =>
      emitCall(code, access, { owner: property.owner.use(), name: property.name, descriptor }),
    );
  return {
    type,
    operands: access.receiver === null ? [] : [access.receiver],
    load: (operands) => assertType(call(property.type, `()${descriptorOf(property.type)}`, operands), type),
    store(operands, value) {
      const stored = property.setter?.parameterTypes[0] ?? property.type;
      return call(VOID, `(${descriptorOf(stored)})V`, [...operands, coerce(coerce(value, type), stored)]);
    },
  };
}

export function memberPlace(access: MemberAccess): Place {
  const { member, receiver } = access;
  if (member.kind === 'method')
    reject(`the method '${member.name}' is not a value natively; wrap the call in an arrow function`);
  if (member.kind === 'property') return propertyPlace(member, access);
  const place = fieldPlace(member, access);
  const isListLength = member.name === 'length' && receiver !== null && isLibraryType(receiver.type, 'List');
  return isListLength ? { ...place, store: ([list], value) => callMethod(list, 'setLength', value) } : place;
}

export function placeOfReference(reference: Reference, scope: Scope): Place {
  if (reference.kind === 'variable') return variablePlace(reference.variable, scope);
  if (reference.kind === 'member') return memberPlace(reference);
  return reject('this cannot be assigned to natively; assign to a variable, a field or an element');
}

function arrayPlace(array: Value, type: ArrayType, index: Value): Place {
  const { element, elementDescriptor } = type;
  const isFixed = type.name === 'FixedArray';
  const toElement = (value: Value): Value => {
    if (isFixed) return coerce(coerce(value, element), UNKNOWN);
    return element === INT ? truncateToInt(present(value)) : assertType(value, element);
  };
  return {
    type: element,
    operands: [array, index],
    load(operands) {
      const loaded = computed(isFixed ? UNKNOWN : element, operands, (code) =>
        code.accessElement(elementDescriptor, 'load'),
      );
      return type.name === 'Uint8Array'
        ? operation(INT, 'iand', loaded, constant(INT, 0xff))
        : assertType(loaded, element);
    },
    store: (operands, value) =>
      computed(VOID, [...operands, toElement(value)], (code) => code.accessElement(elementDescriptor, 'store')),
  };
}

export function isIndexable(type: Type): boolean {
  return type.kind === 'array' || isString(type) || isLibraryType(type, 'List');
}

export function lengthOf(container: Value): Value {
  if (upperBound(container.type).kind === 'array') return operation(INT, 'arraylength', container);
  return read(memberPlace(memberAccess(container, 'length')));
}

function elementIfPresent(container: Value, index: Value, element: Type): Value {
  const isInside = shortCircuit(
    false,
    compare('>=', index, constant(INT, 0)),
    compare('<', index, lengthOf(container)),
  );
  const withHoles = isLibraryType(container.type, 'List') ? retyped(container, listOf(optional(element))) : container;
  return either(isInside, read(elementPlace(withHoles, index)), nullValue());
}

export function elementPlace(container: Value, position: Value): Place {
  const type = upperBound(container.type);
  if (!isIndexable(type)) reject('only arrays and strings can be indexed; use a Map');
  const index = position.type.kind === 'address' ? truncateToInt(position) : coerce(position, INT);
  if (type.kind === 'array') return arrayPlace(container, type, index);
  const element = (type as ClassType).elements?.[index.constant as number] ?? elementTypeOf(type)!;
  const view = isString(type) ? container : coerce(container, { ...(type as ClassType), typeArguments: [element] });
  return {
    type: element,
    operands: [view, index],
    load: ([list, at]) => callMethod(list, isString(type) ? 'charAt' : 'get', at),
    store: ([list, at], value) => callMethod(list, 'set', at, value),
  };
}

export function compilePlace(node: ts.Expression, scope: Scope): Place {
  if (ts.isParenthesizedExpression(node) || ts.isNonNullExpression(node)) return compilePlace(node.expression, scope);
  if (!ts.isElementAccessExpression(node)) return placeOfReference(resolveReference(node, scope), scope);
  const container = narrowed(node.expression, compileExpression(node.expression, scope), isIndexable);
  const place = elementPlace(container, compileExpression(node.argumentExpression, scope));
  return {
    ...place,
    loadIfPresent: (operands) =>
      withTemporaries(operands, ([array, index]) => elementIfPresent(array, index, place.type)),
  };
}

/** A store whose result is `value`. When the result is not wanted, which is nearly always, it needs no temporary. */
function storeAndYield(place: Place, operands: readonly Value[], value: Value): Value {
  const plain = place.store(operands, value);
  const yielding = withTemporaries([...operands, value], (held) =>
    sequence(place.store(held.slice(0, -1), held.at(-1)!), held.at(-1)!),
  );
  return { type: value.type, emit: yielding.emit, discard: plain.emit };
}

export function assign(place: Place, value: Value): Value {
  return storeAndYield(place, place.operands, value);
}

/** `place op= operand`; with `yieldsOld`, `place++`. */
export function update(place: Place, operator: string, operand: Value, scope: Scope, yieldsOld = false): Value {
  const general = withTemporaries(place.operands, (operands) => {
    const old = place.load(operands);
    const updated = storeAndYield(place, operands, binaryOperation(operator, old, operand));
    if (!yieldsOld) return updated;
    const yielding = withTemporaries([old], ([held]) =>
      sequence(place.store(operands, binaryOperation(operator, held, operand)), held),
    );
    return { ...yielding, discard: updated.discard };
  });
  const { variable } = place;
  const amount = operand.constant;
  if (
    project.options.checksOverflow ||
    variable?.type.kind !== 'int' ||
    variable.owner !== scope ||
    typeof amount !== 'number' ||
    !'+-'.includes(operator)
  )
    return general;
  const increment = effect((code) => code.increment(code.slotOf(variable), operator === '+' ? amount : -amount));
  const quick = yieldsOld ? computed(INT, [read(place)], increment.emit) : sequence(increment, read(place));
  return {
    type: INT,
    emit: (code) => (variable.isInCell ? general : quick).emit(code),
    discard: (code) => (variable.isInCell ? general.discard!(code) : increment.emit(code)),
  };
}

/** `[a, b] = [b, a]`, or `[a, b] = pair`. */
export function assignEach(targets: ts.ArrayLiteralExpression, source: ts.Expression, scope: Scope): Value {
  const places = targets.elements.map((target) => compilePlace(target, scope));
  const storeAll = (values: Value[]): Value =>
    places.map((place, index) => write(place, values[index])).reduce(sequence);
  if (ts.isArrayLiteralExpression(source)) {
    return withTemporaries(
      source.elements.map((element, index) => compileExpression(element, scope, places[index]?.type)),
      storeAll,
    );
  }
  return withTemporaries([compileExpression(source, scope)], ([list]) =>
    storeAll(places.map((_, index) => read(elementPlace(list, constant(INT, index))))),
  );
}
