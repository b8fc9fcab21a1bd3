// The paths that have been recorded from one anchor: a loop's header, or a method's entry.
//
// Like a profile, a tree is a hint and never a proof: the optimiser takes from it only which of the bytecode's own ways
// to compile. So threads add to it without locking, and its lists are linked, which makes them safe to read meanwhile.
// It holds callees and classes weakly, as having been recorded must not keep them loaded.

import { TreeLink } from '../../vm/runtime/tree-calls';
import { WeakCell } from '../../vm/runtime/weak-arrays';
import type { int } from '../../vm/system/types';
import type { MethodProfile } from './profile';
import type { Hub, JavaMethod } from './vm';

/** A call that traces have followed. They part inside the callee as they do anywhere, and meet again at its return. */
export class TracedCall {
  readonly callee: WeakCell<JavaMethod>;

  constructor(
    readonly bci: int,
    callee: JavaMethod,
    /** Null once a trace has met a loop in the callee, which is then called and runs trees of its own. */
    public body: TraceStep | null,
    readonly next: TracedCall | null,
  ) {
    this.callee = new WeakCell<JavaMethod>(callee);
  }
}

class SeenReceiver {
  constructor(
    readonly bci: int,
    readonly hub: WeakCell<Hub>,
    readonly next: SeenReceiver | null,
  ) {}
}

/** How many classes a tree tests for at one call. Any other is dispatched on. */
export const MOST_RECEIVERS: int = 3;

/** A basic block, as reached along one path. */
export class TraceStep {
  private firstSuccessor: TraceStep | null = null;
  private nextSibling: TraceStep | null = null;
  private calls: TracedCall | null = null;
  private receivers: SeenReceiver | null = null;

  constructor(
    readonly bci: int,
    /** The number of the trace that first came here. The trunk is 1. */
    readonly trace: int,
    /** At the header of an inner loop, the step stands for the whole loop, and its successors for where that ended. */
    readonly innerTree: TraceTree | null,
  ) {}

  successorAt(bci: int): TraceStep | null {
    let successor = this.firstSuccessor;
    while (successor !== null && successor.bci !== bci) successor = successor.nextSibling;
    return successor;
  }

  addSuccessor(successor: TraceStep): void {
    successor.nextSibling = this.firstSuccessor;
    this.firstSuccessor = successor;
  }

  callAt(bci: int, callee: JavaMethod): TracedCall | null {
    let call = this.calls;
    while (call !== null && (call.bci !== bci || call.callee.value !== callee)) call = call.next;
    return call;
  }

  /** The callee's first step, if traces go through it. */
  bodyOf(bci: int, callee: JavaMethod): TraceStep | null {
    return this.callAt(bci, callee)?.body ?? null;
  }

  addCall(bci: int, callee: JavaMethod, body: TraceStep): TracedCall {
    const call = new TracedCall(bci, callee, body, this.calls);
    this.calls = call;
    return call;
  }

  /** In the order that they were met. */
  receiversAt(bci: int): Hub[] {
    const hubs: Hub[] = [];
    for (let seen = this.receivers; seen !== null; seen = seen.next) {
      const hub = seen.hub.value;
      if (seen.bci === bci && hub !== null) hubs.push(hub);
    }
    hubs.reverse();
    return hubs;
  }

  /** Returns whether that is news. */
  addReceiver(bci: int, hub: Hub): boolean {
    const known = this.receiversAt(bci);
    if (known.length >= MOST_RECEIVERS || known.includes(hub)) return false;
    this.receivers = new SeenReceiver(bci, new WeakCell<Hub>(hub), this.receivers);
    return true;
  }
}

export class LoopShape {
  constructor(
    /** Non-zero at the first bci of each block in the loop. */
    private readonly members: Uint8Array,
    /** The blocks outside it that it leads to with an empty operand stack. */
    readonly ends: int[],
    /** Whether it is inside another loop. */
    readonly isNested: boolean,
  ) {}

  contains(blockBci: int): boolean {
    return this.members[blockBci] !== 0;
  }
}

/** A tree is first compiled with the paths of this many runs, which saves it most of the growing. */
const FIRST_RUNS: int = 8;

export class TraceTree {
  readonly root: TraceStep;
  /** Through which outer trees find its code. */
  readonly link: TreeLink = new TreeLink();
  /** How many runs have been recorded from the anchor itself. */
  runs: int = 0;
  /** The recordings that found a new path. */
  traceCount: int = 0;
  stepCount: int = 1;
  /** Goes up with everything that is learnt. */
  version: int = 0;
  /** How often its code has been replaced by code with more traces. */
  growths: int = 0;
  /** How often an exit has turned hot and no trace could be added to it. */
  failures: int = 0;
  /** The anchor is not traced, or no longer. */
  isBlacklisted: boolean = false;

  constructor(
    readonly profile: MethodProfile,
    readonly entryBci: int,
    /** Null if the anchor is the method's entry. */
    readonly loop: LoopShape | null,
    /** The tree of the loop that a method starts with. */
    innerTree: TraceTree | null,
    /** Another tree of the same method. */
    readonly next: TraceTree | null,
  ) {
    this.root = new TraceStep(Math.max(entryBci, 0), 1, innerTree);
  }

  get isRecorded(): boolean {
    return this.runs >= FIRST_RUNS;
  }

  newStep(bci: int, trace: int, innerTree: TraceTree | null): TraceStep {
    this.stepCount++;
    this.version++;
    return new TraceStep(bci, trace, innerTree);
  }
}
