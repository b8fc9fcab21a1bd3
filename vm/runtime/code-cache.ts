// Where machine code lives, and how to get from an address in it to its `CompiledCode`. Code is never moved or freed.
//
// Both the image's code and the cache are cut into chunks. A table gives the first code that reaches into each chunk,
// and a lookup follows `next` from there.

import type { SlotVisitor } from '../../schemes/heap/heap';
import { memcpy } from '../os/libc';
import { reserveCodeMemoryAt, reserveMemory } from '../os/virtual-memory';
import { attachedMemory } from '../system/attached-memory';
import { Kind } from '../system/kind';
import { loadInt, storeInt } from '../system/memory';
import { addressToInt, alignUp, word } from '../system/numbers';
import { addressOf, referenceAt } from '../system/object-memory';
import { HOSTED, newFixedArray, type Address, type FixedArray, type int } from '../system/types';
import type { CompiledCode } from './compiled-code';
import { throwOutOfMemory } from './exceptions';
import { SpinLock } from './locks';
import { fatal } from './log';
import { elementAddress } from './operations';

export const CODE_CACHE_START: Address = 0x60000000;
export const CODE_CACHE_SIZE: int = 0x1fff0000;
export const CODE_ALIGNMENT: int = 32;

const CHUNK_SHIFT: int = 8;
const CHUNK_ENTRY_SIZE: int = 4;

class ImageCode {
  start: Address = 0;
  end: Address = 0;
  chunks: FixedArray<CompiledCode | null> = newFixedArray<CompiledCode | null>(0);
}

class CodeCache {
  readonly guard: SpinLock = new SpinLock();
  top: Address = CODE_CACHE_START;
  /** C memory. An entry is the address of a `CompiledCode`, which is pinned, in 32 bits. */
  chunks: Address = 0;
  /** The chain from here keeps every piece of code alive. */
  first: CompiledCode | null = null;
  last: CompiledCode | null = null;
  firstWithReferences: CompiledCode | null = null;
}

const image: ImageCode = new ImageCode();
const cache: CodeCache = new CodeCache();

/**
 * Takes all of the image's code, stubs included, once each piece has its `start`.
 * @hostedOnly
 */
export function registerImageCode(codes: CompiledCode[]): void {
  const sorted = [...codes].sort((left, right) => left.start - right.start);
  const last = sorted[sorted.length - 1];
  image.start = sorted[0].start;
  image.end = last.start + last.size;
  image.chunks = newFixedArray<CompiledCode | null>(chunkOf(image.end - 1, image.start) + 1);
  let chunk = 0;
  sorted.forEach((code, index) => {
    code.next = sorted[index + 1] ?? null;
    while (chunk <= chunkOf(code.start + code.size - 1, image.start)) image.chunks[chunk++] = code;
  });
}

export function startCodeCache(): void {
  cache.chunks = reserveMemory((CODE_CACHE_SIZE >> CHUNK_SHIFT) * CHUNK_ENTRY_SIZE);
  if (cache.chunks === 0 || !reserveCodeMemoryAt(CODE_CACHE_START, CODE_CACHE_SIZE)) fatal('cannot map the code cache');
}

/** The code that holds the byte at `address`, or null. It neither allocates nor locks. */
export function codeAt(address: Address): CompiledCode | null {
  let code: CompiledCode | null = null;
  if (address >= image.start && address < image.end) {
    code = image.chunks[chunkOf(address, image.start)];
  } else if (address >= CODE_CACHE_START && address < cache.top) {
    code = referenceAt(word(loadInt(chunkEntry(chunkOf(address, CODE_CACHE_START))))) as CompiledCode | null;
  }
  while (code !== null && address >= code.start + code.size) code = code.next;
  return code !== null && address >= code.start ? code : null;
}

/** The code that a frame belongs to. A call that never returns may be the last instruction, hence the byte before. */
export function codeCalling(returnAddress: Address): CompiledCode {
  return codeAt(returnAddress - 1) ?? fatal('a return address on the stack is in no known code');
}

/** @inline */
function chunkOf(address: Address, regionStart: Address): int {
  return addressToInt(address - regionStart) >> CHUNK_SHIFT;
}

/** @inline */
function chunkEntry(chunk: int): Address {
  return cache.chunks + word(chunk) * CHUNK_ENTRY_SIZE;
}

/** Gives `code` a place and copies the first `size` of `bytes` there, to be patched. It reaches no safepoint. */
export function installCode(code: CompiledCode, bytes: Uint8Array, size: int): void {
  reserveCode(code, size);
  copyCode(code.start, bytes, size);
}

/** Sets `code.start` and `code.size`. */
export function reserveCode(code: CompiledCode, size: int): void {
  cache.guard.lock();
  const start = alignUp(cache.top, CODE_ALIGNMENT);
  if (start + size > CODE_CACHE_START + CODE_CACHE_SIZE) {
    cache.guard.unlock();
    throwOutOfMemory('the code cache is full');
  }
  code.start = start;
  code.size = size;
  const last = cache.last;
  if (last === null) cache.first = code;
  else last.next = code;
  cache.last = code;
  const lastChunk = chunkOf(start + size - 1, CODE_CACHE_START);
  for (let chunk = chunkOf(start, CODE_CACHE_START); chunk <= lastChunk; chunk++) {
    if (loadInt(chunkEntry(chunk)) === 0) storeInt(chunkEntry(chunk), addressToInt(addressOf(code)));
  }
  cache.top = start + size;
  cache.guard.unlock();
}

export function copyCode(target: Address, bytes: Uint8Array, size: int): void {
  if (HOSTED) attachedMemory().write(target, bytes.subarray(0, size));
  else memcpy(target, elementAddress(bytes, Kind.Byte, 0), size);
}

export function codeCacheUsedBytes(): Address {
  return cache.top - CODE_CACHE_START;
}

/** No safepoint may come between writing the references into the code and this call. */
export function registerEmbeddedReferences(code: CompiledCode): void {
  cache.guard.lock();
  code.nextWithReferences = cache.firstWithReferences;
  cache.firstWithReferences = code;
  cache.guard.unlock();
}

export function visitCodeRoots(visitor: SlotVisitor): void {
  for (let code = cache.firstWithReferences; code !== null; code = code.nextWithReferences) {
    code.visitEmbeddedReferences(visitor);
  }
}
