// Walks the blocks of one method. A block is parsed once its forward edges are all known, so a merge gets phis only
// where its frames differ, and a block that folding has cut off is never parsed at all.

import { Kind } from '../../../vm/system/kind';
import { newFixedArray, type FixedArray, type int } from '../../../vm/system/types';
import { DeoptimisationReason } from '../../interface/machine-code';
import { Bailout } from '../../interface/request';
import { SideExitKind } from '../../interface/scopes';
import type { Block } from '../ir/graph';
import { joinBlocks } from '../ir/join';
import { Op } from '../ir/op';
import type { Builder } from './builder';
import type { BytecodeBlock } from './bytecode-map';
import { dispatchExceptions } from './exceptions';
import { Edge, joinFrames, type Frame } from './frame';
import { parseInstruction } from './instructions';
import { Heat, isInRegion } from './regions';
import type { Scope } from './scope';
import { exitToBlock } from './side-exits';

/** Beyond this a compilation would take too long to be worth it. */
const MOST_NODES: int = 200000;

export class MethodParser {
  private readonly builder: Builder;
  /** The edges that wait for each block, by its index. */
  private readonly waiting: FixedArray<Edge[] | null>;
  /** For each loop header that has been parsed: its block, and the frame that holds its phis. */
  private readonly loops: FixedArray<Edge | null>;
  private waitingCount: int = 0;

  constructor(readonly scope: Scope) {
    this.builder = scope.builder;
    this.waiting = newFixedArray<Edge[] | null>(scope.analysis.map.order.length);
    this.loops = newFixedArray<Edge | null>(scope.analysis.map.order.length);
  }

  parse(): void {
    const first = this.scope.current;
    if (this.builder.block === null) return;
    this.parseBlock(first);
    if (first.index > 0) this.peelFrom(first);
    // One round is enough unless a loop is irreducible.
    while (this.waitingCount > 0) this.parseWaitingFrom(0);
  }

  /** Parses what leads from a loop's entry to the loop around it, and forgets it, so that it is parsed again there. */
  private peelFrom(entry: BytecodeBlock): void {
    this.parseWaitingFrom(entry.index);
    for (let index = 0; index < this.loops.length; index++) this.loops[index] = null;
    this.builder.peeledNodeCount = this.builder.graph.nodeCount;
  }

  private parseWaitingFrom(firstIndex: int): void {
    const order = this.scope.analysis.map.order;
    for (let index = firstIndex; index < order.length; index++) {
      const edges = this.waiting[index];
      if (edges === null) continue;
      this.waiting[index] = null;
      this.waitingCount--;
      this.resumeAt(edges);
      this.parseBlock(order[index]);
    }
  }

  /** Moves the builder to where the edges meet. */
  resumeAt(edges: Edge[]): void {
    if (edges.length === 1) {
      this.builder.block = edges[0].block;
      this.scope.frame = edges[0].frame;
      return;
    }
    const merge = joinBlocks(
      this.builder.graph,
      edges.map((edge) => edge.block),
    );
    this.builder.block = merge;
    this.scope.frame = joinFrames(this.builder.graph, merge, edges);
  }

  protected parseBlock(block: BytecodeBlock): void {
    const scope = this.scope;
    if (this.builder.graph.nodeCount > MOST_NODES) throw new Bailout('the graph is too large');
    scope.current = block;
    this.builder.outline?.enterBlock(scope);
    if (block.isLoopHeader) this.startLoop(block);
    for (const bci of block.instructions) {
      scope.beginInstruction(bci);
      parseInstruction(this);
      if (this.builder.block === null) break;
    }
    this.goTo(this.builder.block, scope.reader.nextBci);
    if (scope.thrown.length > 0) dispatchExceptions(this);
  }

  private startLoop(block: BytecodeBlock): void {
    const scope = this.scope;
    const graph = this.builder.graph;
    const frame = scope.frame;
    const preheader = this.builder.block!;
    const header = graph.newBlock();
    header.isCold = preheader.isCold;
    graph.jump(preheader, header);
    if (scope.mayDeoptimise(block.start, DeoptimisationReason.LoopPredicate)) {
      preheader.end.state = scope.stateAt(block.start, frame.top, false);
    }
    this.clearDeadLocals(frame, block.start);
    const stored = block.storedLocals;
    for (let slot = 0; slot < frame.top; slot++) {
      const value = frame.values[slot];
      const mayChange = stored === null || slot >= frame.localCount || stored[slot] !== 0;
      if (value !== null && mayChange) frame.values[slot] = graph.newPhi(header, value.kind, [value]);
    }
    this.loops[block.index] = new Edge(header, frame.copy());
    this.builder.block = header;
  }

  protected clearDeadLocals(frame: Frame, bci: int): void {
    const liveness = this.scope.analysis.liveness;
    for (let local = 0; local < frame.localCount; local++) if (!liveness.isLive(bci, local)) frame.values[local] = null;
  }

  /**
   * As `goTo`, but leaves a cold block to baseline code. The exit resumes at that block and not at the branch, so that
   * it keeps neither the operands nor the other side alive.
   */
  follow(source: Block | null, bci: int, heat: Heat): void {
    const scope = this.scope;
    this.builder.block = source;
    if (heat === Heat.Common || !scope.mayDeoptimise(bci, DeoptimisationReason.NeverReached)) this.goTo(source, bci);
    else if (isInRegion(scope)) exitToBlock(scope, SideExitKind.Branch, bci, heat === Heat.Rare);
    else this.builder.deoptimise(DeoptimisationReason.NeverReached, scope.stateAt(bci, scope.frame.top, false));
  }

  /** Ends the path that has reached `source`, if any has, at the block that starts at `bci`. */
  goTo(source: Block | null, bci: int): void {
    if (source === null) return;
    if (source === this.builder.block) this.builder.block = null;
    const scope = this.scope;
    const target = scope.analysis.map.blockAt(bci);
    this.builder.outline?.addJump(scope, target, bci);
    if (this.loops[target.index] !== null) {
      this.jumpBack(source, target);
      return;
    }
    const edge = new Edge(source, scope.frame.copy());
    if (!scope.isTrusted) this.clearDeadLocals(edge.frame, bci);
    const edges = this.waiting[target.index];
    if (edges !== null) {
      edges.push(edge);
    } else {
      this.waiting[target.index] = [edge];
      this.waitingCount++;
    }
  }

  protected jumpBack(latch: Block, header: BytecodeBlock): void {
    if (!this.scope.isTrusted) this.poll(latch, header.start);
    this.closeLoop(latch, this.loops[header.index]!);
  }

  /** Its state is that of the next iteration's start, which keeps nothing alive that the loop does not. */
  private poll(latch: Block, headerBci: int): void {
    const scope = this.scope;
    const poll = latch.append(scope.newNodeHere(Op.Poll, Kind.Void, []));
    poll.state = scope.stateAt(headerBci, scope.frame.top, false);
  }

  private closeLoop(latch: Block, loop: Edge): void {
    const scope = this.scope;
    this.builder.graph.jump(latch, loop.block);
    for (let slot = 0; slot < loop.frame.top; slot++) {
      const phi = loop.frame.values[slot];
      if (phi === null || phi.op !== Op.Phi || phi.block !== loop.block) continue;
      const value = scope.frame.values[slot];
      if (value === null || value.kind !== phi.kind) throw new Bailout('a variable changes its kind in a loop');
      phi.inputs.push(value);
    }
  }
}
