// Parses a method along the paths of a trace tree. A block is parsed once for each path that reaches it, so nothing
// merges but at the anchor and at the return of a callee. Every way that was not recorded is a side exit.

import type { int } from '../../../vm/system/types';
import { SideExitKind } from '../../interface/scopes';
import type { TraceStep, TraceTree } from '../../interface/trace-tree';
import type { Block } from '../ir/graph';
import { Edge } from './frame';
import { MethodParser } from './method-parser';
import { callInnerTree, leaveLoop } from './nested-trees';
import { Heat } from './regions';
import type { Scope } from './scope';
import { exitToBlock } from './side-exits';

/** A step that is still to be parsed. It has several edges only if its predecessor has several ways to its block. */
class PendingStep {
  readonly edges: Edge[] = [];

  constructor(readonly step: TraceStep) {}
}

export class TraceParser extends MethodParser {
  private readonly pending: PendingStep[] = [];
  /** The tree, if this is its own frame and its anchor is a loop. */
  private readonly loopTree: TraceTree | null;

  constructor(scope: Scope) {
    super(scope);
    const tree = scope.builder.graph.request.tree!;
    this.loopTree = scope.caller === null && tree.loop !== null ? tree : null;
  }

  override parse(): void {
    if (this.scope.builder.block === null) return;
    this.parseStep(this.scope.step!);
    while (this.pending.length > 0) {
      const next = this.pending.pop()!;
      this.resumeAt(next.edges);
      this.parseStep(next.step);
    }
  }

  private parseStep(step: TraceStep): void {
    const scope = this.scope;
    const block = scope.analysis.map.blockAt(step.bci);
    scope.step = step;
    if (step.innerTree === null) this.parseBlock(block);
    else callInnerTree(this, block, step.innerTree);
  }

  override goTo(source: Block | null, bci: int): void {
    if (source === null) return;
    const builder = this.scope.builder;
    const current = builder.block;
    this.follow(source, bci, Heat.Common);
    builder.block = current === source ? null : current;
  }

  override follow(source: Block | null, bci: int, heat: Heat): void {
    const scope = this.scope;
    const builder = scope.builder;
    const tree = this.loopTree;
    const next = scope.step!.successorAt(bci);
    builder.block = source;
    if (source === null) return;
    if (tree !== null && bci === tree.entryBci) {
      builder.outline?.addJump(scope, tree.root, bci);
      this.jumpBack(source, scope.analysis.map.blockAt(bci));
    } else if (tree !== null && tree.loop!.ends.includes(bci) && scope.frame.top === scope.frame.localCount) {
      leaveLoop(scope, tree, bci);
    } else if (next !== null) {
      builder.outline?.addJump(scope, next, bci);
      this.defer(next, source);
    } else {
      exitToBlock(scope, SideExitKind.Branch, bci, heat !== Heat.Unseen);
    }
    builder.block = null;
  }

  private defer(step: TraceStep, source: Block): void {
    let waiting = this.pending.find((each) => each.step === step);
    if (waiting === undefined) {
      waiting = new PendingStep(step);
      this.pending.push(waiting);
    }
    const edge = new Edge(source, this.scope.frame.copy());
    this.clearDeadLocals(edge.frame, step.bci);
    waiting.edges.push(edge);
  }
}
