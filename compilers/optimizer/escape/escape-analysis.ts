// Partial escape analysis. A new object starts out virtual: its fields are just values of the graph, and locking it is
// just counting. It is allocated only on the paths where it escapes, and only at the point where it does.
//
// The walk makes bets at merges (merges.ts). When one is lost, the allocation or the phi to blame is refused, and the
// walk starts again.

import { Kind, stackKind } from '../../../vm/system/kind';
import { newFixedArray, type FixedArray, type int } from '../../../vm/system/types';
import { CompilationMode } from '../../interface/request';
import type { VirtualObject } from '../../interface/virtual-object';
import { ReferenceStrength, type JavaClass, type JavaField } from '../../interface/vm';
import type { Block, Graph } from '../ir/graph';
import type { Node } from '../ir/node';
import { Op } from '../ir/op';
import { StateRewriter } from './frame-states';
import { Merge } from './merges';
import { ObjectState, virtualObjectOf } from './object-states';
import { BlockRewrite, Origin, Rewrite } from './rewrite';

const MOST_ATTEMPTS: int = 6;
const MOST_OBJECTS: int = 96;
const MOST_SLOTS: int = 24;

export function sinkAllocations(graph: Graph): boolean {
  if (graph.request.mode !== CompilationMode.Java) return false;
  const survey = new Survey(graph);
  const refused = new Set<int>();
  for (let attempt = 0; attempt < MOST_ATTEMPTS && survey.isPromising; attempt++) {
    const rewrite = new Rewrite(graph, refused);
    const walk = new Walk(rewrite, survey.allowsSinking);
    for (const block of graph.blocks) walk.visit(block);
    if (rewrite.hasFailed) continue;
    if (rewrite.objects.length === 0) return false;
    rewrite.commit();
    return true;
  }
  return false;
}

/**
 * An allocation that is moved has no frame state, so its OutOfMemoryError could release no lock. And it can collect,
 * which must not happen while inlined VM code holds an object as a raw address.
 */
function forbidsSinking(op: Op): boolean {
  return op === Op.MonitorEnter || op === Op.MonitorExit || op === Op.AddressOf || op === Op.ReferenceAt;
}

function allocates(op: Op): boolean {
  return op === Op.NewInstance || op === Op.NewArray || op === Op.Box;
}

class Survey {
  allowsSinking: boolean = true;
  isPromising: boolean = false;

  constructor(graph: Graph) {
    let isReducible = true;
    for (const block of graph.blocks) {
      for (const from of block.predecessors) if (from.id >= block.id && !block.dominates(from)) isReducible = false;
      for (const node of block.nodes) {
        if (allocates(node.op)) this.isPromising = true;
        if (forbidsSinking(node.op)) this.allowsSinking = false;
      }
    }
    if (!isReducible) this.isPromising = false;
  }
}

class Walk {
  private readonly merges: FixedArray<Merge | null>;
  private readonly states: StateRewriter;
  private at!: BlockRewrite;

  constructor(
    private readonly rewrite: Rewrite,
    private readonly allowsSinking: boolean,
  ) {
    this.merges = newFixedArray<Merge | null>(rewrite.blocks.length);
    this.states = new StateRewriter(rewrite);
  }

  visit(block: Block): void {
    this.enter(block);
    const { end } = block;
    for (const node of block.nodes) {
      const hasExceptionEdge = end.op === Op.CallEdges && end.inputs.includes(node);
      if (!hasExceptionEdge && this.removes(node)) continue;
      this.keep(node);
      this.at.nodes.push(node);
    }
    this.keep(end);
    for (const successor of block.successors)
      if (successor.id <= block.id) this.merges[successor.id]!.closeLoop(this.at);
  }

  private enter(block: Block): void {
    this.at = new BlockRewrite(block);
    this.rewrite.blocks[block.id] = this.at;
    if (block.predecessors.length === 1 && block.phis.length === 0) {
      this.at.objects = this.rewrite.blocks[block.predecessors[0].id]!.objects.copy();
    } else if (block.id > 0) {
      const merge = new Merge(this.rewrite, this.at);
      this.merges[block.id] = merge;
      merge.mergeEntries();
    }
  }

  private keep(node: Node): void {
    const { rewrite, at } = this;
    if (!rewrite.hasReplacements) return;
    const inputs = this.inputsThatLetNothingEscape(node) ?? this.realInputs(node);
    const state = node.state === null ? null : this.states.rewritten(at, node.state);
    if (inputs !== node.inputs || state !== node.state) rewrite.change(node, inputs, state);
  }

  /** The node's own list, if none changes. */
  private realInputs(node: Node): Node[] {
    let inputs = node.inputs;
    for (let index = 0; index < inputs.length; index++) {
      const real = this.rewrite.realValueOf(this.at, inputs[index]);
      if (real === inputs[index]) continue;
      if (inputs === node.inputs) inputs = inputs.slice();
      inputs[index] = real;
    }
    return inputs;
  }

  /** A virtual object is equal only to itself, and its class is known for good. */
  private inputsThatLetNothingEscape(node: Node): Node[] | null {
    const { op, inputs } = node;
    if (op === Op.InvalidationPoint && inputs.length > 0) return this.objectAt(inputs[0]) === null ? null : [];
    if (op !== Op.Guard && op !== Op.Branch && op !== Op.Compare) return null;
    const left = this.objectAt(inputs[0]);
    const right = this.objectAt(inputs[1]);
    if (left === null && right === null) return null;
    if (left !== right && (this.mayBeCached(left, inputs[1]) || this.mayBeCached(right, inputs[0]))) return null;
    const { constants } = this.rewrite.graph;
    return [constants.int(0), constants.int(left === right ? 0 : 1)];
  }

