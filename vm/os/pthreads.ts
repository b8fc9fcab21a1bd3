// POSIX threads. Each `buffer` is C memory of at least `BUFFER_SIZE` bytes, for the structures that the calls fill in.

import { loadInt, storeByte, WORD_SIZE } from '../system/memory';
import { nativeOnly, type Address, type int } from '../system/types';
import { toCString } from './c-strings';
import { free, strlen } from './libc';

const ATTRIBUTES_SIZE: int = 64;
const CREATE_DETACHED: int = 1;
/** In bytes: the kernel's limit. */
const LONGEST_NAME: int = 15;

export const BUFFER_SIZE: int = ATTRIBUTES_SIZE + 2 * WORD_SIZE;

/** Starts a thread that nobody has to join. False if the system has no room for it. */
export function createPthread(routine: Address, argument: Address, stackSize: Address, buffer: Address): boolean {
  initialiseAttributes(buffer);
  setDetachState(buffer, CREATE_DETACHED);
  setStackSize(buffer, stackSize);
  const error = create(buffer + ATTRIBUTES_SIZE, buffer, routine, argument);
  destroyAttributes(buffer);
  return error === 0;
}

/** Leaves the lowest address of the caller's stack in the first word of `buffer`, and its size in the second. */
export function findStack(buffer: Address): void {
  const attributes = buffer + 2 * WORD_SIZE;
  getAttributes(currentPthread(), attributes);
  getStack(attributes, buffer, buffer + WORD_SIZE);
  destroyAttributes(attributes);
}

/** As a thread ends, its value is cleared and then passed to `destructor`. */
export function newThreadLocalKey(destructor: Address, buffer: Address): int {
  createKey(buffer, destructor);
  return loadInt(buffer);
}

export function currentCpuClock(buffer: Address): int {
  getCpuClock(currentPthread(), buffer);
  return loadInt(buffer);
}

/** For `top -H`, perf and gdb. Until then a thread has the name of the one that started it. */
export function nameCurrentPthread(name: string): void {
  const text = toCString(name);
  if (strlen(text) > LONGEST_NAME) storeByte(text + LONGEST_NAME, 0);
  setName(currentPthread(), text);
  free(text);
}

/** @c pthread_setname_np */
function setName(thread: Address, name: Address): int {
  return nativeOnly();
}

/** @c pthread_getcpuclockid */
function getCpuClock(thread: Address, clock: Address): int {
  return nativeOnly();
}

/** @c pthread_self */
export function currentPthread(): Address {
  return nativeOnly();
}

/** @c pthread_getspecific */
export function getThreadLocal(key: int): Address {
  return nativeOnly();
}

/** @c pthread_setspecific */
export function setThreadLocal(key: int, value: Address): int {
  return nativeOnly();
}

/** @c pthread_key_create */
function createKey(key: Address, destructor: Address): int {
  return nativeOnly();
}

/** @c pthread_create */
function create(thread: Address, attributes: Address, routine: Address, argument: Address): int {
  return nativeOnly();
}

/** @c pthread_attr_init */
function initialiseAttributes(attributes: Address): int {
  return nativeOnly();
}

/** @c pthread_attr_destroy */
function destroyAttributes(attributes: Address): int {
  return nativeOnly();
}

/** @c pthread_attr_setdetachstate */
function setDetachState(attributes: Address, state: int): int {
  return nativeOnly();
}

/** @c pthread_attr_setstacksize */
function setStackSize(attributes: Address, size: Address): int {
  return nativeOnly();
}

/** @c pthread_getattr_np */
function getAttributes(thread: Address, attributes: Address): int {
  return nativeOnly();
}

/** @c pthread_attr_getstack */
function getStack(attributes: Address, lowest: Address, size: Address): int {
  return nativeOnly();
}
