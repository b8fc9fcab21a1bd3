// The user's breakpoints: what each kind of location means in machine code.

import type { JavaMethod } from '../../../vm/classes/java-method';
import { BytecodeReader } from '../../../vm/classfile/bytecode-reader';
import { codeAt } from '../../../vm/runtime/code-cache';
import type { CompiledCode } from '../../../vm/runtime/compiled-code';
import type { Address } from '../../../vm/system/types';
import { InspectorError } from '../../inspector-error';
import type { TracedThread } from '../../target/tracer';
import { answersTo, classesNamed, classNameOf, compiledAtRunTime, entryOfVmFunction, isBaseline } from '../classes';
import { lineOf, loadedClasses, methodNameOf, methodsIn, methodsNamed, splitMemberName, vmClasses } from '../classes';
import { CodeMap, type Landmark } from '../code-map';
import { hex } from '../format';
import type { Place } from '../objects';
import type { RemoteVm } from '../remote-vm';
import type { Breakpoint } from '../views';
import type { StopCause } from './controller';
import { announcedCode, type MethodTraps, type MethodWish } from './method-traps';
import type { Traps } from './traps';
import type { Watchpoints } from './watchpoints';

/** The function of the VM that each event passes through. */
const EVENTS = new Map([
  ['collection', { file: 'vm/runtime/roots.ts', name: 'visitRoots' }],
  ['compilation', { file: 'vm/runtime/inspection.ts', name: 'announceCode' }],
  ['deoptimisation', { file: 'vm/runtime/stub-code.ts', name: 'leaveOptimisedCode' }],
]);

class UserBreakpoint implements MethodWish {
  hits: number = 0;
  note: string | null = null;
  concerns: MethodWish['concerns'] = () => false;
  plant: MethodWish['plant'] = () => {};

  constructor(
    readonly id: number,
    readonly kind: Breakpoint['kind'],
    readonly location: string,
  ) {}

  hit(thread: TracedThread, detail: string = ''): StopCause {
    const isWatch = this.kind === 'watch';
    const text = `${isWatch ? 'Watchpoint' : 'Breakpoint'} ${this.id}, ${this.location}${detail}`;
    this.hits++;
    return { reason: isWatch ? 'watchpoint' : 'breakpoint', text, thread: thread.id, breakpoint: this.id };
  }
}

export class Breakpoints {
  private readonly all: Map<number, UserBreakpoint> = new Map();
  private nextId: number = 1;

  constructor(
    private readonly vm: RemoteVm,
    private readonly traps: Traps,
    private readonly methodTraps: MethodTraps,
    private readonly watchpoints: Watchpoints,
  ) {}

  list(): Breakpoint[] {
    return [...this.all.values()].map((each) => this.describe(each));
  }

  private describe(breakpoint: UserBreakpoint): Breakpoint {
    const { id, kind, location, hits, note } = breakpoint;
    const addresses = kind === 'watch' ? [this.watchpoints.addressOf(breakpoint)] : this.traps.addressesOf(breakpoint);
    return { id, kind, location, addresses: addresses.map(hex), hits, note };
  }

  add(location: string): Breakpoint {
    const [, file, line] = /^(.+):(\d+)$/.exec(location) ?? [];
    if (file !== undefined) return this.create('line', location, (made) => this.atLine(made, file, Number(line)));
    if (EVENTS.has(location)) return this.create('event', location, (made) => this.atEvent(made));
    if (/^0x[0-9a-f]+$/i.test(location)) return this.create('address', location, (made) => this.atAddress(made));
    return this.create('method', location, (made) => this.atMethod(made));
  }

  watch(path: string, place: Address | Place): Breakpoint {
    if (typeof place === 'number' || place.holder === 0)
      throw new InspectorError(`${path} is not a field or an element. Write ADDRESS.field or Class.field.`);
    return this.create('watch', path, (made) =>
      this.watchpoints.add(made, place, (thread, change) => made.hit(thread, `: ${change}`)),
    );
  }

  private create(kind: Breakpoint['kind'], location: string, arm: (made: UserBreakpoint) => void): Breakpoint {
    const breakpoint = new UserBreakpoint(this.nextId, kind, location);
    try {
      arm(breakpoint);
    } catch (error) {
      this.disarm(breakpoint);
      throw error;
    }
    this.all.set(this.nextId++, breakpoint);
    return this.describe(breakpoint);
  }

  delete(id: number): void {
    const breakpoint = this.all.get(id);
    if (breakpoint === undefined) throw new InspectorError(`There is no breakpoint ${id}.`);
    this.all.delete(id);
    this.disarm(breakpoint);
  }

  deleteAll(): void {
    for (const id of this.all.keys()) this.delete(id);
  }

  /** For when the process has ended. */
  forgetAll(): void {
    this.all.clear();
  }

  private disarm(breakpoint: UserBreakpoint): void {
    this.methodTraps.remove(breakpoint);
    this.watchpoints.remove(breakpoint);
  }

  private trap(breakpoint: UserBreakpoint, addresses: Address[]): void {
    for (const address of addresses) this.traps.add(breakpoint, address, (thread) => breakpoint.hit(thread));
  }

