// Where machine code lives, and how to get from an address in it to its `CompiledCode`. Code never moves. It is freed
// by the full collection that finds its `CompiledCode` dead, or finds that it can never run again.
//
// When the cache is full, a collection also evicts code that has no frame. Profiles stay, and the methods are compiled
// again if they are called again.
//
// Both the image's code and the cache are cut into chunks, with a table that names the code in each. In the cache no
// two pieces share a chunk. In the image the table gives the first, and a lookup follows `next` from there.

import { heap, type SlotVisitor } from '../../schemes/heap/heap';
import { smaller } from '../../schemes/heap/heap-limits';
import { collectToFreeMetadata } from '../../schemes/heap/metadata-policy';
import { pinnedSpace } from '../../schemes/heap/pinned-space';
import { FreeRanges, NO_RANGE } from '../os/free-ranges';
import { memcpy } from '../os/libc';
import { preferHugePages, reserveCodeMemoryAt, reserveMemory } from '../os/virtual-memory';
import { attachedMemory } from '../system/attached-memory';
import { Kind } from '../system/kind';
import { loadInt, storeInt } from '../system/memory';
import { addressToInt, alignUp, word } from '../system/numbers';
import { addressOf, referenceAt } from '../system/object-memory';
import { HOSTED, newFixedArray, type Address, type FixedArray, type int } from '../system/types';
import { Eviction, type CompiledCode } from './compiled-code';
import { throwOutOfMemory } from './exceptions';
import { BooleanFlag, SizeFlag } from './flags';
import { SpinLock } from './locks';
import { fatal } from './log';
import { elementAddress } from './operations';

export const CODE_CACHE_START: Address = 0x60000000;
export const CODE_CACHE_SIZE: int = 0x1fff0000;
export const CODE_ALIGNMENT: int = 32;

/** Not HotSpot's `ReservedCodeCacheSize`, for which programs choose values that count on an interpreter. */
const codeCacheLimit: SizeFlag = new SizeFlag('CodeCacheLimit', CODE_CACHE_SIZE, 'The most machine code to keep');
const mayEvict: BooleanFlag = new BooleanFlag('UseCodeCacheFlushing', true, 'Evict idle code when the cache is full');

const IMAGE_CHUNK_SHIFT: int = 8;
const CACHE_CHUNK_SHIFT: int = Math.log2(CODE_ALIGNMENT);
const CHUNK_ENTRY_SIZE: int = 4;

/** An object that has survived this many nursery collections is old. */
const NURSERY_COLLECTIONS_TO_AGE: int = 2;

class ImageCode {
  start: Address = 0;
  end: Address = 0;
  chunks: FixedArray<CompiledCode | null> = newFixedArray<CompiledCode | null>(0);
}

class CodeCache {
  readonly guard: SpinLock = new SpinLock();
  readonly ranges: FreeRanges = new FreeRanges(CODE_CACHE_START, CODE_CACHE_START + CODE_CACHE_SIZE);
  /** C memory, so it keeps nothing alive. An entry is the address of a `CompiledCode`, which is pinned, in 32 bits. */
  chunks: Address = 0;
  /** The code below it is a saved state's, and is never freed. */
  mortalStart: Address = CODE_CACHE_START;
  /** The newest comes first. */
  firstYoung: CompiledCode | null = null;
  /** What the next full collection is to evict. */
  eviction: Eviction = Eviction.None;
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
  image.chunks = newFixedArray<CompiledCode | null>(imageChunkOf(image.end - 1) + 1);
  let chunk = 0;
  sorted.forEach((code, index) => {
    code.next = sorted[index + 1] ?? null;
    while (chunk <= imageChunkOf(code.start + code.size - 1)) image.chunks[chunk++] = code;
  });
}

export function startCodeCache(): void {
  cache.chunks = reserveMemory((CODE_CACHE_SIZE >> CACHE_CHUNK_SHIFT) * CHUNK_ENTRY_SIZE);
  if (cache.chunks === 0 || !reserveCodeMemoryAt(CODE_CACHE_START, CODE_CACHE_SIZE)) fatal('cannot map the code cache');
  // A program jumps all over its code, and misses the TLB less this way.
  preferHugePages(CODE_CACHE_START, CODE_CACHE_SIZE);
}

