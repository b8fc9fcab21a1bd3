// The session, put together from the rest of the model. It works only inside the bundle: see ../model-bundle.ts.

import type { Descriptor } from '../../boot/image/descriptor';
import { EVENT_CAPACITY, events } from '../../vm/runtime/log';
import { loadLong, WORD_SIZE } from '../../vm/system/memory';
import type { Address } from '../../vm/system/types';
import { InspectorError, isInspectorError, messageOf } from '../inspector-error';
import type { LiveProcess } from '../target/process';
import type { RegisterName, Target } from '../target/target';
import { briefMeaningOf, isFree, meaningOf, regionAt, regionsOf } from './addresses';
import { classNamed, classNameOf, completeName, methodsNamed } from './classes';
import { Controller, type StopCause } from './control/controller';
import type { StepKind } from './control/stepping';
import { hex, orElse, pageOf } from './format';
import { HeapGraph } from './heap-graph';
import { listBytecode, listVersions } from './listings';
import { localsOf } from './locals';
import { findLocks } from './locks';
import { contentsOf, describeObject, headerOf, staticPlaces, variableIn } from './objects';
import { evaluate, evaluateAddress, type Scope } from './paths';
import { RemoteVm } from './remote-vm';
import type { Progress, Session } from './session';
import { StackWalk } from './stacks';
import { describeThread, threadsOf, threadWithId, threadWithSystemId } from './threads';
import type * as View from './views';

const DEFAULT_WORDS = 16;
const MOST_WORDS = 4096;
const SHOWN_REGISTERS = 'rip rsp rbp rax rbx rcx rdx rsi rdi r8 r9 r10 r11 r12 r13 r14 r15 eflags'.split(' ');

export function createSession(target: Target, descriptor: Descriptor, sourcePath: string[]): Session {
  try {
    return new VmSession(new RemoteVm(target, descriptor), sourcePath);
  } catch (error) {
    throw explained(error);
  }
}

/** The VM's code trusts what it reads, so on corrupt memory it may fail in any way. */
function explained(error: unknown): Error {
  if (isInspectorError(error)) return error;
  return new InspectorError(`The VM's state makes no sense here (${messageOf(error)}).`, { cause: error });
}

class VmSession implements Session {
  private readonly controller: Controller | null;
  private state: View.Status['state'] = 'stopped';
  private stop: View.Stop | null = null;
  private selected: { thread: number; frame: number } | null = null;

  constructor(
    private readonly vm: RemoteVm,
    private readonly sourcePath: string[],
  ) {
    this.controller = vm.target.kind === 'process' ? new Controller(vm, vm.target as LiveProcess) : null;
    // A core file lists first the thread that crashed.
    const thread = vm.target.kind === 'core' ? (vm.target.threads().at(0)?.id ?? null) : null;
    this.noteStop({ reason: 'opened', text: `Opened ${vm.target.name}`, thread, breakpoint: null });
  }

  status(): View.Status {
    const { kind, name, warnings } = this.vm.target;
    return { kind, name, schemes: this.vm.descriptor.schemes, state: this.state, stop: this.stop, warnings };
  }

  private whileStopped<Result>(request: (vm: RemoteVm) => Result): Result {
    if (this.state === 'running') throw new InspectorError('The process is running.');
    if (this.state !== 'stopped') throw new InspectorError(`${this.stop?.text}.`);
    this.vm.startRequest();
    try {
      return request(this.vm);
    } catch (error) {
      throw explained(error);
    }
  }

  private async withGraph<Result>(
    progress: Progress | undefined,
    request: (graph: HeapGraph) => Result,
  ): Promise<Result> {
    const graph = await this.whileStopped((vm) => HeapGraph.of(vm, progress)).catch((error: unknown) => {
      throw explained(error);
    });
    return this.whileStopped(() => request(graph));
  }

  private walkOf(thread: number): StackWalk {
    return StackWalk.of(this.vm, threadWithId(this.vm, thread));
  }

  private get scope(): Scope {
    const { vm, selected } = this;
    if (selected === null) return { registers: null, locals: () => [] };
    return {
      registers: threadWithId(vm, selected.thread).system?.registers ?? null,
      locals: () => orElse(() => localsOf(vm, this.walkOf(selected.thread).activation(selected.frame)).places, []),
    };
  }

  private addressOf(path: string): Address {
    return evaluateAddress(this.vm, this.scope, path);
  }

