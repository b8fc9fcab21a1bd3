// Gives each spilled value one slot for its whole life, and shares slots between values that are never live together.
//
// In SSA form, if two values are ever live together then one is live where the other is defined. So it is enough to
// visit definitions, dominators first, and pick a slot that nothing live is using.

import { isFloatingPoint, isVector, Kind, vectorSize } from '../../../vm/system/kind';
import type { int } from '../../../vm/system/types';
import { SLOT_SIZE } from '../calling-convention';
import type { LirBlock, Phi, Procedure } from '../lir/procedure';
import { NO_SLOT, type Value } from '../lir/value';

const FREE: int = -1;

export function assignSpillSlots(procedure: Procedure): void {
  const assigner = new SlotAssigner();
  for (const block of procedure.blocks) assigner.visit(block);
  procedure.spillSlots = assigner.slotCount;
}

class SlotAssigner {
  /** A slot is taken while its entry is the id of the block being visited. */
  private readonly takenIn: int[] = [];
  /** Floats and the rest never share, so a cycle of moves needs only one of the two scratch registers. */
  private readonly sorts: Kind[] = [];
  private blockId: int = 0;

  get slotCount(): int {
    return this.takenIn.length;
  }

  visit(block: LirBlock): void {
    this.blockId = block.source.id;
    for (const value of block.liveIn) if (value.slot !== NO_SLOT) this.takenIn[value.slot] = this.blockId;
    for (const phi of block.phis) if (phi.value.isSpilled) this.assign(phi.value, this.freeSlotOfInput(phi));
    for (const instruction of block.instructions) {
      if (instruction.deaths !== null) {
        for (const value of instruction.deaths) if (value.slot !== NO_SLOT) this.takenIn[value.slot] = FREE;
      }
      const output = instruction.output;
      if (output !== null && output.isSpilled) this.assign(output, NO_SLOT);
    }
  }

  private isFree(slot: int): boolean {
    return slot !== NO_SLOT && this.takenIn[slot] !== this.blockId;
  }

  private freeSlotOfInput(phi: Phi): int {
    for (const input of phi.inputs) if (this.isFree(input.slot)) return input.slot;
    return NO_SLOT;
  }

  private assign(value: Value, preferred: int): void {
    if (value.phi !== null && this.isFree(value.phi.slot)) value.slot = value.phi.slot;
    else value.slot = preferred !== NO_SLOT ? preferred : this.findFree(sortOf(value.kind));
    this.takenIn[value.slot] = this.blockId;
  }

  private findFree(sort: Kind): int {
    for (let slot = 0; slot < this.slotCount; slot++) {
      if (this.isFree(slot) && this.sorts[slot] === sort) return slot;
    }
    // A vector goes by the last of its slots, which has the lowest address. The others serve nothing else.
    for (let size = isVector(sort) ? vectorSize(sort) : SLOT_SIZE; size > 0; size -= SLOT_SIZE) {
      this.takenIn.push(FREE);
      this.sorts.push(size === SLOT_SIZE ? sort : Kind.Void);
    }
    return this.slotCount - 1;
  }
}

/** Values of one sort may share a slot. */
function sortOf(kind: Kind): Kind {
  if (isVector(kind)) return kind;
  return isFloatingPoint(kind) ? Kind.Double : Kind.Long;
}
