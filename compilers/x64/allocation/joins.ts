// Decides what the registers hold where paths join.
//
// A join follows its busiest predecessor, so that the moves fall on the other edges. A loop header looks ahead
// instead: what the loop will not read gives up its register before the loop, and what it will read is loaded there.

import { bitCount, trailingZeros } from '../../../vm/system/numbers';
import type { int } from '../../../vm/system/types';
import { FLOAT_REGISTERS, GENERAL_REGISTERS, NOWHERE, OWN_SLOT, registersFor } from '../lir/locations';
import type { LirBlock, Phi, Procedure } from '../lir/procedure';
import type { Value } from '../lir/value';
import { AFTER_LOOP, NEVER, type Forecast, type LoopSummary } from './forecast';
import type { RegisterFile } from './register-file';
import type { ValueSet } from './value-set';

/** A predecessor that runs less than this share as often as the busiest has no say. */
const MINOR_SHARE: number = 0.2;
/** Registers that a crowded loop keeps free for constants and short-lived results. */
const SPARE_REGISTERS: int = 1;

export class JoinPlanner {
  private block: LirBlock;
  /** A value is worth a register only if it is read before this distance, at which a call will take them all. */
  private horizon: int = NEVER;

  constructor(
    private readonly procedure: Procedure,
    private readonly registers: RegisterFile,
    private readonly forecast: Forecast,
    private readonly liveIn: ValueSet,
  ) {
    this.block = procedure.blocks[0];
  }

  plan(block: LirBlock): void {
    this.block = block;
    this.horizon = this.forecast.distanceToCall(block);
    const leader = this.busiestAllocatedPredecessor();
    const loop = block.source.isLoopHeader ? this.forecast.loopAround(block) : null;
    this.registers.restore(leader.exit!, this.liveIn);
    if (loop === null) {
      this.dropDisputedValues(leader);
      this.placePhis(leader, 0);
    } else {
      this.planLoop(loop, leader);
    }
    this.findStoredValues();
    for (const phi of block.phis) this.settle(phi);
    block.entry = this.registers.snapshot();
  }

  private busiestAllocatedPredecessor(): LirBlock {
    let busiest: LirBlock | null = null;
    for (const source of this.block.source.predecessors) {
      const predecessor = this.procedure.blockOf(source);
      if (predecessor.exit === null) continue;
      if (busiest === null || source.frequency > busiest.source.frequency) busiest = predecessor;
    }
    if (busiest === null) throw new Error('a block comes before all of its predecessors');
    return busiest;
  }

  private distanceTo(value: Value): int {
    return this.forecast.distanceToUse(value, this.block, this.block.start);
  }

  private isNeededSoon(value: Value): boolean {
    const distance = this.distanceTo(value);
    return distance < NEVER && distance <= this.horizon;
  }

  /** It is a waste for other predecessors to load what will not be read. */
  private dropDisputedValues(leader: LirBlock): void {
    for (const source of this.block.source.predecessors) {
      const exit = this.procedure.blockOf(source).exit;
      if (exit === null || source === leader.source || source.frequency < leader.source.frequency * MINOR_SHARE)
        continue;
      for (let rest = this.registers.occupied; rest !== 0; rest &= rest - 1) {
        const value = this.registers.valueIn(trailingZeros(rest));
        if (exit.locationOf(value) === OWN_SLOT && !this.isNeededSoon(value)) this.registers.release(value.register);
      }
    }
  }

  // Phis

  private placePhis(leader: LirBlock, unwanted: int): void {
    const edge = this.block.edgeFrom(leader);
    for (const phi of this.block.phis) {
      const input = phi.inputs[edge];
      if (!input.isTracked || !this.deservesRegister(phi)) continue;
      const register = leader.exit!.locationOf(input);
      if (register === OWN_SLOT || ((this.registers.occupied | unwanted) & (1 << register)) !== 0) continue;
      this.registers.assign(phi.value, register, false);
    }
    for (const phi of this.block.phis) {
      if (phi.value.register === NOWHERE && this.deservesRegister(phi)) this.admit(phi.value, 0);
    }
  }

