// The baseline compiler: one pass over the bytecode that copies a stencil for each instruction and patches it.
//
// The code depends on the bytecode alone, never on what has been linked. So deoptimisation needs no table of where
// each bytecode starts: it compiles the method again and watches.

import { OpcodeFlag, type OpcodeInfo } from '../../vm/classfile/opcodes';
import { HOSTED, type Address, type int } from '../../vm/system/types';
import { announceCode, installCode, SpinLock } from '../interface/runtime';
import type { MethodProfile } from '../interface/profile';
import { BaselineCode } from './baseline-code';
import { Compilation, Workspace, type Instrumentation } from './compilation';
import { compileBranch, compileEntry, compileLoopHeader, compileReturn, compileSwitch } from './compile-control';
import { compileFieldAccess } from './compile-fields';
import { compileInvoke } from './compile-invokes';
import { compileImmediate, compileLoad, compileOther, compileShuffle, compileStore } from './compile-values';
import { Family, familyOf } from './families';
import { rejectCode, type FrameState } from './frame-state';
import { FIRST_REFERENCES_COLUMN } from './safepoints';
import { Source } from './snippets';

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
    this.labelOffsets = workspace.labelOffsets.atLeast(profile.method.code.length + 1);
  }

  /** Lays out the profile, and leaves the bytes in the workspace's emitter. */
  compile(): BaselineCode {
    const { profile, layout, emitter, state, flow, workspace } = this.compilation;
    this.emitMethod();
    if (!flow.isSolved) this.solveAndEmit();
    const frameSlots = emitter.finish(this.labelOffsets, layout.slotCount);
    const rowSize = FIRST_REFERENCES_COLUMN + state.references.length;
    const safepoints = workspace.safepoints.finish(emitter, rowSize);
    if (this.compilation.instrumentation === null) this.compilation.layOutProfile();
    return new BaselineCode(profile, layout, frameSlots, safepoints, rowSize, this.handlerOffsets());
  }

  /** The start of the instruction at `bci`, or the return from its call. Null if it cannot be reached. */
  findResumePoint(bci: int, afterCall: boolean): ResumePoint | null {
    this.watchedBci = bci;
    this.watchesReturn = afterCall;
    this.solveAndEmit();
    return this.resumePoint;
  }

  /**
   * Shows the inspector where each instruction starts. Returns where the slow paths do.
   * @hostedOnly
   */
  replay(observer: (bci: int, offset: int, state: FrameState) => void): int {
    this.observer = observer;
    this.solveAndEmit();
    return this.compilation.emitter.position;
  }

  get instructionCount(): int {
    return this.compilation.flow.instructionCount;
  }

  private solveAndEmit(): void {
    this.compilation.flow.solve();
    this.emitMethod();
  }

  private emitMethod(): void {
    const { method, layout, reader, flow, emitter } = this.compilation;
    const exitLabel = reader.code.length;
    this.compilation.start();
    compileEntry(this.compilation);

    let isReached = true;
    while (reader.next()) {
      if (flow.isTarget(reader.bci)) isReached = this.enterTarget(isReached, exitLabel);
      if (!isReached) continue;
      const info = reader.info;
      flow.flowToHandlers();
      this.emitInstruction(info);
      if (this.resumePoint !== null) return;
      isReached = !info.has(OpcodeFlag.Stops);
    }
    if (isReached) rejectCode(method, 'Falling off the end of the code');
    this.labelOffsets[exitLabel] = emitter.position;
    if (flow.hasLoops) emitter.leaveForOptimisedLoop(layout.stackSlot(0));
  }

  /** False if nothing is known to lead here. */
  private enterTarget(fallsThrough: boolean, exitLabel: int): boolean {
    const { reader, state, flow, stack, emitter } = this.compilation;
    if (fallsThrough) {
      stack.flush(0, state.depth);
      flow.flowTo(reader.bci);
    }
    this.labelOffsets[reader.bci] = emitter.position;
    if (!flow.enter(reader.bci)) return false;
    stack.assumeFlushed(0, state.depth);
    if (flow.isLoopHeader(reader.bci)) compileLoopHeader(this.compilation, exitLabel);
    return true;
  }

  /** Also steps the frame state past it, and on to its targets. @inline */
  private emitInstruction(info: OpcodeInfo): void {
    const compilation = this.compilation;
    const reader = compilation.reader;
    if (HOSTED) this.observer?.(reader.bci, compilation.emitter.position, compilation.state);
    compilation.instrumentation?.beforeInstruction(compilation);
    const isWatched = reader.bci === this.watchedBci;
    if (isWatched && !this.watchesReturn) this.noteResumePoint();

    switch (familyOf(reader.opcode)) {
      case Family.Load:
        return compileLoad(compilation, info);
      case Family.Store:
        return compileStore(compilation, info);
      case Family.Immediate:
        return compileImmediate(compilation, info);
      case Family.Shuffle:
        return compileShuffle(compilation, info);
      case Family.FieldAccess:
        return compileFieldAccess(compilation);
      case Family.Invoke:
        compileInvoke(compilation);
        if (isWatched && this.watchesReturn) this.noteResumePoint();
        return;
      case Family.Branch:
        return compileBranch(compilation);
      case Family.Switch:
        return compileSwitch(compilation);
      case Family.Return:
        return compileReturn(compilation);
      default:
        compileOther(compilation, info.opcode);
        compilation.state.step(reader);
    }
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

/** For the statistics. Threads that race may lose a few. */
export let compiledInstructions: Address = 0;

/** Compiles the profile's method into the code cache. Any number of threads may do so at once. */
export function compileBaseline(profile: MethodProfile, instrumentation: Instrumentation | null = null): BaselineCode {
  const workspace = borrowWorkspace();
  const emitter = workspace.emitter;
  const compiler = new BaselineCompiler(profile, workspace, instrumentation);
  const code = compiler.compile();
  code.instrumentation = instrumentation;
  installCode(code, emitter.bytes, emitter.position);
  emitter.relocate(code.start, profile.originAddress);
  compiledInstructions += compiler.instructionCount;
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
