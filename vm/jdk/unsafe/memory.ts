// Unsafe's operations on blocks of memory. The JDK has checked the arguments. Nothing here reaches a safepoint, so the
// address of an array stays good throughout.

import { free, malloc, memset, realloc } from '../../os/libc';
import { throwJava } from '../../runtime/exceptions';
import { elementAddress } from '../../runtime/operations';
import { Kind } from '../../system/kind';
import { loadChar, loadInt, loadLong, loadPointer, storeInt, storeLong, storeShort } from '../../system/memory';
import { moveBytes } from '../../system/move-bytes';
import { reverseBytes, reverseBytesLong } from '../../system/numbers';
import { addressOf } from '../../system/object-memory';
import { nativeOnly, type Address, type int, type Reference } from '../../system/types';

/** @substitute jdk/internal/misc/Unsafe.allocateMemory0 */
export function allocateMemory(unsafe: Reference, size: Address): Address {
  return malloc(size);
}

/** @substitute jdk/internal/misc/Unsafe.reallocateMemory0 */
export function reallocateMemory(unsafe: Reference, block: Address, size: Address): Address {
  return realloc(block, size);
}

/** @substitute jdk/internal/misc/Unsafe.freeMemory0 */
export function freeMemory(unsafe: Reference, block: Address): void {
  free(block);
}

/** @substitute jdk/internal/misc/Unsafe.setMemory0 */
export function setMemory(
  unsafe: Reference,
  object: Reference | null,
  offset: Address,
  size: Address,
  value: int,
): void {
  memset(addressOf(object) + offset, value, size);
}

/** @substitute jdk/internal/misc/Unsafe.copyMemory0 */
export function copyMemory(
  unsafe: Reference,
  source: Reference | null,
  sourceOffset: Address,
  target: Reference | null,
  targetOffset: Address,
  size: Address,
): void {
  moveBytes(addressOf(target) + targetOffset, addressOf(source) + sourceOffset, size);
}

/**
 * Copies, and reverses the bytes of each element.
 * @substitute jdk/internal/misc/Unsafe.copySwapMemory0
 */
export function copySwapMemory(
  unsafe: Reference,
  source: Reference | null,
  sourceOffset: Address,
  target: Reference | null,
  targetOffset: Address,
  size: Address,
  elementSize: Address,
): void {
  const start = addressOf(target) + targetOffset;
  moveBytes(start, addressOf(source) + sourceOffset, size);
  for (let element = start; element < start + size; element += elementSize) {
    if (elementSize === 2) storeShort(element, reverseBytes(loadChar(element)) >> 16);
    else if (elementSize === 4) storeInt(element, reverseBytes(loadInt(element)));
    else storeLong(element, reverseBytesLong(loadLong(element)));
  }
}

/** @substitute jdk/internal/misc/Unsafe.getUncompressedObject */
export function getUncompressedObject(unsafe: Reference, address: Address): Reference | null {
  return loadPointer(address);
}

/**
 * The JDK calls these only if `UnsafeConstants` gives the size of a cache line, and Ouro gives none.
 * @substitute jdk/internal/misc/Unsafe.writebackPreSync0
 * @substitute jdk/internal/misc/Unsafe.writebackPostSync0
 */
export function synchroniseWriteback(unsafe: Reference): void {
  throwJava('java/lang/UnsupportedOperationException', 'writing back cache lines is not implemented');
}

/** @substitute jdk/internal/misc/Unsafe.writeback0 */
export function writeBack(unsafe: Reference, address: Address): void {
  synchroniseWriteback(unsafe);
}

/** @c */
function getloadavg(samples: Address, count: int): int {
  return nativeOnly();
}

/** @substitute jdk/internal/misc/Unsafe.getLoadAverage0 */
export function getLoadAverage(unsafe: Reference, samples: Float64Array, count: int): int {
  return getloadavg(elementAddress(samples, Kind.Double, 0), count);
}
