// Follows one run of the program through a tree, and adds the steps that the tree does not have yet.

import type { Address, int } from '../../vm/system/types';
import type { MethodProfile } from '../interface/profile';
import type { TracedCall, TraceStep, TraceTree } from '../interface/trace-tree';
import type { Hub, JavaMethod } from '../interface/vm';
import { blacklist, canTrace, treeAt } from './anchors';

const DEEPEST_CALL: int = 8;
/** A tree with this many steps follows no more calls. */
const MOST_STEPS_FOR_CALLS: int = 250;
/** The trace waits this many blocks for an inner loop to end. A longer loop is left to its own tree. */
const MOST_INNER_BLOCKS: int = 200;
const NOT_ENTERED: Address = 0;

class RecordedFrame {
  constructor(
    readonly profile: MethodProfile,
    public fp: Address,
    public step: TraceStep,
    /** Null for the tree's own frame. */
    readonly call: TracedCall | null,
  ) {}
}

export class Recorder {
  /** The recorder that waits in a call which it did not follow, further up the same stack. */
  outer: Recorder | null = null;
  /** The tree's own frame comes first. */
  private readonly frames: RecordedFrame[] = [];
  /** Zero until the run leaves the paths that the tree has. */
  private trace: int = 0;
  private innerBlocks: int = 0;

  constructor(readonly tree: TraceTree) {
    if (tree.traceCount === 0) this.trace = ++tree.traceCount;
  }

  get rootFp(): Address {
    return this.frames[0].fp;
  }

  get isInRoot(): boolean {
    return this.frames.length === 1;
  }

  private get top(): RecordedFrame {
    return this.frames[this.frames.length - 1];
  }

  /** Says where the recording starts, a frame at a time. `callBci` is where the frame before called this one. */
  addFrame(profile: MethodProfile, fp: Address, step: TraceStep, callBci: int): void {
    const call = this.frames.length === 0 ? null : this.top.step.callAt(callBci, profile.method);
    this.frames.push(new RecordedFrame(profile, fp, step, call));
  }

  /** Whether the frame is one of the trace's. Those below it have returned or thrown, and are forgotten. */
  findFrame(profile: MethodProfile, fp: Address): boolean {
    while (!this.isInRoot && this.top.fp < fp) this.frames.pop();
    return this.top.fp === fp && this.top.profile === profile;
  }

  /** Whether this is the frame of the call that the trace has just decided to follow. */
  enterCallee(profile: MethodProfile, fp: Address): boolean {
    const callee = this.top;
    if (callee.fp !== NOT_ENTERED || callee.profile !== profile) return false;
    callee.fp = fp;
    return true;
  }

  /** The innermost frame has come to a block. Returns false if that ends the trace. */
  enterBlock(bci: int, isLoopHeader: boolean): boolean {
    const { tree, top } = this;
    if (!this.isInRoot && isLoopHeader) return this.meetLoopInCallee();
    if (top.step.innerTree?.loop?.contains(bci) ?? false) return ++this.innerBlocks < MOST_INNER_BLOCKS;
    if (this.isInRoot && tree.loop !== null && (bci === tree.entryBci || !tree.loop.contains(bci))) return false;

    let next = top.step.successorAt(bci);
    if (next === null) {
      const inner = isLoopHeader ? treeAt(top.profile, bci) : null;
      if (inner !== null && inner.isBlacklisted) {
        blacklist(tree, 'an inner loop has no tree');
        return false;
      }
      next = this.newStep(bci, inner);
      top.step.addSuccessor(next);
    }
    top.step = next;
    return true;
  }

  private newStep(bci: int, innerTree: TraceTree | null): TraceStep {
    if (this.trace === 0) this.trace = ++this.tree.traceCount;
    return this.tree.newStep(bci, this.trace, innerTree);
  }

  /** Ends the trace, and leaves the callee out of the tree. */
  meetLoopInCallee(): boolean {
    const call = this.top.call;
    if (call !== null) call.body = null;
    this.tree.version++;
    return false;
  }

  /** The innermost frame is about to call. Returns whether the trace goes on in the callee. */
  followCall(bci: int, callee: JavaMethod, receiverHub: Hub | null): boolean {
    const tree = this.tree;
    const step = this.top.step;
    if (step.innerTree !== null) return false;
    if (receiverHub !== null && step.addReceiver(bci, receiverHub)) tree.version++;
    let call = step.callAt(bci, callee);
    if (call === null && this.isWorthFollowing(callee)) {
      call = step.addCall(bci, callee, this.newStep(0, null));
    }
    const body = call?.body ?? null;
    if (body !== null) this.frames.push(new RecordedFrame(callee.profile!, NOT_ENTERED, body, call));
    return body !== null;
  }

  /** A callee that loops or recurses is called, and runs its own trees. One that must be inlined needs no trace. */
  private isWorthFollowing(callee: JavaMethod): boolean {
    const profile = callee.profile;
    if (profile === null || profile.backEdges > 0 || !canTrace(profile)) return false;
    if (callee.substitute !== null || callee.dontInline || callee.forceInline) return false;
    if (this.frames.length > DEEPEST_CALL || this.tree.stepCount >= MOST_STEPS_FOR_CALLS) return false;
    return !this.frames.some((frame) => frame.profile === profile);
  }
}
