// What each register holds at the point that the allocator has reached. A value is in at most one.

import { bitCount, trailingZeros } from '../../../vm/system/numbers';
import { newFixedArray, type FixedArray, type int } from '../../../vm/system/types';
import { FIRST_SLOT, NOWHERE, registersFor } from '../lir/locations';
import type { Value } from '../lir/value';
import { Register } from '../registers';
import { RegisterSnapshot } from './register-snapshot';
import type { ValueSet } from './value-set';

/** Shifts and divisions insist on these, so they are handed out last. */
const CONTESTED: int = (1 << Register.Rcx) | (1 << Register.Rdx);
/** How many phis to look through for a hint. */
const HINT_DEPTH: int = 4;

export class RegisterFile {
  occupied: int = 0;
  /** The registers whose values are in their slots as well, and so can be evicted for nothing. */
  stored: int = 0;
  /** Registers to hand out only on a hint, or when no other is free. */
  avoided: int = 0;
  private readonly values: FixedArray<Value> = newFixedArray<Value>(FIRST_SLOT);
  /** A snapshot since which no register has been assigned. */
  private recent: RegisterSnapshot | null = null;

  /** The register must be occupied. */
  valueIn(register: int): Value {
    return this.values[register];
  }

  isOccupied(register: int): boolean {
    return (this.occupied & (1 << register)) !== 0;
  }

  isStored(register: int): boolean {
    return (this.stored & (1 << register)) !== 0;
  }

  assign(value: Value, register: int, isStored: boolean): void {
    this.recent = null;
    value.register = register;
    this.values[register] = value;
    this.occupied |= 1 << register;
    if (isStored) this.stored |= 1 << register;
  }

  release(register: int): void {
    this.values[register].register = NOWHERE;
    this.occupied &= ~(1 << register);
    this.stored &= ~(1 << register);
  }

  releaseAll(): void {
    while (this.occupied !== 0) this.release(trailingZeros(this.occupied));
  }

  /** The best register for the value that is neither occupied nor blocked; or `NOWHERE`. */
  findFree(value: Value, blocked: int): int {
    const free = registersFor(value.kind) & ~this.occupied & ~blocked;
    if (free === 0) return NOWHERE;
    const hint = hintFor(value);
    if (hint !== NOWHERE && (free & (1 << hint)) !== 0) return hint;
    return trailingZeros(without(without(free, this.avoided), CONTESTED));
  }

  /** Many blocks and exits change nothing, and so share one. */
  snapshot(): RegisterSnapshot {
    const recent = this.recent;
    if (recent !== null && recent.occupied === this.occupied && recent.stored === this.stored) return recent;
    const values = newFixedArray<Value>(bitCount(this.occupied));
    let index = 0;
    for (let rest = this.occupied; rest !== 0; rest &= rest - 1) values[index++] = this.values[trailingZeros(rest)];
    this.recent = new RegisterSnapshot(this.occupied, this.stored, values);
    return this.recent;
  }

  /** Goes back to a snapshot, leaving out what is no longer live. */
  restore(snapshot: RegisterSnapshot, live: ValueSet): void {
    this.releaseAll();
    let index = 0;
    for (let rest = snapshot.occupied; rest !== 0; rest &= rest - 1) {
      const register = trailingZeros(rest);
      const value = snapshot.values[index++];
      if (live.has(value)) this.assign(value, register, (snapshot.stored & (1 << register)) !== 0);
    }
    this.recent = snapshot;
  }
}

/** The value's own hint, or else that of a phi that it flows into. */
export function hintFor(value: Value): int {
  let current = value;
  for (let depth = 0; depth < HINT_DEPTH && current.hint === NOWHERE; depth++) {
    if (current.phi === null) break;
    current = current.phi;
  }
  return current.hint;
}

/** Removes the unwanted registers, unless that would leave none. */
function without(registers: int, unwanted: int): int {
  return (registers & ~unwanted) === 0 ? registers : registers & ~unwanted;
}
