// How the runtime and class loading reach the compilers, which they may not import.

import type { MethodProfile } from '../../compilers/interface/profile';
import type { Assumption } from '../classes/assumption';
import type { JavaClass } from '../classes/java-class';
import type { JavaMethod } from '../classes/java-method';
import type { Address } from '../system/types';
import type { OptimisedCode } from './optimised-code';

export abstract class CompilerHooks {
  /** Called once the options are parsed and threads can be started, before any Java code runs. */
  start(): void {}

  /** Optimises what a training run has found hot, for a saved state. Returns when that is done. */
  optimiseForSaving(profiles: MethodProfile[]): void {}

  /** Called once a saved state has been mapped. */
  resumed(): void {}

  /** Called when a class has been verified, before any of its code runs. */
  classLinked(javaClass: JavaClass): void {}

  /** Compiles a method that has bytecode, unless it has code already, and returns the address to call. */
  abstract entryFor(method: JavaMethod): Address;

  /**
   * Replaces the optimised frame at `fp`, and does not return. `registers` holds a word for each general register and
   * then one for each floating-point register. The collector keeps up to date every slot and register that `exit`
   * names, so this may allocate, as long as it does so before it copies a reference out of one.
   */
  abstract deoptimise(code: OptimisedCode, exit: Address, fp: Address, registers: Address): void;

  /** Invalidates the code that relies on it. */
  abstract assumptionFailed(assumption: Assumption): void;
}

/**
 * Null where classes are loaded but never run, as on Node.
 * @fold
 */
export let compilerHooks: CompilerHooks | null = null;

/** @hostedOnly */
export function setCompilerHooks(hooks: CompilerHooks | null): void {
  compilerHooks = hooks;
}