  /** A box from a cache can be the same object as any other. */
  private mayBeCached(object: VirtualObject | null, comparedWith: Node): boolean {
    return object !== null && object.isBox && !comparedWith.isNull;
  }

  private objectAt(node: Node): VirtualObject | null {
    return node.kind === Kind.Reference ? virtualObjectOf(this.rewrite.valueOf(this.at, node)) : null;
  }

  /** Does to a virtual object what the node would do to a real one, if it can. */
  private removes(node: Node): boolean {
    if (allocates(node.op)) return this.removesAllocation(node);
    if (node.op === Op.CanStore) return this.removesStoreCheck(node);
    const object = node.inputs.length === 0 ? null : this.objectAt(node.inputs[0]);
    if (object === null) return false;
    const { constants } = this.rewrite.graph;
    switch (node.op) {
      case Op.Refine:
        return this.replace(node, this.rewrite.nameOf(object));
      case Op.LoadHub:
        return this.replace(node, constants.reference(object.javaClass.hub));
      case Op.IsInstance:
        return this.replace(node, constants.boolean(object.javaClass.isSubtypeOf(node.javaClass)));
      case Op.ArrayLength:
        return this.replace(node, constants.int(object.slotCount));
      case Op.LoadField:
      case Op.StoreField:
        return this.removesAccess(node, object, object.fields.indexOf(node.field));
      case Op.LoadElement:
      case Op.StoreElement:
        return this.removesAccess(node, object, this.slotOfElement(node, object));
      case Op.KeepAlive:
        return true;
      case Op.MonitorEnter:
        return this.removesLocking(object, 1);
      case Op.MonitorExit:
        return this.removesLocking(object, -1);
      default:
        return false;
    }
  }

  private replace(node: Node, value: Node): boolean {
    this.rewrite.replace(node, value);
    return true;
  }

  private removesAllocation(node: Node): boolean {
    const { rewrite } = this;
    const { javaClass, state } = node;
    if (rewrite.refused.has(node.id) || rewrite.objects.length >= MOST_OBJECTS || !canBeVirtual(javaClass))
      return false;
    const fields = instanceFieldsOf(javaClass);
    const slotCount = javaClass.isArray ? this.constantAt(node.inputs[0]) : fields.length;
    if (slotCount < 0 || slotCount > MOST_SLOTS) return false;
    // The OutOfMemoryError of a later allocation could find no handler.
    const maySink = this.allowsSinking && state !== null && !state.catchesOrUnlocks;
    const object = rewrite.newObject(javaClass, fields, slotCount, new Origin(node, node, maySink));
    const slots: Node[] = [];
    for (let slot = 0; slot < slotCount; slot++) slots.push(rewrite.defaultOf(object, slot));
    if (object.isBox) slots[0] = rewrite.valueOf(this.at, node.inputs[0]);
    this.at.objects.set(object, ObjectState.virtual(slots, 0));
    return true;
  }

  private removesStoreCheck(check: Node): boolean {
    const array = this.objectAt(check.inputs[0]);
    const element = array === null ? null : array.javaClass.elementClass;
    if (element === null) return false;
    const value = this.rewrite.valueOf(this.at, check.inputs[1]);
    const type = virtualObjectOf(value)?.javaClass ?? value.type;
    const fits = value.isNull || element.superclass === null || (type !== null && type.isSubtypeOf(element));
    return fits && this.replace(check, this.rewrite.graph.constants.int(1));
  }

  /** Negative if it is not a constant. */
  private constantAt(node: Node): int {
    const value = this.rewrite.valueOf(this.at, node);
    return value.isSmallInteger ? value.aux : -1;
  }

  /** An access of the wrong kind can stand below a test that has not been folded yet. */
  private slotOfElement(access: Node, array: VirtualObject): int {
    return access.accessKind === array.javaClass.hub.elementKind ? this.constantAt(access.inputs[1]) : -1;
  }

  private removesAccess(access: Node, object: VirtualObject, slot: int): boolean {
    if (slot < 0 || slot >= object.slotCount) return false;
    const state = this.at.objects.of(object)!;
    if (access.kind !== Kind.Void) return this.replace(access, state.slots[slot]);
    const value = this.rewrite.valueOf(this.at, access.inputs[access.inputs.length - 1]);
    this.at.objects.set(object, state.withSlot(slot, this.narrowed(object.kindOfSlot(slot), value)));
    return true;
  }

  private narrowed(kind: Kind, value: Node): Node {
    if (stackKind(kind) === kind) return value;
    const narrow = this.rewrite.graph.newNode(Op.Narrow, Kind.Int, [value]);
    narrow.aux = kind === Kind.Boolean ? Kind.Byte : kind;
    this.at.nodes.push(narrow);
    return narrow;
  }

  private removesLocking(object: VirtualObject, change: int): boolean {
    const state = this.at.objects.of(object)!;
    if (object.isBox || state.lockDepth + change < 0) return false;
    this.at.objects.set(object, ObjectState.virtual(state.slots, state.lockDepth + change));
    return true;
  }
}

/** The collector must see a weak reference, and the VM may hold the address of its own objects. */
function canBeVirtual(javaClass: JavaClass): boolean {
  return !javaClass.isVmClass && javaClass.hub.referenceStrength === ReferenceStrength.None;
}

function instanceFieldsOf(javaClass: JavaClass): JavaField[] {
  const fields: JavaField[] = [];
  for (let holder: JavaClass | null = javaClass; holder !== null; holder = holder.superclass) {
    for (const field of holder.fields) if (!field.isStatic) fields.push(field);
  }
  return fields;
}
