// Adds the moves that take the registers from how a block leaves them to how the join after it expects them.

import { trailingZeros } from '../../../vm/system/numbers';
import type { int } from '../../../vm/system/types';
import { Move, type Instruction } from '../lir/instruction';
import { IMMEDIATE, OWN_SLOT } from '../lir/locations';
import type { LirBlock, Procedure } from '../lir/procedure';
import type { Value } from '../lir/value';
import { ValueSet } from './value-set';

export function connectEdges(procedure: Procedure): void {
  const liveIn = new ValueSet(procedure.values.length);
  for (const join of procedure.blocks) {
    if (!join.isJoin) continue;
    liveIn.setTo(join.liveIn);
    const predecessors = join.source.predecessors;
    for (let edge = 0; edge < predecessors.length; edge++) {
      const predecessor = procedure.blockOf(predecessors[edge]);
      if (predecessor.source.successors.length !== 1) throw new Error('the graph has a critical edge');
      addStores(predecessor, join, liveIn);
      addLoads(predecessor, join, liveIn);
      addPhiMoves(predecessor, join, edge);
    }
  }
}

/** Spills a value. The store is dropped later if the value's definition turns out to be the cheaper place for it. */
export function storeBefore(instruction: Instruction, block: LirBlock, value: Value, register: int): void {
  value.isSpilled = true;
  value.evictionFrequency += block.source.frequency;
  const store = new Move(value, register, value, OWN_SLOT);
  store.isSpill = true;
  instruction.addMove(store);
}

function addStores(from: LirBlock, join: LirBlock, liveIn: ValueSet): void {
  const exit = from.exit!;
  for (let rest = exit.occupied & ~exit.stored; rest !== 0; rest &= rest - 1) {
    const register = trailingZeros(rest);
    const value = exit.valueIn(register);
    if (liveIn.has(value) && join.entry!.isInSlot(value)) storeBefore(from.terminator, from, value, register);
  }
}

function addLoads(from: LirBlock, join: LirBlock, liveIn: ValueSet): void {
  const entry = join.entry!;
  for (let rest = entry.occupied; rest !== 0; rest &= rest - 1) {
    const register = trailingZeros(rest);
    const value = entry.valueIn(register);
    if (!liveIn.has(value)) continue;
    const source = from.exit!.locationOf(value);
    if (source !== register) from.terminator.addMove(new Move(value, source, value, register));
  }
}

function addPhiMoves(from: LirBlock, join: LirBlock, edge: int): void {
  for (const phi of join.phis) {
    if (!phi.isUsed) continue;
    const input = phi.inputs[edge];
    let source = input.register;
    if (input.constant !== null) source = IMMEDIATE;
    else if (input.isTracked) source = from.exit!.locationOf(input);
    from.terminator.addMove(new Move(input, source, phi.value, phi.location));
  }
}
