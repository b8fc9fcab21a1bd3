// The baseline compiler: one pass over the bytecode that copies a stencil for each instruction and patches it.
//
// The code depends on the bytecode alone, never on what has been linked. So deoptimisation needs no table of where
// each bytecode starts: it compiles the method again and watches.

import { OpcodeFlag } from '../../vm/classfile/opcodes';
import { HOSTED, type int } from '../../vm/system/types';
import { announceCode, installCode, SpinLock } from '../interface/runtime';
import type { MethodProfile } from '../interface/profile';
import { BaselineCode } from './baseline-code';
import { Compilation, Workspace, type Instrumentation } from './compilation';
import { compileBranch, compileEntry, compileLoopHeader, compileReturn, compileSwitch } from './compile-control';
import { compileInvoke } from './compile-invokes';
import { compileValueInstruction } from './compile-values';
import { Dataflow } from './dataflow';
import { Source } from './emitter';
import { rejectCode, type FrameState } from './frame-state';
import { FIRST_REFERENCES_COLUMN } from './safepoints';

export const NO_SLOT: int = -1;
const NO_BCI: int = -1;
const NO_HANDLER_OFFSETS: Int32Array = new Int32Array(0);

/** A place where baseline code can be resumed, and where it then expects the entries of the operand stack. */
export class ResumePoint {
  constructor(
    readonly offset: int,
    /** For each entry, the slot that it is read from, or `NO_SLOT`. */
    readonly slots: Int32Array,
    /** The entry that is read from the result registers, or `NO_ENTRY`. */
    readonly registerEntry: int,
  ) {}
}

export class BaselineCompiler {
  private readonly compilation: Compilation;
  /** By bci. One more label, at the end, is the way out to a loop's optimised code. */
  private readonly labelOffsets: Int32Array;
  private watchedBci: int = NO_BCI;
  private watchesReturn: boolean = false;
  private resumePoint: ResumePoint | null = null;
  /** @hostedOnly */
  private observer?: (bci: int, offset: int, state: FrameState) => void;

  constructor(profile: MethodProfile, workspace: Workspace, instrumentation: Instrumentation | null = null) {
    this.compilation = new Compilation(profile, workspace);
    this.compilation.instrumentation = instrumentation;
    this.labelOffsets = new Int32Array(profile.method.code.length + 1);
  }

  /** Lays out the profile, and leaves the bytes in the workspace's emitter. */
  compile(): BaselineCode {
    const { profile, layout, emitter, state, workspace } = this.compilation;
    this.emitMethod();
    const frameSlots = emitter.finish(this.labelOffsets, layout.slotCount);
    const rowSize = FIRST_REFERENCES_COLUMN + state.references.length;
    const safepoints = workspace.safepoints.finish(emitter, rowSize);
    if (this.compilation.instrumentation === null) profile.layOut(this.compilation.finishProfileSites());
    return new BaselineCode(profile, layout, frameSlots, safepoints, rowSize, this.handlerOffsets());
  }

  /** The start of the instruction at `bci`, or the return from its call. Null if it cannot be reached. */
  findResumePoint(bci: int, afterCall: boolean): ResumePoint | null {
    this.watchedBci = bci;
    this.watchesReturn = afterCall;
    this.emitMethod();
    return this.resumePoint;
  }

  /**
   * Shows the inspector where each instruction starts. Returns where the slow paths do.
   * @hostedOnly
   */
  replay(observer: (bci: int, offset: int, state: FrameState) => void): int {
    this.observer = observer;
    this.emitMethod();
    return this.compilation.emitter.position;
  }

  private emitMethod(): void {
    const { method, layout, reader, state, stack, emitter } = this.compilation;
    const flow = new Dataflow(method, layout, reader, state);
    const exitLabel = reader.code.length;
    state.resetToEntry();
    reader.bci = 0;
    reader.nextBci = 0;
    compileEntry(this.compilation);

    let fallsThrough = true;
    while (reader.next()) {
      if (flow.isReachedTarget(reader.bci)) {
        if (fallsThrough) stack.flush(0, state.depth);
        flow.loadState(reader.bci, state);
        this.labelOffsets[reader.bci] = emitter.position;
        if (flow.isLoopHeader(reader.bci)) compileLoopHeader(this.compilation, exitLabel);
      } else if (!fallsThrough) {
        continue;
      }
      this.emitInstruction();
      if (this.resumePoint !== null) return;
      fallsThrough = !reader.info.has(OpcodeFlag.Stops);
      if (!fallsThrough) stack.drop(0, layout.stackCapacity);
    }
    if (fallsThrough) rejectCode(method, 'Falling off the end of the code');
    this.labelOffsets[exitLabel] = emitter.position;
    if (flow.hasLoops) emitter.leaveForOptimisedLoop(layout.stackSlot(0));
  }

  private emitInstruction(): void {
    const compilation = this.compilation;
    const reader = compilation.reader;
    const info = reader.info;
    if (HOSTED) this.observer?.(reader.bci, compilation.emitter.position, compilation.state);
    compilation.instrumentation?.beforeInstruction(compilation);
    const isWatched = reader.bci === this.watchedBci;
    if (isWatched && !this.watchesReturn) this.noteResumePoint();

    if (info.has(OpcodeFlag.Invokes)) compileInvoke(compilation);
    else if (info.has(OpcodeFlag.Branches)) compileBranch(compilation);
    else if (info.has(OpcodeFlag.Returns)) compileReturn(compilation);
    else if (info.has(OpcodeFlag.Switches)) compileSwitch(compilation);
    else compileValueInstruction(compilation);
    compilation.state.step(reader);

    if (isWatched && this.watchesReturn && info.has(OpcodeFlag.Invokes)) this.noteResumePoint();
  }

  private noteResumePoint(): void {
    const { state, stack, emitter } = this.compilation;
    const slots = new Int32Array(state.depth);
    for (let entry = 0; entry < state.depth; entry++) {
      slots[entry] = stack.sources[entry] === Source.Slot ? stack.values[entry] : NO_SLOT;
    }
    this.resumePoint = new ResumePoint(emitter.position, slots, stack.registerEntry);
  }

  private handlerOffsets(): Int32Array {
    const handlers = this.compilation.method.handlers;
    if (handlers.length === 0) return NO_HANDLER_OFFSETS;
    const offsets = new Int32Array(handlers.length);
    for (let i = 0; i < handlers.length; i++) offsets[i] = this.labelOffsets[handlers[i].handlerBci];
    return offsets;
  }
}

/** Compiles the profile's method into the code cache. Any number of threads may do so at once. */
export function compileBaseline(profile: MethodProfile, instrumentation: Instrumentation | null = null): BaselineCode {
  const workspace = borrowWorkspace();
  const emitter = workspace.emitter;
  const code = new BaselineCompiler(profile, workspace, instrumentation).compile();
  code.instrumentation = instrumentation;
  installCode(code, emitter.bytes, emitter.position);
  emitter.relocate(code.start);
  announceCode(code);
  spareWorkspace = workspace;
  return code;
}

export function findResumePoint(code: BaselineCode, bci: int, afterCall: boolean): ResumePoint | null {
  const workspace = borrowWorkspace();
  const point = new BaselineCompiler(code.profile, workspace, code.instrumentation).findResumePoint(bci, afterCall);
  spareWorkspace = workspace;
  return point;
}

const spareLock: SpinLock = new SpinLock();
let spareWorkspace: Workspace | null = null;

function borrowWorkspace(): Workspace {
  spareLock.lock();
  const spare: Workspace | null = spareWorkspace;
  spareWorkspace = null;
  spareLock.unlock();
  return spare ?? new Workspace();
}
