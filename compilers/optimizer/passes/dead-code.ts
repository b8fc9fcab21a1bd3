// Removes the nodes whose values nothing needs, and counts the uses of the others.
//
// One walk goes backwards through the graph, and so meets a node after all of its uses but those along a loop's back
// edge. A node that seemed dead is looked at again if such a use turns up.

import type { int } from '../../../vm/system/types';
import type { Block, Graph } from '../ir/graph';
import { resolved, unrefined, type FrameState, type Node } from '../ir/node';
import { Op } from '../ir/op';

export function removeDeadNodes(graph: Graph): void {
  graph.constants.clearUseCounts();
  const marker = new Marker(graph.newVisitMark());
  const doubtful: Block[] = [];
  for (let i = graph.blocks.length - 1; i >= 0; i--) {
    if (!marker.visitBlock(graph.blocks[i])) doubtful.push(graph.blocks[i]);
  }
  marker.markStoresToLiveObjects();
  for (const block of doubtful) {
    sweep(block.phis);
    sweep(block.nodes);
  }
}

/** Such a store matters only if the object is used in some other way. @inline */
function initialisesNewObject(node: Node): boolean {
  return node.op === Op.StoreField && resolved(node.inputs[0]).op === Op.NewInstance;
}

/** Once the walk is over. */
function isLive(node: Node): boolean {
  if (node.useCount > 0) return true;
  return initialisesNewObject(node) ? resolved(node.inputs[0]).useCount > 0 : !node.info.isRemovable;
}

function sweep(nodes: Node[]): void {
  let count = 0;
  for (let i = 0; i < nodes.length; i++) if (isLive(nodes[i])) nodes[count++] = nodes[i];
  nodes.length = count;
}

/** A node's `useCount` is left over from an earlier walk until it has this walk's `visitMark`. */
class Marker {
  private waitingStores: Node[] = [];
  /** Nodes that the walk took for dead, and whose inputs have yet to be marked. */
  private readonly revived: Node[] = [];

  constructor(private readonly visitMark: int) {}

  /** Returns whether all of the block is known to be live. */
  visitBlock(block: Block): boolean {
    const { nodes, phis } = block;
    let isAllLive = true;
    this.markInputs(block.end);
    for (let i = nodes.length - 1; i >= 0; i--) if (!this.visit(nodes[i])) isAllLive = false;
    for (const phi of phis) if (!this.visit(phi)) isAllLive = false;
    this.markRevived();
    return isAllLive;
  }

  /** @inline */
  private visit(node: Node): boolean {
    if (node.visitMark !== this.visitMark) {
      node.visitMark = this.visitMark;
      node.useCount = 0;
      if (node.info.isRemovable) return false;
      if (initialisesNewObject(node) && !this.isUsed(resolved(node.inputs[0]))) {
        this.waitingStores.push(node);
        return false;
      }
    }
    this.markInputs(node);
    return true;
  }

  private isUsed(node: Node): boolean {
    return node.visitMark === this.visitMark && node.useCount > 0;
  }

  private markRevived(): void {
    while (this.revived.length > 0) this.markInputs(this.revived.pop()!);
  }

  /** A store can make its value live, and that can be another new object. */
  markStoresToLiveObjects(): void {
    let count = 0;
    while (this.waitingStores.length !== count) {
      const stores = this.waitingStores;
      count = stores.length;
      this.waitingStores = [];
      for (const store of stores) {
        if (isLive(store)) this.markInputs(store);
        else this.waitingStores.push(store);
        this.markRevived();
      }
    }
  }

  private markInputs(node: Node): void {
    const inputs = node.inputs;
    for (let i = 0; i < inputs.length; i++) {
      if (inputs[i].replacement !== null) inputs[i] = resolved(inputs[i]);
      this.use(inputs[i]);
    }
    for (let state = node.state; state !== null && state.visitMark !== this.visitMark; state = state.caller) {
      this.markState(state);
    }
  }

  private markState(state: FrameState): void {
    state.visitMark = this.visitMark;
    const values = state.values;
    for (let i = 0; i < values.length; i++) {
      const value = values[i];
      if (value === null) continue;
      if (value.replacement !== null || value.op === Op.Refine) values[i] = unrefined(value);
      this.use(values[i]!);
    }
  }

  /** @inline */
  private use(node: Node): void {
    if (node.visitMark !== this.visitMark) {
      node.visitMark = this.visitMark;
      node.useCount = 1;
    } else if (node.useCount++ === 0 && node.info.isRemovable) {
      this.revived.push(node);
    }
  }
}
