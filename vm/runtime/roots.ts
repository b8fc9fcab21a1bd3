// The references that lie outside every object, but for those in code: see code-cache.ts.
// The world must be stopped.

import type { SlotVisitor } from '../../schemes/heap/heap';
import type { Tracer } from '../../schemes/heap/tracing';
import { framePointer } from '../system/machine';
import type { Address } from '../system/types';
import { codeCalling, noteFrameOf } from './code-cache';
import { callerFrame, returnAddress } from './frames';
import { globalHandles, visitLocalHandles, weakHandles } from './handles';
import { currentThread, type VmThread } from './thread';
import { firstThread } from './thread-list';

/**
 * Shows each slot once. The running thread's stack is read from the caller of this function on.
 * @neverInline
 * @noAllocation
 */
export function visitRoots(visitor: SlotVisitor): void {
  for (let thread: VmThread | null = firstThread; thread !== null; thread = thread.next) {
    visitStack(thread === currentThread() ? framePointer() : thread.anchor, visitor);
    visitLocalHandles(thread, visitor);
  }
  globalHandles.visit(visitor);
}

export function visitWeakRoots(visitor: SlotVisitor): void {
  weakHandles.visit(visitor);
}

/** @neverInline */
export function visitStackOf(thread: VmThread, visitor: SlotVisitor): void {
  visitStack(thread === currentThread() ? framePointer() : thread.anchor, visitor);
}

function visitStack(anchor: Address, visitor: SlotVisitor): void {
  let callee = anchor;
  while (callee !== 0) {
    const pc = returnAddress(callee);
    const fp = callerFrame(callee);
    const code = codeCalling(pc);
    code.visitFrame(fp, pc, visitor);
    callee = code.linkFrom(fp);
  }
}

/** For a full collection: code that has a frame is alive, and so is all that it refers to. @neverInline */
export function keepRunningCode(tracer: Tracer): void {
  for (let thread: VmThread | null = firstThread; thread !== null; thread = thread.next) {
    let callee = thread === currentThread() ? framePointer() : thread.anchor;
    while (callee !== 0) {
      const code = codeCalling(returnAddress(callee));
      noteFrameOf(code);
      code.keepRunning(callerFrame(callee), tracer);
      callee = code.linkFrom(callerFrame(callee));
    }
  }
}