  private objectAt(path: string): Address {
    const address = this.addressOf(path);
    if (address === 0) throw new InspectorError(`${path} is null.`);
    if (!this.vm.isObject(address))
      throw new InspectorError(`There is no object at ${hex(address)}, but ${meaningOf(this.vm, address).text}.`);
    return address;
  }

  threads(): View.Thread[] {
    return this.whileStopped((vm) => threadsOf(vm).map((thread) => describeThread(vm, thread)));
  }

  stack(thread: number, range?: View.Range): View.Stack {
    return this.whileStopped((vm) => {
      const walk = this.walkOf(thread);
      const frames = pageOf(walk.activations.length, range, (index) => walk.describe(index));
      return { thread: describeThread(vm, threadWithId(vm, thread)), frames, problem: walk.problem };
    });
  }

  frame(thread: number, index: number): View.FrameDetail {
    return this.whileStopped((vm) => {
      const walk = this.walkOf(thread);
      const { places, note } = localsOf(vm, walk.activation(index));
      this.selected = { thread, frame: index };
      return { thread, frame: walk.describe(index), variables: places.map((place) => variableIn(vm, place)), note };
    });
  }

  registers(thread: number): View.Word[] {
    return this.whileStopped((vm) => {
      const registers = threadWithId(vm, thread).system?.registers;
      if (registers === undefined) throw new InspectorError(`The registers of thread ${thread} are not known.`);
      return SHOWN_REGISTERS.map((name) => this.word(name, registers[name as RegisterName]));
    });
  }

  private word(name: string, value: bigint): View.Word {
    return { name, value: hex(value), meaning: briefMeaningOf(this.vm, Number(value)) };
  }

  locks(): View.Locks {
    return this.whileStopped(findLocks);
  }

  object(path: string, range?: View.Range): View.ObjectDetail {
    return this.whileStopped((vm) => {
      const address = this.objectAt(path);
      const copy = vm.forwardingOf(address);
      return {
        address: hex(address),
        className: classNameOf(vm.hubOf(address).javaClass),
        text: describeObject(vm, address).text,
        size: vm.sizeOf(address),
        region: isFree(vm, address) ? 'free space' : (regionAt(vm, address)?.name ?? 'no known region'),
        forwardedTo: copy === 0 ? null : hex(copy),
        header: headerOf(vm, address),
        fields: contentsOf(vm, address, range),
      };
    });
  }

  statics(className: string, range?: View.Range): View.Statics {
    return this.whileStopped((vm) => {
      const javaClass = classNamed(vm, className);
      const places = staticPlaces(vm, javaClass);
      const fields = pageOf(places.length, range, (index) => variableIn(vm, places[index]));
      return { className: classNameOf(javaClass), fields };
    });
  }

  histogram(range?: View.Range, progress?: Progress): Promise<View.Histogram> {
    return this.withGraph(progress, (graph) => graph.histogram(range));
  }

  instances(className: string, range?: View.Range, progress?: Progress): Promise<View.Page<View.Value>> {
    return this.withGraph(progress, (graph) => graph.instances(className, range));
  }

  async whyAlive(path: string, progress?: Progress): Promise<View.RootPath> {
    const address = this.whileStopped(() => this.objectAt(path));
    return this.withGraph(progress, (graph) => graph.pathTo(address));
  }

  whatis(path: string): View.Meaning {
    return this.whileStopped((vm) => meaningOf(vm, this.addressOf(path)));
  }

  memory(path: string, words: number = DEFAULT_WORDS): View.Word[] {
    return this.whileStopped((vm) => {
      const start = this.addressOf(path);
      const addresses = Array.from({ length: Math.min(words, MOST_WORDS) }, (_, index) => start + index * WORD_SIZE);
      const readable = addresses.filter(
        (address) => address === start || vm.memory.isReadable(address + WORD_SIZE - 1),
      );
      return readable.map((address) => this.word(hex(address), loadLong(address)));
    });
  }

  regions(): View.Region[] {
    return this.whileStopped(regionsOf);
  }

  code(name: string, range?: View.Range): View.MethodCode[] {
    return this.whileStopped((vm) =>
      methodsNamed(vm, name).map((method) => ({
        ...listBytecode(vm, method, this.sourcePath),
        versions: listVersions(vm, method, range),
      })),
    );
  }

