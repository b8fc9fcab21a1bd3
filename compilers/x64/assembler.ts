// An assembler for the part of x86-64 that the VM uses. Whatever is newer than SSE4.2 and popcnt names its feature.
//
// Destinations come first. Where an instruction takes a register or memory, it takes an `Operand`: `direct(register)`,
// `at(base, displacement)` and so on. An immediate or a call's displacement is always the last bytes of its instruction.

import type { int } from '../../vm/system/types';
import { fitsInByte, type Label } from './code-buffer';
import { DOUBLE_PREFIX, NO_PREFIX, OPERAND_SIZE_PREFIX, REX_WIDE, rexFor, rexForByte, SINGLE_PREFIX } from './encoder';
import { FloatAssembler } from './float-assembler';
import { Arithmetic, Shift, type BitOperation, type Unary } from './mnemonics';
import { atRip, direct, type Operand } from './operand';
import { Width, type ConditionCode, type Register } from './registers';

export { Label } from './code-buffer';
export { Arithmetic, BitOperation, FloatArithmetic, FloatLogic, Rounding, Shift, Unary } from './mnemonics';
export { at, atAbsolute, atIndex, atPatchable, atRip, direct, directFloat, Operand } from './operand';

export const JUMP_OPCODE: int = 0xe9;
export const JUMP_SIZE: int = 5;
export const CONDITIONAL_JUMP_SIZE: int = 6;
export const SHORT_JUMP_SIZE: int = 2;
export const CALL_SIZE: int = 5;

const REPEAT_PREFIX: int = 0xf3;

/** The no-op of each length that processors decode fastest. */
const NO_OPS: readonly Uint8Array[] = [
  [],
  [0x90],
  [0x66, 0x90],
  [0x0f, 0x1f, 0x00],
  [0x0f, 0x1f, 0x40, 0x00],
  [0x0f, 0x1f, 0x44, 0x00, 0x00],
  [0x66, 0x0f, 0x1f, 0x44, 0x00, 0x00],
  [0x0f, 0x1f, 0x80, 0x00, 0x00, 0x00, 0x00],
  [0x0f, 0x1f, 0x84, 0x00, 0x00, 0x00, 0x00, 0x00],
  [0x66, 0x0f, 0x1f, 0x84, 0x00, 0x00, 0x00, 0x00, 0x00],
].map((bytes) => Uint8Array.from(bytes));

export class Assembler extends FloatAssembler {
  // Moves

  move(width: Width, target: Register, source: Register): void {
    this.load(width, target, direct(source));
  }

  load(width: Width, target: Register, source: Operand): void {
    this.encodeSized(width, 0x8b, target, source);
  }

  store(width: Width, target: Operand, source: Register): void {
    this.encodeSized(width, 0x89, source, target);
  }

  /** Five or six bytes. Clears the upper half of the register and leaves the flags alone. */
  moveImmediate(target: Register, value: int): void {
    this.encodeInOpcode(0, 0xb8, target);
    this.emitInt(value);
  }

  /** Always ten bytes. */
  moveImmediate64(target: Register, low: int, high: int): void {
    this.encodeInOpcode(REX_WIDE, 0xb8, target);
    this.emitInt(low);
    this.emitInt(high);
  }

  storeImmediate(width: Width, target: Operand, value: int): void {
    this.encodeExtended(width, 0xc7, 0, target);
    this.emitImmediate(width, value);
  }

  /** Changes the flags. */
  clear(target: Register): void {
    this.arithmetic(Arithmetic.Xor, Width.Dword, target, direct(target));
  }

  zeroExtend(from: Width, target: Register, source: Operand): void {
    if (from === Width.Byte) this.encode(NO_PREFIX, rexForByte(source), 0x0fb6, target, source);
    else if (from === Width.Word) this.encode(NO_PREFIX, 0, 0x0fb7, target, source);
    else this.load(from, target, source);
  }

  signExtend(from: Width, to: Width, target: Register, source: Operand): void {
    if (from === Width.Byte) this.encode(NO_PREFIX, rexFor(to) | rexForByte(source), 0x0fbe, target, source);
    else if (from === Width.Word) this.encode(NO_PREFIX, rexFor(to), 0x0fbf, target, source);
    else this.encode(NO_PREFIX, REX_WIDE, 0x63, target, source);
  }

  /** lea */
  loadAddress(width: Width, target: Register, source: Operand): void {
    this.encodeSized(width, 0x8d, target, source);
  }

  /** lea, relative to rip. */
  loadLabelAddress(target: Register, label: Label): void {
    this.loadAddress(Width.Qword, target, atRip(0));
    this.position -= 4;
    this.emitDisplacement(label);
  }

  moveIf(condition: ConditionCode, width: Width, target: Register, source: Operand): void {
    this.encodeSized(width, 0x0f40 | condition, target, source);
  }

