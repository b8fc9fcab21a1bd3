// Finds the frame state at each jump target and exception handler.
//
// A variable holds a reference there only if it does along every path. One on which the paths disagree is dead, since
// valid code cannot read it, and so the collector may ignore it. Bits are only ever cleared, so the iteration ends.
//
// The compiler's own pass over the code is the first round, and nearly always the last: it is wrong only if a backward
// jump changes a state that it has used. Then `solve` finishes the iteration, and the compiler starts again.

import { Opcode, OpcodeFlag, type OpcodeInfo } from '../../vm/classfile/opcodes';
import type { int } from '../../vm/system/types';
import type { BytecodeReader, JavaMethod } from '../interface/vm';
import { rejectCode, type FrameState } from './frame-state';
import { IntList } from './int-list';
import { survey } from './survey';

// The mark of a bci is a set of these, below the position of its saved state.
const TARGET: int = 1;
const LOOP_HEADER: int = 2;
const REACHED: int = 4;
const CHANGED: int = 8;
/** A handler covers the code from here. */
const RANGE_START: int = 16;
const POSITION_SHIFT: int = 5;

/** The tables of one method after another. */
export class DataflowTables {
  readonly marks: IntList = new IntList();
  readonly notable: IntList = new IntList();
  /** For each target: the depth of the stack, and then the words of the reference bits. */
  readonly savedStates: IntList = new IntList();
  /** Every target that is marked as changed, and some that no longer are. */
  readonly pending: IntList = new IntList();
}

export class Dataflow {
  instructionCount: int = 0;
  hasLoops: boolean = false;
  usesMonitors: boolean = false;
  /** Whether variable 0 is `this` throughout. */
  keepsReceiver: boolean;
  private readonly marks: Int32Array;
  private readonly savedStates: Int32Array;
  private readonly pending: IntList;
  private readonly stateSize: int;
  private readonly hasHandlers: boolean;
  private targetCount: int = 0;
  private changedCount: int = 0;
  /** Whether the handlers that covered the last instruction have yet to see the variables as they are now. */
  private haveLocalsChanged: boolean = true;

  /** It works with the caller's `reader` and `state`, and leaves them anywhere. */
  constructor(
    private readonly method: JavaMethod,
    private readonly reader: BytecodeReader,
    private readonly state: FrameState,
    tables: DataflowTables,
  ) {
    this.keepsReceiver = !method.isStatic;
    this.hasHandlers = method.handlers.length > 0;
    this.marks = tables.marks.zeros(reader.code.length);
    this.stateSize = 1 + state.references.length;
    this.findTargets(tables.notable);
    this.savedStates = tables.savedStates.zeros(this.targetCount * this.stateSize);
    this.pending = tables.pending;
    this.pending.clear();
  }

  /** False if a state has changed since it was entered. */
  get isSolved(): boolean {
    return this.changedCount === 0;
  }

  /** @inline */
  isTarget(bci: int): boolean {
    return (this.marks[bci] & TARGET) !== 0;
  }

  /** The target of a backward jump. Every cycle of jumps passes through one. */
  isLoopHeader(bci: int): boolean {
    return (this.marks[bci] & LOOP_HEADER) !== 0;
  }

  /** Loads the state of a target. False if no jump or exception is known to arrive there. */
  enter(bci: int): boolean {
    const mark = this.marks[bci];
    if ((mark & REACHED) === 0) return false;
    if ((mark & CHANGED) !== 0) this.changedCount--;
    this.marks[bci] = mark & ~CHANGED;
    const position = mark >> POSITION_SHIFT;
    this.state.depth = this.savedStates[position];
    for (let i = 1; i < this.stateSize; i++) this.state.references[i - 1] = this.savedStates[position + i];
    this.haveLocalsChanged = true;
    return true;
  }

  /** With the state before the reader's instruction. @inline */
  flowToHandlers(): void {
    if (this.hasHandlers) this.mergeIntoHandlers();
  }

  /** With the state after it. */
  private flowToTargets(info: OpcodeInfo): void {
    if (info.has(OpcodeFlag.Branches)) this.flowTo(this.reader.branchTarget);
    else if (info.has(OpcodeFlag.Switches)) this.flowToCases();
  }

  flowTo(bci: int): void {
    this.merge(bci, this.state.depth, this.state.references);
  }

