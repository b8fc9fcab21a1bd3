// Numbers the instructions, and finds where each value is live and where it dies.
//
// In SSA form a value is live exactly on the paths that lead back from its uses to its definition. Walking those
// paths needs no fixed point, copes with any loop, and takes time in proportion to the size of the answer.

import { Kind } from '../../../vm/system/kind';
import type { int } from '../../../vm/system/types';
import { Opcode, type Instruction } from '../lir/instruction';
import type { LirBlock, Procedure } from '../lir/procedure';
import type { Value } from '../lir/value';
import { ValueSet } from './value-set';

const NONE: int = -1;

export function analyseLiveness(procedure: Procedure): void {
  numberInstructions(procedure);
  new LiveInFinder(procedure).run();
  const deathFinder = new DeathFinder(procedure);
  for (const block of procedure.blocks) deathFinder.scan(block);
}

function numberInstructions(procedure: Procedure): void {
  let position = 0;
  for (const block of procedure.blocks) {
    block.start = position++;
    for (const phi of block.phis) noteDefinition(phi.value, block, block.start);
    for (const instruction of block.instructions) {
      instruction.position = position++;
      for (const input of instruction.inputs) noteUse(input.value, instruction.position);
      if (instruction.output !== null) noteDefinition(instruction.output, block, instruction.position);
    }
    block.end = position - 1;
    const join = procedure.joinAfter(block);
    if (join === null) continue;
    const edge = join.edgeFrom(block);
    for (const phi of join.phis) noteUse(phi.inputs[edge], block.end);
  }
}

function noteDefinition(value: Value, block: LirBlock, position: int): void {
  value.definitionPosition = position;
  value.definitionFrequency = block.source.frequency;
}

function noteUse(value: Value, position: int): void {
  if (value.isTracked) value.usePositions.push(position);
}

class LiveInFinder {
  /** For each value, a linked list of the blocks that use it and do not define it. */
  private readonly firstLink: Int32Array;
  private readonly linkedBlocks: LirBlock[] = [];
  private readonly nextLinks: int[] = [];
  /** For each block, the last value that was found to be live into it. */
  private readonly lastLiveIn: Int32Array;
  private readonly pending: LirBlock[] = [];

  constructor(private readonly procedure: Procedure) {
    this.firstLink = new Int32Array(procedure.values.length).fill(NONE);
    this.lastLiveIn = new Int32Array(procedure.blocks.length).fill(NONE);
  }

  run(): void {
    for (const block of this.procedure.blocks) this.collectUses(block);
    for (const value of this.procedure.values) {
      for (let link = this.firstLink[value.id]; link !== NONE; link = this.nextLinks[link]) {
        this.markLiveIn(value, this.linkedBlocks[link]);
      }
      while (this.pending.length > 0) this.markPredecessors(value, this.pending.pop()!);
    }
  }

  private collectUses(block: LirBlock): void {
    const procedure = this.procedure;
    const mark = procedure.graph.newVisitMark();
    for (const instruction of block.instructions) {
      for (const input of instruction.inputs) this.link(input.value, block);
      for (let state = instruction.state; state !== null && state.visitMark !== mark; state = state.caller) {
        state.visitMark = mark;
        for (const node of state.values) if (node !== null) this.link(procedure.valueFor(node), block);
      }
    }
    const join = procedure.joinAfter(block);
    if (join === null) return;
    const edge = join.edgeFrom(block);
    for (const phi of join.phis) this.link(phi.inputs[edge], block);
  }

  private link(value: Value, block: LirBlock): void {
    if (!value.isTracked || block.defines(value)) return;
    const first = this.firstLink[value.id];
    if (first !== NONE && this.linkedBlocks[first] === block) return;
    this.firstLink[value.id] = this.linkedBlocks.length;
    this.linkedBlocks.push(block);
    this.nextLinks.push(first);
  }

  private markLiveIn(value: Value, block: LirBlock): void {
    const id = block.source.id;
    if (this.lastLiveIn[id] === value.id) return;
    if (id === 0) throw new Error('a value is used where its definition does not reach');
    this.lastLiveIn[id] = value.id;
    block.liveIn.push(value);
    this.pending.push(block);
  }

  private markPredecessors(value: Value, block: LirBlock): void {
    for (const source of block.source.predecessors) {
      const predecessor = this.procedure.blockOf(source);
      if (!predecessor.defines(value)) this.markLiveIn(value, predecessor);
    }
  }
}

/** Walks a block backwards with the set of live values. The first use that it meets is a value's last. */
class DeathFinder {
  private readonly live: ValueSet;

  constructor(private readonly procedure: Procedure) {
    this.live = new ValueSet(procedure.values.length);
  }

  scan(block: LirBlock): void {
    const live = this.live;
    const mark = this.procedure.graph.newVisitMark();
    this.startAtEnd(block);
    for (let index = block.instructions.length - 1; index >= 0; index--) {
      const instruction = block.instructions[index];
      block.generalPressure = Math.max(block.generalPressure, live.size - live.floatCount);
      block.floatPressure = Math.max(block.floatPressure, live.floatCount);
      if (instruction.output !== null) instruction.isOutputUsed = live.remove(instruction.output);
      if (instruction.opcode === Opcode.Call) instruction.liveReferences = this.liveReferences();
      for (const input of instruction.inputs) this.use(input.value, instruction);
      for (let state = instruction.state; state !== null && state.visitMark !== mark; state = state.caller) {
        state.visitMark = mark;
        for (const node of state.values) if (node !== null) this.use(this.procedure.valueFor(node), instruction);
      }
    }
    block.generalPressure = Math.max(block.generalPressure, live.size - live.floatCount);
    block.floatPressure = Math.max(block.floatPressure, live.floatCount);
    for (const phi of block.phis) phi.isUsed = live.has(phi.value);
  }

  private startAtEnd(block: LirBlock): void {
    const live = this.live;
    live.clear();
    for (const successor of block.source.successors) {
      for (const value of this.procedure.blockOf(successor).liveIn) live.add(value);
    }
    const join = this.procedure.joinAfter(block);
    if (join === null) return;
    const edge = join.edgeFrom(block);
    for (const phi of join.phis) if (phi.inputs[edge].isTracked) live.add(phi.inputs[edge]);
  }

  private use(value: Value, instruction: Instruction): void {
    if (!value.isTracked || !this.live.add(value)) return;
    if (instruction.deaths === null) instruction.deaths = [value];
    else instruction.deaths.push(value);
  }

  private liveReferences(): Value[] {
    const references: Value[] = [];
    for (let index = 0; index < this.live.size; index++) {
      const value = this.live.at(index);
      if (value.kind === Kind.Reference) references.push(value);
    }
    return references;
  }
}
