// Adds nodes and blocks in front of a counted loop.

import { Kind } from '../../../vm/system/kind';
import { DeoptimisationReason } from '../../interface/machine-code';
import type { CountedLoop } from '../analysis/counted-loop';
import type { Condition } from '../ir/condition';
import { Emitter } from '../ir/emitter';
import type { Block, Graph, Loop } from '../ir/graph';
import type { Node } from '../ir/node';
import { Op } from '../ir/op';

export class LoopEmitter extends Emitter {
  protected readonly loop: Loop;

  constructor(
    graph: Graph,
    protected readonly counted: CountedLoop,
  ) {
    super(graph);
    this.loop = counted.loop;
    this.block = counted.preheader;
  }

  /** False once a guard in front of this loop has failed. */
  protected get maySpeculate(): boolean {
    return this.counted.preheader.end.state !== null;
  }

  /** Unless the condition holds, baseline code runs the loop. */
  protected require(condition: Condition, left: Node, right: Node): void {
    const guard = this.newTest(Op.Guard, condition, left, right);
    guard.reason = DeoptimisationReason.LoopPredicate;
    guard.state = this.counted.preheader.end.state;
    this.emit(guard);
    this.graph.hasNewLoopCode = true;
  }

  /** The low 32 bits of an integer as a Long, whose sums cannot wrap. */
  protected widen(value: Node): Node {
    return this.unary(Op.Convert, Kind.Long, value.kind === Kind.Int ? value : this.unary(Op.Convert, Kind.Int, value));
  }

  /** What the header tests when its phi has this value. */
  protected counterAt(phiValue: Node): Node {
    return this.withConstant(Op.Add, phiValue, this.counted.lead);
  }

  /** Moves to a new block that the preheader jumps to instead. `enterLoop` must follow. */
  protected leavePreheader(): Block {
    const preheader = this.counted.preheader;
    const block = this.graph.newBlock();
    preheader.successors[0] = block;
    block.predecessors.push(preheader);
    this.block = block;
    return block;
  }

  /** Makes the current block the preheader, and these the first values of the header's phis. */
  protected enterLoop(values: Node[]): void {
    const header = this.loop.header;
    const block = this.block!;
    block.successors.push(header);
    block.weights.push(1);
    header.predecessors[this.counted.entry] = block;
    for (let i = 0; i < values.length; i++) header.phis[i].inputs[this.counted.entry] = values[i];
    this.finishWith(Op.Jump);
  }

  /** The first values of the header's phis. */
  protected get startValues(): Node[] {
    return this.loop.header.phis.map((phi) => phi.inputs[this.counted.entry]);
  }
}
