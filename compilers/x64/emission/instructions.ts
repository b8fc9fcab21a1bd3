// Machine code for each instruction that neither calls nor jumps.

import { Kind } from '../../../vm/system/kind';
import type { int } from '../../../vm/system/types';
import { FRAME_POINTER, incomingArgumentOffset, STACK_POINTER, THREAD_REGISTER } from '../calling-convention';
import { Opcode, type Instruction } from '../lir/instruction';
import { floatRegisterAt, isFloatRegister } from '../lir/locations';
import { Arithmetic, Unary } from '../mnemonics';
import { at, direct, type Operand } from '../operand';
import { Width } from '../registers';
import { emitSelect, emitSetIf } from './conditions';
import type { Emitter } from './emitter';
import {
  emitCopy,
  emitFloatAbsolute,
  emitFloatArithmetic,
  emitFloatNegate,
  emitFloatToInteger,
  emitFloatUnary,
  emitIntegerToFloat,
  emitRound,
} from './floats';
import {
  emitArithmetic,
  emitCompareAndExchange,
  emitDivision,
  emitLeadingZeros,
  emitMultiplyByConstant,
  emitMultiplyHigh,
  emitShift,
  emitShiftInto,
  emitTrailingZeros,
  emitUpdateMemory,
  prepareInPlace,
} from './integers';
import { emitVector } from './vectors';

/** A locked no-op is a faster fence than mfence. It is aimed below the stack, clear of anything that is in use. */
const FENCE_OFFSET: int = -64;

export function emitInstruction(emitter: Emitter, instruction: Instruction): void {
  const assembler = emitter.assembler;
  const { width, variant, inputs } = instruction;
  const target = instruction.outputRegister;
  switch (instruction.opcode) {
    case Opcode.Receive:
      return tidyArrival(emitter, instruction);
    case Opcode.ReceiveFromStack:
      return emitLoad(emitter, instruction, at(FRAME_POINTER, incomingArgumentOffset(variant)));
    case Opcode.Copy:
      return emitCopy(emitter, instruction);
    case Opcode.ZeroExtend:
      return assembler.zeroExtend(variant, target, emitter.operandOf(inputs[0]));
    case Opcode.SignExtend:
      return assembler.signExtend(variant, width, target, emitter.operandOf(inputs[0]));
    case Opcode.LoadFloat:
      return emitLoad(emitter, instruction, emitter.operandOf(inputs[0]));
    case Opcode.LoadAddress:
      return assembler.loadAddress(width, target, emitter.operandOf(inputs[0]));
    case Opcode.Prefetch:
      return assembler.prefetch(emitter.operandOf(inputs[0]));
    case Opcode.Store:
      return emitStore(emitter, instruction);
    case Opcode.UpdateMemory:
      return emitUpdateMemory(emitter, instruction);
    case Opcode.Arithmetic:
      return emitArithmetic(emitter, instruction);
    case Opcode.Shift:
      return emitShift(emitter, instruction);
    case Opcode.ShiftInto:
      return emitShiftInto(emitter, instruction);
    case Opcode.AndNot:
      return assembler.andNot(width, target, inputs[0].location, emitter.operandOf(inputs[1]));
    case Opcode.Vector:
      return emitVector(emitter, instruction);
    case Opcode.Multiply:
      return assembler.multiply(width, prepareInPlace(emitter, instruction), emitter.operandOf(inputs[1]));
    case Opcode.MultiplyByConstant:
      return emitMultiplyByConstant(emitter, instruction);
    case Opcode.MultiplyHigh:
      return emitMultiplyHigh(emitter, instruction);
    case Opcode.Divide:
    case Opcode.Remainder:
      return emitDivision(emitter, instruction, instruction.opcode === Opcode.Remainder);
    case Opcode.Negate:
      return assembler.unary(Unary.Negate, width, direct(prepareInPlace(emitter, instruction)));
    case Opcode.ReverseBytes:
      return assembler.reverseBytes(width, prepareInPlace(emitter, instruction));
    case Opcode.LeadingZeros:
      return emitLeadingZeros(emitter, instruction);
    case Opcode.TrailingZeros:
      return emitTrailingZeros(emitter, instruction);
    case Opcode.BitCount:
      return assembler.countBits(width, target, emitter.operandOf(inputs[0]));
    case Opcode.FloatArithmetic:
      return emitFloatArithmetic(emitter, instruction);
    case Opcode.FloatNegate:
      return emitFloatNegate(emitter, instruction);
    case Opcode.FloatAbsolute:
      return emitFloatAbsolute(emitter, instruction);
    case Opcode.FloatUnary:
      return emitFloatUnary(emitter, instruction);
    case Opcode.Round:
      return emitRound(emitter, instruction);
    case Opcode.IntegerToFloat:
      return emitIntegerToFloat(emitter, instruction);
    case Opcode.FloatToInteger:
      return emitFloatToInteger(emitter, instruction);
    case Opcode.SetIf:
      return emitSetIf(emitter, instruction);
    case Opcode.Select:
      return emitSelect(emitter, instruction);
    case Opcode.CompareAndExchange:
      return emitCompareAndExchange(emitter, instruction);
    case Opcode.ExchangeAndAdd:
      prepareInPlace(emitter, instruction);
      assembler.lock();
      return assembler.exchangeAndAdd(width, emitter.operandOf(inputs[1]), target);
    case Opcode.Fence:
      assembler.lock();
      return assembler.arithmeticImmediate(Arithmetic.Add, Width.Dword, at(STACK_POINTER, FENCE_OFFSET), 0);
    case Opcode.KeepAlive:
      return;
    case Opcode.Pause:
      return assembler.pause();
    case Opcode.SetThread:
      return emitter.moveInput(inputs[0], THREAD_REGISTER);
    default:
      throw new Error(`no machine code for ${instruction.node.info.name}`);
  }
}

/** An int from a caller or a callee may have anything in its upper half. */
export function tidyArrival(emitter: Emitter, instruction: Instruction): void {
  const output = instruction.output;
  if (output === null || output.kind !== Kind.Int || !output.needsClearUpperHalf) return;
  emitter.assembler.move(Width.Dword, instruction.outputRegister, instruction.outputRegister);
}

function emitLoad(emitter: Emitter, instruction: Instruction, source: Operand): void {
  const target = instruction.outputRegister;
  if (isFloatRegister(target)) emitter.assembler.loadFloat(instruction.width, floatRegisterAt(target), source);
  else emitter.assembler.load(instruction.width, target, source);
}

function emitStore(emitter: Emitter, instruction: Instruction): void {
  const target = emitter.operandOf(instruction.inputs[0]);
  const source = instruction.inputs[1];
  if (source.isImmediate) emitter.storeConstant(instruction.width, target, source.value.constant!);
  else emitter.moveToMemory(instruction.width, source.location, target);
}
