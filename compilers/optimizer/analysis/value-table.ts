// Value numbering: finds an earlier node that computes the same thing. Nodes must be offered in reverse postorder.

import { leadingZeros } from '../../../vm/system/numbers';
import { newFixedArray, type FixedArray, type int } from '../../../vm/system/types';
import type { Block } from '../ir/graph';
import { unrefined, type Node } from '../ir/node';

/** Bounds the cost of a search, since thousands of sibling blocks can compute one value. */
const LONGEST_SEARCH: int = 16;

class Entry {
  constructor(
    readonly node: Node,
    readonly next: Entry | null,
  ) {}
}

export class ValueTable {
  private readonly buckets: FixedArray<Entry | null>;

  constructor(nodeCount: int) {
    this.buckets = newFixedArray<Entry | null>(1 << (31 - leadingZeros(nodeCount | 1)));
  }

  /** An equal node that dominates `block`. If there is none, `node` is taken to be placed there, and is returned. */
  findOrAdd(block: Block, node: Node): Node {
    const index = hashOf(node) & (this.buckets.length - 1);
    let budget = LONGEST_SEARCH;
    for (let entry = this.buckets[index]; entry !== null && budget-- > 0; entry = entry.next) {
      if (areEqual(entry.node, node) && entry.node.block!.dominates(block)) return entry.node;
    }
    this.buckets[index] = new Entry(node, this.buckets[index]);
    return node;
  }
}

function hashOf(node: Node): int {
  let hash: int = node.op;
  for (const input of node.inputs) hash = (Math.imul(hash, 31) + unrefined(input).id) | 0;
  return hash;
}

function areEqual(left: Node, right: Node): boolean {
  if (left.op !== right.op || left.kind !== right.kind || left.aux !== right.aux) return false;
  if (left.object !== right.object) return false;
  for (let i = 0; i < left.inputs.length; i++) {
    if (unrefined(left.inputs[i]) !== unrefined(right.inputs[i])) return false;
  }
  return true;
}
