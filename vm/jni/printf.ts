// The printf family that the JDK's libraries import from the VM.

import { variadicArguments } from '../runtime/entry-points';
import { nativeOnly, type Address, type int } from '../system/types';

/** @c */
function vsnprintf(buffer: Address, size: Address, format: Address, list: Address): int {
  return nativeOnly();
}

/** @c */
function vfprintf(stream: Address, format: Address, list: Address): int {
  return nativeOnly();
}

/** @c */
function vprintf(format: Address, list: Address): int {
  return nativeOnly();
}

/**
 * Unlike C's, it returns -1 if the text does not fit.
 * @export jio_vsnprintf raw
 */
export function formatList(buffer: Address, size: Address, format: Address, list: Address): int {
  if (size <= 0) return -1;
  const length = vsnprintf(buffer, size, format, list);
  return length >= size ? -1 : length;
}

/** @export jio_snprintf raw */
export function formatArguments(buffer: Address, size: Address, format: Address): int {
  return formatList(buffer, size, format, variadicArguments());
}

/** @export jio_vfprintf raw */
export function printList(stream: Address, format: Address, list: Address): int {
  return vfprintf(stream, format, list);
}

/** @export jio_fprintf raw */
export function printArguments(stream: Address, format: Address): int {
  return vfprintf(stream, format, variadicArguments());
}

/** @export jio_printf raw */
export function printToStandardOutput(format: Address): int {
  return vprintf(format, variadicArguments());
}
