// Brings paths together, with a phi where they disagree about a value.

import { isTruthValue, TRUTH_PHI } from '../folding/bounds';
import type { Emitter } from './emitter';
import type { Block, Graph } from './graph';
import type { Node } from './node';

/** A block that all of `sources` jump to, or the only one of them. */
export function joinBlocks(graph: Graph, sources: Block[]): Block {
  if (sources.length === 1) return sources[0];
  const merge = graph.newBlock();
  merge.isCold = true;
  for (const source of sources) {
    graph.jump(source, merge);
    if (!source.isCold) merge.isCold = false;
  }
  return merge;
}

/** The value in `merge` of something that is `values[i]` on the path from its predecessor number `i`. */
export function joinValues(graph: Graph, merge: Block, values: Node[]): Node {
  const first = values[0];
  let isSame = true;
  for (const value of values) if (value !== first) isSame = false;
  if (isSame) return first;
  const phi = graph.newPhi(merge, first.kind, values);
  if (values.every((value) => isTruthValue(value))) phi.aux = TRUTH_PHI;
  phi.type = first.type;
  phi.isExact = true;
  phi.isNonNull = true;
  for (const value of values) {
    if (value.type !== phi.type) phi.type = null;
    if (!value.isExact || phi.type === null) phi.isExact = false;
    if (!value.isNonNull) phi.isNonNull = false;
  }
  return phi;
}

/** Collects the ends of paths that each bring one value, or none. */
export class Join {
  private readonly sources: Block[] = [];
  private readonly values: Node[] = [];

  constructor(private readonly emitter: Emitter) {}

  get isEmpty(): boolean {
    return this.sources.length === 0;
  }

  add(source: Block | null, value: Node | null): void {
    if (source === null) return;
    this.sources.push(source);
    if (value !== null) this.values.push(value);
  }

  /** Ends the path that the emitter is on. */
  addCurrent(value: Node | null): void {
    this.add(this.emitter.block, value);
    this.emitter.block = null;
  }

  /** Moves the emitter to where the paths meet, and returns the value there. */
  finish(): Node | null {
    const graph = this.emitter.graph;
    const merge = this.isEmpty ? null : joinBlocks(graph, this.sources);
    this.emitter.block = merge;
    return merge === null || this.values.length === 0 ? null : joinValues(graph, merge, this.values);
  }
}
