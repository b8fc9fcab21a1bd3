// Checks a finished allocation by running it on symbols. It tracks which values each register and slot holds, and
// relies on none of the allocator's own reasoning, liveness included. It insists that:
// - every input of an instruction, and every value of a frame state, is where it is said to be;
// - every slot in a call's reference map holds a reference;
// - no reference outlives a call anywhere else, and nothing outlives it in a register.

import { Kind } from '../../../vm/system/kind';
import { newFixedArray, type FixedArray, type int } from '../../../vm/system/types';
import { locationAtExit } from '../emission/frame-descriptions';
import { referenceSlots } from '../emission/sites';
import { Demand, Opcode, Placement, type Input, type Instruction, type Move } from '../lir/instruction';
import { FIRST_SLOT, IMMEDIATE, isOutgoing, isRegister, outgoingIndex, registersFor } from '../lir/locations';
import type { LirBlock, Procedure } from '../lir/procedure';
import type { Value } from '../lir/value';
import { locate } from './moves';

/** For each location, the values known to equal what it holds. States share these arrays, so none is ever changed. */
type State = FixedArray<Value[]>;

const NOTHING: Value[] = [];

export function checkAllocation(procedure: Procedure): void {
  new Checker(procedure).run();
}

class Checker {
  private readonly entryStates: FixedArray<State | null>;
  private readonly isStale: Uint8Array;
  private readonly firstOutgoing: int;
  private state: State;

  constructor(private readonly procedure: Procedure) {
    this.entryStates = newFixedArray<State | null>(procedure.blocks.length);
    this.isStale = new Uint8Array(procedure.blocks.length);
    this.firstOutgoing = FIRST_SLOT + procedure.spillSlots;
    this.state = newFixedArray<Value[]>(this.firstOutgoing + procedure.outgoingWords);
    for (let location = 0; location < this.state.length; location++) this.state[location] = NOTHING;
  }

  /** Knowledge only shrinks from one visit to the next, so what fails on an early visit would fail on the last. */
  run(): void {
    this.flowInto(this.procedure.blocks[0]);
    let hasVisited = true;
    while (hasVisited) {
      hasVisited = false;
      for (const block of this.procedure.blocks) {
        if (this.isStale[block.source.id] === 0) continue;
        this.visit(block);
        hasVisited = true;
      }
    }
  }

  private visit(block: LirBlock): void {
    this.isStale[block.source.id] = 0;
    this.state = copyOf(this.entryStates[block.source.id]!);
    for (const instruction of block.instructions) this.execute(instruction);
    const join = this.procedure.joinAfter(block);
    if (join !== null) this.passPhis(block, join);
    for (const successor of block.source.successors) this.flowInto(this.procedure.blockOf(successor));
  }

  private flowInto(block: LirBlock): void {
    const id = block.source.id;
    const known = this.entryStates[id];
    if (known === null) {
      this.entryStates[id] = copyOf(this.state);
      this.isStale[id] = 1;
      return;
    }
    for (let location = 0; location < known.length; location++) {
      const arriving = this.state[location];
      if (known[location] === arriving) continue;
      const common = known[location].filter((value) => arriving.includes(value));
      if (common.length === known[location].length) continue;
      known[location] = common;
      this.isStale[id] = 1;
    }
  }

  private execute(instruction: Instruction): void {
    if (instruction.moves !== null) for (const move of instruction.moves) this.executeMove(move);
    for (const input of instruction.inputs) this.checkInput(instruction, input);
    if (instruction.state !== null) this.checkExit(instruction);
    if (instruction.opcode === Opcode.Call) this.executeCall(instruction);
    for (let register = 0; register < FIRST_SLOT; register++) {
      if ((instruction.clobbers & (1 << register)) !== 0) this.state[register] = NOTHING;
    }
    if (instruction.output === null) return;
    this.checkOutput(instruction);
    this.forget(instruction.output);
    this.state[instruction.outputRegister] = [instruction.output];
  }

  private indexOf(location: int): int {
    return isOutgoing(location) ? this.firstOutgoing + outgoingIndex(location) : location;
  }

  private holds(location: int, value: Value): boolean {
    if (!value.isTracked && location === (value.constant !== null ? IMMEDIATE : value.register)) return true;
    return (location >= 0 || isOutgoing(location)) && this.state[this.indexOf(location)].includes(value);
  }

