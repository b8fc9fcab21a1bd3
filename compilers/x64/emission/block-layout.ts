// Decides which blocks get code and in what order. That is the graph's order, with three changes: a block that would be
// just a jump is left out, the rare side of a branch is moved out of the way of the common one, and a loop that tests at
// the top is turned round to test at the bottom.

import { newFixedArray, type FixedArray, type int } from '../../../vm/system/types';
import { probability } from '../../optimizer/analysis/frequencies';
import type { Block, Loop } from '../../optimizer/ir/graph';
import { Op } from '../../optimizer/ir/op';
import { Opcode } from '../lir/instruction';
import type { LirBlock, Procedure } from '../lir/procedure';
import { Mark } from './relaxing-assembler';

/** A loop that runs less often than this for each call of the method is not worth padding. */
const FREQUENCY_TO_ALIGN: number = 3;

/** Out of line, a side costs two jumps when it is taken and none when it is not. */
const RARE_PROBABILITY: number = 0.25;
/** The rarity of the blocks that are behind this many rare sides or more, and that of cold blocks. */
const RAREST: int = 2;
const COLD: int = RAREST + 1;

export class BlockLayout {
  readonly order: LirBlock[] = [];
  private readonly marks: FixedArray<Mark | null>;
  /** By the id of a latch: the header that is moved to follow it. */
  private readonly headerAfter: FixedArray<LirBlock | null>;
  private readonly isOmitted: Uint8Array;
  private readonly isLoopTop: Uint8Array;
  /** How many rare sides must be taken to reach each block. Those of one rarity stay together, in order. */
  private readonly rarities: Uint8Array;

  /** A stencil leaves through the two marks. */
  constructor(
    private readonly procedure: Procedure,
    private readonly hotEnd: Mark,
    private readonly branchTarget: Mark,
  ) {
    const count = procedure.blocks.length;
    this.marks = newFixedArray<Mark | null>(count);
    this.headerAfter = newFixedArray<LirBlock | null>(count);
    this.isOmitted = new Uint8Array(count);
    this.isLoopTop = new Uint8Array(count);
    this.rarities = new Uint8Array(count);
    for (const block of procedure.blocks) {
      this.classify(block);
      this.rarities[block.source.id] = this.rarityOf(block.source);
    }
    for (let rarity = 0; rarity <= COLD; rarity++) this.arrange(rarity);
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

  private rarityOf(block: Block): int {
    if (block.id === 0) return 0;
    if (block.isCold) return COLD;
    let least = RAREST;
    for (const source of block.predecessors) {
      if (source.id < block.id) least = Math.min(least, this.rarities[source.id] + (isRareSide(source, block) ? 1 : 0));
    }
    return least;
  }

  private arrange(rarity: int): void {
    const procedure = this.procedure;
    const headerAfter = this.headerAfter;
    let startsLoop = false;
    for (const block of procedure.blocks) {
      const source = block.source;
      if (this.isOmitted[source.id] !== 0 || this.rarities[source.id] !== rarity) continue;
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
    for (const block of loop.blocks) {
      const isInLine = this.rarities[block.id] === this.rarities[source.id] && this.isOmitted[block.id] === 0;
      if (isInLine && block.id > last.id) last = block;
    }
    if (last === source || last.successors.length !== 1) return null;
    return this.markOf(last.successors[0]) === this.markOf(source) ? last : null;
  }
}

/** The way out of a loop is not one: it comes after the loop already, and is taken as often as the way in. */
function isRareSide(source: Block, side: Block): boolean {
  if (source.end.op !== Op.Branch || source.loop !== side.loop) return false;
  const index = source.successors.indexOf(side);
  return source.successors[1 - index].loop === side.loop && probability(source, index) < RARE_PROBABILITY;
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
