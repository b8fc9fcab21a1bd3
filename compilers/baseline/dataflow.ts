// Finds the frame state at each jump target and exception handler.
//
// A variable holds a reference there only if it does along every path. One on which the paths disagree is dead, since
// valid code cannot read it, and so the collector may ignore it. Bits are only ever cleared, so the iteration ends.

import { Opcode, OpcodeFlag } from '../../vm/classfile/opcodes';
import type { int } from '../../vm/system/types';
import type { BytecodeReader, ExceptionHandler, JavaMethod } from '../interface/vm';
import type { FrameLayout } from './frame-layout';
import { FrameState, rejectCode } from './frame-state';

// The mark of a bci is a set of these, below the position of its saved state.
const TARGET: int = 1;
const LOOP_HEADER: int = 2;
const REACHED: int = 4;
const CHANGED: int = 8;
const POSITION_SHIFT: int = 4;

export class Dataflow {
  hasLoops: boolean = false;
  private readonly marks: Int32Array;
  /** For each target: the depth of the stack, and then the words of the reference bits. */
  private readonly savedStates: Int32Array;
  private readonly stateSize: int;
  private targetCount: int = 0;
  private changedCount: int = 0;
  private readonly handlers: readonly ExceptionHandler[];

  /** It works with the caller's `reader` and `state`, and leaves them anywhere. */
  constructor(
    private readonly method: JavaMethod,
    layout: FrameLayout,
    private readonly reader: BytecodeReader,
    private readonly state: FrameState,
  ) {
    this.handlers = method.handlers;
    this.marks = new Int32Array(reader.code.length);
    this.stateSize = 1 + state.references.length;
    this.findTargets();
    this.savedStates = new Int32Array(this.targetCount * this.stateSize);
    if (this.targetCount > 0) this.iterate(new FrameState(method, layout));
  }

  /**
   * Whether a jump or an exception can arrive here.
   * @inline
   */
  isReachedTarget(bci: int): boolean {
    return (this.marks[bci] & REACHED) !== 0;
  }

  /** The target of a backward jump. Every cycle of jumps passes through one. */
  isLoopHeader(bci: int): boolean {
    return (this.marks[bci] & LOOP_HEADER) !== 0;
  }

  loadState(bci: int, state: FrameState): void {
    const position = this.marks[bci] >> POSITION_SHIFT;
    state.depth = this.savedStates[position];
    for (let i = 1; i < this.stateSize; i++) state.references[i - 1] = this.savedStates[position + i];
  }

  private findTargets(): void {
    const reader = this.reader;
    reader.nextBci = 0;
    while (reader.next()) {
      if (reader.info.has(OpcodeFlag.Branches)) {
        this.addJump(reader.branchTarget);
      } else if (reader.info.has(OpcodeFlag.Switches)) {
        this.addJump(reader.defaultTarget);
        for (let i = 0; i < reader.caseCount; i++) this.addJump(reader.caseTarget(i));
      }
      if (reader.opcode === Opcode.Jsr || reader.opcode === Opcode.JsrW || reader.opcode === Opcode.Ret) {
        rejectCode(this.method, 'Bad instruction');
      }
    }
    for (const handler of this.handlers) this.addTarget(handler.handlerBci);
  }

  private addJump(target: int): void {
    this.addTarget(target);
    if (target > this.reader.bci) return;
    this.marks[target] = this.marks[target] | LOOP_HEADER;
    this.hasLoops = true;
  }

  private addTarget(bci: int): void {
    if (bci < 0 || bci >= this.marks.length) rejectCode(this.method, 'Illegal target of jump or branch');
    if (this.marks[bci] !== 0) return;
    this.marks[bci] = TARGET | ((this.targetCount * this.stateSize) << POSITION_SHIFT);
    this.targetCount++;
  }

  private iterate(handlerState: FrameState): void {
    this.state.resetToEntry();
    if (this.marks[0] === 0) this.flowFrom(0, handlerState);
    else this.merge(0, this.state);
    while (this.changedCount > 0) {
      for (let bci = 0; bci < this.marks.length; bci++) {
        if ((this.marks[bci] & CHANGED) === 0) continue;
        this.marks[bci] = this.marks[bci] & ~CHANGED;
        this.changedCount--;
        this.loadState(bci, this.state);
        this.flowFrom(bci, handlerState);
      }
    }
  }

  /** Steps through the code as far as the next target, or an instruction that control does not pass. */
  private flowFrom(start: int, handlerState: FrameState): void {
    const reader = this.reader;
    const state = this.state;
    reader.nextBci = start;
    while (reader.next()) {
      if (reader.bci !== start && this.marks[reader.bci] !== 0) {
        this.merge(reader.bci, state);
        return;
      }
      if (this.handlers.length > 0) this.flowToHandlers(reader.bci, handlerState);
      state.step(reader);
      if (reader.info.has(OpcodeFlag.Branches)) {
        this.merge(reader.branchTarget, state);
      } else if (reader.info.has(OpcodeFlag.Switches)) {
        this.merge(reader.defaultTarget, state);
        for (let i = 0; i < reader.caseCount; i++) this.merge(reader.caseTarget(i), state);
      }
      if (reader.info.has(OpcodeFlag.Stops)) return;
    }
  }

  private flowToHandlers(bci: int, handlerState: FrameState): void {
    for (const handler of this.handlers) {
      if (!handler.covers(bci)) continue;
      handlerState.copyFrom(this.state);
      handlerState.enterHandler();
      this.merge(handler.handlerBci, handlerState);
    }
  }

  private merge(bci: int, state: FrameState): void {
    const mark = this.marks[bci];
    const position = mark >> POSITION_SHIFT;
    const saved = this.savedStates;
    const isFirst = (mark & REACHED) === 0;
    if (isFirst) saved[position] = state.depth;
    else if (saved[position] !== state.depth) rejectCode(this.method, 'Inconsistent stack height');

    let hasChanged = isFirst;
    for (let i = 1; i < this.stateSize; i++) {
      const merged = isFirst ? state.references[i - 1] : state.references[i - 1] & saved[position + i];
      if (merged !== saved[position + i]) hasChanged = true;
      saved[position + i] = merged;
    }
    if (hasChanged && (mark & CHANGED) === 0) {
      this.marks[bci] = mark | REACHED | CHANGED;
      this.changedCount++;
    }
  }
}
