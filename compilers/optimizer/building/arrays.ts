// Making, reading and writing arrays.

import { Opcode } from '../../../vm/classfile/opcodes';
import { ELEMENT_KINDS, Kind, stackKind } from '../../../vm/system/kind';
import { DeoptimisationReason } from '../../interface/machine-code';
import { arrayClassOf, classCellAt, primitiveClass } from '../../interface/vm';
import { isTruthValue } from '../folding/bounds';
import { hasNoSubtypes, loadHub } from '../folding/objects';
import { Condition } from '../ir/condition';
import type { Node } from '../ir/node';
import { Op } from '../ir/op';
import { NEW_MULTI_ARRAY, THROW_ARRAY_STORE, THROW_NEGATIVE_SIZE } from '../vm-functions';
import { emitCall } from './calls';
import { check, checkIndex, guard, leaveUnresolved, lengthOf } from './checks';
import { allocate, asNewObject, resolveClass } from './objects';
import type { Scope } from './scope';
import { guardHub, onlyHubSeen } from './type-tests';

export function parseArrayLength(scope: Scope): void {
  scope.frame.push(lengthOf(scope, scope.frame.pop(Kind.Reference)));
}

export function parseArrayLoad(scope: Scope): void {
  const kind = ELEMENT_KINDS[scope.reader.opcode - Opcode.Iaload];
  const operands = scope.frame.popAll(scope.reader.info.pops);
  const array = operands[0];
  checkIndex(scope, array, operands[1]);
  const load = scope.newRead(Op.LoadElement, stackKind(kind), operands);
  load.aux = kind;
  const element = kind === Kind.Reference && array.type !== null ? array.type.elementClass : null;
  if (element !== null && !scope.isTrusted) {
    load.type = element;
    load.isExact = hasNoSubtypes(element);
  }
  scope.frame.push(scope.builder.emit(load));
}

export function parseArrayStore(scope: Scope): void {
  const kind = ELEMENT_KINDS[scope.reader.opcode - Opcode.Iastore];
  const operands = scope.frame.popAll(scope.reader.info.pops);
  checkIndex(scope, operands[0], operands[1]);
  if (kind === Kind.Reference && !scope.isTrusted) checkStore(scope, operands[0], operands[2]);
  if (kind === Kind.Byte && !scope.isTrusted) operands[2] = fitByteOrBoolean(scope, operands[0], operands[2]);
  storeElement(scope, kind, operands);
}

/** `bastore` serves both kinds of array, and keeps only the lowest bit in a `boolean[]`. */
function fitByteOrBoolean(scope: Scope, array: Node, value: Node): Node {
  if (isTruthValue(value)) return value;
  const builder = scope.builder;
  const hub = loadHub(builder, array, true);
  const bytes = builder.constants.reference(arrayClassOf(primitiveClass(Kind.Byte)).hub);
  const mayBeBoolean = value.op !== Op.Narrow && value.op !== Op.LoadElement && !value.isConstant;
  if (mayBeBoolean || !scope.mayDeoptimise(scope.bci, DeoptimisationReason.ArrayStore)) {
    return builder.select(Condition.Equal, hub, bytes, value, scope.fitted(Kind.Boolean, value));
  }
  guard(scope, Condition.Equal, hub, bytes, DeoptimisationReason.ArrayStore);
  return value;
}

function storeElement(scope: Scope, kind: Kind, operands: Node[]): void {
  const store = scope.newNodeHere(Op.StoreElement, Kind.Void, operands);
  store.aux = kind;
  scope.builder.emit(store);
}

function checkStore(scope: Scope, array: Node, value: Node): void {
  if (value.isNull) return;
  const hub = array.isExact ? null : onlyHubSeen(scope);
  const test = scope.newRead(Op.CanStore, Kind.Int, [hub === null ? array : guardHub(scope, array, hub), value]);
  test.position = scope.position;
  const fits = scope.builder.emit(test);
  const no = scope.builder.constants.int(0);
  check(scope, Condition.NotEqual, fits, no, DeoptimisationReason.ArrayStore, THROW_ARRAY_STORE, [value]);
}

export function parseNewArray(scope: Scope): void {
  const isPrimitive = scope.reader.opcode === Opcode.Newarray;
  const element = isPrimitive
    ? primitiveClass(scope.reader.arrayKind)
    : resolveClass(scope, classCellAt(scope.method, scope.bci));
  if (element === null) {
    leaveUnresolved(scope);
    return;
  }
  const length = scope.frame.pop(Kind.Int);
  const zero = scope.builder.constants.int(0);
  check(scope, Condition.GreaterOrEqual, length, zero, DeoptimisationReason.NegativeArraySize, THROW_NEGATIVE_SIZE, [
    length,
  ]);
  scope.frame.push(allocate(scope, Op.NewArray, arrayClassOf(element), [length]));
}

/** The lengths go to the runtime in an array. */
export function parseNewMultiArray(scope: Scope): void {
  const javaClass = resolveClass(scope, classCellAt(scope.method, scope.bci));
  if (javaClass === null) {
    leaveUnresolved(scope);
    return;
  }
  const constants = scope.builder.constants;
  const dimensions = scope.reader.dimensions;
  const lengths = allocate(scope, Op.NewArray, arrayClassOf(primitiveClass(Kind.Int)), [constants.int(dimensions)]);
  for (let i = dimensions - 1; i >= 0; i--)
    storeElement(scope, Kind.Int, [lengths, constants.int(i), scope.frame.pop(Kind.Int)]);
  const array = emitCall(scope, NEW_MULTI_ARRAY.method, [constants.reference(javaClass.hub), lengths]);
  scope.frame.push(asNewObject(array, javaClass));
}
