// The target's memory, cached in blocks until the target next runs.

import { PAGE_SIZE } from '../../vm/os/virtual-memory';
import type { Address } from '../../vm/system/types';
import { InspectorError } from '../inspector-error';
import type { Target } from '../target/target';
import { hex } from './format';

const BLOCK_SIZE = 4 * PAGE_SIZE;
const MOST_BLOCKS = (512 * 1024 * 1024) / BLOCK_SIZE;
const END_OF_USER_SPACE = 2 ** 47;

interface Block {
  readonly start: Address;
  readonly bytes: Uint8Array;
  /** A bit for each page that is not mapped. */
  readonly holes: number;
}

export class RemoteMemory {
  /** The bytes that breakpoints have replaced. `copy` shows these instead. */
  readonly originals: Map<Address, number> = new Map();
  private readonly blocks: Map<number, Block> = new Map();
  private latest: Block | null = null;
  private readonly wordBytes: Uint8Array = new Uint8Array(8);
  private readonly word: DataView = new DataView(this.wordBytes.buffer);

  constructor(private readonly target: Target) {}

  forget(): void {
    this.blocks.clear();
    this.latest = null;
  }

  isReadable(address: Address): boolean {
    if (!(address >= 0 && address < END_OF_USER_SPACE)) return false;
    const block = this.blockAt(address);
    return block.holes === 0 || (block.holes & (1 << ((address - block.start) / PAGE_SIZE))) === 0;
  }

  /** A view of a word or less is good only until the next read. */
  read(address: Address, size: number): DataView {
    this.check(address);
    const { start, bytes, holes } = this.blockAt(address);
    const offset = (address - start) | 0;
    if (size > this.wordBytes.length || holes !== 0 || offset + size > BLOCK_SIZE)
      return new DataView(this.copy(address, size).buffer);
    for (let index = 0; index < size; index++) this.wordBytes[index] = bytes[offset + index];
    return this.word;
  }

  copy(address: Address, size: number): Uint8Array<ArrayBuffer> {
    const result = new Uint8Array(size);
    for (let next = address; next < address + size;) {
      this.check(next);
      const { start, bytes } = this.blockAt(next);
      const end = Math.min(address + size, next - (next % PAGE_SIZE) + PAGE_SIZE);
      result.set(bytes.subarray(next - start, end - start), next - address);
      next = end;
    }
    for (const [at, byte] of this.originals) if (at >= address && at < address + size) result[at - address] = byte;
    return result;
  }

  private check(address: Address): void {
    if (!this.isReadable(address)) throw new InspectorError(`The memory at ${hex(address)} cannot be read.`);
  }

  private blockAt(address: Address): Block {
    const latest = this.latest;
    if (latest !== null && address >= latest.start && address < latest.start + BLOCK_SIZE) return latest;
    const number = Math.floor(address / BLOCK_SIZE);
    return (this.latest = this.blocks.get(number) ?? this.load(number));
  }

  private load(number: number): Block {
    if (this.blocks.size >= MOST_BLOCKS) this.blocks.clear();
    const start = number * BLOCK_SIZE;
    const bytes = new Uint8Array(BLOCK_SIZE);
    let holes = 0;
    for (let done = 0; done < BLOCK_SIZE;) {
      const count = this.target.read(start + done, bytes.subarray(done));
      if (count === 0) holes |= 1 << (done / PAGE_SIZE);
      done += count === 0 ? PAGE_SIZE - (done % PAGE_SIZE) : count;
    }
    const block = { start, bytes, holes };
    this.blocks.set(number, block);
    return block;
  }
}
