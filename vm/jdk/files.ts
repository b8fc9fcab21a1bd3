// The few files that the VM reads for itself.

import { decodeText, toCString } from '../os/c-strings';
import { free, malloc } from '../os/libc';
import { addressToInt } from '../system/numbers';
import { nativeOnly, type Address, type int } from '../system/types';

const READ_ONLY: int = 0;
const SEEK_END: int = 2;
const LARGEST_TEXT: int = 8192;

/** @c */
function open(path: Address, flags: int): int {
  return nativeOnly();
}

/** @c */
function read(file: int, buffer: Address, size: Address): Address {
  return nativeOnly();
}

/** @c */
function lseek(file: int, offset: Address, origin: int): Address {
  return nativeOnly();
}

/** @c */
function close(file: int): int {
  return nativeOnly();
}

function openForReading(path: string): int {
  const pathText = toCString(path);
  const file = open(pathText, READ_ONLY);
  free(pathText);
  return file;
}

/** The first few kilobytes, or null if the file cannot be read. */
export function readShortFile(path: string): string | null {
  const file = openForReading(path);
  if (file < 0) return null;
  const buffer = malloc(LARGEST_TEXT);
  const size = read(file, buffer, LARGEST_TEXT);
  close(file);
  const text = size < 0 ? null : decodeText(buffer, addressToInt(size));
  free(buffer);
  return text;
}

/** -1 if the file cannot be read. */
export function fileSize(path: string): Address {
  const file = openForReading(path);
  if (file < 0) return -1;
  const size = lseek(file, 0, SEEK_END);
  close(file);
  return size;
}