  /** A move has the width of its value, so it carries nothing unless that value is really there. */
  private executeMove(move: Move): void {
    let contents = NOTHING;
    if (this.holds(move.from, move.value)) contents = move.value.isTracked ? this.state[move.from] : [move.value];
    this.state[this.indexOf(move.to)] = contents;
  }

  private checkInput(instruction: Instruction, input: Input): void {
    if (input.value.kind === Kind.Void) return;
    this.expectValue(instruction, input.value, input.location);
    const needsRegister = input.demand === Demand.Register || input.demand === Demand.Fixed;
    if (needsRegister && !isRegister(input.location)) this.fail(instruction, 'an input is not in a register');
    if (input === instruction.inputs[0] || !isRegister(input.location)) return;
    if ((instruction.clobbers & (1 << input.location)) !== 0)
      this.fail(instruction, 'an input is in a clobbered register');
  }

  private checkOutput(instruction: Instruction): void {
    const { placement, outputRegister, inputs } = instruction;
    if ((registersFor(instruction.output!.kind) & (1 << outputRegister)) === 0) {
      this.fail(instruction, 'the result is in the wrong sort of register');
    }
    if (placement === Placement.Any || placement === Placement.Fixed) return;
    if (placement !== Placement.ApartFromInputs && inputs[0].location === outputRegister) return;
    for (const input of inputs)
      if (input.location === outputRegister) this.fail(instruction, 'the result overwrites an input');
  }

  private checkExit(instruction: Instruction): void {
    for (let state = instruction.state; state !== null; state = state.caller) {
      for (const node of state.values) {
        if (node === null) continue;
        const value = this.procedure.valueFor(node);
        if (value.constant === null) this.expectValue(instruction, value, locationAtExit(value, instruction.snapshot!));
      }
    }
  }

  private executeCall(call: Instruction): void {
    const mapped = referenceSlots(call);
    for (const slot of mapped) {
      if (slot < 0 || !holdsReference(this.state[FIRST_SLOT + slot]))
        this.fail(call, `slot ${slot} is not a reference`);
      if (mapped.indexOf(slot) !== mapped.lastIndexOf(slot)) this.fail(call, `slot ${slot} is mapped twice`);
    }
    for (let location = 0; location < this.state.length; location++) {
      const isSpillSlot = location >= FIRST_SLOT && location < this.firstOutgoing;
      const isStale = holdsReference(this.state[location]) && !mapped.includes(location - FIRST_SLOT);
      if (!isSpillSlot || isStale) this.state[location] = NOTHING;
    }
  }

  /** All at once, each phi forgets its old value and becomes equal to its input. */
  private passPhis(from: LirBlock, join: LirBlock): void {
    const edge = join.edgeFrom(from);
    const phis = join.phis.filter((phi) => phi.isUsed);
    for (const phi of phis) this.expectValue(from.terminator, phi.inputs[edge], locate(phi.value, phi.location));
    const before = copyOf(this.state);
    for (const phi of join.phis) this.forget(phi.value);
    for (const phi of phis) {
      for (let location = 0; location < before.length; location++) {
        if (before[location].includes(phi.inputs[edge]))
          this.state[location] = this.state[location].concat([phi.value]);
      }
    }
  }

  private forget(value: Value): void {
    const state = this.state;
    for (let location = 0; location < state.length; location++) {
      if (state[location].includes(value)) state[location] = state[location].filter((other) => other !== value);
    }
  }

  private expectValue(instruction: Instruction, value: Value, location: int): void {
    if (!this.holds(location, value)) this.fail(instruction, `value ${value.id} is not in location ${location}`);
  }

  private fail(instruction: Instruction, problem: string): never {
    const node = instruction.node;
    throw new Error(`bad register allocation at ${node.info.name} (node ${node.id}): ${problem}`);
  }
}

function holdsReference(values: Value[]): boolean {
  return values.length > 0 && values[0].kind === Kind.Reference;
}

function copyOf(state: State): State {
  const copy = newFixedArray<Value[]>(state.length);
  for (let location = 0; location < state.length; location++) copy[location] = state[location];
  return copy;
}
