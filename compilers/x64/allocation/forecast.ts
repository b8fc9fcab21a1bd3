// What the allocator expects of the code ahead: how soon a value is needed, and what each loop will ask for.
// All of it is guesswork, which can make code slower but never wrong.

import { newFixedArray, type FixedArray, type int } from '../../../vm/system/types';
import type { Block, Loop } from '../../optimizer/ir/graph';
import { Demand, Opcode } from '../lir/instruction';
import type { LirBlock, Procedure } from '../lir/procedure';
import type { Value } from '../lir/value';

/** Added to a distance for each loop that must end first. It is more than any method has instructions. */
export const AFTER_LOOP: int = 1 << 22;
/** The distance to a use that is only in cold code, or that does not exist. */
export const NEVER: int = 1 << 29;

export class LoopSummary {
  generalPressure: int = 0;
  floatPressure: int = 0;
  /** The registers that its instructions insist on. */
  clobbers: int = 0;
  hasCall: boolean = false;
  /** The registers of its phis. Other values keep out of them if they can, to save moves at the back edge. */
  phiRegisters: int = 0;

  constructor(
    readonly start: int,
    public end: int,
  ) {}
}

export class Forecast {
  /** Indexed by the id of the header. Only hot loops have one, and it covers only their hot blocks. */
  private readonly loops: FixedArray<LoopSummary | null>;
  private readonly nextCalls: Int32Array;
  private coldStart: int = NEVER;

  constructor(private readonly procedure: Procedure) {
    const blocks = procedure.blocks;
    this.loops = newFixedArray<LoopSummary | null>(blocks.length);
    this.nextCalls = new Int32Array(blocks.length);
    for (let index = blocks.length - 1; index >= 0; index--) {
      const block = blocks[index];
      this.nextCalls[index] = this.findNextCall(block);
      if (block.source.isCold) this.coldStart = block.start;
      else this.addToLoops(block);
    }
  }

  /** Of the innermost loop around a hot block. */
  loopAround(block: LirBlock): LoopSummary | null {
    const loop = block.source.loop;
    return loop === null || block.source.isCold ? null : this.loops[loop.header.id];
  }

  /** From the start of the block, along its likeliest path, as far as the end of the loop. */
  distanceToCall(block: LirBlock): int {
    const position = this.nextCalls[block.source.id];
    const loop = this.loopAround(block);
    return position === NEVER || (loop !== null && position > loop.end) ? NEVER : position - block.start;
  }

  /** Roughly how many instructions run, from this position in this block, before one reads the value. */
  distanceToUse(value: Value, block: LirBlock, position: int): int {
    let next = firstUseFrom(value, position);
    if (block.source.isCold) return next === NEVER ? NEVER : next - position;
    if (next >= this.coldStart) next = NEVER;
    let penalty = 0;
    for (let loop: Loop | null = block.source.loop; loop !== null && penalty < NEVER; loop = loop.parent) {
      const summary = this.loops[loop.header.id];
      if (summary === null || next <= summary.end) break;
      if (value.definitionPosition < summary.start) {
        const inNextIteration = firstUseFrom(value, summary.start);
        if (inNextIteration < position) return penalty + (summary.end - position) + (inNextIteration - summary.start);
      }
      penalty += AFTER_LOOP;
    }
    return next === NEVER ? NEVER : penalty + (next - position);
  }

  private findNextCall(block: LirBlock): int {
    for (const instruction of block.instructions) if (instruction.opcode === Opcode.Call) return instruction.position;
    const next = likeliestSuccessor(block.source);
    return next !== null && next.id > block.source.id ? this.nextCalls[next.id] : NEVER;
  }

  private addToLoops(block: LirBlock): void {
    if (block.source.loop === null) return;
    let clobbers = 0;
    let hasCall = false;
    for (const instruction of block.instructions) {
      clobbers |= instruction.clobbers;
      if (instruction.opcode === Opcode.Call) hasCall = true;
      for (const input of instruction.inputs) if (input.demand === Demand.Fixed) clobbers |= 1 << input.destination;
    }
    for (let loop: Loop | null = block.source.loop; loop !== null; loop = loop.parent) {
      const summary = this.summaryOf(loop);
      summary.end = Math.max(summary.end, block.end);
      summary.generalPressure = Math.max(summary.generalPressure, block.generalPressure);
      summary.floatPressure = Math.max(summary.floatPressure, block.floatPressure);
      summary.clobbers |= clobbers;
      if (hasCall) summary.hasCall = true;
    }
  }

  private summaryOf(loop: Loop): LoopSummary {
    const existing = this.loops[loop.header.id];
    if (existing !== null) return existing;
    const header = this.procedure.blockOf(loop.header);
    const summary = new LoopSummary(header.start, header.end);
    this.loops[loop.header.id] = summary;
    return summary;
  }
}

function likeliestSuccessor(block: Block): Block | null {
  if (block.successors.length === 0) return null;
  let best = 0;
  for (let index = 1; index < block.successors.length; index++) {
    if (block.weights[index] > block.weights[best]) best = index;
  }
  return block.successors[best];
}

function firstUseFrom(value: Value, position: int): int {
  const uses = value.usePositions;
  let low = 0;
  let high = uses.length;
  while (low < high) {
    const middle = (low + high) >> 1;
    if (uses[middle] < position) low = middle + 1;
    else high = middle;
  }
  return low < uses.length ? uses[low] : NEVER;
}