  solve(): void {
    this.state.resetToEntry();
    this.haveLocalsChanged = true;
    if (this.isTarget(0)) this.flowTo(0);
    else this.flowFrom(0);
    while (this.changedCount > 0) {
      const bci = this.pending.pop();
      if ((this.marks[bci] & CHANGED) !== 0 && this.enter(bci)) this.flowFrom(bci);
    }
  }

  private findTargets(notable: IntList): void {
    const reader = this.reader;
    this.instructionCount = survey(reader, this.method.constantPool, notable);
    for (let i = 0; i < notable.length; i++) {
      reader.moveTo(notable.elements[i]);
      const info = reader.info;
      if (info.has(OpcodeFlag.Branches | OpcodeFlag.Stops)) this.addJumps();
      else if (info.has(OpcodeFlag.StoresLocal) && reader.localIndex === 0) this.keepsReceiver = false;
      else if (info.opcode === Opcode.Monitorenter || info.opcode === Opcode.Monitorexit) this.usesMonitors = true;
    }
    for (const handler of this.method.handlers) {
      this.addTarget(handler.handlerBci);
      this.marks[handler.startBci] |= RANGE_START;
    }
  }

  private addJumps(): void {
    const reader = this.reader;
    if (reader.opcode === Opcode.Jsr || reader.opcode === Opcode.JsrW || reader.opcode === Opcode.Ret) {
      rejectCode(this.method, 'Bad instruction');
    }
    if (reader.info.has(OpcodeFlag.Branches)) {
      this.addJump(reader.branchTarget);
    } else if (reader.info.has(OpcodeFlag.Switches)) {
      this.addJump(reader.defaultTarget);
      for (let i = reader.caseCount - 1; i >= 0; i--) this.addJump(reader.caseTarget(i));
    }
  }

  private addJump(target: int): void {
    this.addTarget(target);
    if (target > this.reader.bci) return;
    this.marks[target] = this.marks[target] | LOOP_HEADER;
    this.hasLoops = true;
  }

  private addTarget(bci: int): void {
    if (bci < 0 || bci >= this.reader.code.length) rejectCode(this.method, 'Illegal target of jump or branch');
    if (this.isTarget(bci)) return;
    this.marks[bci] |= TARGET | ((this.targetCount * this.stateSize) << POSITION_SHIFT);
    this.targetCount++;
  }

  /** Steps through the code as far as the next target, or an instruction that control does not pass. */
  private flowFrom(start: int): void {
    const reader = this.reader;
    reader.nextBci = start;
    while (reader.next()) {
      if (reader.bci !== start && this.isTarget(reader.bci)) {
        this.flowTo(reader.bci);
        return;
      }
      this.flowToHandlers();
      this.state.step(reader);
      this.flowToTargets(reader.info);
      if (reader.info.has(OpcodeFlag.Stops)) return;
    }
  }

  flowToCases(): void {
    const reader = this.reader;
    this.flowTo(reader.defaultTarget);
    for (let i = reader.caseCount - 1; i >= 0; i--) this.flowTo(reader.caseTarget(i));
  }

  private mergeIntoHandlers(): void {
    const bci = this.reader.bci;
    if (this.haveLocalsChanged || (this.marks[bci] & RANGE_START) !== 0) {
      for (const handler of this.method.handlersNear(bci)) {
        const isNews = this.haveLocalsChanged ? handler.covers(bci) : handler.startBci === bci;
        if (isNews) this.merge(handler.handlerBci, 1, this.state.referencesInHandler());
      }
    }
    this.haveLocalsChanged = this.reader.info.has(OpcodeFlag.StoresLocal);
  }

  private merge(bci: int, depth: int, references: Int32Array): void {
    const mark = this.marks[bci];
    const position = mark >> POSITION_SHIFT;
    const saved = this.savedStates;
    const isFirst = (mark & REACHED) === 0;
    if (isFirst) saved[position] = depth;
    else if (saved[position] !== depth) rejectCode(this.method, 'Inconsistent stack height');

    let hasChanged = isFirst;
    for (let i = 1; i < this.stateSize; i++) {
      const merged = isFirst ? references[i - 1] : references[i - 1] & saved[position + i];
      if (merged !== saved[position + i]) hasChanged = true;
      saved[position + i] = merged;
    }
    if (hasChanged && (mark & CHANGED) === 0) {
      this.marks[bci] = mark | REACHED | CHANGED;
      this.changedCount++;
      this.pending.add(bci);
    }
  }
}
