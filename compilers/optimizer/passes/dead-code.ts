// Removes the nodes whose values nothing needs, by marking from those that have an effect. A use is a mark.

import type { int } from '../../../vm/system/types';
import type { Graph } from '../ir/graph';
import { resolved, unrefined, type FrameState, type Node } from '../ir/node';
import { Op } from '../ir/op';

export function removeDeadNodes(graph: Graph): void {
  graph.constants.clearUseCounts();
  for (const block of graph.blocks) {
    for (const phi of block.phis) phi.useCount = 0;
    for (const node of block.nodes) node.useCount = 0;
  }
  const marker = new Marker(graph.newVisitMark());
  for (const block of graph.blocks) {
    for (const node of block.nodes) {
      if (initialisesNewObject(node)) marker.waitingStores.push(node);
      else if (!node.info.isRemovable) marker.markFrom(node);
    }
    marker.markFrom(block.end);
  }
  marker.markStoresToLiveObjects();
  for (const block of graph.blocks) {
    sweep(block.phis);
    sweep(block.nodes);
  }
}

/** Such a store matters only if the object is used in some other way. */
function initialisesNewObject(node: Node): boolean {
  return node.op === Op.StoreField && resolved(node.inputs[0]).op === Op.NewInstance;
}

function isLive(node: Node): boolean {
  if (node.useCount > 0) return true;
  return initialisesNewObject(node) ? resolved(node.inputs[0]).useCount > 0 : !node.info.isRemovable;
}

function sweep(nodes: Node[]): void {
  let count = 0;
  for (let i = 0; i < nodes.length; i++) if (isLive(nodes[i])) nodes[count++] = nodes[i];
  while (nodes.length > count) nodes.pop();
}

class Marker {
  waitingStores: Node[] = [];
  private readonly pending: Node[] = [];

  constructor(private readonly visitMark: int) {}

  markFrom(root: Node): void {
    this.markInputs(root);
    while (this.pending.length > 0) this.markInputs(this.pending.pop()!);
  }

  /** A store can make its value live, and that can be another new object. */
  markStoresToLiveObjects(): void {
    let count = 0;
    while (this.waitingStores.length !== count) {
      const stores = this.waitingStores;
      count = stores.length;
      this.waitingStores = [];
      for (let i = count - 1; i >= 0; i--) {
        if (isLive(stores[i])) this.markFrom(stores[i]);
        else this.waitingStores.push(stores[i]);
      }
    }
  }

  private markInputs(node: Node): void {
    node.resolveInputs();
    for (const input of node.inputs) this.use(input);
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
      const plain = unrefined(value);
      values[i] = plain;
      this.use(plain);
    }
  }

  private use(node: Node): void {
    if (node.useCount++ === 0 && node.info.isRemovable && !node.isConstant) this.pending.push(node);
  }
}