  private deservesRegister(phi: Phi): boolean {
    return phi.isUsed && (this.horizon === NEVER || this.isNeededSoon(phi.value));
  }

  private settle(phi: Phi): void {
    const value = phi.value;
    phi.location = value.location;
    if (phi.location !== OWN_SLOT) value.hint = phi.location;
    else if (phi.isUsed) value.isSpilled = true;
  }

  /** Gives the value a register, if more than `spare` are free or one holds something that is needed later. */
  private admit(value: Value, spare: int): void {
    const registers = this.registers;
    const candidates = registersFor(value.kind);
    if (bitCount(candidates & ~registers.occupied) > spare) {
      registers.assign(value, registers.findFree(value, 0), false);
      return;
    }
    const victim = this.furthestOf(candidates & registers.occupied);
    if (this.distanceTo(registers.valueIn(victim)) <= this.distanceTo(value)) return;
    registers.release(victim);
    registers.assign(value, victim, false);
  }

  private furthestOf(candidates: int): int {
    let result = NOWHERE;
    let furthest = -1;
    for (let rest = candidates; rest !== 0; rest &= rest - 1) {
      const distance = this.distanceTo(this.registers.valueIn(trailingZeros(rest)));
      if (distance <= furthest) continue;
      result = trailingZeros(rest);
      furthest = distance;
    }
    return result;
  }

  // Loops

  private planLoop(loop: LoopSummary, leader: LirBlock): void {
    const registers = this.registers;
    registers.avoided = loop.clobbers;
    for (let rest = registers.occupied; rest !== 0; rest &= rest - 1) {
      const register = trailingZeros(rest);
      const isInTheWay = (loop.clobbers & (1 << register)) !== 0;
      const isWasted = loop.hasCall && !this.isReadInLoop(registers.valueIn(register));
      if (isInTheWay || isWasted) registers.release(register);
    }
    this.dropBystanders(GENERAL_REGISTERS, loop.generalPressure + bitCount(loop.clobbers));
    this.dropBystanders(FLOAT_REGISTERS, loop.floatPressure);
    this.placePhis(leader, loop.clobbers);
    for (const value of this.block.liveIn) {
      if (value.register === NOWHERE && this.isReadInLoop(value)) this.admit(value, SPARE_REGISTERS);
      // If it is evicted in the loop, it should come back to where the next iteration expects it.
      if (value.register !== NOWHERE) value.hint = value.register;
    }
    for (const phi of this.block.phis) if (phi.value.register !== NOWHERE) loop.phiRegisters |= 1 << phi.value.register;
  }

  private isReadInLoop(value: Value): boolean {
    return this.distanceTo(value) < AFTER_LOOP && this.isNeededSoon(value);
  }

  /** Evicts values that merely live through the loop, until the rest of the pressure fits in these registers. */
  private dropBystanders(candidates: int, pressure: int): void {
    let excess = pressure + SPARE_REGISTERS - bitCount(candidates);
    if (excess <= 0) return;
    for (const value of this.block.liveIn) {
      if (registersFor(value.kind) === candidates && value.register === NOWHERE && !this.isReadInLoop(value)) excess--;
    }
    for (; excess > 0 && (candidates & this.registers.occupied) !== 0; excess--) {
      const register = this.furthestOf(candidates & this.registers.occupied);
      if (this.isReadInLoop(this.registers.valueIn(register))) return;
      this.registers.release(register);
    }
  }

  /** A value counts as stored if it is on every path so far. Later paths will have to make that true. */
  private findStoredValues(): void {
    const registers = this.registers;
    let stored = 0;
    for (let rest = registers.occupied; rest !== 0; rest &= rest - 1) {
      const value = registers.valueIn(trailingZeros(rest));
      if (this.liveIn.has(value) && this.isStoredOnEveryPath(value)) stored |= 1 << value.register;
    }
    registers.stored = stored;
  }

  private isStoredOnEveryPath(value: Value): boolean {
    for (const source of this.block.source.predecessors) {
      const exit = this.procedure.blockOf(source).exit;
      if (exit !== null && !exit.isInSlot(value)) return false;
    }
    return true;
  }
}