/** The code that holds the byte at `address`, or null. It neither allocates nor locks. */
export function codeAt(address: Address): CompiledCode | null {
  let code: CompiledCode | null = null;
  if (address >= image.start && address < image.end) {
    code = image.chunks[imageChunkOf(address)];
  } else if (address >= CODE_CACHE_START && address < cache.ranges.top) {
    code = codeInChunk(address);
  }
  while (code !== null && address >= code.start + code.size) code = code.next;
  return code !== null && address >= code.start ? code : null;
}

/** The code that a frame belongs to. A call that never returns may be the last instruction, hence the byte before. */
export function codeCalling(returnAddress: Address): CompiledCode {
  return codeAt(returnAddress - 1) ?? fatal('a return address on the stack is in no known code');
}

/** @inline */
function imageChunkOf(address: Address): int {
  return addressToInt(address - image.start) >> IMAGE_CHUNK_SHIFT;
}

/** @inline */
export function chunkEntry(address: Address): Address {
  return cache.chunks + word(addressToInt(address - CODE_CACHE_START) >> CACHE_CHUNK_SHIFT) * CHUNK_ENTRY_SIZE;
}

/** @inline */
function codeInChunk(address: Address): CompiledCode | null {
  return referenceAt(word(loadInt(chunkEntry(address)))) as CompiledCode | null;
}

function assignChunks(code: CompiledCode, owner: CompiledCode | null): void {
  for (let chunk = code.start; chunk < code.start + code.size; chunk += CODE_ALIGNMENT) {
    storeInt(chunkEntry(chunk), addressToInt(addressOf(owner)));
  }
}

/** Gives `code` a place and copies the first `size` of `bytes` there, to be patched. */
export function installCode(code: CompiledCode, bytes: Uint8Array, size: int): void {
  reserveCode(code, size);
  copyCode(code.start, bytes, size);
}

/** Sets `code.start` and `code.size`. If the cache is full it evicts first. */
export function reserveCode(code: CompiledCode, size: int): void {
  if (tryToReserve(code, size)) return;
  if (mayEvict.value) makeRoom(size);
  if (tryToReserve(code, size)) return;
  collectToFreeMetadata();
  if (!tryToReserve(code, size)) throwOutOfMemory('the code cache is full');
}

/** Frees half of the cache if it can, so that evictions are far apart. Baseline code goes first, being quick to replace. */
function makeRoom(size: int): void {
  evict(Eviction.Baseline);
  if ((cache.ranges.usedBytes + size) * 2 > smaller(codeCacheLimit.value, CODE_CACHE_SIZE)) evict(Eviction.All);
}

function evict(eviction: Eviction): void {
  cache.eviction = eviction;
  heap.collect('CodeCache GC Threshold', false);
}

function tryToReserve(code: CompiledCode, size: int): boolean {
  if (cache.ranges.usedBytes + size > codeCacheLimit.value) return false;
  cache.guard.lock();
  const start = cache.ranges.take(alignUp(size, CODE_ALIGNMENT));
  cache.guard.unlock();
  if (start === NO_RANGE) return false;
  code.start = start;
  code.size = size;
  assignChunks(code, code);
  return true;
}

export function copyCode(target: Address, bytes: Uint8Array, size: int): void {
  if (HOSTED) attachedMemory().write(target, bytes.subarray(0, size));
  else memcpy(target, elementAddress(bytes, Kind.Byte, 0), size);
}

export function codeCacheTop(): Address {
  return cache.ranges.top;
}

/** Takes over the code that a saved state has mapped into the cache, with its part of the table. */
export function adoptCode(top: Address): void {
  cache.ranges.fillUpTo(top);
}

/** Once the objects that it refers to are. */
export function makeAllCodePermanent(): void {
  cache.mortalStart = cache.ranges.top;
}

export function codeCacheUsedBytes(): Address {
  return cache.ranges.usedBytes;
}

