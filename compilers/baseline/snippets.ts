// The instructions that go between stencils. They are assembled when the image is built, so emitting one is two stores.

import { longToInt, shiftLongRightUnsigned } from '../../vm/system/numbers';
import type { int, long } from '../../vm/system/types';
import { Arithmetic, Assembler, at, direct, type Operand } from '../x64/assembler';
import {
  ARGUMENT_REGISTERS,
  FLOAT_RESULT_REGISTER,
  FRAME_POINTER,
  METHOD_REGISTER,
  RESULT_REGISTER,
  slotOffset,
  STACK_POINTER,
} from '../x64/calling-convention';
import { Register, REGISTER_COUNT, Width } from '../x64/registers';

/** Where a value is. An int goes with it: the number of the slot, or the constant. */
export enum Source {
  Slot,
  /** Sign-extended to 64 bits. */
  Constant,
  /** The constant 0, which has a shorter instruction. */
  Zero,
  Result,
  FloatResult,
}

/**
 * Up to seven fixed bytes, the first of them lowest, which an operand of one or four bytes may follow. The top byte
 * has the sizes. Packed like this, all the snippets in common use take a few cache lines.
 */
export type Snippet = long;

const FIXED_SIZE_SHIFT: int = 56;
const SIZE_SHIFT: int = 60;
const SIZE_MASK: int = 0xf;

/** @inline */
export function fixedSizeOf(snippet: Snippet): int {
  return longToInt(shiftLongRightUnsigned(snippet, FIXED_SIZE_SHIFT)) & SIZE_MASK;
}

/** With its operand. @inline */
export function sizeOf(snippet: Snippet): int {
  return longToInt(shiftLongRightUnsigned(snippet, SIZE_SHIFT));
}

/** The last slot that a one-byte displacement reaches. */
const LAST_NEAR_SLOT: int = 15;

/** Each table has a snippet for the slots or constants from 0 to `LAST_NEAR_SLOT`, and then one for the others. */
const FORM_COUNT: int = 2;
const SOURCE_COUNT: int = Source.FloatResult + 1;

/** @inline */
function formOf(value: int): int {
  return (value & ~LAST_NEAR_SLOT) !== 0 ? 1 : 0;
}

/** @hostedOnly */
function assemble(operandSize: int, write: (code: Assembler) => void): Snippet {
  const code = new Assembler();
  write(code);
  const fixed = code.toBytes().slice(0, code.position - operandSize);
  const bits = fixed.reduceRight((higher, byte) => (higher << 8n) | BigInt(byte), 0n);
  const sizes = (BigInt(fixed.length) << BigInt(FIXED_SIZE_SHIFT)) | (BigInt(code.position) << BigInt(SIZE_SHIFT));
  return BigInt.asIntN(64, bits | sizes);
}

/** @hostedOnly */
function assembleForSlot(isNear: boolean, write: (code: Assembler, memory: Operand) => void): Snippet {
  const offset = slotOffset(isNear ? LAST_NEAR_SLOT : LAST_NEAR_SLOT + 1);
  return assemble(isNear ? 1 : 4, (code) => write(code, at(FRAME_POINTER, offset)));
}

/** @hostedOnly */
function assembleLoad(target: Register, source: Source, isNear: boolean): Snippet {
  switch (source) {
    case Source.Slot:
      return assembleForSlot(isNear, (code, slot) => code.load(Width.Qword, target, slot));
    case Source.Constant:
      if (isNear) return assemble(4, (code) => code.moveImmediate(target, 0));
      return assemble(4, (code) => code.storeImmediate(Width.Qword, direct(target), 0));
    case Source.Zero:
      return assemble(0, (code) => code.clear(target));
    case Source.Result:
      return assemble(0, (code) => target === RESULT_REGISTER || code.move(Width.Qword, target, RESULT_REGISTER));
    default:
      return assemble(0, (code) => code.moveBitsFromFloat(Width.Qword, target, FLOAT_RESULT_REGISTER));
  }
}

/** @hostedOnly */
function bothForms(make: (isNear: boolean) => Snippet): Snippet[] {
  return [make(true), make(false)];
}

/** @hostedOnly */
function tabulateLoads(targets: readonly Register[]): BigInt64Array {
  const sources = Array.from({ length: SOURCE_COUNT }, (_, source): Source => source);
  return BigInt64Array.from(
    targets.flatMap((target) => sources.flatMap((source) => bothForms((near) => assembleLoad(target, source, near)))),
  );
}

const REGISTERS: readonly Register[] = Array.from({ length: REGISTER_COUNT }, (_, register) => register);
const LOADS: BigInt64Array = tabulateLoads(REGISTERS);
const ARGUMENT_LOADS: BigInt64Array = tabulateLoads(ARGUMENT_REGISTERS);
const STORES: BigInt64Array = BigInt64Array.from(
  REGISTERS.flatMap((register) =>
    bothForms((isNear) => assembleForSlot(isNear, (code, slot) => code.store(Width.Qword, slot, register))),
  ),
);

/** @inline @unchecked */
export function loadSnippet(target: Register, source: Source, value: int): Snippet {
  return LOADS[(target * SOURCE_COUNT + source) * FORM_COUNT + formOf(value)];
}

/** The same for the integer argument at `index`, which must travel in a register. @inline @unchecked */
export function argumentSnippet(index: int, source: Source, value: int): Snippet {
  return ARGUMENT_LOADS[(index * SOURCE_COUNT + source) * FORM_COUNT + formOf(value)];
}

/** The shorter form of a constant serves for all that are not negative. @inline */
export function addressSnippet(index: int): Snippet {
  return argumentSnippet(index, Source.Constant, 0);
}

/** What goes into the snippet that loads a value. @inline */
export function operandOf(source: Source, value: int): int {
  const offset = slotOffset(value);
  return source === Source.Slot ? offset : value;
}

/** Its operand is the slot's offset. @inline @unchecked */
export function storeSnippet(slot: int, register: Register): Snippet {
  return STORES[register * FORM_COUNT + formOf(slot)];
}

/** Its operand is the size of the frame. */
export const PROLOGUE: Snippet = assemble(4, (code) => {
  code.push(FRAME_POINTER);
  code.move(Width.Qword, FRAME_POINTER, STACK_POINTER);
  code.arithmeticPatchable(Arithmetic.Subtract, Width.Qword, direct(STACK_POINTER), 0);
});

export const EPILOGUE: Snippet = assemble(0, (code) => {
  code.leave();
  code.ret();
});

export const JUMP: Snippet = assemble(4, (code) => code.jumpRelative(0));

/** Its operand is the offset of a field of the method, and must fit in a byte. */
export const CALL_THROUGH_METHOD: Snippet = assemble(1, (code) => code.callThrough(at(METHOD_REGISTER, 1)));
