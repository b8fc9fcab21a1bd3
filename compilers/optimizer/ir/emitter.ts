// Adds nodes to the end of a block, folding each one first. The graph builder, the simplifier and lowering all
// make their nodes this way, so a folding rule is written once.

import { Kind } from '../../../vm/system/kind';
import type { int, Reference } from '../../../vm/system/types';
import type { DeoptimisationReason } from '../../interface/machine-code';
import { applyBranchHint, simplifyTest, Truth } from '../folding/comparisons';
import { fold } from '../folding/fold';
import type { Condition } from './condition';
import type { ConstantTable } from './constant-table';
import type { Block, Graph } from './graph';
import type { FrameState, Node } from './node';
import { Op } from './op';

export class Emitter {
  /** Null where control cannot arrive. Nodes emitted there go nowhere. */
  block: Block | null = null;
  readonly constants: ConstantTable;

  constructor(readonly graph: Graph) {
    this.constants = graph.constants;
  }

  /** Returns the node that has the value of `node`: itself, or something simpler. */
  emit(node: Node): Node {
    if (this.block === null) return node;
    const folded = fold(this, node);
    return folded === node ? this.place(node) : folded;
  }

  /** Takes a node that does not fold. */
  protected place(node: Node): Node {
    return this.block!.append(node);
  }

  nullary(op: Op, kind: Kind): Node {
    return this.emit(this.graph.newNode(op, kind, []));
  }

  unary(op: Op, kind: Kind, input: Node): Node {
    return this.emit(this.graph.newNode(op, kind, [input]));
  }

  binary(op: Op, left: Node, right: Node): Node {
    return this.emit(this.graph.newNode(op, left.kind, [left, right]));
  }

  /** An operation between an integer and a constant, which is a count if the operation is a shift. */
  withConstant(op: Op, left: Node, right: int): Node {
    const isShift = op >= Op.ShiftLeft && op <= Op.RotateLeft;
    return this.binary(op, left, this.constants.small(isShift ? Kind.Int : left.kind, right));
  }

  withAux(op: Op, kind: Kind, inputs: Node[], aux: int): Node {
    const node = this.graph.newNode(op, kind, inputs);
    node.aux = aux;
    return this.emit(node);
  }

  withObject(op: Op, kind: Kind, inputs: Node[], object: Reference): Node {
    const node = this.graph.newNode(op, kind, inputs);
    node.object = object;
    return this.emit(node);
  }

  compare(condition: Condition, left: Node, right: Node): Node {
    return this.withAux(Op.Compare, Kind.Int, [left, right], condition);
  }

  select(condition: Condition, left: Node, right: Node, ifTrue: Node, ifFalse: Node): Node {
    return this.withAux(Op.Select, ifTrue.kind, [left, right, ifTrue, ifFalse], condition);
  }

  /** Cuts an Int down to what a variable of `kind` can hold. */
  narrow(kind: Kind, value: Node): Node {
    if (kind >= Kind.Int) return value;
    if (kind === Kind.Boolean) return this.withConstant(Op.And, value, 0xff);
    return this.withAux(Op.Narrow, Kind.Int, [value], kind);
  }

  /** A Branch or Guard that is in no block yet. */
  newTest(op: Op, condition: Condition, left: Node, right: Node): Node {
    const test = this.graph.newNode(op, Kind.Void, [left, right]);
    test.aux = condition;
    return test;
  }

  /**
   * Splits control. Returns the block where the condition holds and carries on where it does not; either is null if
   * that cannot happen. A weight of zero marks a slow path.
   */
  branchOff(condition: Condition, left: Node, right: Node, weight: number, otherWeight: number): Block | null {
    const block = this.block;
    if (block === null) return null;
    const branch = this.newTest(Op.Branch, condition, left, right);
    const truth = simplifyTest(this.constants, branch);
    if (truth === Truth.False) return null;
    if (truth === Truth.True) {
      this.block = null;
      return block;
    }
    block.terminate(branch);
    const taken = this.newSuccessor(block, weight);
    this.block = this.newSuccessor(block, otherWeight);
    applyBranchHint(this.constants, block);
    return taken;
  }

  newSuccessor(block: Block, weight: number): Block {
    const successor = this.graph.newBlock();
    block.linkTo(successor, weight);
    successor.isUnlikely = weight === 0;
    successor.isCold = block.isCold || weight === 0;
    return successor;
  }

  /** Ends the current block with a terminator that has no successor. */
  finish(end: Node): void {
    if (this.block !== null) this.block.terminate(end);
    this.block = null;
  }

  finishWith(op: Op): void {
    this.finish(this.graph.newNode(op, Kind.Void, []));
  }

  deoptimise(reason: DeoptimisationReason, state: FrameState): void {
    const exit = this.graph.newNode(Op.Deoptimise, Kind.Void, []);
    exit.reason = reason;
    exit.state = state;
    this.finish(exit);
  }

  /** Gives the node just placed an exception edge, and returns the landing pad. */
  addLandingPad(inputs: Node[]): Block {
    const block = this.block!;
    block.terminate(this.graph.newNode(Op.CallEdges, Kind.Void, inputs));
    this.block = this.newSuccessor(block, 1);
    const pad = this.newSuccessor(block, 0);
    pad.append(this.graph.newNode(Op.CaughtException, Kind.Reference, [])).isNonNull = true;
    return pad;
  }
}
