// The register allocator: one scan over the blocks in order, in the "second chance" style of linear scan.
//
// A value's lifetime is split wherever the scan takes its register away, and the next piece starts wherever an
// instruction needs it again, in any register. The victim is the value whose next use is furthest off. A block starts
// with the registers as its predecessor left them; where paths join, moves on the edges make them agree (joins.ts).
//
// Cold blocks come last, when all that is hot has been decided. So a call on a slow path stores the live registers
// and reloads them on its way back, and the fast path never knows.

import { trailingZeros } from '../../../vm/system/numbers';
import type { int } from '../../../vm/system/types';
import { Demand, Move, Opcode, Placement, type Input, type Instruction } from '../lir/instruction';
import { IMMEDIATE, isRegister, NOWHERE, OWN_SLOT, registersFor } from '../lir/locations';
import type { LirBlock, Procedure } from '../lir/procedure';
import type { Value } from '../lir/value';
import { AFTER_LOOP, Forecast } from './forecast';
import { connectEdges, storeBefore } from './edges';
import { JoinPlanner } from './joins';
import { hintFor, RegisterFile } from './register-file';
import { ValueSet } from './value-set';

export function allocateRegisters(procedure: Procedure): void {
  new LinearScan(procedure).run();
  connectEdges(procedure);
}

class LinearScan {
  private readonly registers: RegisterFile = new RegisterFile();
  private readonly forecast: Forecast;
  private readonly liveIn: ValueSet;
  private readonly joins: JoinPlanner;
  private block: LirBlock;
  private instruction: Instruction;
  /** The registers that the instruction in hand reads or destroys. */
  private blocked: int = 0;

  constructor(private readonly procedure: Procedure) {
    this.forecast = new Forecast(procedure);
    this.liveIn = new ValueSet(procedure.values.length);
    this.joins = new JoinPlanner(procedure, this.registers, this.forecast, this.liveIn);
    this.block = procedure.blocks[0];
    this.instruction = this.block.terminator;
  }

  run(): void {
    for (const block of this.procedure.blocks) {
      this.enter(block);
      for (const instruction of block.instructions) {
        this.instruction = instruction;
        if (instruction.opcode === Opcode.Call) this.allocateCall(instruction);
        else this.allocate(instruction);
      }
      block.exit = this.registers.snapshot();
    }
    this.registers.releaseAll();
  }

  private enter(block: LirBlock): void {
    this.block = block;
    this.liveIn.setTo(block.liveIn);
    if (block.isJoin) {
      this.joins.plan(block);
    } else if (block.source.predecessors.length > 0) {
      this.registers.restore(this.procedure.blockOf(block.source.predecessors[0]).exit!, this.liveIn);
    }
    const loop = this.forecast.loopAround(block);
    this.registers.avoided = loop === null ? 0 : loop.phiRegisters | loop.clobbers;
  }

  private allocate(instruction: Instruction): void {
    if (instruction.placement === Placement.InPlaceCommutative) this.orderOperands(instruction);
    this.blocked = instruction.clobbers;
    for (const input of instruction.inputs) if (input.demand === Demand.Fixed) this.placeFixed(input);
    for (let rest = instruction.clobbers; rest !== 0; rest &= rest - 1) this.vacateClobbered(trailingZeros(rest));
    for (const input of instruction.inputs)
      if (input.value.register !== NOWHERE) this.blocked |= 1 << input.value.register;
    for (const input of instruction.inputs) if (input.demand !== Demand.Fixed) input.location = this.place(input);
    if (instruction.state !== null) instruction.snapshot = this.registers.snapshot();
    this.releaseDead(instruction);
    if (instruction.output === null) return;
    if (instruction.placement !== Placement.Fixed) instruction.outputRegister = this.chooseOutput(instruction);
    this.define(instruction);
  }

  /** No register survives a call. Its moves act all at once, so the order in which they are added is free. */
  private allocateCall(call: Instruction): void {
    for (const input of call.inputs) {
      call.addMove(new Move(input.value, currentLocation(input.value), input.value, input.destination));
      input.location = input.destination;
    }
    this.releaseDead(call);
    while (this.registers.occupied !== 0) this.evict(trailingZeros(this.registers.occupied));
    if (call.output !== null) this.define(call);
  }

  private releaseDead(instruction: Instruction): void {
    if (instruction.deaths === null) return;
    for (const value of instruction.deaths) if (value.register !== NOWHERE) this.registers.release(value.register);
  }

  private define(instruction: Instruction): void {
    if (!instruction.isOutputUsed) return;
    const output = instruction.output!;
    this.registers.assign(output, instruction.outputRegister, false);
    // The first input of a phi to find a register shows the others where to go.
    if (output.phi !== null && hintFor(output.phi) === NOWHERE) output.phi.hint = instruction.outputRegister;
  }