  bytecode(name: string): View.MethodBytecode[] {
    return this.whileStopped((vm) => methodsNamed(vm, name).map((method) => listBytecode(vm, method, this.sourcePath)));
  }

  log(): View.LogEvent[] {
    return this.whileStopped(() => {
      const length = Math.min(events.count >>> 0, EVENT_CAPACITY);
      return Array.from({ length }, (_, index) => {
        const number = (events.count >>> 0) - length + index;
        const slot = number % EVENT_CAPACITY;
        const text = orElse(() => [events.subjects[slot], events.details[slot]].filter(Boolean).join(' '), '');
        const address = events.values[slot] === 0n ? null : hex(events.values[slot]);
        return { number, thread: events.threadIds[slot], action: events.actions[slot] ?? '', text, address };
      });
    });
  }

  complete(prefix: string): string[] {
    return this.whileStopped((vm) => completeName(vm, prefix));
  }

  private controlling<Result>(request: (controller: Controller) => Result): Result {
    const { controller } = this;
    if (controller === null)
      throw new InspectorError(`Only a process can be controlled, not the ${this.vm.target.name}.`);
    return this.whileStopped(() => request(controller));
  }

  breakpoints(): View.Breakpoint[] {
    return this.controller?.breakpoints.list() ?? [];
  }

  setBreakpoint(location: string): View.Breakpoint {
    return this.controlling(({ breakpoints }) => breakpoints.add(location));
  }

  watch(path: string): View.Breakpoint {
    return this.controlling(({ breakpoints }) => breakpoints.watch(path, evaluate(this.vm, this.scope, path)));
  }

  deleteBreakpoint(id: number): void {
    this.controlling(({ breakpoints }) => breakpoints.delete(id));
  }

  async continue(): Promise<View.Stop> {
    const running = this.controlling((controller) => controller.run());
    [this.state, this.stop] = ['running', null];
    const cause = await running.catch((error: unknown) => {
      this.noteStop({ reason: 'interrupted', text: messageOf(error), thread: null, breakpoint: null });
      throw explained(error);
    });
    return this.stop ?? this.noteStop(cause);
  }

  step(thread?: number): Promise<View.Stop> {
    return this.stepBy('step', thread);
  }

  next(thread?: number): Promise<View.Stop> {
    return this.stepBy('next', thread);
  }

  finish(thread?: number): Promise<View.Stop> {
    return this.stepBy('finish', thread);
  }

  private async stepBy(kind: StepKind, thread: number | undefined = this.selected?.thread): Promise<View.Stop> {
    this.controlling((controller) => {
      if (thread === undefined) throw new InspectorError('No thread has started yet. Set a breakpoint and continue.');
      const frame = thread === this.selected?.thread ? this.selected.frame : this.walkOf(thread).innermostOfProgram;
      controller.prepareStep(kind, threadWithId(this.vm, thread), frame);
    });
    return this.continue();
  }

  private noteStop({ reason, text, thread: systemId, breakpoint }: StopCause): View.Stop {
    const hasEnded = reason === 'exited' || reason === 'detached';
    this.state = hasEnded ? reason : 'stopped';
    const frame = hasEnded ? null : orElse(() => this.selectFrame(systemId), null);
    if (frame === null) this.selected = null;
    return (this.stop = { reason, text, thread: this.selected?.thread ?? null, breakpoint, frame });
  }

  /** The frame that stopped the process, or else one of the program's in the thread that was selected before. */
  private selectFrame(systemId: number | null): View.Frame {
    const threads = threadsOf(this.vm);
    const stopper = systemId === null ? null : threadWithSystemId(this.vm, systemId);
    const thread = stopper ?? threads.find(({ id }) => id === this.selected?.thread) ?? threads[0];
    const walk = StackWalk.of(this.vm, thread);
    this.selected = { thread: thread.id, frame: stopper === null ? walk.innermostOfProgram : 0 };
    return walk.describe(this.selected.frame);
  }

  interrupt(): void {
    this.controller?.interrupt();
  }

  detach(): void {
    if (this.state === 'detached' || this.state === 'exited') return;
    try {
      this.controller?.withdraw();
    } finally {
      this.vm.target.close();
      this.noteStop({
        reason: 'detached',
        text: `Detached from ${this.vm.target.name}`,
        thread: null,
        breakpoint: null,
      });
    }
  }

  kill(): void {
    if (this.state !== 'running') this.controlling(() => {});
    this.noteStop((this.controller as Controller).kill());
  }
}
