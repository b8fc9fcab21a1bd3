// Constants from the pool, fields, `new` and monitors.
//
// What VM code refers to is resolved on the spot. For Java code that could run a class loader, so it is left to
// baseline code.

import { Opcode } from '../../../vm/classfile/opcodes';
import { Kind, stackKind } from '../../../vm/system/kind';
import { HOSTED } from '../../../vm/system/types';
import { boxCacheOf } from '../../interface/optimizer';
import {
  classCellAt,
  constantCellAt,
  constantKind,
  ConstantTag,
  fieldCellAt,
  type ClassCell,
  type JavaClass,
  type JavaField,
} from '../../interface/vm';
import { unrefined, type Node } from '../ir/node';
import { Op } from '../ir/op';
import { ENSURE_INITIALISED, MIRROR_OF, NEW_PINNED_INSTANCE } from '../vm-functions';
import { callVm, emitCall } from './calls';
import { checkNotNull, leaveUnresolved } from './checks';
import { assumeConstant } from './constant-fields';
import { declareFieldType } from './declared-types';
import { emitRarelyThrowing } from './exceptions';
import type { Scope } from './scope';

export function resolveClass(scope: Scope, cell: ClassCell): JavaClass | null {
  return scope.isTrusted ? cell.resolve() : cell.resolveIfLoaded();
}

export function parseConstant(scope: Scope): void {
  const constant = poolConstant(scope);
  if (constant === null) leaveUnresolved(scope);
  else scope.frame.push(constant);
}

function poolConstant(scope: Scope): Node | null {
  const constants = scope.builder.constants;
  const pool = scope.method.constantPool;
  const index = scope.reader.constantIndex;
  const tag = pool.tag(index);
  const kind = stackKind(constantKind(pool, index));
  if (tag === ConstantTag.Integer || tag === ConstantTag.Float) return constants.small(kind, pool.intAt(index));
  if (tag === ConstantTag.Long || tag === ConstantTag.Double) return constants.ofBits(kind, pool.longAt(index));
  const cell = constantCellAt(scope.method, scope.bci);
  // Interning a string runs no Java code, but it needs the heap.
  if (scope.isTrusted || (!HOSTED && tag === ConstantTag.String)) cell.resolve();
  if (!cell.isResolved) return null;
  return kind === Kind.Reference ? constants.reference(cell.value) : constants.ofBits(kind, cell.bits);
}

/** What VM code is compiled to must not depend on which Java classes have been initialised. */
export function ensureInitialised(scope: Scope, javaClass: JavaClass): void {
  if (javaClass.isVmClass || (!scope.isTrusted && javaClass.isInitialised)) return;
  const uninitialised = scope.builder.graph.request.uninitialised;
  if (!uninitialised.includes(javaClass)) uninitialised.push(javaClass);
  callVm(scope, ENSURE_INITIALISED, [scope.builder.constants.reference(javaClass)]);
}

export function parseFieldAccess(scope: Scope): void {
  const cell = fieldCellAt(scope.method, scope.bci);
  const field = scope.isTrusted ? cell.resolve() : cell.resolveIfLoaded();
  if (field === null) {
    leaveUnresolved(scope);
    return;
  }
  const value = cell.isStore ? scope.frame.pop(field.kind) : null;
  const object = cell.isStatic
    ? scope.builder.constants.reference(field.holder.statics)
    : scope.frame.pop(Kind.Reference);
  if (!cell.isStatic) checkNotNull(scope, object);
  else if (!scope.isTrusted) ensureInitialised(scope, field.holder);
  if (value === null) scope.frame.push(loadField(scope, object, field));
  else storeField(scope, object, field, field.kind === Kind.Boolean ? scope.fitted(field.kind, value) : value);
}

function loadField(scope: Scope, object: Node, field: JavaField): Node {
  const load = scope.newRead(Op.LoadField, stackKind(field.kind), [object]);
  load.object = field;
  if (!scope.isTrusted) declareFieldType(load, field);
  const value = scope.builder.emit(load);
  if (field.isVolatile) scope.builder.nullary(Op.CompilerFence, Kind.Void);
  return assumeConstant(scope, value);
}

function storeField(scope: Scope, object: Node, field: JavaField, value: Node): void {
  const store = scope.newNodeHere(Op.StoreField, Kind.Void, [object, value]);
  store.object = field;
  scope.builder.emit(store);
  if (field.isVolatile) scope.builder.nullary(Op.FullFence, Kind.Void);
}

export function parseNew(scope: Scope): void {
  const javaClass = resolveClass(scope, classCellAt(scope.method, scope.bci));
  if (javaClass === null || (javaClass.isAbstract && !scope.isTrusted)) {
    leaveUnresolved(scope);
    return;
  }
  ensureInitialised(scope, javaClass);
  if (javaClass.hub.isPinned) {
    const hub = scope.builder.constants.reference(javaClass.hub);
    scope.frame.push(asNewObject(emitCall(scope, NEW_PINNED_INSTANCE.method, [hub]), javaClass));
  } else {
    scope.frame.push(allocate(scope, Op.NewInstance, javaClass, []));
  }
}

export function allocate(scope: Scope, op: Op, javaClass: JavaClass, inputs: Node[]): Node {
  const node = asNewObject(scope.newNodeHere(op, Kind.Reference, inputs), javaClass);
  node.object = javaClass;
  return emitRarelyThrowing(scope, node);
}

export function asNewObject(node: Node, javaClass: JavaClass): Node {
  node.type = javaClass;
  node.isExact = true;
  node.isNonNull = true;
  return node;
}

export function parseMonitor(scope: Scope): void {
  const object = scope.frame.pop(Kind.Reference);
  checkNotNull(scope, object);
  if (!scope.method.takesLocks) return;
  const op = scope.reader.opcode === Opcode.Monitorenter ? Op.MonitorEnter : Op.MonitorExit;
  emitRarelyThrowing(scope, scope.newNodeHere(op, Kind.Void, [object]));
}

export function mirrorOf(scope: Scope, javaClass: JavaClass): Node {
  const constants = scope.builder.constants;
  if (javaClass.mirror !== null) return constants.reference(javaClass.mirror);
  return callVm(scope, MIRROR_OF, [constants.reference(javaClass)]) ?? constants.reference(null);
}

export function lockMethod(scope: Scope): void {
  const object = scope.method.isStatic ? mirrorOf(scope, scope.method.holder) : scope.frame.values[0]!;
  // An inner tree is handed its frame's lock, and expects to hold it.
  scope.sharesLock = scope.builder.graph.request.tree === null && isLockedByCaller(scope, object);
  if (scope.sharesLock) return;
  scope.builder.emit(scope.newNodeHere(Op.MonitorEnter, Kind.Void, [object]));
  scope.lock = object;
}

function isLockedByCaller(scope: Scope, object: Node): boolean {
  let caller = scope.caller;
  while (caller !== null && caller.lock === null) caller = caller.caller;
  return caller !== null && unrefined(caller.lock!) === unrefined(object);
}

/** Does nothing unless the method is synchronized. */
export function unlockMethod(scope: Scope): void {
  const lock = scope.lock;
  if (lock !== null) scope.builder.emit(scope.newNodeHere(Op.MonitorExit, Kind.Void, [lock]));
}

/** What `valueOf` of a box class returns; or null if the call has to be made, to fill the cache. */
export function box(scope: Scope, boxClass: JavaClass, value: Node): Node | null {
  return scope.isTrusted || boxCacheOf(boxClass) === null ? null : allocate(scope, Op.Box, boxClass, [value]);
}
