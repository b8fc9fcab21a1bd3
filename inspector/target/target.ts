// Something with memory and threads: a process, a core file or an image. It knows nothing of what the memory means.

import type { Address } from '../../vm/system/types';

/** In the order of the kernel's `user_regs_struct`. */
const REGISTER_NAMES = [
  ...['r15', 'r14', 'r13', 'r12', 'rbp', 'rbx', 'r11', 'r10', 'r9', 'r8', 'rax', 'rcx', 'rdx', 'rsi', 'rdi'],
  ...['orig_rax', 'rip', 'cs', 'eflags', 'rsp', 'ss', 'fs_base', 'gs_base', 'ds', 'es', 'fs', 'gs'],
] as const;

export type RegisterName = (typeof REGISTER_NAMES)[number];
export type Registers = Record<RegisterName, bigint>;

export const REGISTERS_SIZE = 8 * REGISTER_NAMES.length;

export function decodeRegisters(bytes: Buffer): Registers {
  return Object.fromEntries(REGISTER_NAMES.map((name, index) => [name, bytes.readBigUInt64LE(8 * index)])) as Registers;
}

export function encodeRegisters(registers: Registers): Buffer {
  return Buffer.from(BigUint64Array.from(REGISTER_NAMES, (name) => registers[name]).buffer);
}

export interface SystemThread {
  readonly id: number;
  readonly registers: Registers;
}

export interface Mapping {
  readonly start: Address;
  readonly end: Address;
  /** Empty for anonymous memory. */
  readonly path: string;
  readonly fileOffset: number;
}

export interface Target {
  readonly kind: 'process' | 'core' | 'image';
  readonly name: string;
  readonly warnings: string[];

  /** Fills as much of `bytes` as it can, from the start, and returns how much that was. */
  read(address: Address, bytes: Uint8Array): number;
  threads(): SystemThread[];
  mappings(): Mapping[];
  /** A process runs on. */
  close(): void;
}
