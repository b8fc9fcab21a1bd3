// Inlines the prepared graph of an operation. Each node goes through the emitter, so whatever the constant arguments
// decide is folded away as it is copied, and branches that cannot be taken are never visited.

import { newFixedArray, type FixedArray, type int } from '../../../vm/system/types';
import { DeoptimisationReason } from '../../interface/machine-code';
import type { Emitter } from '../ir/emitter';
import type { Block, Graph } from '../ir/graph';
import { Join, joinBlocks, joinValues } from '../ir/join';
import type { FrameState, Node } from '../ir/node';
import { Op } from '../ir/op';

export class GraphCopier {
  private readonly copies: FixedArray<Node | null>;

  constructor(
    private readonly emitter: Emitter,
    private readonly source: Graph,
    private readonly argumentNodes: Node[],
    /** Where `deoptimise()` goes, if it may be used. */
    private readonly state: FrameState | null,
  ) {
    this.copies = newFixedArray<Node | null>(source.nodeCount);
  }

  /** Returns the result, and leaves the emitter after the operation. */
  copy(): Node | null {
    const entry = this.source.entry;
    if (entry.end.op !== Op.Return) return this.copyBlocks();
    this.copyNodes(entry);
    return this.resultOf(entry.end);
  }

  private copyOf(node: Node): Node {
    return node.isConstant ? this.emitter.constants.copyOf(node) : this.copies[node.id]!;
  }

  private resultOf(end: Node): Node | null {
    return end.inputs.length === 0 ? null : this.copyOf(end.inputs[0]);
  }

  private copyNodes(block: Block): void {
    for (const node of block.nodes) this.copies[node.id] = this.copyNode(node);
  }

  private copyNode(node: Node): Node {
    if (node.op === Op.Parameter) return this.argumentNodes[node.aux];
    if (node.op === Op.CanDeoptimise) return this.emitter.constants.boolean(this.state !== null);
    const inputs = new Array<Node>(node.inputs.length);
    for (let i = 0; i < inputs.length; i++) inputs[i] = this.copyOf(node.inputs[i]);
    const copy = this.emitter.graph.newNode(node.op, node.kind, inputs);
    copy.copyOperandsOf(node);
    return this.emitter.emit(copy);
  }

  private copyBlocks(): Node | null {
    const emitter = this.emitter;
    const paths = new Paths(this.source.blocks.length, new Join(emitter));
    const first = emitter.block;
    paths.starts[0] = first;
    for (const block of this.source.blocks) {
      const start = paths.starts[block.id] ?? this.merge(block, paths);
      if (start === null) continue;
      if (block.isUnlikely && block.predecessors.length > 1 && start !== first) start.isUnlikely = true;
      emitter.block = start;
      this.copyNodes(block);
      this.copyEnd(block, paths);
    }
    return paths.returns.finish();
  }

  private merge(block: Block, paths: Paths): Block | null {
    const reached = block.predecessors.filter((predecessor) => paths.jumps[predecessor.id] !== null);
    if (reached.length === 0) return null;
    const graph = this.emitter.graph;
    const merge = joinBlocks(
      graph,
      reached.map((predecessor) => paths.jumps[predecessor.id]!),
    );
    for (const phi of block.phis) {
      const values = reached.map((predecessor) => this.copyOf(phi.inputs[block.predecessors.indexOf(predecessor)]));
      this.copies[phi.id] = joinValues(graph, merge, values);
    }
    if (!block.isLoopHeader) return merge;
    const header = graph.newBlock();
    graph.jump(merge, header);
    for (const phi of block.phis) this.copies[phi.id] = graph.newPhi(header, phi.kind, [this.copyOf(phi)]);
    paths.starts[block.id] = header;
    return header;
  }

  private copyEnd(block: Block, paths: Paths): void {
    const emitter = this.emitter;
    const end = block.end;
    if (emitter.block === null) return;
    switch (end.op) {
      case Op.Jump:
        if (block.successors[0].id > block.id) paths.jumps[block.id] = emitter.block;
        else this.closeLoop(block, paths.starts[block.successors[0].id]!);
        break;
      case Op.Branch:
        this.copyBranch(block, paths);
        break;
      case Op.Return:
        paths.returns.addCurrent(this.resultOf(end));
        break;
      case Op.Deoptimise:
        emitter.deoptimise(DeoptimisationReason.Requested, this.state!);
        break;
      case Op.Unreachable:
        emitter.finishWith(Op.Unreachable);
        break;
      default:
        throw new Error(`${this.source.request.method.qualifiedName} cannot be lowered: it has a ${end.info.name}`);
    }
  }

  private copyBranch(block: Block, paths: Paths): void {
    const ifTrue = block.successors[0];
    const ifFalse = block.successors[1];
    const left = this.copyOf(block.end.inputs[0]);
    const right = this.copyOf(block.end.inputs[1]);
    const trueWeight: number = ifTrue.isUnlikely ? 0 : 1;
    const falseWeight: number = ifFalse.isUnlikely ? 0 : 1;
    paths.starts[ifTrue.id] = this.emitter.branchOff(block.end.condition, left, right, trueWeight, falseWeight);
    paths.starts[ifFalse.id] = this.emitter.block;
  }

  private closeLoop(latch: Block, headerCopy: Block): void {
    const header = latch.successors[0];
    const index = header.predecessors.indexOf(latch);
    this.emitter.graph.jump(this.emitter.block!, headerCopy);
    for (const phi of header.phis) this.copyOf(phi).inputs.push(this.copyOf(phi.inputs[index]));
  }
}

/** Where the copy of each block starts and, if it ends in a forward jump, where it ends. By the original's id. */
class Paths {
  readonly starts: FixedArray<Block | null>;
  readonly jumps: FixedArray<Block | null>;

  constructor(
    blockCount: int,
    readonly returns: Join,
  ) {
    this.starts = newFixedArray<Block | null>(blockCount);
    this.jumps = newFixedArray<Block | null>(blockCount);
  }
}
