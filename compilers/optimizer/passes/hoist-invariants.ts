// Moves what gives the same result in every iteration to the block before its loop, inner loops first.
//
// A guard is moved speculatively: it then fails even if the loop would not have reached it, and the method is compiled
// again without. A read of an object may leave only if no test of that object stays behind, above it, in the loop.

import { Kind } from '../../../vm/system/kind';
import { estimateFrequencies } from '../analysis/frequencies';
import { isRepeatable, LoopEffects } from '../analysis/memory';
import { DeoptimisationReason } from '../../interface/machine-code';
import type { Block, Graph, Loop } from '../ir/graph';
import { unrefined, type Node } from '../ir/node';
import { Op } from '../ir/op';

/** Nothing leaves a block that runs in less than this share of the iterations. */
const LEAST_SHARE: number = 0.25;

export function hoistInvariants(graph: Graph): boolean {
  if (graph.loops.length === 0) return false;
  estimateFrequencies(graph);
  for (const loop of graph.loops) {
    const preheader = loop.preheader;
    if (preheader !== null) new Hoister(loop, preheader).run();
  }
  return true;
}

class Hoister {
  private readonly effects: LoopEffects;
  /** The invariant values that a test in the loop looks at. */
  private readonly tested: Node[] = [];
  /** The arrays whose lengths a test looks at. It may have made a bounds check needless. */
  private readonly measured: Node[] = [];
  /** The sides of invariant branches. A guard there may well fail whenever the other side is the one taken. */
  private readonly sides: Block[] = [];

  constructor(
    private readonly loop: Loop,
    private readonly preheader: Block,
  ) {
    this.effects = new LoopEffects(loop);
  }

  run(): void {
    const header = this.loop.header;
    for (const block of this.loop.blocks) {
      const isFrequent = !block.isCold && block.frequency >= header.frequency * LEAST_SHARE;
      const kept: Node[] = [];
      for (const node of block.nodes) {
        if (isFrequent && this.hasInvariantInputs(node) && this.canLeave(node)) {
          this.hoist(node);
        } else {
          kept.push(node);
          if (node.op === Op.Guard) this.noteTest(node);
        }
      }
      block.nodes = kept;
      if (block.end.op === Op.Branch) this.noteBranch(block);
    }
  }

  private noteBranch(block: Block): void {
    this.noteTest(block.end);
    const isChoice = block.successors.every((next) => this.loop.contains(next) && !next.isCold);
    if (isChoice && this.hasInvariantInputs(block.end)) for (const side of block.successors) this.sides.push(side);
  }

  private hasInvariantInputs(node: Node): boolean {
    for (const input of node.inputs) if (!this.loop.isInvariant(unrefined(input))) return false;
    return true;
  }

  private canLeave(node: Node): boolean {
    switch (node.op) {
      case Op.Guard:
        return this.preheader.end.state !== null && !this.sides.some((side) => side.dominates(node.block!));
      case Op.InvalidationPoint:
        return this.preheader.end.state !== null;
      case Op.LoadField:
      case Op.LoadElement:
        return isRepeatable(node) && !this.effects.mayChange(node) && this.isSafeEarlier(node);
      case Op.ArrayLength:
      case Op.LoadHub:
      case Op.IsInstance:
      case Op.CanStore:
        return this.isSafeEarlier(node);
      default:
        return node.info.isMovable;
    }
  }

  private isSafeEarlier(read: Node): boolean {
    const object = unrefined(read.inputs[0]);
    if (object.isNull || (read.op === Op.LoadElement && this.measured.includes(object))) return false;
    if (!read.isChecked && read.block !== this.loop.header) return false;
    for (const input of read.inputs) if (this.tested.includes(unrefined(input))) return false;
    return true;
  }

  private noteTest(test: Node): void {
    // Any comparison can bound an index, but a reference is only ever proved not to be null, or to have some hub.
    if (test.inputs[0].kind !== Kind.Int && !test.inputs[1].isConstant) return;
    for (const input of test.inputs) this.noteTested(unrefined(input));
  }

  private noteTested(value: Node): void {
    if (!value.isConstant && this.loop.isInvariant(value) && !this.tested.includes(value)) this.tested.push(value);
    const op = value.op;
    if (op === Op.ArrayLength) this.measured.push(unrefined(value.inputs[0]));
    else if (op === Op.LoadHub || op === Op.IsInstance) this.noteTested(unrefined(value.inputs[0]));
  }

  private hoist(node: Node): void {
    for (let i = 0; i < node.inputs.length; i++) node.inputs[i] = unrefined(node.inputs[i]);
    if (node.state !== null) node.state = this.preheader.end.state;
    if (node.op === Op.Guard) node.reason = DeoptimisationReason.LoopPredicate;
    this.preheader.append(node);
  }
}
