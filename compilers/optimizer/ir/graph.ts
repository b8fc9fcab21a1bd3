// A control-flow graph of blocks of nodes.
//
// The graph that the back end receives has these properties, which the verifier checks:
// - It holds no high-level operation, no unreachable block and no unused node that could be removed.
// - `blocks[i].id` is `i`. The entry is first and has no predecessor. Hot blocks come first, in reverse postorder with
//   the likelier successor next and loops kept together; cold blocks follow. A block's dominator always precedes it.
//   Loops may be irreducible, and cold blocks jump back, so liveness must be iterated to a fixed point.
// - No edge is critical: each successor of a block that has several has that one predecessor, and no phi. Many such
//   blocks are empty, and emission should jump past them when they need no moves.
// - A landing pad is the second successor of one CallEdges, is cold, and starts with CaughtException.
// - Nodes run in the order given. A pure one may be folded into its uses, or repeated there.

import { Kind } from '../../../vm/system/kind';
import type { int } from '../../../vm/system/types';
import type { CompilationRequest } from '../../interface/request';
import type { Assumption } from '../../interface/vm';
import { ConstantTable } from './constant-table';
import { Node } from './node';
import { Op } from './op';

export class Block {
  phis: Node[] = [];
  nodes: Node[] = [];
  /** The terminator. Unset only while the block is being built. */
  end!: Node;
  predecessors: Block[] = [];
  successors: Block[] = [];
  /** How often each successor is taken, in any unit. */
  weights: number[] = [];
  /** Runs of this block for each run of the entry. */
  frequency: number = 1;
  /** Said to be a slow path by the source or the profile. */
  isUnlikely: boolean = false;
  /** Unlikely, or leading only to such blocks, or reached only from them. */
  isCold: boolean = false;
  dominator: Block | null = null;
  dominatorDepth: int = 0;
  /** The blocks that this one dominates have the `dominatedCount` preorder numbers that start with its own. */
  preorder: int = 0;
  dominatedCount: int = 1;
  /** The innermost natural loop that holds this block. */
  loop: Loop | null = null;

  constructor(public id: int) {}

  get isLandingPad(): boolean {
    return this.nodes.length > 0 && this.nodes[0].op === Op.CaughtException;
  }

  get isLoopHeader(): boolean {
    return this.loop !== null && this.loop.header === this;
  }

  get loopDepth(): int {
    return this.loop === null ? 0 : this.loop.depth;
  }

  append(node: Node): Node {
    node.block = this;
    this.nodes.push(node);
    return node;
  }

  terminate(end: Node): void {
    end.block = this;
    this.end = end;
  }

  /** The caller adds an input to each phi of `successor`. */
  linkTo(successor: Block, weight: number): void {
    this.successors.push(successor);
    this.weights.push(weight);
    successor.predecessors.push(this);
  }

  dominates(other: Block): boolean {
    return other.preorder >= this.preorder && other.preorder < this.preorder + this.dominatedCount;
  }

  /** Removes one edge into this block, and the inputs that its phis have for it. */
  removePredecessor(predecessor: Block): void {
    const index = this.predecessors.indexOf(predecessor);
    this.predecessors.splice(index, 1);
    for (const phi of this.phis) phi.inputs.splice(index, 1);
  }

  unlinkSuccessors(): void {
    for (const successor of this.successors) successor.removePredecessor(this);
    this.successors = [];
    this.weights = [];
  }

  /** Gives `heir` this block's terminator and the edges that leave it. */
  passEndTo(heir: Block): void {
    heir.terminate(this.end);
    heir.successors = this.successors;
    heir.weights = this.weights;
    for (const successor of this.successors) successor.predecessors[successor.predecessors.indexOf(this)] = heir;
    this.successors = [];
    this.weights = [];
  }
}

export class Loop {
  parent: Loop | null = null;
  /** 1 for an outermost loop. */
  depth: int = 1;
  /** In reverse postorder, with those of inner loops. */
  readonly blocks: Block[] = [];

  constructor(readonly header: Block) {}

  contains(block: Block): boolean {
    let loop = block.loop;
    while (loop !== null && loop.depth > this.depth) loop = loop.parent;
    return loop === this;
  }

  /** The one block that enters the loop, if there is just one. */
  get preheader(): Block | null {
    let found: Block | null = null;
    for (const predecessor of this.header.predecessors) {
      if (this.contains(predecessor)) continue;
      if (found !== null) return null;
      found = predecessor;
    }
    return found;
  }

  isInvariant(node: Node): boolean {
    return node.block === null || !this.contains(node.block);
  }
}

export class Graph {
  blocks: Block[] = [];
  /** Inner loops come before the loops that hold them. */
  loops: Loop[] = [];
  /** Every node's id, a constant's too, is below this. */
  nodeCount: int = 0;
  /** The stack kinds of the arguments. Code for on-stack replacement takes one Long, the address of the buffer. */
  readonly parameterKinds: Kind[] = [];
  setsThreadRegister: boolean = false;
  hasVirtualObjects: boolean = false;
  /** Whether checks or a main loop have been put in front of some loop. */
  hasNewLoopCode: boolean = false;
  /** For `MachineCode.assumptions`, which the back end fills in. */
  readonly assumptions: Assumption[] = [];
  readonly constants: ConstantTable = new ConstantTable(this);
  private lastVisitMark: int = 0;

  constructor(readonly request: CompilationRequest) {}

  get entry(): Block {
    return this.blocks[0];
  }

  assume(assumption: Assumption): void {
    if (!this.assumptions.includes(assumption)) this.assumptions.push(assumption);
  }

  newBlock(): Block {
    const block = new Block(this.blocks.length);
    this.blocks.push(block);
    return block;
  }

  /** A node that is in no block yet. */
  newNode(op: Op, kind: Kind, inputs: Node[]): Node {
    return new Node(this.nodeCount++, op, kind, inputs);
  }

  newPhi(block: Block, kind: Kind, inputs: Node[]): Node {
    const phi = this.newNode(Op.Phi, kind, inputs);
    phi.block = block;
    block.phis.push(phi);
    return phi;
  }

  jump(from: Block, to: Block): void {
    from.terminate(this.newNode(Op.Jump, Kind.Void, []));
    from.linkTo(to, 1);
  }

  /** Replaces the terminator of `block` by a jump to one of its successors. */
  keepOnlySuccessor(block: Block, index: int): void {
    const kept = block.successors[index];
    block.unlinkSuccessors();
    this.jump(block, kept);
  }

  /** Closes the gaps that removed nodes have left in the ids. */
  renumberNodes(): void {
    let count = this.constants.renumber();
    for (const block of this.blocks) {
      for (const phi of block.phis) phi.id = count++;
      for (const node of block.nodes) node.id = count++;
      block.end.id = count++;
    }
    this.nodeCount = count;
  }

  /** A number that no node or frame state of this graph has as its `visitMark`. */
  newVisitMark(): int {
    return ++this.lastVisitMark;
  }
}
