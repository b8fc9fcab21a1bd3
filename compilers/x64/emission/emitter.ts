// What every part of emission needs: the operands, moves and constants that allocated locations stand for.

import { Feature, includesFeatures } from '../../../vm/system/features';
import { isFloatingPoint, isVector, type Kind } from '../../../vm/system/kind';
import { longToInt, shiftLongRight } from '../../../vm/system/numbers';
import type { int, long } from '../../../vm/system/types';
import { PatchKind } from '../../interface/machine-code';
import type { Node } from '../../optimizer/ir/node';
import { FRAME_POINTER, outgoingArgumentOffset, slotOffset, STACK_POINTER } from '../calling-convention';
import { MemoryInput, type Input, type Instruction } from '../lir/instruction';
import {
  FIRST_SLOT,
  FLOAT_SCRATCH,
  floatRegisterAt,
  IMMEDIATE,
  isFloatRegister,
  isOutgoing,
  isRegister,
  outgoingIndex,
  SCRATCH,
  widthOf,
} from '../lir/locations';
import type { Value } from '../lir/value';
import type { Arithmetic } from '../mnemonics';
import { at, direct, directFloat, Operand, OperandForm } from '../operand';
import { NO_REGISTER, Width, type FloatRegister, type Register } from '../registers';
import { Mark, MarkOperand, ObjectOperand, RelaxingAssembler } from './relaxing-assembler';

/** Code that an instruction jumps out to in a rare case, and that jumps back. */
export class SlowCase {
  readonly entry: Mark = new Mark();
  readonly resume: Mark = new Mark();

  constructor(readonly instruction: Instruction) {}
}

export class JumpTable {
  readonly start: Mark = new Mark();
  readonly targets: Mark[] = [];
}

class PooledConstant {
  readonly mark: Mark = new Mark();

  constructor(readonly bits: long) {}
}

export class Emitter {
  readonly assembler: RelaxingAssembler;
  readonly slowCases: SlowCase[] = [];
  readonly jumpTables: JumpTable[] = [];
  private readonly pool: PooledConstant[] = [];
  private zeroFlagRegister: int = NO_REGISTER;
  private zeroFlagWidth: Width = Width.Qword;
  private zeroFlagPosition: int = 0;

  constructor(
    readonly isStencil: boolean,
    private readonly features: int,
    capacity: int,
  ) {
    this.assembler = new RelaxingAssembler(capacity, isStencil);
    this.assembler.usesAvx = this.has(Feature.Avx);
  }

  has(features: int): boolean {
    return includesFeatures(this.features, features);
  }

  // Flags

  /** Notes that the last instruction left the zero flag as a test of this register would. */
  noteZeroFlag(register: int, width: Width): void {
    this.zeroFlagRegister = register;
    this.zeroFlagWidth = width;
    this.zeroFlagPosition = this.assembler.position;
  }

  /** Where another path joins. */
  forgetZeroFlag(): void {
    this.zeroFlagRegister = NO_REGISTER;
  }

  zeroFlagTests(register: int, width: Width): boolean {
    const isFresh = this.zeroFlagPosition === this.assembler.position;
    return isFresh && this.zeroFlagRegister === register && this.zeroFlagWidth === width;
  }

  // Operands

  /** Of an input that is in a register or in memory, or is a floating-point constant. */
  operandOf(input: Input): Operand {
    if (input instanceof MemoryInput) return memoryOperand(input);
    return input.isImmediate ? this.pooled(input.value.constant!.bits) : operandAt(input.location);
  }

  /** Notes the address of an object, if the last four bytes are a constant that stands for one. */
  patchImmediate(constant: Node): void {
    if (constant.object !== null) this.assembler.patchLast(PatchKind.Address32, Width.Dword, constant.object);
  }

  arithmeticWithConstant(operation: Arithmetic, width: Width, target: Operand, constant: Node): void {
    if (constant.object === null) this.assembler.arithmeticImmediate(operation, width, target, constant.aux);
    else this.assembler.arithmeticPatchable(operation, width, target, 0);
    this.patchImmediate(constant);
  }

  storeConstant(width: Width, target: Operand, constant: Node): void {
    this.assembler.storeImmediate(width, target, constant.aux);
    this.patchImmediate(constant);
  }

  // Moves. They may change the flags and the scratch registers.

  moveInput(input: Input, to: int): void {
    this.move(input.value, input.location, to);
  }

  move(value: Value, from: int, to: int): void {
    if (from === to) return;
    const width = widthOf(value.kind);
    if (from === IMMEDIATE) this.moveConstant(value, to);
    else if (isRegister(to)) this.moveToRegister(width, from, to);
    else if (isRegister(from)) this.moveToMemory(width, from, operandAt(to));
    else this.moveWithinMemory(value.kind, operandAt(from), operandAt(to));
  }