  /** Writes the lowest byte only. */
  setIf(condition: ConditionCode, target: Register): void {
    this.encode(NO_PREFIX, rexForByte(direct(target)), 0x0f90 | condition, 0, direct(target));
  }

  push(source: Register): void {
    this.encodeInOpcode(0, 0x50, source);
  }

  pushMemory(source: Operand): void {
    this.encode(NO_PREFIX, 0, 0xff, 6, source);
  }

  pushImmediate(value: int): void {
    this.emitByte(0x68);
    this.emitInt(value);
  }

  pop(target: Register): void {
    this.encodeInOpcode(0, 0x58, target);
  }

  popMemory(target: Operand): void {
    this.encode(NO_PREFIX, 0, 0x8f, 0, target);
  }

  /** rep movs: copies rcx elements from rsi to rdi. */
  repeatMove(width: Width): void {
    this.emitRepeated(width, 0xa5);
  }

  // Integer arithmetic

  arithmetic(operation: Arithmetic, width: Width, target: Register, source: Operand): void {
    this.encodeSized(width, (operation << 3) | 3, target, source);
  }

  arithmeticToMemory(operation: Arithmetic, width: Width, target: Operand, source: Register): void {
    this.encodeSized(width, (operation << 3) | 1, source, target);
  }

  arithmeticImmediate(operation: Arithmetic, width: Width, target: Operand, value: int): void {
    if (width !== Width.Byte && fitsInByte(value)) {
      this.encodeExtended(width, 0x83, operation, target);
      this.emitByte(value);
    } else {
      this.arithmeticPatchable(operation, width, target, value);
    }
  }

  /** The immediate has its full size however small it is. */
  arithmeticPatchable(operation: Arithmetic, width: Width, target: Operand, value: int): void {
    this.encodeExtended(width, 0x81, operation, target);
    this.emitImmediate(width, value);
  }

  test(width: Width, left: Operand, right: Register): void {
    this.encodeSized(width, 0x85, right, left);
  }

  testImmediate(width: Width, left: Operand, value: int): void {
    this.encodeExtended(width, 0xf7, 0, left);
    this.emitImmediate(width, value);
  }

  multiply(width: Width, target: Register, source: Operand): void {
    this.encodeSized(width, 0x0faf, target, source);
  }

  multiplyImmediate(width: Width, target: Register, source: Operand, value: int): void {
    this.encodeSized(width, fitsInByte(value) ? 0x6b : 0x69, target, source);
    this.emitImmediate(fitsInByte(value) ? Width.Byte : width, value);
  }

  unary(operation: Unary, width: Width, operand: Operand): void {
    this.encodeExtended(width, 0xf7, operation, operand);
  }

  /** cdq or cqo: fills rdx with the sign of rax. */
  extendSignIntoRdx(width: Width): void {
    if (width === Width.Qword) this.emitByte(REX_WIDE);
    this.emitByte(0x99);
  }

  shiftImmediate(operation: Shift, width: Width, target: Operand, distance: int): void {
    this.encodeExtended(width, 0xc1, operation, target);
    this.emitByte(distance);
  }

  shiftByCl(operation: Shift, width: Width, target: Operand): void {
    this.encodeExtended(width, 0xd3, operation, target);
  }

  /** shlx, shrx or sarx, of Bmi2. */
  shiftBy(operation: Shift, width: Width, target: Register, source: Operand, count: Register): void {
    const rightPrefix = operation === Shift.Right ? SINGLE_PREFIX : DOUBLE_PREFIX;
    const prefix = operation === Shift.Left ? OPERAND_SIZE_PREFIX : rightPrefix;
    this.encodeVex(prefix, rexFor(width), 0x0f38f7, width, target, count, source);
  }

  /** rorx, of Bmi2. */
  rotateRight(width: Width, target: Register, source: Operand, distance: int): void {
    this.encodeVex(DOUBLE_PREFIX, rexFor(width), 0x0f3af0, width, target, 0, source);
    this.emitByte(distance);
  }

  /** andn, of Bmi1: `~inverted & source`. */
  andNot(width: Width, target: Register, inverted: Register, source: Operand): void {
    this.encodeVex(NO_PREFIX, rexFor(width), 0x0f38f2, width, target, inverted, source);
  }

  bitOperation(operation: BitOperation, width: Width, target: Operand, bit: int): void {
    this.encodeExtended(width, 0x0fba, operation, target);
    this.emitByte(bit);
  }

  /** bsf. For a source of 0 it sets the zero flag, and the target is undefined. */
  findLowestBit(width: Width, target: Register, source: Operand): void {
    this.encodeSized(width, 0x0fbc, target, source);
  }

