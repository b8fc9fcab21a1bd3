// Stops and starts the threads of a process with ptrace. Between calls they are all stopped or all running.

import { readdirSync } from 'node:fs';
import { constants } from 'node:os';
import type { Address } from '../../vm/system/types';
import { InspectorError } from '../inspector-error';
import { lastError, pollThread, ptrace, ptraceInto, Request, sleepMicroseconds } from './system-calls';
import { TRACE_CLONE, TraceEvent } from './system-calls';
import { decodeRegisters, encodeRegisters, REGISTERS_SIZE, type Registers } from './target';

const { SIGTRAP, SIGSEGV, SIGBUS, SIGILL, SIGFPE, SIGABRT } = constants.signals;
/** These stop the process. The others are passed straight on. */
const STOPPING_SIGNALS: readonly number[] = [SIGTRAP, SIGSEGV, SIGBUS, SIGILL, SIGFPE, SIGABRT];
const SignalInfo = { address: 16, size: 128 };
const MOST_QUEUED_SIGNALS = 8;
const PATIENCE_MILLISECONDS = 10_000;
const POLL_MICROSECONDS = 20;

export class TracedThread {
  isStopped: boolean = false;
  /** What the thread gets when it runs again, unless the debugger takes it for its own by clearing this. */
  signal: number = 0;

  constructor(readonly id: number) {}

  get hasStoppingSignal(): boolean {
    return STOPPING_SIGNALS.includes(this.signal);
  }

  get registers(): Registers {
    const bytes = Buffer.alloc(REGISTERS_SIZE);
    ptraceInto(Request.GetRegisters, this.id, bytes);
    return decodeRegisters(bytes);
  }

  set registers(registers: Registers) {
    ptraceInto(Request.SetRegisters, this.id, encodeRegisters(registers));
  }

  get pc(): Address {
    return Number(this.registers.rip);
  }

  set pc(address: Address) {
    this.registers = { ...this.registers, rip: BigInt(address) };
  }

  get signalName(): string {
    return signalName(this.signal);
  }

  get faultAddress(): Address {
    const info = Buffer.alloc(SignalInfo.size);
    ptraceInto(Request.GetSignalInfo, this.id, info);
    return Number(info.readBigUInt64LE(SignalInfo.address));
  }

  /** The kernel reports an interruption before a trap that came first. Detaching then would kill the process. */
  get hasQueuedTrap(): boolean {
    // An offset, flags, and a count.
    const request = Buffer.from(Int32Array.of(0, 0, 0, MOST_QUEUED_SIGNALS).buffer);
    const infos = Buffer.alloc(MOST_QUEUED_SIGNALS * SignalInfo.size);
    const count = ptraceInto(Request.PeekSignalInfo, this.id, infos, request);
    for (let index = 0; index < count; index++) {
      const signal = infos.readInt32LE(index * SignalInfo.size);
      if (signal === SIGTRAP || signal === SIGSEGV) return true;
    }
    return false;
  }

  run(request: Request = Request.Continue): void {
    ptrace(request, this.id, this.signal);
    this.signal = 0;
    this.isStopped = false;
  }
}

function signalName(signal: number): string {
  return Object.entries(constants.signals).find(([, number]) => number === signal)?.[0] ?? `signal ${signal}`;
}

export class Tracer {
  readonly threads: Map<number, TracedThread> = new Map();
  /** How the process ended, like `exited with status 0`. */
  ending: string | null = null;

  constructor(private readonly pid: number) {}

  /** Threads may start meanwhile, so it looks until it finds none that is new. */
  attach(): void {
    const tried = new Set<number>();
    for (let fresh = [this.pid]; fresh.length > 0; fresh = this.threadIds().filter((id) => !tried.has(id))) {
      for (const id of fresh) {
        tried.add(id);
        if (ptrace(Request.Seize, id, TRACE_CLONE)) this.threads.set(id, new TracedThread(id));
        else if (id === this.pid) throw refusal(this.pid, lastError());
      }
    }
    this.stopAll();
  }

  private threadIds(): number[] {
    return readdirSync(`/proc/${this.pid}/task`).map(Number);
  }

  resumeAll(): void {
    for (const thread of this.threads.values()) if (thread.isStopped) thread.run();
  }

