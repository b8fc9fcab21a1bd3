// Tells the deoptimiser where each value of a frame state is at an exit.

import { Kind } from '../../../vm/system/kind';
import type { int } from '../../../vm/system/types';
import { FrameDescription, LocationKind, ValueLocation } from '../../interface/machine-code';
import type { FrameState, Node } from '../../optimizer/ir/node';
import { locate } from '../allocation/moves';
import type { RegisterSnapshot } from '../allocation/register-snapshot';
import { FIRST_SLOT, floatRegisterAt, isFloatRegister, isSlot } from '../lir/locations';
import type { Procedure } from '../lir/procedure';
import type { Value } from '../lir/value';

const DEAD: ValueLocation = new ValueLocation(LocationKind.Dead, Kind.Void, 0, 0n, null);

export function describeFrame(procedure: Procedure, state: FrameState, registers: RegisterSnapshot): FrameDescription {
  const locals: ValueLocation[] = [];
  const stack: ValueLocation[] = [];
  const stackEnd = state.localCount + state.stackSize;
  for (let index = 0; index < stackEnd; index++) {
    const location = describe(procedure, state.values[index], registers);
    if (index < state.localCount) locals.push(location);
    else stack.push(location);
  }
  const lock = state.hasLock ? describe(procedure, state.values[stackEnd], registers) : null;
  const caller = state.caller === null ? null : describeFrame(procedure, state.caller, registers);
  const frame = new FrameDescription(state.method, state.bci, locals, stack, lock, state.rethrows, caller);
  for (let index = state.frameSize; index < state.values.length; index++) {
    frame.virtualObjects.push(describe(procedure, state.values[index], registers));
  }
  return frame;
}

/** Where a value that is not a constant is at an exit. */
export function locationAtExit(value: Value, registers: RegisterSnapshot): int {
  return value.isTracked ? locate(value, registers.locationOf(value)) : value.register;
}

function describe(procedure: Procedure, node: Node | null, registers: RegisterSnapshot): ValueLocation {
  if (node === null) return DEAD;
  const value = procedure.valueFor(node);
  if (value.constant !== null) return describeAs(value, LocationKind.Constant, 0);
  const location = locationAtExit(value, registers);
  if (isSlot(location)) return describeAs(value, LocationKind.Slot, location - FIRST_SLOT);
  if (isFloatRegister(location)) return describeAs(value, LocationKind.FloatRegister, floatRegisterAt(location));
  return describeAs(value, LocationKind.Register, location);
}

function describeAs(value: Value, where: LocationKind, index: int): ValueLocation {
  const last = value.description;
  if (last !== null && last.where === where && last.index === index) return last;
  const constant = value.constant;
  if (constant !== null && constant.kind !== value.kind)
    throw new Error('a frame state holds the address of an object');
  const description =
    constant === null
      ? new ValueLocation(where, value.kind, index, 0n, null)
      : new ValueLocation(where, value.kind, index, constant.bits, constant.object);
  value.description = description;
  return description;
}
