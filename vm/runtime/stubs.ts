// The hand-assembled routines, as the rest of the VM sees them, and the shapes of their frames.
// The instructions are in compilers/x64/stubs.ts.

import { nativeOnly, type Address, type int, type long, type Reference } from '../system/types';

// A register area holds the argument registers as a C `va_list` expects to find them.
export const INTEGER_ARGUMENTS: int = 6;
export const FLOAT_ARGUMENTS: int = 8;
export const FLOAT_AREA_OFFSET: int = 48;
export const FLOAT_AREA_STRIDE: int = 16;
export const REGISTER_AREA_SIZE: int = 176;

// Every frame, from its frame pointer.
export const RETURN_ADDRESS_OFFSET: int = 8;
export const STACK_ARGUMENTS_OFFSET: int = 16;

// The frame of a trampoline, from its frame pointer.
export const TRAMPOLINE_METHOD_OFFSET: int = -8;
export const TRAMPOLINE_REGISTERS_OFFSET: int = -192;

// The frame of the entry from C, from its frame pointer. The registers that C expects to be kept lie above these.
export const ENTRY_ANCHOR_OFFSET: int = -48;
export const ENTRY_INDEX_OFFSET: int = -56;
export const ENTRY_VA_LIST_OFFSET: int = -80;
export const ENTRY_REGISTERS_OFFSET: int = -256;

// The frame of the deoptimisation stub: a word for each general register, then one for each floating-point register.
export const REGISTER_COUNT: int = 16;
export const SAVED_REGISTERS_OFFSET: int = -256;

/** Where the stubs are that are reached through an address. The builder fills this in. */
export class StubAddresses {
  /** The entry of every method that is not linked yet. */
  linkTrampoline: Address = 0;
  /** The entry of every linked JNI method. */
  nativeTrampoline: Address = 0;
  /** Called at each exit from optimised code. */
  deoptimisation: Address = 0;
}

export const stubAddresses: StubAddresses = new StubAddresses();

/**
 * Calls Java, VM or C code with the arguments in a register area and in `stackWords` words at `stack`, and with
 * `method` in rax. Returns rax. The arguments are not roots, so no safepoint may come between writing them and this.
 * @stub
 */
export function callForWord(
  target: Address,
  registers: Address,
  stack: Address,
  stackWords: int,
  method: Reference | null,
): long {
  return nativeOnly();
}

/**
 * The same, for a result in xmm0.
 * @stub
 */
export function callForFloatBits(
  target: Address,
  registers: Address,
  stack: Address,
  stackWords: int,
  method: Reference | null,
): long {
  return nativeOnly();
}

/**
 * Calls a C function that takes up to five integers or pointers. The thread's state does not change.
 * @stub
 */
export function callPointer(
  target: Address,
  first: Address,
  second: Address,
  third: Address,
  fourth: Address,
  fifth: Address,
): Address {
  return nativeOnly();
}

/**
 * Abandons every frame below `sp`, and goes on at `pc` with `value` in rax.
 * @stub
 */
export function jumpToFrame(sp: Address, fp: Address, pc: Address, value: Reference | null): never {
  return nativeOnly();
}

/**
 * Copies `size` bytes from `buffer`, which is not on the stack, to `sp` and upwards. Then goes on at `pc` with that
 * stack pointer and `fp`, and with `value` in rax, in xmm0 and in the first argument register.
 * @stub
 */
export function replaceFrames(
  buffer: Address,
  size: Address,
  sp: Address,
  fp: Address,
  pc: Address,
  value: long,
): never {
  return nativeOnly();
}

/**
 * CPUID. Leaves eax, ebx and ecx in the buffer.
 * @stub
 */
export function identifyProcessor(leaf: int, buffer: Address): void {
  return nativeOnly();
}

/**
 * XGETBV: a bit for each set of registers that the operating system saves.
 * @stub
 */
export function savedProcessorState(): int {
  return nativeOnly();
}

/**
 * Adds `factor` times the number at `source` to the number at `target`, and returns what is carried out. Both numbers
 * have `count` unsigned longs, at least one, with the lowest first. The VM's language cannot name the carry flag.
 * @stub
 */
export function addMultiple(target: Address, source: Address, count: int, factor: long): long {
  return nativeOnly();
}
