// Decides which blocks get code and in what order. That is the graph's order, with two changes: a block that would be
// just a jump is left out, and a loop that tests at the top is turned round to test at the bottom.

import { newFixedArray, type FixedArray, type int } from '../../../vm/system/types';
import type { Block, Loop } from '../../optimizer/ir/graph';
import { Opcode } from '../lir/instruction';
import type { LirBlock, Procedure } from '../lir/procedure';
import { Mark } from './relaxing-assembler';

/** A loop that runs less often than this for each call of the method is not worth padding. */
const FREQUENCY_TO_ALIGN: number = 3;

export class BlockLayout {
  readonly order: LirBlock[] = [];
  private readonly marks: FixedArray<Mark | null>;
  private readonly isOmitted: Uint8Array;
  private readonly isLoopTop: Uint8Array;

  /** A stencil leaves through the two marks. */
  constructor(
    private readonly procedure: Procedure,
    private readonly hotEnd: Mark,
    private readonly branchTarget: Mark,
  ) {
    const count = procedure.blocks.length;
    this.marks = newFixedArray<Mark | null>(count);
    this.isOmitted = new Uint8Array(count);
    this.isLoopTop = new Uint8Array(count);
    for (const block of procedure.blocks) this.classify(block);
    this.arrange();
  }

  /** Where control goes when it goes to this block. */
  markOf(block: Block): Mark {
    let current = block;
    while (this.marks[current.id] === null) current = current.successors[0];
    return this.marks[current.id]!;
  }

  needsAlignment(block: LirBlock): boolean {
    return this.isLoopTop[block.source.id] !== 0;
  }

  private classify(block: LirBlock): void {
    const id = block.source.id;
    if (id === 0 || !isBare(block)) this.marks[id] = new Mark();
    else if (block.terminator.opcode === Opcode.TakeBranch) this.omit(id, this.branchTarget);
    else if (this.procedure.isStencil && isBareReturn(block)) this.omit(id, this.hotEnd);
    else if (block.terminator.opcode === Opcode.Jump && !this.mayCloseEmptyCycle(block)) this.omit(id, null);
    else this.marks[id] = new Mark();
  }

  private omit(id: int, destination: Mark | null): void {
    this.isOmitted[id] = 1;
    this.marks[id] = destination;
  }

  /** Every cycle has an edge that goes back, and something must be left of `for (;;) {}`. */
  private mayCloseEmptyCycle(block: LirBlock): boolean {
    for (const predecessor of block.source.predecessors) {
      if (predecessor.id >= block.source.id && isBare(this.procedure.blockOf(predecessor))) return true;
    }
    return false;
  }

  private arrange(): void {
    const procedure = this.procedure;
    const headerAfter = newFixedArray<LirBlock | null>(procedure.blocks.length);
    let startsLoop = false;
    for (const block of procedure.blocks) {
      const source = block.source;
      if (this.isOmitted[source.id] !== 0) continue;
      if (source.isLoopHeader && !source.isCold && !procedure.isStencil) {
        startsLoop = source.frequency >= FREQUENCY_TO_ALIGN && isInnermost(source.loop!);
        const latch = this.latchToRotateAfter(block);
        if (latch !== null) {
          headerAfter[latch.id] = block;
          continue;
        }
      }
      if (startsLoop) this.isLoopTop[source.id] = 1;
      startsLoop = false;
      this.order.push(block);
      const header = headerAfter[source.id];
      if (header !== null) this.order.push(header);
    }
  }

  /** If the header can leave the loop, and the last hot block jumps back to it: that block. */
  private latchToRotateAfter(header: LirBlock): Block | null {
    const source = header.source;
    const loop = source.loop!;
    if (header.terminator.opcode !== Opcode.Branch) return null;
    const exit = source.successors[loop.contains(source.successors[0]) ? 1 : 0];
    if (loop.contains(exit) || exit.isCold) return null;
    let last = source;
    for (const block of loop.blocks)
      if (!block.isCold && this.isOmitted[block.id] === 0 && block.id > last.id) last = block;
    if (last === source || last.successors.length !== 1) return null;
    return this.markOf(last.successors[0]) === this.markOf(source) ? last : null;
  }
}

/** Whether it has nothing but a terminator. */
function isBare(block: LirBlock): boolean {
  return block.instructions.length === 1 && block.terminator.moves === null;
}

function isBareReturn(block: LirBlock): boolean {
  const terminator = block.terminator;
  if (terminator.opcode !== Opcode.Return) return false;
  return terminator.inputs.length === 0 || terminator.inputs[0].location === terminator.inputs[0].destination;
}

function isInnermost(loop: Loop): boolean {
  for (const block of loop.blocks) if (block.loop !== loop && !block.isCold) return false;
  return true;
}
