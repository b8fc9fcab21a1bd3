// A method's first call. Its `entry` starts as the link trampoline, which saves the arguments and asks for the code.
//
// A static method keeps that entry until its class is fully initialised, so no caller has to check for itself.
// A method with a large frame keeps it for good, so that the room on the stack is checked before the frame is made.

import { ensureInitialised } from '../classes/initialisation';
import type { JavaMethod } from '../classes/java-method';
import { throwAbstractMethodError } from '../classes/selection';
import type { Address } from '../system/types';
import { compilerHooks, type CompilerHooks } from './compiler-hooks';
import { logEvent } from './log';
import { nativeFunctionOf, receiverIn } from './native-calls';
import { hubOf } from './operations';
import { restoreReserve, useReserve } from './out-of-memory';
import { checkRoomForSlots } from './stack-overflow';
import { stubAddresses } from './stubs';
import { HeapReserve } from './thread';

/**
 * Called by the link trampoline, which jumps to the result.
 * @neverInline
 */
export function linkMethod(method: JavaMethod, trampoline: Address): Address {
  if (method.isStatic) ensureInitialised(method.holder);
  if (method.hasLargeFrame) checkRoomForSlots(method.maxLocals + method.maxStack);
  const previous = useReserve(HeapReserve.Linking);
  try {
    const entry = findEntry(method, trampoline);
    // The optimiser's thread may have been quicker.
    if (method.entry === stubAddresses.linkTrampoline) setEntry(method, entry);
    return entry;
  } finally {
    restoreReserve(previous);
  }
}

/** Sends future calls to `entry`, unless they must still go through the trampoline. */
export function setEntry(method: JavaMethod, entry: Address): void {
  if (method.hasLargeFrame || (method.isStatic && !method.holder.isInitialised)) return;
  method.entry = entry;
  logEvent('link', method.holder.name, method.name, entry);
}

/** Where calls go when the method loses its optimised code. Its baseline code may have been evicted. */
export function unoptimisedEntry(method: JavaMethod): Address {
  return method.baselineCode?.start ?? stubAddresses.linkTrampoline;
}

function findEntry(method: JavaMethod, trampoline: Address): Address {
  const substitute = method.usableSubstitute;
  if (substitute !== null) return substitute.entry;
  if (method.isAbstract) return throwAbstractMethodError(method, hubOf(receiverIn(trampoline)).javaClass);
  if (method.isNative) {
    nativeFunctionOf(method);
    return stubAddresses.nativeTrampoline;
  }
  return (compilerHooks as CompilerHooks).entryFor(method);
}
