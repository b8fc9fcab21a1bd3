/** @hostedOnly @module */

import type { Address, Reference } from './types';

/** What raw memory means on Node: the image being built, a traced process or a core file. */
export interface AttachedMemory {
  read(address: Address, size: number): DataView;
  write(address: Address, bytes: Uint8Array): void;
  addressOf(object: Reference): Address;
  objectAt(address: Address): Reference;
}

let attached: AttachedMemory | null = null;

export function attachMemory(memory: AttachedMemory | null): void {
  attached = memory;
}

export function attachedMemory(): AttachedMemory {
  if (attached === null) throw new Error('raw memory was used on Node with no memory attached');
  return attached;
}

export function readBytes(address: Address, size: number): DataView {
  return attachedMemory().read(address, size);
}

const scratch = new DataView(new ArrayBuffer(8));
const scratchOfSize = Array.from({ length: 9 }, (_, size) => new Uint8Array(scratch.buffer, 0, size));

export function writeBytes(address: Address, size: number, fill: (view: DataView) => void): void {
  fill(scratch);
  attachedMemory().write(address, scratchOfSize[size]);
}
