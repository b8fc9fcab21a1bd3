// The C library, as far as the runtime needs it. None of these calls changes the thread's state, so one that may
// block for long belongs between `enterNative` and `leaveNative`.

import { nativeOnly, type Address, type int } from '../system/types';

export const STANDARD_OUTPUT: int = 1;
export const STANDARD_ERROR: int = 2;
export const EINTR: int = 4;

/** @c */
export function malloc(size: Address): Address {
  return nativeOnly();
}

/** @c */
export function calloc(count: Address, size: Address): Address {
  return nativeOnly();
}

/** @c */
export function realloc(block: Address, size: Address): Address {
  return nativeOnly();
}

/** @c */
export function free(block: Address): void {
  return nativeOnly();
}

/** @c */
export function memcpy(target: Address, source: Address, size: Address): Address {
  return nativeOnly();
}

/** @c */
export function memset(target: Address, value: int, size: Address): Address {
  return nativeOnly();
}

/** @c */
export function memchr(start: Address, byte: int, size: Address): Address {
  return nativeOnly();
}

/** @c */
export function strlen(text: Address): Address {
  return nativeOnly();
}

/** @c */
export function mmap(
  address: Address,
  size: Address,
  protection: int,
  flags: int,
  file: int,
  offset: Address,
): Address {
  return nativeOnly();
}

/** @c */
export function mremap(address: Address, oldSize: Address, newSize: Address, flags: int): Address {
  return nativeOnly();
}

/** @c */
export function munmap(address: Address, size: Address): int {
  return nativeOnly();
}

/** @c */
export function madvise(address: Address, size: Address, advice: int): int {
  return nativeOnly();
}

/** @c */
export function write(file: int, buffer: Address, size: Address): Address {
  return nativeOnly();
}

/** @c __errno_location */
export function errnoLocation(): Address {
  return nativeOnly();
}

/** @c */
export function getenv(name: Address): Address {
  return nativeOnly();
}

/** @c */
export function sysconf(name: int): Address {
  return nativeOnly();
}

/** @c */
export function exit(status: int): void {
  return nativeOnly();
}

/** @c _exit */
export function exitAtOnce(status: int): void {
  return nativeOnly();
}

/** @c */
export function abort(): void {
  return nativeOnly();
}

/** @c */
export function dlopen(path: Address, flags: int): Address {
  return nativeOnly();
}

/** @c */
export function dlsym(library: Address, name: Address): Address {
  return nativeOnly();
}

/** @c */
export function dlclose(library: Address): int {
  return nativeOnly();
}

/** @c */
export function dlerror(): Address {
  return nativeOnly();
}

/** @c */
export function dladdr(address: Address, information: Address): int {
  return nativeOnly();
}

/** @c clock_gettime */
export function clockGetTime(clock: int, time: Address): int {
  return nativeOnly();
}

/** @c usleep */
export function sleepMicroseconds(microseconds: int): int {
  return nativeOnly();
}

/** @c sched_yield */
export function yieldProcessor(): int {
  return nativeOnly();
}

/** @c */
export function sigaction(signal: int, action: Address, oldAction: Address): int {
  return nativeOnly();
}

/** @c */
export function sigaltstack(stack: Address, oldStack: Address): int {
  return nativeOnly();
}

/** @c */
export function syscall(call: Address, first: Address, second: Address, third: Address, fourth: Address): Address {
  return nativeOnly();
}

/** @c */
export function getpid(): int {
  return nativeOnly();
}
