// Walking a stack. Each frame pointer points at the caller's, with the return address above it.

import type { JavaMethod } from '../classes/java-method';
import { framePointer } from '../system/machine';
import { loadAddress } from '../system/memory';
import type { Address, int } from '../system/types';
import { codeCalling } from './code-cache';
import { NO_POSITION, type CompiledCode } from './compiled-code';
import { TrampolineCode } from './stub-code';
import { RETURN_ADDRESS_OFFSET } from './stubs';
import { currentThread, type VmThread } from './thread';

/** The bytecode index of a method that runs none. */
export const NATIVE_BCI: int = -1;

/** @inline */
export function callerFrame(fp: Address): Address {
  return loadAddress(fp);
}

/** @inline */
export function returnAddress(fp: Address): Address {
  return loadAddress(fp + RETURN_ADDRESS_OFFSET);
}

/**
 * The methods of the Java program on a stack, innermost first, whether inlined or not. The VM's own are left out,
 * except that a substitute shows as the method that it replaces. Hidden methods are not left out.
 */
export class JavaFrameWalker {
  /** Good after `next` has returned true. */
  method!: JavaMethod;
  bci: int = NATIVE_BCI;
  code!: CompiledCode;
  fp: Address = 0;

  private position: int = NO_POSITION;
  /** The frame to look at once this one has no more positions. Zero at the end of the stack. */
  private nextFp: Address = 0;
  private nextPc: Address = 0;

  /** Starts at the caller of the frame `callee`. */
  constructor(callee: Address) {
    this.goOnFrom(callee);
  }

  next(): boolean {
    while (this.position !== NO_POSITION || this.nextFp !== 0) {
      if (this.position === NO_POSITION ? this.enterFrame() : this.takePosition()) return true;
    }
    return false;
  }

  /** True if the frame itself is the next method. */
  private enterFrame(): boolean {
    const code = codeCalling(this.nextPc);
    this.code = code;
    this.fp = this.nextFp;
    this.position = code.positionAt(this.nextPc);
    this.goOnFrom(code.linkFrom(this.fp));
    if (!(code instanceof TrampolineCode) || !code.runsMethod) return false;
    this.method = code.methodOfFrame(this.fp);
    this.bci = NATIVE_BCI;
    return true;
  }

  private takePosition(): boolean {
    const position = this.position;
    const method = this.code.methodAt(position);
    this.position = this.code.callerOf(position);
    const shown = method.isVmCode ? method.substituted : method;
    if (shown === null) return false;
    this.method = shown;
    this.bci = method.isVmCode ? NATIVE_BCI : Math.max(this.code.bciAt(position), 0);
    return true;
  }

  private goOnFrom(callee: Address): void {
    this.nextFp = callee === 0 ? 0 : callerFrame(callee);
    this.nextPc = callee === 0 ? 0 : returnAddress(callee);
  }
}

/**
 * The walker is good until the function that calls this returns. Another thread's stack can be walked only while the
 * world is stopped.
 * @neverInline
 */
export function walkJavaFrames(thread: VmThread | null = null): JavaFrameWalker {
  return new JavaFrameWalker(thread === null || thread === currentThread() ? framePointer() : thread.anchor);
}
