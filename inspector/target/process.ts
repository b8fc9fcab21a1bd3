// A live process: its memory through /proc, and its threads through ptrace.

import { closeSync, openSync, readFileSync, readSync, writeSync } from 'node:fs';
import type { Address } from '../../vm/system/types';
import { InspectorError } from '../inspector-error';
import { readDescriptor } from './descriptor';
import { pollThread, sleepMicroseconds, spawnStopped } from './system-calls';
import type { Mapping, SystemThread, Target } from './target';
import { refusal, Tracer } from './tracer';

const START_MILLISECONDS = 10_000;
const POLL_MICROSECONDS = 200;
const MAPS_LINE = /^(\w+)-(\w+) \S+ (\w+) \S+ \d+ *(.*)$/gm;
const MPROTECT = 10n;
/** Keeps the kernel from restarting the system call that the thread was stopped in. */
const NO_SYSTEM_CALL = BigInt.asUintN(64, -1n);

/** A process that is not Ouro is never stopped. */
export function attachToProcess(pid: number): LiveProcess {
  const target = new LiveProcess(pid, new Tracer(pid));
  try {
    readDescriptor(target);
    target.tracer.attach();
    return target;
  } catch (error) {
    target.close();
    throw error;
  }
}

/** The launcher loads the VM and then makes a thread to start it on, which is where this stops. */
export function startProcess(command: readonly string[], output: number): LiveProcess {
  const pid = spawnStopped(command, output);
  while (pollThread(pid) === null) sleepMicroseconds(POLL_MICROSECONDS);
  const tracer = new Tracer(pid);
  try {
    tracer.attach();
    process.kill(pid, 'SIGCONT');
    tracer.resumeAll();
    if (!tracer.pollFor(START_MILLISECONDS, true)) throw new InspectorError(`${command[0]} did not start Ouro.`);
    if (tracer.ending !== null) throw new InspectorError(`${command[0]} ${tracer.ending} before it started Ouro.`);
    const target = new LiveProcess(pid, tracer);
    readDescriptor(target);
    return target;
  } catch (error) {
    if (tracer.ending === null) process.kill(pid, 'SIGKILL');
    tracer.kill();
    throw error;
  }
}

export class LiveProcess implements Target {
  readonly kind = 'process';
  readonly name: string;
  readonly warnings: string[] = [];
  private readonly memory: number;

  constructor(
    private readonly pid: number,
    readonly tracer: Tracer,
  ) {
    this.name = `process ${pid}`;
    try {
      this.memory = openSync(`/proc/${pid}/mem`, 'r+');
    } catch (error) {
      throw refusal(pid, (error as NodeJS.ErrnoException).code ?? '');
    }
  }

  read(address: Address, bytes: Uint8Array): number {
    try {
      return readSync(this.memory, bytes, 0, bytes.length, address);
    } catch {
      return 0;
    }
  }

  /** Page protection does not apply. */
  write(address: Address, bytes: Uint8Array): void {
    writeSync(this.memory, bytes, 0, bytes.length, address);
  }

  threads(): SystemThread[] {
    return [...this.tracer.threads.values()].map(({ id, registers }) => ({ id, registers }));
  }

  mappings(): Mapping[] {
    return [...readFileSync(`/proc/${this.pid}/maps`, 'utf8').matchAll(MAPS_LINE)].map(
      ([, start, end, offset, path]) => ({
        start: parseInt(start, 16),
        end: parseInt(end, 16),
        path,
        fileOffset: parseInt(offset, 16),
      }),
    );
  }

  /** Borrows a stopped thread to call mprotect. `instruction` is the address of any `syscall` in the process. */
  protect(instruction: Address, start: Address, size: number, protection: number): void {
    const threads = [...this.tracer.threads.values()];
    const thread = threads.find(({ signal }) => signal === 0) ?? threads[0];
    const saved = thread.registers;
    const [rip, rdi, rsi, rdx] = [instruction, start, size, protection].map(BigInt);
    thread.registers = { ...saved, orig_rax: NO_SYSTEM_CALL, rax: MPROTECT, rip, rdi, rsi, rdx };
    this.tracer.stepInstruction(thread);
    thread.registers = saved;
  }

  close(): void {
    this.tracer.detach();
    closeSync(this.memory);
  }
}
