// One thread's part of a step of a collection: a range of memory, and a stack of addresses, still to be dealt with.

import { ownCpuNanoseconds } from '../../vm/os/clock';
import { unlikely } from '../../vm/system/machine';
import { loadAddress, storeAddress, WORD_SIZE } from '../../vm/system/memory';
import type { Address, long } from '../../vm/system/types';
import { SideTable, type AddressStack } from './side-table';
import type { Team } from './team';

/** With the header, a cache line, so that no two workers write to the same line. */
abstract class Padding {
  first: Address = 0;
  second: Address = 0;
  third: Address = 0;
  fourth: Address = 0;
  fifth: Address = 0;
  sixth: Address = 0;
  seventh: Address = 0;
}

export abstract class Worker extends Padding {
  private readonly stack: SideTable = new SideTable();
  private top: Address = 0;
  private limit: Address = 0;
  private rangeStart: Address = 0;
  private rangeEnd: Address = 0;
  private clockStart: long = 0n;
  private readonly clockBuffer: SideTable = new SideTable();

  constructor(protected readonly team: Team<Worker>) {
    super();
  }

  /** Does what the team's ranges stand for. */
  protected workOnRange(start: Address, end: Address): void {}
  /** Does what the addresses stand for, until none is left. */
  protected workOnStack(): void {}

  setRange(start: Address, end: Address): void {
    this.rangeStart = start;
    this.rangeEnd = end;
  }

  work(): void {
    if (this.rangeStart < this.rangeEnd) {
      this.team.checkIn(this);
      this.workOnRange(this.rangeStart, this.rangeEnd);
      this.setRange(0, 0);
    }
    this.workOnStack();
  }

  /** @inline */
  get hasAddresses(): boolean {
    return this.top > this.stack.start;
  }

  /** @inline */
  push(address: Address): void {
    this.pushOrDrop(address, WORD_SIZE);
  }

  /** `step` is a word, or zero to drop the address. That spares a branch which no processor could predict. @inline */
  protected pushOrDrop(address: Address, step: Address): void {
    if (unlikely(this.top === this.limit)) this.growStack();
    const top = this.top;
    storeAddress(top, address);
    this.top = top + step;
  }

  /** @inline */
  protected pop(): Address {
    const top = this.top - WORD_SIZE;
    this.top = top;
    return loadAddress(top);
  }

  /** @neverInline */
  private growStack(): void {
    const size = this.top - this.stack.start;
    this.stack.ensure(size + WORD_SIZE);
    this.top = this.stack.start + size;
    this.limit = this.stack.start + this.stack.capacity;
  }

  /** Every second address, so that each side gets some of the oldest, which tend to lead to the most work. */
  giveHalf(pool: AddressStack): void {
    let kept = this.stack.start;
    for (let entry = kept; entry < this.top; entry += 2 * WORD_SIZE) {
      pool.push(loadAddress(entry));
      if (entry + WORD_SIZE === this.top) break;
      storeAddress(kept, loadAddress(entry + WORD_SIZE));
      kept += WORD_SIZE;
    }
    this.top = kept;
  }

  startClock(): void {
    this.clockStart = this.cpuNanoseconds();
  }

  readClock(): long {
    return this.cpuNanoseconds() - this.clockStart;
  }

  private cpuNanoseconds(): long {
    this.clockBuffer.ensure(2 * WORD_SIZE);
    return ownCpuNanoseconds(this.clockBuffer.start);
  }
}
