// What lies where in the target's address space.

import { DESCRIPTOR_HEADER_ADDRESS } from '../../boot/image/descriptor';
import { heap } from '../../schemes/heap/heap';
import { PINNED_END, PINNED_START, pinnedSpace } from '../../schemes/heap/pinned-space';
import { OBJECT_ALIGNMENT } from '../../schemes/layout/layout';
import { CODE_CACHE_SIZE, CODE_CACHE_START, codeAt, codeCacheUsedBytes } from '../../vm/runtime/code-cache';
import type { CompiledCode } from '../../vm/runtime/compiled-code';
import { isWorldStopped } from '../../vm/runtime/safepoint';
import type { Address } from '../../vm/system/types';
import { methodNameOf } from './classes';
import { hex, orElse } from './format';
import { describeObject, placeAt } from './objects';
import type { RemoteVm } from './remote-vm';
import { libraryAt, mappingAt, StackWalk } from './stacks';
import { threadsOf } from './threads';
import type { Meaning, Region } from './views';

/** How far before an address to look for the header of the object that it is in. */
const DEEP_SEARCH = 16 * 1024 * 1024;
const QUICK_SEARCH = 4096;

export function regionsOf(vm: RemoteVm): Region[] {
  return vm.cached(regionsOf, () => {
    const regions: Region[] = [];
    const add = (
      name: string,
      kind: Region['kind'],
      start: Address,
      end: Address,
      used = end - start,
      capacity = end - start,
    ): void => {
      if (end > start) regions.push({ name, kind, start: hex(start), end: hex(end), used, capacity });
    };
    const { heapStart, heapEnd } = vm.descriptor;
    add('image code', 'code', DESCRIPTOR_HEADER_ADDRESS, heapStart);
    add('image objects', 'image', heapStart, heapEnd);
    if (vm.target.kind === 'image') return regions;
    add('code cache', 'code', CODE_CACHE_START, CODE_CACHE_START + CODE_CACHE_SIZE, codeCacheUsedBytes());
    add('pinned objects', 'heap', PINNED_START, PINNED_END, pinnedSpace.usedBytes);
    for (const { name, start, end, used, capacity } of orElse(() => heap.spaces(), []))
      add(name, 'heap', start, end, used, capacity);
    for (const { id, vmThread, system } of threadsOf(vm)) {
      const { stackBottom, stackTop } = vmThread;
      const used = system === null ? 0 : stackTop - Number(system.registers.rsp);
      add(`stack of thread ${id}`, 'stack', stackBottom, stackTop, Math.max(0, Math.min(used, stackTop - stackBottom)));
    }
    return regions;
  });
}

export function regionAt(vm: RemoteVm, address: Address): Region | undefined {
  return regionsOf(vm).find(({ start, end }) => address >= Number(start) && address < Number(end));
}

export function describeCodeAddress(code: CompiledCode, address: Address): string {
  const name = code.method === null ? `stub ${code.description}` : `${methodNameOf(code.method)} (${code.description})`;
  return address === code.start ? name : `${name}+${hex(address - code.start)}`;
}

/** Nothing for a word that is no address. */
export function briefMeaningOf(vm: RemoteVm, word: Address): string {
  const meaning = orElse(() => meaningOf(vm, word, QUICK_SEARCH), null);
  return meaning === null || meaning.kind === 'unmapped' ? '' : meaning.text;
}

export function meaningOf(vm: RemoteVm, address: Address, searchLimit: number = DEEP_SEARCH): Meaning {
  const meaning = (kind: Meaning['kind'], text: string, object: Address = 0, method: Address = 0): Meaning => ({
    address: hex(address),
    kind,
    text,
    object: object === 0 ? null : hex(object),
    method: method === 0 ? null : hex(method),
  });
  if (!vm.memory.isReadable(address)) return meaning('unmapped', 'no readable memory');
  const code = codeAt(address);
  if (code !== null)
    return meaning('code', describeCodeAddress(code, address), 0, code.method === null ? 0 : vm.addressOf(code.method));
  const region = regionAt(vm, address);
  if (region?.kind === 'stack') return meaning('stack', describeStackSlot(vm, address));
  if (region === undefined && !vm.isObject(address)) {
    const isAnonymous = (mappingAt(vm, address)?.path ?? '') === '';
    return meaning('other', isAnonymous ? 'memory outside the spaces in use' : libraryAt(vm, address));
  }

  const lowest = Math.max(Number(region?.start ?? address), address - searchLimit);
  const object = region?.kind === 'code' ? 0 : objectAround(vm, address, lowest);
  const copy = object === 0 ? 0 : vm.forwardingOf(object);
  const text = describeObject(vm, object).text;
  if (copy !== 0) return meaning('forwarded', `${text}, forwarded to ${hex(copy)}`, object);
  if (object === 0 || isFree(vm, address)) return meaning('free', `free space in ${region?.name ?? 'the heap'}`);
  if (object === address) return meaning('object', text, object);
  const place = placeAt(vm, object, address - object);
  return meaning('field', `${place?.name ?? 'the header or padding'} of ${text} at ${hex(object)}`, object);
}

/** During a collection the heap's own bounds are out of date. */
export function isFree(vm: RemoteVm, address: Address): boolean {
  if (vm.isInImage(address) || isWorldStopped()) return false;
  return address >= PINNED_START && address < PINNED_END ? address >= pinnedSpace.top : heap.isFree(address);
}

/** A field can look like a header, so the search goes on past an object that does not reach the address. */
function objectAround(vm: RemoteVm, address: Address, lowest: Address): Address {
  if (vm.isObject(address)) return address;
  if (isFree(vm, address)) return 0;
  const distanceToCell = address - vm.cellOf(address);
  for (let cell = address - (address % OBJECT_ALIGNMENT); cell >= lowest; cell -= OBJECT_ALIGNMENT) {
    const object = cell + distanceToCell;
    if (vm.isObject(object) && address < cell + orElse(() => vm.sizeOf(object), 0)) return object;
  }
  return 0;
}

function describeStackSlot(vm: RemoteVm, address: Address): string {
  const thread = threadsOf(vm).find(({ vmThread }) => address >= vmThread.stackBottom && address < vmThread.stackTop);
  if (thread === undefined) return 'a stack';
  const walk = StackWalk.of(vm, thread);
  const frame = walk.frames.find(({ code, fp }) => code !== null && address <= fp);
  if (frame === undefined || address < Number(thread.system?.registers.rsp ?? 0))
    return `the stack of thread ${thread.id}`;
  const { index, name } = walk.describe(walk.activations.findLastIndex((each) => each.frame === frame));
  return `rbp-${hex(frame.fp - address)} in frame ${index} of thread ${thread.id}, ${name}`;
}
