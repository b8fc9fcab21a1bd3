// Copies one iteration of an innermost loop, branches and all.

import { Kind } from '../../../vm/system/kind';
import { newFixedArray, type FixedArray, type int } from '../../../vm/system/types';
import type { Block, Graph, Loop } from '../ir/graph';
import { joinBlocks, joinValues } from '../ir/join';
import type { Node } from '../ir/node';
import { isCall, Op } from '../ir/op';
import { NodeCopies } from './node-copies';

/** The one block that leaves the loop, if the loop has no other way out, no loop inside it, and no call. */
export function soleExitOf(loop: Loop): Block | null {
  let exiting: Block | null = null;
  for (const block of loop.blocks) {
    if (block.end.op !== Op.Jump && block.end.op !== Op.Branch) return null;
    if (block.nodes.some((node) => isCall(node.op))) return null;
    for (const successor of block.successors) {
      if (!loop.contains(successor)) {
        if (exiting !== null) return null;
        exiting = block;
      } else if (successor !== loop.header && successor.id <= block.id) {
        return null;
      }
    }
  }
  return exiting;
}

export class BodyCopy {
  readonly values: NodeCopies;
  /** Where the copy leaves the loop. Like `latch`, it has no terminator yet. */
  readonly exit: Block;
  /** Where the next iteration would start, and the values of the header's phis for it. */
  readonly latch: Block;
  readonly nexts: Node[];
  /** By the original's id. */
  private readonly blocks: FixedArray<Block | null>;

  /** The header's nodes go at the end of `start`, where its phis have the values `firsts`. */
  constructor(
    private readonly graph: Graph,
    private readonly loop: Loop,
    start: Block,
    firsts: Node[],
  ) {
    const header = loop.header;
    this.values = new NodeCopies(graph, loop);
    this.blocks = newFixedArray<Block | null>(graph.blocks.length);
    this.exit = graph.newBlock();
    this.values.bindPhis(firsts);
    for (const block of loop.blocks) this.copyNodes(block, block === header ? start : this.startCopy(block));
    for (const block of loop.blocks) this.copyEnd(block);
    const latches = header.predecessors.filter((source) => loop.contains(source));
    const latch = joinBlocks(
      graph,
      latches.map((source) => this.copyOf(source)),
    );
    this.latch = latch;
    this.nexts = header.phis.map((phi) => joinValues(graph, latch, this.inputsFrom(latches, phi)));
  }

  /** Replaces the copy of the branch that ends `block` by a jump. */
  decide(block: Block, side: int): void {
    const copy = this.copyOf(block);
    copy.successors[side].isUnlikely = false;
    this.graph.keepOnlySuccessor(copy, side);
  }

  private copyOf(block: Block): Block {
    return this.blocks[block.id]!;
  }

  private inputsFrom(sources: Block[], phi: Node): Node[] {
    return sources.map((source) => this.values.of(phi.inputs[phi.block!.predecessors.indexOf(source)]));
  }

  private startCopy(block: Block): Block {
    const copy = this.graph.newBlock();
    copy.isUnlikely = block.isUnlikely;
    copy.predecessors = block.predecessors.map((source) => this.copyOf(source));
    for (const phi of block.phis) {
      const twin = this.graph.newPhi(copy, phi.kind, this.inputsFrom(block.predecessors, phi));
      twin.copyOperandsOf(phi);
      this.values.bind(phi, twin);
    }
    return copy;
  }

  private copyNodes(block: Block, copy: Block): void {
    this.blocks[block.id] = copy;
    for (const node of block.nodes) {
      const twin = copy.append(this.values.clone(node));
      if (node.kind !== Kind.Void) this.values.bind(node, twin);
    }
  }

  private copyEnd(block: Block): void {
    if (block.successors[0] === this.loop.header) return;
    const copy = this.copyOf(block);
    copy.terminate(this.values.clone(block.end));
    copy.weights = block.weights.slice();
    copy.successors = block.successors.map((next) => (this.loop.contains(next) ? this.copyOf(next) : this.exit));
    if (copy.successors.includes(this.exit)) this.exit.predecessors.push(copy);
  }
}
