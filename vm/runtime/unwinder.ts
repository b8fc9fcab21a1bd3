// Throwing. The unwinder is an ordinary call on top of the stack. It asks each frame in turn to handle the exception,
// and the stack stays whole, and readable by the collector, until one does.

import type { JavaThrowable } from '../jdk/aliases';
import { fromJavaString } from '../jdk/strings';
import { newThrowable } from '../jdk/throwables';
import { framePointer, unlikely } from '../system/machine';
import { HOSTED, type Address, type int, type Reference } from '../system/types';
import { codeCalling } from './code-cache';
import { NO_POSITION } from './compiled-code';
import { BooleanFlag } from './flags';
import { callerFrame, returnAddress } from './frames';
import { fatal, logEvent } from './log';
import { hubOf } from './operations';
import { hasStoppedTheWorld } from './safepoint';
import { closeReserve } from './stack-overflow';
import { jumpToFrame } from './stubs';
import { currentThread } from './thread';

const crashOnVmError: BooleanFlag = new BooleanFlag('CrashOnVmError', false, 'Crash where VM code throws an Error');

/** How many of the VM's own methods an `InternalError` names, as its stack trace leaves them out. */
const ORIGIN_DEPTH: int = 8;

/**
 * What `throw` and `athrow` compile to. `thrown` is a Java exception or an `Error` of the VM, and not null.
 * @neverInline
 */
export function throwException(thrown: Reference): never {
  if (HOSTED) throw thrown;
  let exception = thrown;
  let isVmError = false;
  if (unlikely(thrown instanceof Error)) {
    isVmError = true;
    noteVmError(thrown as Error, framePointer());
  }
  let callee = framePointer();
  while (true) {
    const pc = returnAddress(callee);
    const fp = callerFrame(callee);
    const code = codeCalling(pc);
    if (isVmError && code.method !== null && !code.method.isVmCode) {
      exception = toJavaThrowable(exception);
      isVmError = false;
    }
    exception = code.unwind(fp, pc, exception);
    callee = fp;
  }
}

/** Goes on at a handler, with the exception in the result register. */
export function resumeAt(sp: Address, fp: Address, pc: Address, exception: Reference): never {
  const thread = currentThread();
  if (unlikely(thread.overflowFrame !== 0) && fp > thread.overflowFrame) closeReserve(thread);
  return jumpToFrame(sp, fp, pc, exception);
}

/** What Java code is to see of something that VM code caught. */
export function toJavaThrowable(caught: Reference): JavaThrowable {
  if (!(caught instanceof Error)) return caught as JavaThrowable;
  return newThrowable('java/lang/InternalError', describeThrown(caught));
}

/** For what nothing is left to catch. */
export function reportUncaught(thrown: Reference): never {
  try {
    return fatal(`uncaught in the VM: ${describeThrown(thrown)}`);
  } catch {
    // The heap has no room for a description, and that error would only arrive here again.
    return fatal('uncaught in the VM, with the heap full', hubOf(thrown).javaClass.name);
  }
}

/** One line for a Java exception. For an `Error` of the VM, also where it was thrown. Runs no Java code. */
export function describeThrown(thrown: Reference): string {
  if (thrown instanceof Error) {
    const thread = currentThread();
    return thrown === thread.lastVmError ? `${thrown.message}${thread.lastVmErrorOrigin}` : thrown.message;
  }
  const name = hubOf(thrown).javaClass.externalName;
  const message = (thrown as JavaThrowable).detailMessage;
  return message === null ? name : `${name}: ${fromJavaString(message)}`;
}

/** @neverInline */
function noteVmError(error: Error, thrower: Address): void {
  const thread = currentThread();
  if (error === thread.lastVmError) return;
  if (crashOnVmError.value || hasStoppedTheWorld()) fatal(error.message);
  logEvent('VM error', error.message, null, returnAddress(thrower));
  thread.lastVmError = error;
  thread.lastVmErrorOrigin = '';
  thread.lastVmErrorOrigin = describeVmFrames(thrower);
}

function describeVmFrames(innermost: Address): string {
  let text = '';
  let depth = 0;
  for (let callee = innermost; depth < ORIGIN_DEPTH; callee = callerFrame(callee)) {
    const pc = returnAddress(callee);
    const code = codeCalling(pc);
    if (code.method === null || !code.method.isVmCode) break;
    for (let position = code.positionAt(pc); position !== NO_POSITION; position = code.callerOf(position)) {
      const method = code.methodAt(position);
      text += `\n\tin ${method.name} (${method.holder.sourceFile ?? '?'}:${method.lineAt(code.bciAt(position))})`;
      depth++;
    }
  }
  return text;
}
