// Runs a process until something happens that the user asked to hear of.

import { constants } from 'node:os';
import { setTimeout } from 'node:timers/promises';
import { InspectorError } from '../../inspector-error';
import type { LiveProcess } from '../../target/process';
import type { TracedThread, Tracer } from '../../target/tracer';
import type { RemoteVm } from '../remote-vm';
import type { RemoteThread } from '../threads';
import type { Stop } from '../views';
import { Breakpoints } from './breakpoints';
import { MethodTraps } from './method-traps';
import { Step, type StepKind } from './stepping';
import { TRAP_SIZE, Traps } from './traps';
import { Watchpoints } from './watchpoints';

const { SIGTRAP, SIGSEGV } = constants.signals;
/** Traps tend to come in runs, so after each the next is waited for actively, this long. */
const ACTIVE_MILLISECONDS = 5;
const IDLE_MILLISECONDS = 4;
const LONGEST_TURN_MILLISECONDS = 50;

export interface StopCause {
  readonly reason: Stop['reason'];
  readonly text: string;
  /** The kernel's number. */
  readonly thread: number | null;
  readonly breakpoint: number | null;
}

export class Controller {
  readonly breakpoints: Breakpoints;
  private readonly tracer: Tracer;
  private readonly traps: Traps;
  private readonly methodTraps: MethodTraps;
  private readonly watchpoints: Watchpoints;
  private step: Step | null = null;
  /** The threads that are at a trap which has been dealt with, and must get past it. */
  private readonly passing: Set<TracedThread> = new Set();
  private isInterrupted: boolean = false;

  constructor(
    private readonly vm: RemoteVm,
    process: LiveProcess,
  ) {
    this.tracer = process.tracer;
    this.traps = new Traps(vm, process);
    this.methodTraps = new MethodTraps(vm, this.traps);
    this.watchpoints = new Watchpoints(vm, process, this.traps);
    this.breakpoints = new Breakpoints(vm, this.traps, this.methodTraps, this.watchpoints);
  }

  prepareStep(kind: StepKind, thread: RemoteThread, frame: number): void {
    const traced = this.tracer.threads.get(thread.system?.id ?? 0);
    if (traced === undefined) throw new InspectorError(`Thread ${thread.id} is not running.`);
    this.step = new Step(this.vm, this.traps, this.methodTraps, traced);
    try {
      this.step.begin(kind, thread, frame);
    } catch (error) {
      this.endStep();
      throw error;
    }
    this.passing.add(traced);
  }

  private endStep(): void {
    this.step?.end();
    this.step = null;
  }

  async run(): Promise<StopCause> {
    this.isInterrupted = false;
    try {
      return await this.runUntilStop();
    } finally {
      if (this.tracer.threads.size > 0) {
        this.vm.refresh();
        this.endStep();
      }
    }
  }

  private async runUntilStop(): Promise<StopCause> {
    const { tracer } = this;
    for (let turnStart = performance.now(); tracer.threads.size > 0;) {
      const cause = this.passTraps() ?? (this.resume() ? this.handleSignals() : await this.waitForSignals());
      if (cause !== null) return cause;
      if (performance.now() - turnStart < LONGEST_TURN_MILLISECONDS) continue;
      await setTimeout();
      turnStart = performance.now();
    }
    return this.ended();
  }

  /** True if the process has stopped again already. */
  private resume(): boolean {
    this.tracer.resumeAll();
    this.vm.forget();
    return !this.isInterrupted && this.tracer.pollFor(ACTIVE_MILLISECONDS);
  }

  private async waitForSignals(): Promise<StopCause | null> {
    while (!this.isInterrupted) {
      if (this.tracer.poll()) return this.handleSignals();
      await setTimeout(IDLE_MILLISECONDS);
    }
    this.tracer.stopAll();
    if (this.tracer.threads.size === 0) return null;
    return this.handleSignals() ?? { reason: 'interrupted', text: 'Interrupted', thread: null, breakpoint: null };
  }

  /** The instruction under a trap may itself write to a watched page. */
  private passTraps(): StopCause | null {
    for (const thread of this.passing) {
      this.passing.delete(thread);
      if (thread.hasStoppingSignal || !this.traps.has(thread.pc)) continue;
      this.traps.stepOver(thread);
      const cause = this.isWatchFault(thread) ? this.takeWatchFault(thread) : null;
      if (cause !== null) return cause;
    }
    return null;
  }

  /** Only one stop is reported. Any other thread that had one is left where it will have it again. */
  private handleSignals(): StopCause | null {
    const { trapped, faulted } = this.takeOwnSignals();
    const crashed = [...this.tracer.threads.values()].find((thread) => thread.hasStoppingSignal);
    if (crashed !== undefined)
      return { reason: 'signal', text: `Got ${crashed.signalName}`, thread: crashed.id, breakpoint: null };
    for (const thread of trapped) {
      const cause = this.traps.fire(thread);
      this.passing.add(thread);
      if (cause !== null) return cause;
    }
    return faulted.length > 0 ? this.takeWatchFault(faulted[0]) : null;
  }

  /** Puts each thread that we stopped back before its instruction, with no signal for the program to see. */
  private takeOwnSignals(): { trapped: TracedThread[]; faulted: TracedThread[] } {
    this.vm.forget();
    const threads = [...this.tracer.threads.values()];
    const trapped = threads.filter((thread) => thread.signal === SIGTRAP && this.traps.has(thread.pc - TRAP_SIZE));
    const faulted = threads.filter((thread) => this.isWatchFault(thread));
    for (const thread of trapped) thread.pc -= TRAP_SIZE;
    for (const thread of [...trapped, ...faulted]) thread.signal = 0;
    return { trapped, faulted };
  }

  private isWatchFault(thread: TracedThread): boolean {
    return thread.signal === SIGSEGV && this.watchpoints.guards(thread.faultAddress);
  }

  private takeWatchFault(thread: TracedThread): StopCause | null {
    thread.signal = 0;
    const cause = this.watchpoints.handleFault(thread);
    if (cause !== null) this.passing.add(thread);
    return cause;
  }

  private ended(): StopCause {
    this.breakpoints.forgetAll();
    return { reason: 'exited', text: `The process ${this.tracer.ending}`, thread: null, breakpoint: null };
  }

  interrupt(): void {
    this.isInterrupted = true;
  }

  /** Takes back every change to the process, and leaves it stopped. */
  withdraw(): void {
    this.tracer.stopAll();
    if (this.tracer.threads.size === 0) return;
    this.takeOwnSignals();
    this.endStep();
    this.breakpoints.deleteAll();
    this.passing.clear();
  }

  kill(): StopCause {
    this.tracer.kill();
    return this.ended();
  }
}
