import { nativeOnly, type Address, type int } from '../system/types';
import { fromCString, toCString } from './c-strings';
import { calloc, free } from './libc';

const LONGEST_PATH: int = 4096;

/** The image binds to the oldest version of this function, which must be given a buffer. @c */
function realpath(path: Address, buffer: Address): Address {
  return nativeOnly();
}

/** Absolute, and without links. Null if there is no such file. */
export function canonicalPath(path: string): string | null {
  const name = toCString(path);
  const buffer = calloc(1, LONGEST_PATH);
  const canonical = realpath(name, buffer) === 0 ? null : fromCString(buffer);
  free(buffer);
  free(name);
  return canonical;
}
