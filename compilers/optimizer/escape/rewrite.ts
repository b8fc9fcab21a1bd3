// One attempt of escape analysis. It leaves the graph alone and notes what to change, so a failed attempt is just dropped.

import { Kind, stackKind } from '../../../vm/system/kind';
import { newFixedArray, type FixedArray, type int } from '../../../vm/system/types';
import { VirtualObject } from '../../interface/virtual-object';
import type { JavaClass, JavaField } from '../../interface/vm';
import { asNewObject } from '../building/objects';
import type { Block, Graph } from '../ir/graph';
import type { FrameState, Node } from '../ir/node';
import { Op } from '../ir/op';
import { ObjectState, ObjectStates, virtualObjectOf } from './object-states';

/** A block as it will be, and the objects as they are at the end of what it has so far. */
export class BlockRewrite {
  readonly phis: Node[] = [];
  readonly nodes: Node[] = [];
  objects: ObjectStates = new ObjectStates([]);

  constructor(readonly block: Block) {}
}

class NodeChange {
  constructor(
    readonly node: Node,
    readonly inputs: Node[],
    readonly state: FrameState | null,
  ) {}
}

/** Where a virtual object comes from. */
export class Origin {
  constructor(
    /** An allocation or a phi. */
    readonly node: Node,
    /** The allocation whose position an escaping object takes. */
    readonly allocation: Node,
    /** Whether it may be allocated later than the program said. */
    readonly maySink: boolean,
  ) {}

  get isBox(): boolean {
    return this.allocation.op === Op.Box;
  }
}

export class Rewrite {
  /** By block id. Null until the block is visited. */
  readonly blocks: FixedArray<BlockRewrite | null>;
  readonly objects: VirtualObject[] = [];
  hasFailed: boolean = false;
  /** Until it has, `valueOf` gives every node back. */
  hasReplacements: boolean = false;
  private readonly origins: Origin[] = [];
  /** By the id of a node that is dropped: the value that takes its place. */
  private readonly values: FixedArray<Node | null>;
  private readonly changes: NodeChange[] = [];

  /** @param refused the allocations and phis that must stay as they are, which grows with each failed attempt */
  constructor(
    readonly graph: Graph,
    readonly refused: Set<int>,
  ) {
    this.blocks = newFixedArray<BlockRewrite | null>(graph.blocks.length);
    this.values = newFixedArray<Node | null>(graph.nodeCount);
  }

  refuse(node: Node): void {
    this.refused.add(node.id);
    this.hasFailed = true;
  }

  originOf(object: VirtualObject): Origin {
    return this.origins[object.id];
  }

  newObject(javaClass: JavaClass, fields: readonly JavaField[], slotCount: int, origin: Origin): VirtualObject {
    const object = new VirtualObject(this.objects.length, javaClass, fields, slotCount, origin.isBox);
    this.objects.push(object);
    this.origins.push(origin);
    this.replace(origin.node, this.nameOf(object));
    return object;
  }

  nameOf(object: VirtualObject): Node {
    return this.graph.constants.reference(object);
  }

  replace(node: Node, value: Node): void {
    this.values[node.id] = value;
    this.hasReplacements = true;
  }

  change(node: Node, inputs: Node[], state: FrameState | null): void {
    this.changes.push(new NodeChange(node, inputs, state));
  }

  /** What `node` has become: an ordinary value, or the name of an object that is virtual at this point. */
  valueOf(at: BlockRewrite, node: Node): Node {
    const value = (node.id < this.values.length ? this.values[node.id] : null) ?? node;
    const object = virtualObjectOf(value);
    if (object === null) return value;
    const state = at.objects.of(object);
    if (state !== null && state.mergedInto === null) return state.real ?? value;
    this.refuse(state?.mergedInto ?? this.originOf(object).node);
    return this.graph.constants.reference(null);
  }

  /** The value of `node` for something that needs a real object, which is allocated here if it is still virtual. */
  realValueOf(at: BlockRewrite, node: Node): Node {
    const value = this.valueOf(at, node);
    const object = virtualObjectOf(value);
    return object === null ? value : this.allocate(at, object);
  }

  private allocate(at: BlockRewrite, object: VirtualObject): Node {
    const state = at.objects.of(object)!;
    const origin = this.originOf(object);
    if (!origin.maySink) this.refuse(origin.node);
    const real = this.newAllocation(object, state);
    real.object = object.javaClass;
    real.position = origin.allocation.position;
    at.objects.set(object, ObjectState.escaped(real));
    at.nodes.push(asNewObject(real, object.javaClass));
    if (object.isBox) return real;
    for (let slot = 0; slot < object.slotCount; slot++) {
      const value = this.realValueOf(at, state.slots[slot]);
      if (value !== this.defaultOf(object, slot)) at.nodes.push(this.newStore(object, real, slot, value));
    }
    return real;
  }

  private newAllocation(object: VirtualObject, state: ObjectState): Node {
    const { graph } = this;
    if (object.isBox) return graph.newNode(Op.Box, Kind.Reference, [state.slots[0]]);
    if (!object.javaClass.isArray) return graph.newNode(Op.NewInstance, Kind.Reference, []);
    return graph.newNode(Op.NewArray, Kind.Reference, [graph.constants.int(object.slotCount)]);
  }

  defaultOf(object: VirtualObject, slot: int): Node {
    return this.graph.constants.zero(stackKind(object.kindOfSlot(slot)));
  }

  private newStore(object: VirtualObject, real: Node, slot: int, value: Node): Node {
    const { graph } = this;
    const isArray = object.javaClass.isArray;
    const inputs = isArray ? [real, graph.constants.int(slot), value] : [real, value];
    const store = graph.newNode(isArray ? Op.StoreElement : Op.StoreField, Kind.Void, inputs);
    if (isArray) store.aux = object.kindOfSlot(slot);
    else store.object = object.fields[slot];
    store.position = real.position;
    return store;
  }

  commit(): void {
    this.graph.hasVirtualObjects = this.objects.length > 0;
    for (const change of this.changes) {
      change.node.inputs = change.inputs;
      change.node.state = change.state;
    }
    for (const block of this.graph.blocks) {
      const rewritten = this.blocks[block.id]!;
      block.phis = rewritten.phis;
      block.nodes = rewritten.nodes;
      for (const phi of block.phis) phi.block = block;
      for (const node of block.nodes) node.block = block;
    }
  }
}
