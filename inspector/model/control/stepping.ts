// A step is a set of traps at every place that the thread could come to next. All threads run meanwhile, since the
// one that steps may need a lock or a collection.

import type { JavaMethod } from '../../../vm/classes/java-method';
import type { CompiledCode } from '../../../vm/runtime/compiled-code';
import type { Address } from '../../../vm/system/types';
import { InspectorError } from '../../inspector-error';
import type { TracedThread } from '../../target/tracer';
import { isBaseline, lineOf } from '../classes';
import { CodeMap, type Position } from '../code-map';
import type { RemoteVm } from '../remote-vm';
import { StackWalk, type Activation, type MachineFrame } from '../stacks';
import type { RemoteThread } from '../threads';
import { entriesIn } from './breakpoints';
import type { StopCause } from './controller';
import type { MethodTraps, MethodWish } from './method-traps';
import type { TrapHandler, Traps } from './traps';

export type StepKind = 'step' | 'next' | 'finish';

/** How many callers are watched for an exception that they catch. */
const MOST_CATCHING_FRAMES = 16;

export class Step implements MethodWish {
  /** By address: the methods that the thread has called, and the one that it steps in, which must not be optimised. */
  private readonly entered: Set<Address> = new Set();
  private readonly held: Set<Address> = new Set();
  /** Several frames of a recursion may want a trap at one address. */
  private readonly handlers: Map<Address, TrapHandler[]> = new Map();

  constructor(
    private readonly vm: RemoteVm,
    private readonly traps: Traps,
    private readonly methodTraps: MethodTraps,
    private readonly thread: TracedThread,
  ) {}

  begin(kind: StepKind, thread: RemoteThread, frameIndex: number): void {
    const walk = StackWalk.of(this.vm, thread);
    const [current, ...outer] = walk.activations.slice(frameIndex).filter(({ positions }) => positions.length > 0);
    if (current === undefined) throw new InspectorError(`Thread ${thread.id} is in no method that can be stepped.`);
    const { frame, positions } = current;
    const { method } = positions[0];
    const callers = outer.filter((each) => each.frame !== frame && isShown(each.positions[0].method, method));
    if (kind === 'finish' && callers.length === 0 && positions.length === 1)
      throw new InspectorError('That is the outermost frame.');

    this.trapOtherLines(kind, current);
    if (callers.length > 0) this.trapInFrame(callers[0].frame, callers[0].frame.pc);
    for (const caller of callers.filter(mayCatch).slice(0, MOST_CATCHING_FRAMES)) this.trapOtherLines('next', caller);
    if (kind === 'step') this.trapCalls(frame.code as CompiledCode, frame);
    if (kind !== 'finish' && isBaseline(frame.code as CompiledCode)) {
      this.held.add(this.vm.addressOf(method));
      this.methodTraps.add(this, [frame.code as CompiledCode]);
    }
  }

  end(): void {
    this.methodTraps.remove(this);
  }

  private trapOtherLines(kind: StepKind, { frame, positions: here }: Activation): void {
    let previous: Address = 0;
    for (const { address, positions } of CodeMap.of(this.vm, frame.code as CompiledCode).landmarks.toReversed()) {
      // Of the bytecodes that share an address, the last is the one that runs there.
      if (address !== previous && endsStep(kind, here, positions)) this.trapInFrame(frame, address);
      previous = address;
    }
  }

  private trapInFrame({ fp }: MachineFrame, address: Address): void {
    this.trap(address, (thread) => (Number(thread.registers.rbp) === fp ? this.stopped() : null));
  }

  /** With no frame, in any frame of that code. */
  private trapCalls(code: CompiledCode, frame: MachineFrame | null): void {
    const isVmCode = (code.method as JavaMethod).isVmCode;
    for (const { address, flow, target, callsMethod } of CodeMap.of(this.vm, code).instructions) {
      if (!callsMethod && !(isVmCode && flow === 'call' && target !== 0)) continue;
      const onCall: TrapHandler = ({ registers: { rax, rbp } }) => {
        if (frame !== null && Number(rbp) !== frame.fp) return null;
        if (callsMethod) this.enter(this.vm.valueAt(Number(rax)) as JavaMethod, isVmCode);
        else this.trap(target, () => this.stopped());
        return null;
      };
      this.trap(address, onCall);
      if (address === this.thread.pc) onCall(this.thread);
    }
  }

  /** The callee may have no code yet. */
  private enter(callee: JavaMethod, isFromVm: boolean): void {
    if (callee.isVmCode) return isFromVm ? this.trap(callee.entry, () => this.stopped()) : undefined;
    if (this.entered.has(this.vm.addressOf(callee))) return;
    this.entered.add(this.vm.addressOf(callee));
    this.methodTraps.add(
      this,
      [callee.baselineCode, callee.optimisedCode].filter((code) => code !== null),
    );
  }

  concerns(method: JavaMethod): boolean {
    const address = this.vm.addressOf(method);
    return this.entered.has(address) || this.held.has(address);
  }

  /** A hidden method, such as that of a lambda's class, is stepped through. */
  plant(code: CompiledCode, method: JavaMethod): void {
    if (!this.entered.has(this.vm.addressOf(method))) return;
    if (method.hidden) return this.trapCalls(code, null);
    for (const address of entriesIn(this.vm, code, method)) this.trap(address, () => this.stopped());
  }

  private trap(address: Address, handler: TrapHandler): void {
    const handlers = [...(this.handlers.get(address) ?? []), handler];
    this.handlers.set(address, handlers);
    this.traps.add(this, address, (thread) =>
      thread === this.thread ? (handlers.map((each) => each(thread)).find((cause) => cause !== null) ?? null) : null,
    );
  }

  private stopped(): StopCause {
    return { reason: 'step', text: 'Stepped', thread: this.thread.id, breakpoint: null };
  }
}

/** Stepping in the program passes over the VM's frames. */
function isShown(method: JavaMethod, stepped: JavaMethod): boolean {
  return stepped.isVmCode || !(method.isVmCode || method.hidden);
}

function mayCatch({ positions }: Activation): boolean {
  return positions[0].method.handlers.length > 0;
}

/** Both lists of positions are in one machine frame, innermost first. */
function endsStep(kind: StepKind, here: Position[], there: Position[]): boolean {
  const extraDepth = there.length - here.length;
  const isInside =
    extraDepth >= 0 &&
    here.every(({ method, bci }, depth) => {
      const other = there[extraDepth + depth];
      return other.method === method && (depth === 0 || other.bci === bci);
    });
  if (!isInside || kind === 'finish') return !isInside;
  const { method, bci } = here[0];
  const entersInlined = kind === 'step' && extraDepth > 0 && isShown(there[0].method, method);
  return entersInlined || lineOf(method, there[extraDepth].bci) !== lineOf(method, bci);
}