/** The first code in the cache that starts at or after `address`. */
function codeFrom(address: Address): CompiledCode | null {
  for (let chunk = alignUp(address, CODE_ALIGNMENT); chunk < cache.ranges.top; chunk += CODE_ALIGNMENT) {
    const code = codeInChunk(chunk);
    if (code !== null) return code;
  }
  return null;
}

/** In the cache, in order of address. */
export function forEachCode(action: (code: CompiledCode) => void): void {
  let next = CODE_CACHE_START;
  for (let code = codeFrom(next); code !== null; code = codeFrom(next)) {
    next = code.start + code.size;
    action(code);
  }
}

/** No safepoint may come between writing the references into the code and this call. */
export function registerEmbeddedReferences(code: CompiledCode): void {
  cache.guard.lock();
  code.nextYoung = cache.firstYoung;
  cache.firstYoung = code;
  cache.guard.unlock();
}

/** The references in the instructions of all mortal code. */
export function visitCodeRoots(visitor: SlotVisitor): void {
  for (let code = codeFrom(cache.mortalStart); code !== null; code = codeFrom(code.start + code.size)) {
    code.visitEmbeddedReferences(visitor);
  }
}

/** Once in each nursery collection. Code never changes its references, so old code has none into the nursery. */
export function visitYoungCodeRoots(visitor: SlotVisitor): void {
  let newer: CompiledCode | null = null;
  let code = cache.firstYoung;
  while (code !== null && code.nurseryCollectionsSeen < NURSERY_COLLECTIONS_TO_AGE) {
    code.visitEmbeddedReferences(visitor);
    code.nurseryCollectionsSeen++;
    newer = code;
    code = code.nextYoung;
  }
  if (newer === null) cache.firstYoung = null;
  else newer.nextYoung = null;
  unlink(code);
}

/** Before a full collection, which leaves nothing young, and must not be led to dead code by the list. */
export function forgetYoungCode(): void {
  unlink(cache.firstYoung);
  cache.firstYoung = null;
}

function unlink(first: CompiledCode | null): void {
  let code = first;
  while (code !== null) {
    const next: CompiledCode | null = code.nextYoung;
    code.nextYoung = null;
    code = next;
  }
}

/** At the start of a full collection. */
export function noteFrameOf(code: CompiledCode): void {
  if (code.start >= cache.mortalStart) code.hasFrames = true;
}

/** In a full collection, once it is known which code has frames, and before any method has been traced. */
export function evictIdleCode(): void {
  const eviction = cache.eviction;
  if (eviction === Eviction.None) return;
  cache.eviction = Eviction.None;
  for (let code = codeFrom(cache.mortalStart); code !== null; code = codeFrom(code.start + code.size)) {
    if (!code.hasFrames) code.evict(eviction);
  }
}

/** After the weak arrays have been updated, and before the pinned space is swept. */
export function sweepCode(weakUpdater: SlotVisitor): void {
  cache.ranges.beginSweep(cache.mortalStart);
  let next = cache.mortalStart;
  for (let code = codeFrom(next); code !== null; code = codeFrom(next)) {
    next = code.start + code.size;
    const isDead = pinnedSpace.isUnmarked(code);
    if (!isDead) {
      code.visitEmbeddedReferences(weakUpdater);
      if (code.hasLostReferences()) code.withdraw();
    }
    if (isDead || (!code.hasFrames && !code.mayBeEntered)) free(code);
    else cache.ranges.keep(code.start, alignUp(code.size, CODE_ALIGNMENT));
    if (code.hasFrames) code.hasFrames = false; // A needless store would copy a page of the saved state.
  }
  cache.ranges.endSweep();
  relinkCalls();
}

/** With the world stopped. Afterwards no call leads directly to code that is out of use, or freed. */
export function relinkCalls(): void {
  for (let code = codeFrom(CODE_CACHE_START); code !== null; code = codeFrom(code.start + code.size)) {
    code.relinkCalls();
  }
}

function free(code: CompiledCode): void {
  code.withdraw();
  assignChunks(code, null);
  code.start = 0;
}