  /** A trap inside an instruction would change what it does. */
  private atAddress(breakpoint: UserBreakpoint): void {
    const address = Number(breakpoint.location);
    const code = codeAt(address);
    if (code === null) throw new InspectorError(`${breakpoint.location} is not in the VM's code or in compiled code.`);
    if (!CodeMap.of(this.vm, code).instructions.some((each) => each.address === address))
      throw new InspectorError(`No instruction starts at ${breakpoint.location}.`);
    this.trap(breakpoint, [address]);
  }

  private atEvent(breakpoint: UserBreakpoint): void {
    const { file, name } = EVENTS.get(breakpoint.location) as { file: string; name: string };
    this.traps.add(breakpoint, entryOfVmFunction(this.vm, file, name), (thread) => {
      if (breakpoint.location !== 'compilation') return breakpoint.hit(thread);
      const code = announcedCode(this.vm, thread);
      return isBaseline(code) ? null : breakpoint.hit(thread, ` of ${methodNameOf(code.method as JavaMethod)}`);
    });
  }

  private atMethod(breakpoint: UserBreakpoint): void {
    const { vm } = this;
    const { className, member } = splitMemberName(breakpoint.location);
    const isNamed = (method: JavaMethod | null): boolean =>
      method !== null && answersTo(classNameOf(method.holder), className) && method.isNamed(member);
    const known = classesNamed(vm, className).length > 0 ? methodsNamed(vm, breakpoint.location) : [];
    if (known.length > 0 && known.every((method) => !method.hasCode && method.substitute === null))
      throw new InspectorError(`${breakpoint.location} has no bytecode.`);
    breakpoint.concerns = (method) => isNamed(method) || isNamed(method.substituted);
    breakpoint.plant = (code, method) => this.trap(breakpoint, entriesIn(vm, code, method));
    const isInImage = known.some((method) => method.isVmCode || method.substitute !== null);
    if (isInImage) this.inImage(breakpoint);
    else this.inProgram(breakpoint);
  }

  private atLine(breakpoint: UserBreakpoint, file: string, line: number): void {
    const { vm } = this;
    const isInFile = (name: string | null): boolean => name !== null && (name === file || name.endsWith(`/${file}`));
    breakpoint.concerns = (method) => isInFile(method.holder.sourceFile) && linesOf(method).has(line);
    breakpoint.plant = (code, method) => this.trap(breakpoint, lineStartsIn(vm, code, method, line));
    if (file.endsWith('.ts')) return this.inImage(breakpoint);
    this.inProgram(breakpoint);
    const classes = loadedClasses(vm).filter(({ sourceFile }) => isInFile(sourceFile));
    if (classes.length > 0 && !classes.some(({ methods }) => methods.some(breakpoint.concerns)))
      breakpoint.note = `No class that is loaded now has code on line ${line}.`;
  }

  private inImage(breakpoint: UserBreakpoint): void {
    for (const { optimisedCode: code } of vmClasses(this.vm).flatMap(({ methods }) => [...methods])) {
      if (code !== null)
        for (const method of methodsIn(code).filter(breakpoint.concerns)) breakpoint.plant(code, method);
    }
    if (this.traps.addressesOf(breakpoint).length === 0)
      throw new InspectorError(`The image records no place for ${breakpoint.location}. Try a line that makes a call.`);
  }

  private inProgram(breakpoint: UserBreakpoint): void {
    this.methodTraps.add(breakpoint, compiledAtRunTime(this.vm));
  }
}

function linesOf(method: JavaMethod): Set<number | null> {
  const lines = new Set<number | null>();
  for (const reader = new BytecodeReader(method.code); reader.next();) lines.add(lineOf(method, reader.bci));
  return lines;
}

/** A baseline frame is stopped once it has its arguments. */
export function entriesIn(vm: RemoteVm, code: CompiledCode, method: JavaMethod): Address[] {
  const { landmarks } = CodeMap.of(vm, code);
  if (isBaseline(code)) return [landmarks[0].address];
  if (code === method.optimisedCode) return [code.start];
  return code.method === method ? [] : earliestOfEachCopy(landmarks, method, () => true);
}

function lineStartsIn(vm: RemoteVm, code: CompiledCode, method: JavaMethod, line: number): Address[] {
  const { landmarks } = CodeMap.of(vm, code);
  if (isBaseline(code)) {
    const lines = landmarks.map(({ positions }) => lineOf(method, positions[0].bci));
    return landmarks
      .filter((_, index) => lines[index] === line && lines[index - 1] !== line)
      .map(({ address }) => address);
  }
  const onLine = earliestOfEachCopy(landmarks, method, (bci) => lineOf(method, bci) === line);
  return onLine.length === 0 && code === method.optimisedCode && lineOf(method, 0) === line ? [code.start] : onLine;
}

/** A method has a copy for each chain of calls that it was inlined through. */
function earliestOfEachCopy(landmarks: Landmark[], method: JavaMethod, accepts: (bci: number) => boolean): Address[] {
  const earliest = new Map<string, { bci: number; address: Address }>();
  for (const { address, positions } of landmarks) {
    const depth = positions.findIndex((position) => position.method === method);
    if (depth < 0 || !accepts(positions[depth].bci)) continue;
    const { bci } = positions[depth];
    const copy = positions
      .slice(depth + 1)
      .map((caller) => caller.bci)
      .join();
    if (bci < (earliest.get(copy)?.bci ?? Infinity)) earliest.set(copy, { bci, address });
  }
  return [...earliest.values()].map(({ address }) => address);
}
