// What VM code can ask of the processor and of the optimiser.

import { nativeOnly, type Address, type int, type Reference } from './types';

/**
 * The frame pointer of the compiled method that this call ends up in, after inlining.
 * @intrinsic
 */
export function framePointer(): Address {
  return nativeOnly();
}

/** @intrinsic */
export function stackPointer(): Address {
  return nativeOnly();
}

/**
 * The register that holds the running thread.
 * @intrinsic
 */
export function threadRegister(): Reference {
  return nativeOnly();
}

/** @intrinsic */
export function setThreadRegister(thread: Reference | null): void {
  return nativeOnly();
}

/**
 * Keeps the processor from moving a later load before an earlier store.
 * @intrinsic
 */
export function fullFence(): void {}

/**
 * Keeps the optimiser from moving or reusing memory accesses across this point. It emits nothing.
 * @intrinsic
 */
export function compilerFence(): void {}

/** @intrinsic */
export function spinPause(): void {}

/**
 * Marks the code that `condition` guards as a slow path, to be laid out of line.
 * @intrinsic
 */
export function unlikely(condition: boolean): boolean {
  return condition;
}

/**
 * Folds to true where an operation is being lowered into optimised Java code, and to false everywhere else.
 * @intrinsic
 */
export function canDeoptimise(): boolean {
  return false;
}

/**
 * Leaves optimised code and runs the current bytecode again in baseline code. Only under `canDeoptimise()`.
 * @intrinsic
 */
export function deoptimise(): never {
  return nativeOnly();
}

/**
 * In a baseline template: leaves the stencil through the jump that the baseline compiler aims at the branch target.
 * @intrinsic
 */
export function takeBranch(): never {
  return nativeOnly();
}

/**
 * The offset of the field that `read` reads, as a constant: `offsetOfField(this.state)`. For atomic operations.
 * @intrinsic
 */
export function offsetOfField(read: int): Address {
  return nativeOnly();
}
