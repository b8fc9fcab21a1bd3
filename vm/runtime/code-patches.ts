// Fills in the addresses that the optimiser could not know, and overwrites instructions with jumps.

import { PatchKind, type MachineCode, type Patch } from '../../compilers/interface/machine-code';
import type { JavaMethod } from '../classes/java-method';
import { loadInt, storeByte, storeInt, storePointer } from '../system/memory';
import { addressToInt } from '../system/numbers';
import { addressOf } from '../system/object-memory';
import type { Address, int } from '../system/types';
import { copyCode } from './code-cache';
import { fatal } from './log';
import { stubAddresses } from './stubs';

const DISPLACEMENT_SIZE: int = 4;
const JUMP_OPCODE: int = 0xe9;

export function writeJump(at: Address, target: Address): void {
  storeByte(at, JUMP_OPCODE);
  storeInt(at + 1, addressToInt(target - (at + 1 + DISPLACEMENT_SIZE)));
}

/**
 * Writes the instructions to `destination` as they must be to run at `start`. Every method that they call directly
 * must have its `entry`.
 * @noAllocation
 */
export function writePatchedCode(code: MachineCode, destination: Address, start: Address): void {
  copyCode(destination, code.bytes, code.bytes.length);
  for (let index = 0; index < code.patches.length; index++) {
    const patch = code.patches[index];
    const at = destination + patch.offset;
    if (patch.kind === PatchKind.Call) {
      storeInt(at, addressToInt(callTarget(patch) - (start + patch.offset + DISPLACEMENT_SIZE)));
    } else if (patch.kind === PatchKind.Address32) {
      storeInt(at, addressToInt(addressOf(patch.target) + loadInt(at)));
    } else if (patch.kind === PatchKind.Address64) {
      storePointer(at, patch.target);
    } else if (patch.kind !== PatchKind.LinkableCall) {
      fatal('a patch that only a stencil may have is in a whole method');
    }
  }
}

/** A call with no target is an exit. */
function callTarget(patch: Patch): Address {
  return patch.target === null ? stubAddresses.deoptimisation : (patch.target as JavaMethod).entry;
}
