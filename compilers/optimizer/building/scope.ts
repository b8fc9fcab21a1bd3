// One method being parsed, as the root of the graph or inlined: where parsing has got to, and what the frame holds.

import { Kind } from '../../../vm/system/kind';
import type { int } from '../../../vm/system/types';
import { CodePosition, type DeoptimisationReason } from '../../interface/machine-code';
import type { MethodProfile } from '../../interface/profile';
import type { TraceStep } from '../../interface/trace-tree';
import { BytecodeReader, type JavaMethod } from '../../interface/vm';
import { Join } from '../ir/join';
import { FrameState, type Node } from '../ir/node';
import { Op } from '../ir/op';
import type { Builder, MethodAnalysis } from './builder';
import type { BytecodeBlock } from './bytecode-map';
import { Frame, type Edge } from './frame';

export class Scope {
  readonly reader: BytecodeReader;
  /** Code of the VM needs no checks but those of array bounds, and has no baseline code to fall back on. */
  readonly isTrusted: boolean;
  readonly profile: MethodProfile | null;
  /** Whether what is rare may be left to baseline code. */
  readonly maySpeculate: boolean;
  readonly depth: int;
  /** How often this method is called for each call of the root. */
  frequency: number = 1;

  frame: Frame;
  current: BytecodeBlock;
  /** Where the tree's traces have got to in this method. Null if none goes through it. */
  step: TraceStep | null = null;
  /** The object that a synchronized method has locked. */
  lock: Node | null = null;
  /** Whether it has left out locking, since the nearest caller that has a `lock` has that same object. */
  sharesLock: boolean = false;
  /** The exceptions of the current block, which wait to be matched against its handlers. */
  thrown: Edge[] = [];
  readonly returns: Join;
  /** The exceptions that leave the method. */
  readonly unwinds: Join;

  private topBefore: int;
  private knownPosition: CodePosition | null = null;
  private knownStateBefore: FrameState | null = null;
  private knownCallerState: FrameState | null = null;

  constructor(
    readonly builder: Builder,
    readonly method: JavaMethod,
    readonly analysis: MethodAnalysis,
    readonly caller: Scope | null,
  ) {
    this.reader = new BytecodeReader(method.code);
    this.isTrusted = method.isVmCode;
    const profile = this.isTrusted ? null : method.profile;
    this.profile = profile;
    const isAllowed = !this.isTrusted && (profile === null || profile.maySpeculate);
    this.maySpeculate = isAllowed && (caller === null || caller.maySpeculate);
    this.depth = caller === null ? 0 : caller.depth + 1;
    const localCount = method.maxLocals;
    this.frame = new Frame(new Array<Node | null>(localCount + method.maxStack).fill(null), localCount, localCount);
    this.topBefore = localCount;
    this.current = analysis.map.order[0];
    this.reader.bci = this.current.start;
    this.returns = new Join(builder);
    this.unwinds = new Join(builder);
  }

  get bci(): int {
    return this.reader.bci;
  }

  beginInstruction(bci: int): void {
    this.reader.moveTo(bci);
    this.topBefore = this.frame.top;
    this.knownPosition = null;
    this.knownStateBefore = null;
  }

  get position(): CodePosition {
    const caller = this.caller;
    const position =
      this.knownPosition ?? new CodePosition(this.method, this.bci, caller === null ? null : caller.position);
    this.knownPosition = position;
    return position;
  }

  /** Whether an exit here has not already been taken for this reason. */
  mayDeoptimise(bci: int, reason: DeoptimisationReason): boolean {
    return this.maySpeculate && (this.profile === null || !this.profile.hasDeoptimised(bci, reason));
  }

  /** From which the current instruction can run again. It must not have pushed anything yet. */
  get stateBefore(): FrameState {
    const state = this.knownStateBefore ?? this.stateAt(this.bci, this.topBefore, false);
    this.knownStateBefore = state;
    return state;
  }

  /** The live local variables, and the stack up to `top`. */
  stateAt(bci: int, top: int, rethrows: boolean): FrameState {
    const liveness = this.analysis.liveness;
    const localCount = this.frame.localCount;
    const values = this.frame.values.slice(0, top);
    for (let local = 0; local < localCount; local++) if (!liveness.isLive(bci, local)) values[local] = null;
    const lock = this.sharesLock ? this.builder.constants.reference(null) : this.lock;
    if (lock !== null) values.push(lock);
    return new FrameState(this.method, bci, values, localCount, lock !== null, rethrows, this.callerState);
  }

  private get callerState(): FrameState | null {
    const caller = this.caller;
    if (caller !== null && this.knownCallerState === null) {
      this.knownCallerState = caller.stateAt(caller.bci, caller.frame.top, false);
    }
    return this.knownCallerState;
  }

  /** What the JVM makes of a value that is returned as, or stored in, something of `kind`. */
  fitted(kind: Kind, value: Node): Node {
    if (this.isTrusted) return value;
    return kind === Kind.Boolean ? this.builder.withConstant(Op.And, value, 1) : this.builder.narrow(kind, value);
  }

  /** A node, not yet emitted, that may come to call something from here. */
  newNodeHere(op: Op, kind: Kind, inputs: Node[]): Node {
    const node = this.builder.graph.newNode(op, kind, inputs);
    node.position = this.position;
    return node;
  }

  /** A node, not yet emitted, that reads an object. */
  newRead(op: Op, kind: Kind, inputs: Node[]): Node {
    const node = this.builder.graph.newNode(op, kind, inputs);
    node.isChecked = !this.isTrusted;
    return node;
  }
}
