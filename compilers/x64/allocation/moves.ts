// The last step of allocation: names the slots that moves and operands use, drops the moves that do nothing, and puts
// in order those that must act as if all at once.

import type { int } from '../../../vm/system/types';
import { Move, Opcode, type Instruction } from '../lir/instruction';
import {
  FIRST_FLOAT_REGISTER,
  FIRST_SLOT,
  FLOAT_SCRATCH,
  IMMEDIATE,
  OWN_SLOT,
  SCRATCH,
  takesFloatRegister,
} from '../lir/locations';
import type { LirBlock, Procedure } from '../lir/procedure';
import type { Value } from '../lir/value';

export function finishMoves(procedure: Procedure): void {
  const orderer = new MoveOrderer(FIRST_SLOT + procedure.spillSlots);
  for (const block of procedure.blocks) {
    for (const instruction of block.instructions) {
      for (const input of instruction.inputs) input.location = locate(input.value, input.location);
      if (instruction.moves === null) continue;
      const moves = usefulMoves(instruction.moves);
      const isParallel = instruction.opcode === Opcode.Call || instruction.opcode === Opcode.Jump;
      if (moves.length === 0) instruction.moves = null;
      else instruction.moves = isParallel && moves.length > 1 ? orderer.order(moves) : moves;
    }
    addStoresAtDefinitions(block);
  }
}

/** Replaces `OWN_SLOT` by the slot itself. */
export function locate(value: Value, location: int): int {
  return location === OWN_SLOT ? FIRST_SLOT + value.slot : location;
}

function usefulMoves(moves: Move[]): Move[] {
  const useful: Move[] = [];
  for (const move of moves) {
    if (move.isSpill && move.value.isStoredAtDefinition) continue;
    move.from = locate(move.value, move.from);
    move.to = locate(move.target, move.to);
    if (move.from !== move.to) useful.push(move);
  }
  return useful;
}

function addStoresAtDefinitions(block: LirBlock): void {
  const instructions = block.instructions;
  for (const phi of block.phis) {
    if (phi.value.isStoredAtDefinition) storeFirst(instructions[0], phi.value, phi.location);
  }
  // No terminator defines a value that is used.
  for (let index = 0; index + 1 < instructions.length; index++) {
    const output = instructions[index].output;
    if (output === null || !output.isStoredAtDefinition) continue;
    storeFirst(instructions[index + 1], output, instructions[index].outputRegister);
  }
}

function storeFirst(instruction: Instruction, value: Value, from: int): void {
  const location = locate(value, from);
  const store = new Move(value, location, value, locate(value, OWN_SLOT));
  if (location === store.to) return;
  if (instruction.moves === null) instruction.moves = [store];
  else instruction.moves.unshift(store);
}

class MoveOrderer {
  /** For each register and slot, how many of the moves still to be made read it. */
  private readonly readers: Int32Array;

  constructor(locationCount: int) {
    this.readers = new Int32Array(locationCount);
  }

  order(moves: Move[]): Move[] {
    const ordered: Move[] = [];
    const pending: Move[] = [];
    for (const move of moves) {
      if (move.from === IMMEDIATE) continue;
      this.readers[move.from]++;
      pending.push(move);
    }
    while (pending.length > 0) if (!this.makeUnblockedMoves(pending, ordered)) this.breakCycle(pending[0], ordered);
    // Constants overwrite nothing that is still needed, and may use the scratch register.
    for (const move of moves) if (move.from === IMMEDIATE) ordered.push(move);
    return ordered;
  }

  private makeUnblockedMoves(pending: Move[], ordered: Move[]): boolean {
    const count = pending.length;
    let kept = 0;
    for (let index = 0; index < count; index++) {
      const move = pending[index];
      if (move.to >= 0 && this.readers[move.to] > 0) {
        pending[kept++] = move;
      } else {
        this.readers[move.from]--;
        ordered.push(move);
      }
    }
    while (pending.length > kept) pending.pop();
    return kept < count;
  }

  /** Only cycles are left. Setting one value aside lets all of its cycle go before another has to be broken. */
  private breakCycle(move: Move, ordered: Move[]): void {
    const scratch: int = takesFloatRegister(move.value.kind) ? FIRST_FLOAT_REGISTER + FLOAT_SCRATCH : SCRATCH;
    ordered.push(new Move(move.value, move.from, move.value, scratch));
    this.readers[move.from]--;
    this.readers[scratch]++;
    move.from = scratch;
  }
}
