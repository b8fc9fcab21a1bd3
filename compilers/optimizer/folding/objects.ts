// Folding of the high-level operations: constant fields and elements, and tests that known types decide.

import { Kind, stackKind } from '../../../vm/system/kind';
import type { int, Reference } from '../../../vm/system/types';
import {
  bitsInElement,
  bitsInField,
  lengthOfConstant,
  referenceInElement,
  referenceInField,
} from '../../interface/constants';
import { CompilationMode } from '../../interface/request';
import { SubtypeTest, type Hub, type JavaClass, type JavaField } from '../../interface/vm';
import { Condition } from '../ir/condition';
import type { ConstantTable } from '../ir/constant-table';
import type { Emitter } from '../ir/emitter';
import { resolved, unrefined, type Node } from '../ir/node';
import { Op } from '../ir/op';

export function foldObjectOperation(emitter: Emitter, node: Node): Node {
  if (node.inputs.length === 0) return node;
  const object = node.inputs[0];
  switch (node.op) {
    case Op.Refine:
      return object.isConstant || (object.isExact && (object.isNonNull || !node.isNonNull)) ? object : node;
    case Op.LoadField:
      if (isUnboxing(node)) return unboxed(emitter, node);
      return object.isConstant && !object.isNull ? (foldField(emitter, object.object!, node.field) ?? node) : node;
    case Op.LoadElement:
      return object.stableDepth > 0 ? (foldStableElement(emitter.constants, node, object) ?? node) : node;
    case Op.ArrayLength:
      if (object.isConstant && object.type !== null && object.type.isArray) {
        return emitter.constants.int(lengthOfConstant(object.object!));
      }
      return unrefined(object).op === Op.NewArray ? unrefined(object).inputs[0] : node;
    case Op.LoadHub:
      return object.isExact ? emitter.constants.reference(object.type!.hub) : node;
    case Op.IsInstance:
      return foldIsInstance(emitter, node, object, node.javaClass);
    case Op.CanStore:
      return foldCanStore(emitter, node, object, node.inputs[1]);
    default:
      return node;
  }
}

function isUnboxing(load: Node): boolean {
  const box = unrefined(load.inputs[0]);
  return box.op === Op.Box && box.javaClass === load.field.holder;
}

function unboxed(emitter: Emitter, load: Node): Node {
  return emitter.narrow(load.field.kind, resolved(unrefined(load.inputs[0]).inputs[0]));
}

export function hasNoSubtypes(javaClass: JavaClass): boolean {
  return javaClass.hub.subtypeTest === SubtypeTest.Exact;
}

export function loadHub(emitter: Emitter, object: Node, isChecked: boolean): Node {
  const load = emitter.graph.newNode(Op.LoadHub, Kind.Reference, [object]);
  load.isNonNull = true;
  load.isChecked = isChecked;
  return emitter.emit(load);
}

function hasHub(emitter: Emitter, object: Node, hub: Hub, isChecked: boolean): Node {
  return emitter.compare(Condition.Equal, loadHub(emitter, object, isChecked), emitter.constants.reference(hub));
}

function foldIsInstance(emitter: Emitter, node: Node, object: Node, target: JavaClass): Node {
  const type = object.type;
  if (isObjectClass(target) || (type !== null && type.isSubtypeOf(target))) return emitter.constants.int(1);
  if (object.isExact) return emitter.constants.int(0);
  return hasNoSubtypes(target) ? hasHub(emitter, object, target.hub, node.isChecked) : node;
}

function isObjectClass(javaClass: JavaClass): boolean {
  return javaClass.superclass === null && !javaClass.isPrimitive;
}

function foldCanStore(emitter: Emitter, node: Node, array: Node, value: Node): Node {
  const source = unrefined(value);
  const isOwnElement = source.op === Op.LoadElement && unrefined(source.inputs[0]) === unrefined(array);
  if (value.isNull || isOwnElement) return emitter.constants.int(1);
  const element = array.isExact ? array.type!.elementClass : null;
  if (element === null) return node;
  const fits = isObjectClass(element) || (value.type !== null && value.type.isSubtypeOf(element));
  return fits ? emitter.constants.int(1) : node;
}

function foldField(emitter: Emitter, object: Reference, field: JavaField): Node | null {
  if (field.isVmCode) return isConstantOfVm(field) ? readField(emitter.constants, object, field) : null;
  if (emitter.graph.request.mode !== CompilationMode.Java) return null;
  const isFinal = isTrustedFinal(field);
  if (!isFinal && !isStable(field)) return null;
  const value = readField(emitter.constants, object, field);
  if (value === null) return null;
  if (isDefault(value)) return isFinal ? value : null;
  if (field.stable && value.type !== null) value.stableDepth = value.type.dimensions;
  return value;
}

/** A read of the wrong kind of object can stand below a test that has not been folded yet. */
function isInstanceOf(constant: Node, javaClass: JavaClass): boolean {
  return constant.type !== null && constant.type.isSubtypeOf(javaClass);
}

/** On Node, closures and the VM's strings and collections are JavaScript's own, and have no fields to read. */
function isConstantOfVm(field: JavaField): boolean {
  if (!field.isConstant) return false;
  if (field.isStatic) return true;
  const holder = field.holder;
  return !holder.name.startsWith('ouro/vm/system/') && holder.superclass!.name !== 'ouro/Closure';
}

/** Reflection may change other final fields, and `System.setOut` and the VM's start-up change a few static ones. */
function isTrustedFinal(field: JavaField): boolean {
  if (!field.isFinal) return false;
  const holder = field.holder;
  if (field.isStatic) return holder.isInitialised && !field.isRewritten && holder.name !== 'java/lang/System';
  if (holder.isHidden || holder.isRecord) return true;
  if (!holder.loader.isBoot) return false;
  const name = holder.name;
  // A call site's target is declared final, but is changed through Unsafe.
  if (name === 'java/lang/invoke/CallSite') return false;
  return name.startsWith('java/lang/invoke/') || name.startsWith('java/util/concurrent/atomic/') || isValueClass(name);
}

function isValueClass(name: string): boolean {
  return name === 'java/lang/String' || name === 'java/lang/Integer' || name === 'java/lang/Boolean';
}

function isStable(field: JavaField): boolean {
  return field.stable || (field.isInjected && field.holder.name === 'java/lang/Class' && field.kind === Kind.Reference);
}

export function isDefault(constant: Node): boolean {
  return constant.kind === Kind.Reference ? constant.isNull : constant.bits === 0n;
}

export function readField(constants: ConstantTable, object: Reference, field: JavaField): Node | null {
  if (!field.isStatic && !isInstanceOf(constants.reference(object), field.holder)) return null;
  if (field.kind === Kind.Reference) return constants.reference(referenceInField(object, field));
  return constants.ofBits(stackKind(field.kind), bitsInField(object, field));
}

function foldStableElement(constants: ConstantTable, load: Node, array: Node): Node | null {
  const index: int = load.inputs[1].isConstant ? load.inputs[1].aux : -1;
  if (index < 0 || index >= lengthOfConstant(array.object!)) return null;
  if (stackKind(array.type!.hub.elementKind) !== load.kind) return null;
  const element =
    load.kind === Kind.Reference
      ? constants.reference(referenceInElement(array.object!, index))
      : constants.ofBits(load.kind, bitsInElement(array.object!, load.accessKind, index));
  if (isDefault(element)) return null;
  if (array.stableDepth > 1) element.stableDepth = array.stableDepth - 1;
  return element;
}
