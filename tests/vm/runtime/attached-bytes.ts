import { attachMemory } from '../../../vm/system/attached-memory';

/** Makes raw memory mean a zeroed array that starts at `base`, with objects where `addresses` says. */
export function attachBytes(base: number, size: number, addresses = new Map<object, number>()): Uint8Array {
  const bytes = new Uint8Array(size);
  attachMemory({
    read: (address, length) => new DataView(bytes.buffer, address - base, length),
    write: (address, source) => bytes.set(source, address - base),
    addressOf: (object) => addresses.get(object)!,
    objectAt: (address) => [...addresses].find(([, at]) => at === address)![0],
  });
  return bytes;
}
