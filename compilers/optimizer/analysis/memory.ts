// What is known to be in fields and array elements, for removing loads and for moving them out of loops.

import { Kind } from '../../../vm/system/kind';
import type { int } from '../../../vm/system/types';
import type { JavaField } from '../../interface/vm';
import type { Loop } from '../ir/graph';
import { unrefined, type Node } from '../ir/node';
import { Op } from '../ir/op';

/** Bounds the cost of each access. The oldest is forgotten first. */
const MOST_ACCESSES: int = 32;
const PRIMITIVE_KINDS: int = (1 << Kind.Reference) - 1;

function isFieldAccess(access: Node): boolean {
  return access.op === Op.LoadField || access.op === Op.StoreField;
}

/** The collector changes a referent, and another thread a volatile field, at any time. */
export function isRepeatable(access: Node): boolean {
  if (!isFieldAccess(access)) return true;
  return !access.field.isVolatile && access.field.holder.name !== 'java/lang/ref/Reference';
}

/** These run code of the VM, which may write the VM's own fields but no others. */
function entersVm(op: Op): boolean {
  return op === Op.NewInstance || op === Op.NewArray || op === Op.Box || op === Op.Poll || op === Op.CheckStack;
}

/** A store through `Unsafe` to an array of primitives, or outside the heap, changes no field and no reference. */
function storesPrimitiveElement(node: Node): boolean {
  if (node.op !== Op.Store || !node.isChecked) return false;
  const object = node.inputs[0];
  return object.isNull || (object.type !== null && object.type.isArray && object.type.elementClass!.isPrimitive);
}

function isVmState(access: Node): boolean {
  return isFieldAccess(access) && access.field.isVmCode && !access.field.isConstant;
}

/** What the body of a loop may write. */
export class LoopEffects {
  private writesAll: boolean = false;
  private writesVmState: boolean = false;
  private readonly fields: JavaField[] = [];
  /** A bit for each kind. */
  private elementKinds: int = 0;

  constructor(loop: Loop) {
    for (const block of loop.blocks) {
      for (const node of block.nodes) this.record(node);
      if (this.writesAll) return;
    }
  }

  private record(node: Node): void {
    if (storesPrimitiveElement(node)) this.elementKinds |= PRIMITIVE_KINDS;
    else if (node.info.killsMemory) this.writesAll = true;
    else if (entersVm(node.op)) this.writesVmState = true;
    else if (node.op === Op.StoreElement) this.elementKinds |= 1 << node.accessKind;
    else if (node.op === Op.StoreField && !this.fields.includes(node.field)) this.fields.push(node.field);
  }

  mayChange(access: Node): boolean {
    if (this.writesAll || (this.writesVmState && isVmState(access))) return true;
    if (isFieldAccess(access)) return this.fields.includes(access.field);
    return (this.elementKinds & (1 << access.accessKind)) !== 0;
  }
}

/** The earlier loads and stores whose values are still in memory. */
export class KnownMemory {
  constructor(private accesses: Node[]) {}

  copy(): KnownMemory {
    return new KnownMemory(this.accesses.slice());
  }

  keepCommon(other: KnownMemory): void {
    if (this.accesses.length > 0) this.accesses = this.accesses.filter((access) => other.accesses.includes(access));
  }

  keepUnchangedBy(loop: Loop): void {
    if (this.accesses.length === 0) return;
    const effects = new LoopEffects(loop);
    this.accesses = this.accesses.filter((access) => !effects.mayChange(access));
  }

  forget(): void {
    if (this.accesses.length > 0) this.accesses = [];
  }

  /** An earlier load or store of what `load` reads. */
  find(load: Node): Node | null {
    for (const access of this.accesses) if (isSameKindOfPlace(access, load) && isSamePlace(access, load)) return access;
    return null;
  }

  /** Takes account of any node. */
  record(node: Node): void {
    const op = node.op;
    if (op === Op.LoadField || op === Op.LoadElement) {
      this.add(node);
    } else if (op === Op.StoreField || op === Op.StoreElement) {
      this.accesses = this.accesses.filter((access) => !mayOverlap(access, node));
      this.add(node);
    } else if (storesPrimitiveElement(node)) {
      this.accesses = this.accesses.filter((access) => isFieldAccess(access));
    } else if (node.info.killsMemory) {
      this.forget();
    } else if (entersVm(op)) {
      this.accesses = this.accesses.filter((access) => !isVmState(access));
    }
  }

  private add(access: Node): void {
    if (!isRepeatable(access)) return;
    if (this.accesses.length === MOST_ACCESSES) this.accesses.shift();
    this.accesses.push(access);
  }
}

export function isSameKindOfPlace(first: Node, second: Node): boolean {
  if (isFieldAccess(first)) return first.object === second.object;
  return !isFieldAccess(second) && first.accessKind === second.accessKind;
}

function isSamePlace(first: Node, second: Node): boolean {
  if (unrefined(first.inputs[0]) !== unrefined(second.inputs[0])) return false;
  return isFieldAccess(first) || first.inputs[1] === second.inputs[1];
}

function mayOverlap(first: Node, second: Node): boolean {
  if (!isSameKindOfPlace(first, second)) return false;
  if (areDistinctObjects(unrefined(first.inputs[0]), unrefined(second.inputs[0]))) return false;
  return isFieldAccess(first) || !areDistinctIndices(first.inputs[1], second.inputs[1]);
}

function areDistinctObjects(first: Node, second: Node): boolean {
  if (first === second) return false;
  return (isAllocation(first) && isOriginal(second)) || (isAllocation(second) && isOriginal(first));
}

function isAllocation(node: Node): boolean {
  return node.op === Op.NewInstance || node.op === Op.NewArray;
}

/** Whether the node cannot be another name for an object that some other node allocates. */
function isOriginal(node: Node): boolean {
  return isAllocation(node) || node.op === Op.Parameter || node.isConstant;
}

function areDistinctIndices(first: Node, second: Node): boolean {
  if (first.isConstant && second.isConstant) return first !== second;
  return isOffsetFrom(first, second) || isOffsetFrom(second, first);
}

function isOffsetFrom(node: Node, base: Node): boolean {
  return node.op === Op.Add && node.inputs[0] === base && node.inputs[1].isConstant;
}