  /** bsr */
  findHighestBit(width: Width, target: Register, source: Operand): void {
    this.encodeSized(width, 0x0fbd, target, source);
  }

  /** tzcnt, of Bmi1. */
  countTrailingZeros(width: Width, target: Register, source: Operand): void {
    this.encode(REPEAT_PREFIX, rexFor(width), 0x0fbc, target, source);
  }

  /** Of Lzcnt. */
  countLeadingZeros(width: Width, target: Register, source: Operand): void {
    this.encode(REPEAT_PREFIX, rexFor(width), 0x0fbd, target, source);
  }

  countBits(width: Width, target: Register, source: Operand): void {
    this.encode(0xf3, rexFor(width), 0x0fb8, target, source);
  }

  reverseBytes(width: Width, target: Register): void {
    this.encodeInOpcode(rexFor(width), 0x0fc8, target);
  }

  // Atomic operations

  /** Makes the next instruction atomic. */
  lock(): void {
    this.emitByte(0xf0);
  }

  exchangeAndAdd(width: Width, target: Operand, source: Register): void {
    this.encodeSized(width, 0x0fc1, source, target);
  }

  /** Expects the value in rax, and leaves there what it found. */
  compareAndExchange(width: Width, target: Operand, source: Register): void {
    this.encodeSized(width, 0x0fb1, source, target);
  }

  /** Into every level of the cache. */
  prefetch(memory: Operand): void {
    this.encode(NO_PREFIX, 0, 0x0f18, 1, memory);
  }

  pause(): void {
    this.emitByte(REPEAT_PREFIX);
    this.emitByte(0x90);
  }

  // Control

  /** Short if the label is bound and near. */
  jump(label: Label): void {
    if (this.isNear(label)) {
      this.jumpShort(label);
    } else {
      this.emitByte(JUMP_OPCODE);
      this.emitDisplacement(label);
    }
  }

  jumpIf(condition: ConditionCode, label: Label): void {
    if (this.isNear(label)) {
      this.jumpShortIf(condition, label);
    } else {
      this.emitByte(0x0f);
      this.emitByte(0x80 | condition);
      this.emitDisplacement(label);
    }
  }

  jumpShort(label: Label): void {
    this.emitByte(0xeb);
    this.emitShortDisplacement(label);
  }

  jumpShortIf(condition: ConditionCode, label: Label): void {
    this.emitByte(0x70 | condition);
    this.emitShortDisplacement(label);
  }

  /** The displacement counts from the end of the instruction, and takes four bytes. */
  jumpRelative(displacement: int): void {
    this.emitByte(JUMP_OPCODE);
    this.emitInt(displacement);
  }

  jumpRelativeIf(condition: ConditionCode, displacement: int): void {
    this.emitByte(0x0f);
    this.emitByte(0x80 | condition);
    this.emitInt(displacement);
  }

  jumpThrough(target: Operand): void {
    this.encode(NO_PREFIX, 0, 0xff, 4, target);
  }

  call(label: Label): void {
    this.emitByte(0xe8);
    this.emitDisplacement(label);
  }

  callRelative(displacement: int): void {
    this.emitByte(0xe8);
    this.emitInt(displacement);
  }

  callThrough(target: Operand): void {
    this.encode(NO_PREFIX, 0, 0xff, 2, target);
  }

  leave(): void {
    this.emitByte(0xc9);
  }

  ret(): void {
    this.emitByte(0xc3);
  }

  /** ud2 */
  trap(): void {
    this.emitByte(0x0f);
    this.emitByte(0x0b);
  }

  /** cpuid */
  identifyProcessor(): void {
    this.emitByte(0x0f);
    this.emitByte(0xa2);
  }

  /** xgetbv */
  readExtendedControl(): void {
    this.emitByte(0x0f);
    this.emitByte(0x01);
    this.emitByte(0xd0);
  }

  /** int3 */
  breakpoint(): void {
    this.emitByte(0xcc);
  }

  /** One instruction, if the size is at most 9. */
  noOp(size: int): void {
    while (size > 0) {
      const part = size < NO_OPS.length ? size : NO_OPS.length - 1;
      this.emitBytes(NO_OPS[part]);
      size -= part;
    }
  }

  /** `alignment` is a power of two. */
  align(alignment: int): void {
    this.noOp(-this.position & (alignment - 1));
  }

  private isNear(label: Label): boolean {
    return label.isBound && fitsInByte(label.offset - (this.position + SHORT_JUMP_SIZE));
  }

  private emitRepeated(width: Width, opcode: int): void {
    if (width === Width.Word) this.emitByte(OPERAND_SIZE_PREFIX);
    this.emitByte(REPEAT_PREFIX);
    if (width === Width.Qword) this.emitByte(REX_WIDE);
    this.emitByte(width === Width.Byte ? opcode - 1 : opcode);
  }
}
