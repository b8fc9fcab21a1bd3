// The C library's calls on files.

import { nativeOnly, type Address, type int } from '../system/types';
import { toCString } from './c-strings';
import { free } from './libc';

export const READ_ONLY: int = 0;
export const CLOSE_ON_EXEC: int = 0x80000;

const READABLE_AND_WRITABLE: int = 0o666;
const SEEK_END: int = 2;

/** @c */
function open(path: Address, flags: int): int {
  return nativeOnly();
}

/** @c */
function creat(path: Address, mode: int): int {
  return nativeOnly();
}

/** @c */
function lseek(file: int, offset: Address, origin: int): Address {
  return nativeOnly();
}

/** @c */
export function pread(file: int, target: Address, size: Address, offset: Address): Address {
  return nativeOnly();
}

/** @c */
export function close(file: int): int {
  return nativeOnly();
}

/** A file descriptor, or -1. */
export function openFile(path: string, flags: int): int {
  const name = toCString(path);
  const file = open(name, flags);
  free(name);
  return file;
}

/** Empties the file if it exists. A file descriptor, or -1. */
export function createFile(path: string): int {
  const name = toCString(path);
  const file = creat(name, READABLE_AND_WRITABLE);
  free(name);
  return file;
}

/** Returns the file's size, or -1. */
export function seekToEnd(file: int): Address {
  return lseek(file, 0, SEEK_END);
}
