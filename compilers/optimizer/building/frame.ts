// The local variables and the operand stack, holding nodes instead of values.

import { slotCount, type Kind } from '../../../vm/system/kind';
import type { int } from '../../../vm/system/types';
import type { Block, Graph } from '../ir/graph';
import { joinValues } from '../ir/join';
import type { Node } from '../ir/node';

/** A long or a double takes two entries, of which the second is null. Popping leaves an entry as it was. */
export class Frame {
  constructor(
    readonly values: (Node | null)[],
    readonly localCount: int,
    /** The index of the first free stack entry. */
    public top: int,
  ) {}

  copy(): Frame {
    return new Frame(this.values.slice(), this.localCount, this.top);
  }

  push(value: Node): void {
    this.values[this.top++] = value;
    if (slotCount(value.kind) === 2) this.values[this.top++] = null;
  }

  pop(kind: Kind): Node {
    this.top -= slotCount(kind);
    return this.values[this.top]!;
  }

  popAll(kinds: readonly Kind[]): Node[] {
    const nodes: Node[] = [];
    for (let i = kinds.length - 1; i >= 0; i--) nodes.push(this.pop(kinds[i]));
    nodes.reverse();
    return nodes;
  }

  /** Copies the top `count` entries to below the `skipped` entries that are under them. */
  duplicate(count: int, skipped: int): void {
    const values = this.values;
    const bottom = this.top - count - skipped;
    for (let i = this.top - 1; i >= bottom; i--) values[i + count] = values[i];
    for (let i = 0; i < count; i++) values[bottom + i] = values[this.top + i];
    this.top += count;
  }

  swap(): void {
    const upper = this.values[this.top - 1];
    this.values[this.top - 1] = this.values[this.top - 2];
    this.values[this.top - 2] = upper;
  }
}

/** The end of a path, and the frame there. */
export class Edge {
  constructor(
    readonly block: Block,
    readonly frame: Frame,
  ) {}
}

/** The frame in `merge`, whose predecessors are the edges' blocks. An entry on whose kind they disagree is dead. */
export function joinFrames(graph: Graph, merge: Block, edges: Edge[]): Frame {
  const frame = edges[0].frame;
  for (let slot = 0; slot < frame.top; slot++) {
    const first = frame.values[slot];
    if (first === null) continue;
    let isSame = true;
    let isDead = false;
    for (const edge of edges) {
      const value = edge.frame.values[slot];
      if (value !== first) isSame = false;
      if (value === null || value.kind !== first.kind) isDead = true;
    }
    if (isDead) frame.values[slot] = null;
    else if (!isSame) frame.values[slot] = joinValues(graph, merge, valuesIn(edges, slot));
  }
  return frame;
}

function valuesIn(edges: Edge[], slot: int): Node[] {
  const values: Node[] = [];
  for (const edge of edges) values.push(edge.frame.values[slot]!);
  return values;
}
