// Runs a long counted loop in strips, and polls between them instead of in every iteration:
//
//     do { stop = min(limit, i + STRIP); for (; i < stop; i++) body; } while (i < limit && poll());

import { Kind } from '../../../vm/system/kind';
import type { int } from '../../../vm/system/types';
import type { Block } from '../ir/graph';
import type { Node } from '../ir/node';
import { Op } from '../ir/op';
import { LoopEmitter } from './loop-emitter';

/** The iterations between polls: a millisecond's worth, if each takes a hundred instructions. */
export const STRIP: int = 1 << 15;

export class StripMiner extends LoopEmitter {
  /** `poll` is one of those that have been taken out of the loop. */
  run(poll: Node): void {
    const counted = this.counted;
    const limit = counted.limit;
    const starts = this.startValues;
    const outer = this.leavePreheader();
    const phis = this.loop.header.phis;
    for (let i = 0; i < phis.length; i++)
      this.graph.newPhi(outer, phis[i].kind, [starts[i], phis[i]]).aux = phis[i].aux;
    const stop = this.stopFrom(outer.phis[phis.indexOf(counted.phi)]);
    this.enterLoop(outer.phis);
    counted.goOnWhile(counted.counter, counted.condition, stop);
    this.repeatWhileShortOf(limit, outer, poll);
  }

  private stopFrom(start: Node): Node {
    const counted = this.counted;
    const length = this.withConstant(Op.Multiply, this.widen(counted.increment), STRIP);
    const end = this.binary(Op.Add, this.widen(this.counterAt(start)), length);
    const stop = this.unary(Op.Convert, Kind.Int, end);
    return this.select(counted.before, end, this.widen(counted.limit), stop, counted.limit);
  }

  private repeatWhileShortOf(limit: Node, outer: Block, poll: Node): void {
    const counted = this.counted;
    const header = this.loop.header;
    const exitSide = 1 - counted.staySide;
    const exit = header.successors[exitSide];
    const test = this.graph.newBlock();
    header.successors[exitSide] = test;
    test.predecessors.push(header);
    exit.predecessors = [];
    test.terminate(this.newTest(Op.Branch, counted.condition, counted.counter, limit));
    const again = this.newSuccessor(test, 1);
    test.linkTo(exit, Math.max(STRIP / counted.expectedTrips, 2));
    poll.state = null;
    again.append(poll);
    this.graph.jump(again, outer);
  }
}
