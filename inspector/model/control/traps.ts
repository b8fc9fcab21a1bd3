// The breakpoint instructions in the target's code. Several parties may want one at the same address.

import type { Address } from '../../../vm/system/types';
import type { LiveProcess } from '../../target/process';
import type { TracedThread } from '../../target/tracer';
import type { RemoteVm } from '../remote-vm';
import type { StopCause } from './controller';

export const TRAP_SIZE = 1;
const INT3 = 0xcc;

/** Called with every thread stopped. Null lets the process go on. */
export type TrapHandler = (thread: TracedThread) => StopCause | null;

export class Traps {
  /** By address, and then by the party that wants the trap. */
  private readonly handlers: Map<Address, Map<object, TrapHandler>> = new Map();
  private readonly originals: Map<Address, number>;

  constructor(
    private readonly vm: RemoteVm,
    private readonly process: LiveProcess,
  ) {
    this.originals = vm.memory.originals;
  }

  has(address: Address): boolean {
    return this.handlers.has(address);
  }

  add(owner: object, address: Address, handler: TrapHandler): void {
    if (!this.has(address)) {
      this.originals.set(address, this.vm.memory.copy(address, TRAP_SIZE)[0]);
      this.process.write(address, Uint8Array.of(INT3));
      this.handlers.set(address, new Map());
    }
    this.handlers.get(address)?.set(owner, handler);
  }

  addressesOf(owner: object): Address[] {
    return [...this.handlers].filter(([, byOwner]) => byOwner.has(owner)).map(([address]) => address);
  }

  removeAll(owner: object): void {
    for (const [address, byOwner] of this.handlers) {
      if (!byOwner.delete(owner) || byOwner.size > 0) continue;
      this.restore(address);
      this.drop(address);
    }
  }

  /** For when new code has taken the place of code that was freed. */
  dropOverwritten(start: Address, end: Address): void {
    for (const address of this.handlers.keys()) {
      if (address >= start && address < end && !this.isIntact(address)) this.drop(address);
    }
  }

  private drop(address: Address): void {
    this.handlers.delete(address);
    this.originals.delete(address);
  }

  private isIntact(address: Address): boolean {
    const byte = new Uint8Array(TRAP_SIZE);
    return this.process.read(address, byte) > 0 && byte[0] === INT3;
  }

  /** False if the VM has written over the trap meanwhile. */
  private restore(address: Address): boolean {
    if (!this.isIntact(address)) return false;
    this.process.write(address, Uint8Array.of(this.originals.get(address) as number));
    return true;
  }

  /** Every handler is called. A breakpoint is a better reason to stop than the end of a step. */
  fire(thread: TracedThread): StopCause | null {
    const causes = [...(this.handlers.get(thread.pc)?.values() ?? [])].flatMap((handler) => handler(thread) ?? []);
    return causes.find(({ breakpoint }) => breakpoint !== null) ?? causes.at(0) ?? null;
  }

  /** Runs the thread's next instruction as it was before any trap. */
  stepOver(thread: TracedThread): void {
    const { pc } = thread;
    const wasTrapped = this.has(pc) && this.restore(pc);
    this.process.tracer.stepInstruction(thread);
    if (wasTrapped && this.process.tracer.threads.size > 0) this.process.write(pc, Uint8Array.of(INT3));
    this.vm.forget();
  }
}