  /** For while the process runs. True if it has ended, or if all threads have been stopped for a signal to one. */
  poll(stopsForSecondThread: boolean = false): boolean {
    for (const thread of this.threads.values()) {
      if (!this.collect(thread)) continue;
      if (thread.hasStoppingSignal || (stopsForSecondThread && this.threads.size > 1)) {
        this.stopAll();
        return true;
      }
      thread.run();
    }
    return this.threads.size === 0;
  }

  /** The same, but it waits a while without giving Node's event loop a turn. */
  pollFor(milliseconds: number, stopsForSecondThread: boolean = false): boolean {
    const deadline = performance.now() + milliseconds;
    while (!this.poll(stopsForSecondThread)) {
      if (performance.now() > deadline) return false;
      sleepMicroseconds(POLL_MICROSECONDS);
    }
    return true;
  }

  stopAll(): void {
    for (const thread of this.threads.values()) if (!thread.isStopped) ptrace(Request.Interrupt, thread.id);
    this.waitUntil(() => {
      for (const thread of this.threads.values()) {
        if (!thread.isStopped && this.collect(thread) && thread.signal === 0 && thread.hasQueuedTrap) thread.run();
      }
      return [...this.threads.values()].every((thread) => thread.isStopped);
    });
  }

  /** Runs one instruction while the other threads stay stopped. If it faults, the thread is left with that signal. */
  stepInstruction(thread: TracedThread): void {
    let postponed = thread.signal;
    do {
      postponed ||= thread.signal;
      thread.signal = 0;
      thread.run(Request.SingleStep);
      this.waitUntil(() => this.collect(thread) || !this.threads.has(thread.id));
    } while (this.threads.has(thread.id) && !thread.hasStoppingSignal);
    if (thread.signal === SIGTRAP) thread.signal = postponed;
  }

  /** Takes the kernel's news of a thread. True if it has stopped. */
  private collect(thread: TracedThread): boolean {
    const change = pollThread(thread.id);
    if (change === null) return false;
    if (change.kind === 'ended') {
      this.threads.delete(thread.id);
      if (thread.id === this.pid) this.ending = describeEnding(change.status, change.signal);
      return false;
    }
    if (change.event === TraceEvent.Clone) return this.adoptChild(thread);
    thread.isStopped = true;
    thread.signal = change.event === TraceEvent.None ? change.signal : 0;
    return true;
  }

  /** The child stops by itself. The parent is inside a system call, and is stopped again once it has left that. */
  private adoptChild(parent: TracedThread): boolean {
    const message = Buffer.alloc(8);
    ptraceInto(Request.GetEventMessage, parent.id, message);
    const id = message.readInt32LE();
    this.threads.set(id, new TracedThread(id));
    ptrace(Request.Interrupt, parent.id);
    parent.run();
    return false;
  }

  private waitUntil(isDone: () => boolean): void {
    const deadline = performance.now() + PATIENCE_MILLISECONDS;
    while (!isDone()) {
      if (performance.now() > deadline) throw new InspectorError(`A thread of process ${this.pid} does not stop.`);
      sleepMicroseconds(POLL_MICROSECONDS);
    }
  }

  detach(): void {
    for (const thread of this.threads.values()) thread.run(Request.Detach);
    this.threads.clear();
  }

  kill(): void {
    if (this.threads.size > 0) process.kill(this.pid, 'SIGKILL');
    this.waitUntil(() => {
      for (const thread of this.threads.values()) this.collect(thread);
      return this.threads.size === 0;
    });
  }
}

function describeEnding(status: number | null, signal: number): string {
  if (status !== null) return `exited with status ${status}`;
  return signal === 0 ? 'ended' : `was killed by ${signalName(signal)}`;
}

export function refusal(pid: number, error: string): InspectorError {
  if (error === 'ESRCH' || error === 'ENOENT') return new InspectorError(`There is no process ${pid}.`);
  return new InspectorError(
    `The system refuses to let process ${pid} be traced (${error}). Another debugger may have it, it may be another ` +
      "user's, or /proc/sys/kernel/yama/ptrace_scope may allow only children: then start it by `ouro inspect -- java ...`.",
  );
}
