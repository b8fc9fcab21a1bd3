// Calling a JNI method. One routine serves every signature, so no code is generated for a native method.

import type { JavaMethod } from '../classes/java-method';
import { mirrorOf } from '../jdk/mirrors';
import { findNativeFunction } from '../jni/native-methods';
import { Kind } from '../system/kind';
import { unlikely } from '../system/machine';
import { loadLong, loadPointer, storeAddress, storeLong, WORD_SIZE } from '../system/memory';
import { addressToLong, longToAddress } from '../system/numbers';
import { addressOf } from '../system/object-memory';
import type { Address, int, long, Reference } from '../system/types';
import { NONE_TAKEN, placeOfNext, stackWordsTaken, takeNext } from './argument-places';
import { callWithAreas, narrowBits } from './calls';
import { newLocalHandle, pushLocalFrame, releaseLocalFrames, resolveHandle } from './handles';
import { enterMonitor, exitMonitor } from './operations';
import { checkStackAndPoll, enterNative, leaveNative } from './safepoint';
import { REGISTER_AREA_SIZE, STACK_ARGUMENTS_OFFSET, TRAMPOLINE_REGISTERS_OFFSET } from './stubs';
import { currentThread } from './thread';
import { throwException } from './unwinder';

/** `argument` reads the first argument after the receiver. */
export type NativeCallWatcher = (method: JavaMethod, argument: () => Reference | null) => void;

let watcher: NativeCallWatcher | null = null;

export function watchNativeCalls(newWatcher: NativeCallWatcher | null): void {
  watcher = newWatcher;
}

/** @neverInline */
function showToWatcher(method: JavaMethod, trampoline: Address): void {
  watcher?.(method, () => loadPointer(trampoline + TRAMPOLINE_REGISTERS_OFFSET + WORD_SIZE));
}

/**
 * Called by the native trampoline, whose frame holds the arguments. It returns the result in both result registers.
 * @neverInline
 */
export function callNativeMethod(method: JavaMethod, trampoline: Address): long {
  checkStackAndPoll();
  if (unlikely(watcher !== null)) showToWatcher(method, trampoline);
  const thread = currentThread();
  const target = nativeFunctionOf(method);
  const owner = method.isStatic ? mirrorOf(method.holder) : receiverIn(trampoline);
  if (method.isSynchronized) enterMonitor(owner);

  // C code further out may have called Java with an exception pending. That one is not this method's to see or throw.
  const outerException = thread.pendingException;
  if (outerException !== null) thread.pendingException = null;

  const mark = pushLocalFrame();
  const stackWords = writeArguments(method, owner, trampoline);
  const bits = callInNativeState(target, stackWords, method.resultKind);
  const exception = thread.pendingException;
  const returnsObject = method.resultKind === Kind.Reference;
  const object = returnsObject && exception === null ? resolveHandle(longToAddress(bits)) : null;
  releaseLocalFrames(mark);
  if (exception !== outerException) thread.pendingException = outerException;

  if (method.isSynchronized) exitMonitor(owner);
  if (exception !== null) throwException(exception);
  return returnsObject ? addressToLong(addressOf(object)) : narrowBits(bits, method.resultKind);
}

/** `RegisterNatives` and `UnregisterNatives` may change it at any time. */
export function nativeFunctionOf(method: JavaMethod): Address {
  const known = method.nativeFunction;
  if (known !== 0) return known;
  const found = findNativeFunction(method);
  method.nativeFunction = found;
  return found;
}

export function receiverIn(trampoline: Address): Reference {
  return loadPointer(trampoline + TRAMPOLINE_REGISTERS_OFFSET) as Reference;
}

/**
 * Into the scratch buffer: the `JNIEnv`, the class if there is no receiver, and then the arguments, with handles.
 * @noAllocation
 */
function writeArguments(method: JavaMethod, owner: Reference, trampoline: Address): int {
  const thread = currentThread();
  const registers = thread.scratch;
  const stack = registers + REGISTER_AREA_SIZE;
  storeAddress(registers, thread.jniEnvironment);
  let written = takeNext(NONE_TAKEN, Kind.Long);
  if (method.isStatic) {
    storeAddress(placeOfNext(written, Kind.Reference, registers, stack), newLocalHandle(owner));
    written = takeNext(written, Kind.Reference);
  }
  const kinds = method.argumentKinds;
  let read = NONE_TAKEN;
  for (let index = 0; index < kinds.length; index++) {
    const kind: Kind = kinds[index];
    const from = placeOfNext(read, kind, trampoline + TRAMPOLINE_REGISTERS_OFFSET, trampoline + STACK_ARGUMENTS_OFFSET);
    const to = placeOfNext(written, kind, registers, stack);
    if (kind === Kind.Reference) storeAddress(to, newLocalHandle(loadPointer(from)));
    else storeLong(to, loadLong(from));
    read = takeNext(read, kind);
    written = takeNext(written, kind);
  }
  return stackWordsTaken(written);
}

/** @neverInline */
function callInNativeState(target: Address, stackWords: int, resultKind: Kind): long {
  const registers = currentThread().scratch;
  enterNative();
  const bits = callWithAreas(target, registers, registers + REGISTER_AREA_SIZE, stackWords, null, resultKind);
  leaveNative();
  return bits;
}
