// The references through which C code holds objects. A result of reference type becomes a local one by itself.

import {
  deleteLocalHandle,
  globalHandles,
  isLocalHandle,
  popLocalFrame,
  pushLocalFrame,
  weakHandles,
} from '../runtime/handles';
import type { Address, int, Reference } from '../system/types';
import { Status } from './versions';

enum ReferenceType {
  Invalid,
  Local,
  Global,
  WeakGlobal,
}

/** Far less than a thread has room for. */
const LARGEST_CAPACITY: int = 65536;

/** @entry EnsureLocalCapacity raw */
export function ensureLocalCapacity(environment: Address, capacity: int): int {
  return capacity >= 0 && capacity <= LARGEST_CAPACITY ? Status.Ok : Status.Error;
}

/** @entry PushLocalFrame */
export function pushFrame(environment: Address, capacity: int): int {
  const status = ensureLocalCapacity(environment, capacity);
  if (status === Status.Ok) pushLocalFrame();
  return status;
}

/** @entry PopLocalFrame */
export function popFrame(environment: Address, survivor: Reference | null): Reference | null {
  popLocalFrame();
  return survivor;
}

/** @entry NewLocalRef */
export function newLocal(environment: Address, object: Reference | null): Reference | null {
  return object;
}

/** @entry DeleteLocalRef */
export function deleteLocal(environment: Address, handle: Address): void {
  deleteLocalHandle(handle);
}

/** @entry NewGlobalRef */
export function newGlobal(environment: Address, object: Reference | null): Address {
  return globalHandles.add(object);
}

/** @entry DeleteGlobalRef */
export function deleteGlobal(environment: Address, handle: Address): void {
  globalHandles.delete(handle);
}

/** @entry NewWeakGlobalRef */
export function newWeak(environment: Address, object: Reference | null): Address {
  return weakHandles.add(object);
}

/** @entry DeleteWeakGlobalRef */
export function deleteWeak(environment: Address, handle: Address): void {
  weakHandles.delete(handle);
}

/** @entry IsSameObject */
export function isSameObject(environment: Address, first: Reference | null, second: Reference | null): boolean {
  return first === second;
}

/** @entry GetObjectRefType */
export function typeOfHandle(environment: Address, handle: Address): int {
  if (isLocalHandle(handle)) return ReferenceType.Local;
  if (globalHandles.contains(handle)) return ReferenceType.Global;
  return weakHandles.contains(handle) ? ReferenceType.WeakGlobal : ReferenceType.Invalid;
}