  private moveToRegister(width: Width, from: int, to: int): void {
    if (!isFloatRegister(to)) this.assembler.load(width, to, operandAt(from));
    else if (isRegister(from)) this.assembler.moveFloat(floatRegisterAt(to), floatRegisterAt(from), width);
    else this.assembler.loadFloat(width, floatRegisterAt(to), operandAt(from));
  }

  moveToMemory(width: Width, from: int, target: Operand): void {
    if (isFloatRegister(from)) this.assembler.storeFloat(width, target, floatRegisterAt(from));
    else this.assembler.store(width, target, from);
  }

  /** Goes through the other sort of scratch register, since the value's own may be holding part of a cycle. */
  private moveWithinMemory(kind: Kind, source: Operand, target: Operand): void {
    const width = widthOf(kind);
    if (isVector(kind)) {
      for (let offset = 0; offset < width; offset += Width.Qword) {
        this.assembler.load(Width.Qword, SCRATCH, at(source.base, source.displacement + offset));
        this.assembler.store(Width.Qword, at(target.base, target.displacement + offset), SCRATCH);
      }
    } else if (isFloatingPoint(kind)) {
      this.assembler.load(width, SCRATCH, source);
      this.assembler.store(width, target, SCRATCH);
    } else {
      this.assembler.loadFloat(width, FLOAT_SCRATCH, source);
      this.assembler.storeFloat(width, target, FLOAT_SCRATCH);
    }
  }

  // Constants

  private moveConstant(value: Value, to: int): void {
    const constant = value.constant!;
    const width = widthOf(value.kind);
    if (isFloatRegister(to)) {
      this.loadFloatBits(width, floatRegisterAt(to), constant.bits);
    } else if (isRegister(to)) {
      this.loadConstant(width, to, constant);
    } else if (constant.isSmall) {
      this.storeConstant(width, operandAt(to), constant);
    } else {
      this.loadConstant(width, SCRATCH, constant);
      this.assembler.store(width, operandAt(to), SCRATCH);
    }
  }

  private loadConstant(width: Width, target: Register, constant: Node): void {
    if (constant.object === null) {
      this.loadBits(width, target, constant.bits);
    } else if (constant.isSmall) {
      this.assembler.moveImmediate(target, 0);
      this.patchImmediate(constant);
    } else {
      this.assembler.moveImmediate64(target, 0, 0);
      this.assembler.patchLast(PatchKind.Address64, Width.Qword, constant.object);
    }
  }

  private loadBits(width: Width, target: Register, bits: long): void {
    const low = longToInt(bits);
    const high = width === Width.Qword ? upperHalf(bits) : 0;
    if (low === 0 && high === 0) this.assembler.clear(target);
    else if (high === 0) this.assembler.moveImmediate(target, low);
    else if (high === -1 && low < 0) this.assembler.storeImmediate(Width.Qword, direct(target), low);
    else this.assembler.moveImmediate64(target, low, high);
  }

  loadFloatBits(width: Width, target: FloatRegister, bits: long): void {
    if (bits === 0n) {
      this.assembler.clearFloat(target);
    } else if (this.isStencil) {
      this.loadBits(width, SCRATCH, bits);
      this.assembler.moveBitsToFloat(width, target, SCRATCH);
    } else {
      this.assembler.loadFloat(width, target, this.pooled(bits));
    }
  }

  private pooled(bits: long): Operand {
    for (const constant of this.pool) if (constant.bits === bits) return new MarkOperand(constant.mark);
    const constant = new PooledConstant(bits);
    this.pool.push(constant);
    return new MarkOperand(constant.mark);
  }

  /** The floating-point constants and the jump tables, which follow the code. */
  emitData(): void {
    const assembler = this.assembler;
    if (this.pool.length === 0 && this.jumpTables.length === 0) return;
    assembler.trap();
    assembler.padTo(Width.Qword);
    for (const constant of this.pool) {
      assembler.place(constant.mark);
      assembler.emitInt(longToInt(constant.bits));
      assembler.emitInt(upperHalf(constant.bits));
    }
    for (const table of this.jumpTables) {
      assembler.place(table.start);
      for (const target of table.targets) assembler.emitDistance(table.start, target);
    }
  }
}

function upperHalf(bits: long): int {
  return longToInt(shiftLongRight(bits, 32));
}

function operandAt(location: int): Operand {
  if (isFloatRegister(location)) return directFloat(floatRegisterAt(location));
  if (isRegister(location)) return direct(location);
  if (isOutgoing(location)) return at(STACK_POINTER, outgoingArgumentOffset(outgoingIndex(location)));
  return at(FRAME_POINTER, slotOffset(location - FIRST_SLOT));
}

function memoryOperand(memory: MemoryInput): Operand {
  const base = memory.base === null ? NO_REGISTER : memory.base.location;
  const index = memory.index === null ? NO_REGISTER : memory.index.location;
  if (memory.object !== null) return new ObjectOperand(memory.object, base, index, memory.shift, memory.displacement);
  return new Operand(OperandForm.Memory, base, index, memory.shift, memory.displacement);
}