  /** Puts first the operand whose register the result can take over. */
  private orderOperands(instruction: Instruction): void {
    const first = instruction.inputs[0];
    const second = instruction.inputs[1];
    if (!first.value.isTracked || !this.canOverwrite(second.value)) return;
    if (this.canOverwrite(first.value) && second.value.register !== hintFor(instruction.output!)) return;
    instruction.inputs[0] = second;
    instruction.inputs[1] = first;
  }

  private canOverwrite(value: Value): boolean {
    return value.isTracked && value.register !== NOWHERE && this.instruction.kills(value);
  }

  // Inputs

  private placeFixed(input: Input): void {
    const register = input.destination;
    this.blocked |= 1 << register;
    input.location = register;
    if (input.value.register === register) return;
    if (this.registers.isOccupied(register)) this.vacate(register);
    this.bringTo(input.value, register);
  }

  private vacateClobbered(register: int): void {
    if (!this.registers.isOccupied(register)) return;
    const value = this.registers.valueIn(register);
    let mayStay = this.instruction.kills(value);
    const inputs = this.instruction.inputs;
    for (let index = 1; index < inputs.length; index++) if (inputs[index].value === value) mayStay = false;
    if (!mayStay) this.vacate(register);
  }

  private vacate(register: int): void {
    const value = this.registers.valueIn(register);
    const other = this.registers.findFree(value, this.blocked);
    if (other === NOWHERE) this.evict(register);
    else this.bringTo(value, other);
  }

  private place(input: Input): int {
    const value = input.value;
    if (value.register !== NOWHERE) return value.register;
    if (!value.isTracked) {
      if (input.demand === Demand.Anywhere) return IMMEDIATE;
    } else if (input.demand !== Demand.Register && !this.isWorthLoading(value)) {
      return OWN_SLOT;
    }
    const register = this.takeRegister(value, this.blocked);
    this.blocked |= 1 << register;
    this.bringTo(value, register);
    return register;
  }

  /** An instruction that could read the slot loads it anyway, if there is room and it will soon be read again. */
  private isWorthLoading(value: Value): boolean {
    const instruction = this.instruction;
    if (instruction.kills(value) || this.registers.findFree(value, this.blocked) === NOWHERE) return false;
    return this.forecast.distanceToUse(value, this.block, instruction.position + 1) < AFTER_LOOP;
  }

  /** A constant does not stay: the register is merely blocked until the instruction has run. */
  private bringTo(value: Value, register: int): void {
    const from = currentLocation(value);
    this.instruction.addMove(new Move(value, from, value, register));
    if (!value.isTracked) return;
    const isStored = from === OWN_SLOT || this.registers.isStored(from);
    if (from !== OWN_SLOT) this.registers.release(from);
    this.registers.assign(value, register, isStored);
  }

  // Results

  private chooseOutput(instruction: Instruction): int {
    const output = instruction.output!;
    if (instruction.placement === Placement.Any)
      return this.takeRegister(output, this.blocked & this.registers.occupied);
    if (instruction.placement === Placement.ApartFromInputs) return this.takeRegister(output, this.blocked);
    const first = instruction.inputs[0].location;
    if (!isRegister(first) || (registersFor(output.kind) & ~this.registers.occupied & (1 << first)) === 0) {
      return this.takeRegister(output, this.blocked);
    }
    const hint = hintFor(output);
    const isHintFree = hint !== NOWHERE && ((this.registers.occupied | this.blocked) & (1 << hint)) === 0;
    return isHintFree ? hint : first;
  }

  // Splitting

  private takeRegister(value: Value, blocked: int): int {
    const free = this.registers.findFree(value, blocked);
    if (free !== NOWHERE) return free;
    const victim = this.chooseVictim(registersFor(value.kind) & ~blocked);
    this.evict(victim);
    return victim;
  }

  private chooseVictim(candidates: int): int {
    let victim = NOWHERE;
    let furthest = -1;
    for (let rest = candidates; rest !== 0; rest &= rest - 1) {
      const register = trailingZeros(rest);
      const distance = this.forecast.distanceToUse(
        this.registers.valueIn(register),
        this.block,
        this.instruction.position,
      );
      if (distance > furthest || (distance === furthest && this.registers.isStored(register))) {
        victim = register;
        furthest = distance;
      }
    }
    return victim;
  }

  private evict(register: int): void {
    if (!this.registers.isStored(register)) {
      storeBefore(this.instruction, this.block, this.registers.valueIn(register), register);
    }
    this.registers.release(register);
  }
}

function currentLocation(value: Value): int {
  return value.constant !== null ? IMMEDIATE : value.location;
}
