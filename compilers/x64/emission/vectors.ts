// Machine code for the operations on vectors.

import { Feature } from '../../../vm/system/features';
import type { int } from '../../../vm/system/types';
import { laneOf, VectorOp, vectorOpOf } from '../../optimizer/ir/vectors';
import { Opcode, Placement, type Instruction } from '../lir/instruction';
import { FLOAT_SCRATCH, floatRegisterAt, isFloatRegister } from '../lir/locations';
import type { LirBlock, Procedure } from '../lir/procedure';
import { direct, directFloat } from '../operand';
import { Width } from '../registers';
import { Shape, vectorInstructionFor, type VectorInstruction } from '../vector-instructions';
import { Kind } from '../../../vm/system/kind';
import type { Emitter } from './emitter';
import { prepareInPlace } from './integers';

const NO_OPERAND: int = 0;
const UPPER_HALF: int = 1;

export function emitVector(emitter: Emitter, instruction: Instruction): void {
  const { node, inputs, width } = instruction;
  const assembler = emitter.assembler;
  const row = vectorInstructionFor(vectorOpOf(node), laneOf(node))!;
  const target = numberOf(instruction.outputRegister);
  const isInPlace = instruction.placement === Placement.InPlace;
  if (isInPlace) prepareInPlace(emitter, instruction);
  const first = isInPlace || inputs.length === 0 ? target : numberOf(inputs[0].location);
  switch (row.shape) {
    case Shape.Clear:
      assembler.vector(row, width, target, target, direct(target));
      break;
    case Shape.Unary:
    case Shape.Widening:
      assembler.vector(row, width, target, NO_OPERAND, emitter.operandOf(inputs[0]));
      break;
    case Shape.Reversed:
      assembler.vector(row, width, first, NO_OPERAND, direct(target));
      break;
    case Shape.Shift:
      emitShift(emitter, instruction, row, first);
      break;
    case Shape.Accumulate:
      assembler.vector(row, width, target, numberOf(inputs[1].location), emitter.operandOf(inputs[2]));
      break;
    default:
      assembler.vector(row, width, target, first, emitter.operandOf(inputs[1]));
  }
  if (row.hasImmediate) assembler.emitByte(node.inputs[node.inputs.length - 1].aux);
  else if (vectorOpOf(node) === VectorOp.UpperHalf) assembler.emitByte(UPPER_HALF);
}

function emitShift(emitter: Emitter, instruction: Instruction, row: VectorInstruction, source: int): void {
  const assembler = emitter.assembler;
  const target = numberOf(instruction.outputRegister);
  const count = instruction.inputs[1];
  if (count.isImmediate) {
    assembler.shiftVector(row, instruction.width, target, source, count.value.constant!.aux);
  } else {
    assembler.moveBitsToFloat(Width.Dword, FLOAT_SCRATCH, count.location);
    assembler.vector(row, instruction.width, target, source, directFloat(FLOAT_SCRATCH));
  }
}

/** Of either sort of register, as an instruction encodes it. */
function numberOf(location: int): int {
  return isFloatRegister(location) ? floatRegisterAt(location) : location;
}

/**
 * While the upper halves of the ymm registers hold anything, Intel's processors run the older encodings slowly. So
 * this marks the calls, returns and exits that a 256-bit value may reach, which then clear those halves.
 */
export function markLeavingWideCode(procedure: Procedure): void {
  if (!procedure.hasWideVectors) return;
  if (!procedure.has(Feature.Avx2)) throw new Error('a vector of 256 bits requires Avx2');
  const startsDirty = new Uint8Array(procedure.blocks.length);
  const waiting = procedure.blocks.slice();
  while (waiting.length > 0) {
    const block = waiting.pop()!;
    if (!endsDirty(block, startsDirty[block.source.id] !== 0)) continue;
    for (const successor of block.source.successors) {
      if (startsDirty[successor.id] === 0) waiting.push(procedure.blockOf(successor));
      startsDirty[successor.id] = 1;
    }
  }
}

function endsDirty(block: LirBlock, startsDirty: boolean): boolean {
  // A vector that outlives a call is loaded again after it, perhaps on the way into a block.
  let isDirty = startsDirty || block.liveIn.some((value) => value.kind === Kind.Vector256);
  for (const instruction of block.instructions) {
    if (instruction.width === Width.Ymm) isDirty = true;
    const isCall = instruction.opcode === Opcode.Call;
    instruction.clearsUpperHalves =
      isDirty && (isCall || instruction.opcode === Opcode.Return || instruction.state !== null);
    if (isCall) isDirty = false;
  }
  return isDirty;
}
