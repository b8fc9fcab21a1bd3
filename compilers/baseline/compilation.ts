// The state of one baseline compilation, and the one thing that nearly every bytecode does with it:
//
//   compilation.beginPopping(stencil, operandSlots).passPinned(cell).finish();
//
// `state` is always the one before the current instruction.

import { isFloatingPoint, Kind, slotCount } from '../../vm/system/kind';
import { unlikely } from '../../vm/system/machine';
import { addressToInt } from '../../vm/system/numbers';
import { addressOf } from '../../vm/system/object-memory';
import type { int, Reference } from '../../vm/system/types';
import type { MethodProfile } from '../interface/profile';
import { COUNTER_SIZE, RECEIVER_COUNTERS } from '../interface/profile-sites';
import { BytecodeReader, type JavaMethod, type Signature } from '../interface/vm';
import { INTEGER_REGISTER_COUNT } from '../x64/calling-convention';
import { Dataflow, DataflowTables } from './dataflow';
import { Emitter } from './emitter';
import { hotPlace } from './fixups';
import { FrameLayout } from './frame-layout';
import { FrameState } from './frame-state';
import { IntList } from './int-list';
import { NO_ENTRY, OperandStack, OperandStackTables } from './operand-stack';
import { BCI_SHIFT, SafepointTableBuilder } from './safepoints';
import { Source } from './snippets';
import type { Stencil } from './stencil';

const NO_LABEL: int = -1;

/** The buffers that outlive a compilation, so that the next need not allocate them. */
export class Workspace {
  readonly emitter: Emitter = new Emitter();
  readonly safepoints: SafepointTableBuilder = new SafepointTableBuilder();
  readonly profileSites: IntList = new IntList();
  readonly dataflow: DataflowTables = new DataflowTables();
  readonly stack: OperandStackTables = new OperandStackTables();
  readonly labelOffsets: IntList = new IntList();
}

/** Adds stencils to a second version of a method's code. That keeps the frame layout and the profile of the first. */
export interface Instrumentation {
  /** A frame that is resumed at the instruction goes on after these stencils. */
  beforeInstruction(compilation: Compilation): void;
  /** The callee is in the result register, and what is there afterwards is called. */
  beforeCall(compilation: Compilation, firstArgument: int): void;
  beforeReturn(compilation: Compilation): void;
  /** The code is being evicted, during a collection. */
  forgetCode(profile: MethodProfile): void;
}

export class Compilation {
  instrumentation: Instrumentation | null = null;
  readonly method: JavaMethod;
  readonly reader: BytecodeReader;
  readonly layout: FrameLayout;
  readonly state: FrameState;
  readonly flow: Dataflow;
  readonly emitter: Emitter;
  readonly stack: OperandStack;
  /** What the header of each safepoint gets, besides its bci and spills. */
  safepointFlags: int = 0;

  private receiverCounters: int = 0;
  private otherCounters: int = 0;
  private stencil: Stencil | null = null;
  /** The stack entry of the stencil's first operand. */
  private base: int = 0;

  constructor(
    readonly profile: MethodProfile,
    readonly workspace: Workspace,
  ) {
    this.method = profile.method;
    this.reader = new BytecodeReader(this.method.code);
    this.layout = new FrameLayout(this.method);
    this.state = new FrameState(this.method, this.layout);
    this.flow = new Dataflow(this.method, this.reader, this.state, workspace.dataflow);
    this.emitter = workspace.emitter;
    this.stack = new OperandStack(this.layout, this.emitter, workspace.stack);
  }

  /** Goes to the entry of the method, and forgets any code that there is. */
  start(): void {
    this.workspace.safepoints.clear();
    this.workspace.profileSites.clear();
    this.receiverCounters = 0;
    this.otherCounters = 0;
    this.state.resetToEntry();
    this.stack.drop(0);
    this.reader.bci = 0;
    this.reader.nextBci = 0;
  }

  /** The `pass` methods then supply the template's arguments. @inline */
  begin(stencil: Stencil): Compilation {
    this.stencil = stencil;
    this.base = this.state.depth;
    this.stack.freeRegister();
    this.emitter.beginArguments();
    return this;
  }

  /** The same, but the first arguments are the top of the operand stack. */
  beginPopping(stencil: Stencil, operandSlots: int): Compilation {
    const stack = this.stack;
    const base = this.state.depth - operandSlots;
    this.stencil = stencil;
    this.base = base;
    if (stack.registerEntry < base || this.wouldOverwriteRegister(stencil.signature, base)) stack.freeRegister();
    this.passEntries(stencil.signature, base);
    return this;
  }

  /** A first argument that is a float or a double goes where a later one may be waiting. @inline */
  private wouldOverwriteRegister(signature: Signature, base: int): boolean {
    const held = this.stack.registerEntry;
    if (signature.leadingWords > 0 || held <= base) return false;
    return this.stack.sources[held] === Source.FloatResult && isFloatingPoint(signature.argumentKinds[0]);
  }

  /** The same for a template whose first argument is a pinned object, and whose second is the top of the stack. */
  beginWithPinned(stencil: Stencil, object: Reference): void {
    const kind = stencil.signature.argumentKinds[1];
    this.stencil = stencil;
    this.base = this.state.depth - slotCount(kind);
    if (this.stack.registerEntry < this.base) this.stack.freeRegister();
    this.emitter.beginArguments();
    this.passPinned(object).stack.pass(kind, this.base);
  }

  /** Starts a list of arguments with the stack's values from the entry `base` upwards. @inline */
  passEntries(signature: Signature, base: int): void {
    const count = this.state.depth - base;
    if (unlikely(count > Math.min(signature.leadingWords, INTEGER_REGISTER_COUNT) || base < 0)) {
      this.passEntriesByKind(signature.argumentKinds, base);
    } else {
      this.emitter.beginWithWords(this.stack.sources, this.stack.values, base, count);
    }
  }

  /** @neverInline */
  private passEntriesByKind(kinds: readonly Kind[], base: int): void {
    this.emitter.beginArguments();
    for (let entry = base, index = 0; entry < this.state.depth; entry += slotCount(kinds[index++])) {
      this.stack.pass(kinds[index], entry);
    }
  }

  passInt(value: int): Compilation {
    this.emitter.passArgument(Kind.Int, value === 0 ? Source.Zero : Source.Constant, value);
    return this;
  }

  /** For an int that is not negative. @inline */
  passOffset(value: int): Compilation {
    this.emitter.passAddress(value);
    return this;
  }

  /** @inline */
  passPinned(object: Reference): Compilation {
    return this.passOffset(addressToInt(addressOf(object)));
  }

  /** Passes a reference that stays on the stack. @inline */
  passEntry(entry: int): Compilation {
    this.emitter.passWord(this.stack.sources[entry], this.stack.values[entry]);
    return this;
  }

  passSlot(slot: int): Compilation {
    this.emitter.passArgument(Kind.Reference, Source.Slot, slot);
    return this;
  }

  /** Gives the current instruction a site in the profile, and passes its address. */
  passCounters(count: int): Compilation {
    this.otherCounters += count;
    return this.passSite(this.otherCounters - count);
  }

  /** The same for a site that records receivers. */
  passReceiverCounters(): Compilation {
    this.receiverCounters += RECEIVER_COUNTERS;
    return this.passSite(-this.receiverCounters);
  }

  private passSite(firstCounter: int): Compilation {
    this.workspace.profileSites.addPair(this.reader.bci, firstCounter);
    this.emitter.passSite(firstCounter * COUNTER_SIZE);
    return this;
  }

  /** Copies the stencil and pushes its result. */
  finish(): void {
    this.copy();
    this.pushResult(this.base, (this.stencil as Stencil).signature.resultKind);
  }

  /** Copies the stencil, and leaves its result in the register without pushing it. */
  copy(branchLabel: int = NO_LABEL): void {
    const stencil = this.stencil as Stencil;
    const emitter = this.emitter;
    this.stack.registerEntry = NO_ENTRY;
    emitter.copyStencil(stencil, branchLabel);
    for (let call = stencil.firstCall; call !== null; call = call.next) {
      this.addSafepoint(emitter.linkCall(call), call.spills, this.base);
    }
  }

  /** Calls the method that a stencil has selected. Its arguments, from the entry `base` up, have been passed. */
  callSelectedMethod(base: int): void {
    this.stack.drop(base);
    this.emitter.callSelectedMethod();
    this.addSafepoint(hotPlace(this.emitter.position), 0, base);
  }

  pushResult(entry: int, kind: Kind): void {
    if (kind !== Kind.Void) this.stack.pushRegister(entry, isFloatingPoint(kind) ? Source.FloatResult : Source.Result);
  }

  layOutProfile(): void {
    const sites = this.workspace.profileSites;
    this.profile.layOut(this.receiverCounters, this.otherCounters, sites.elements, sites.length);
  }

  /** @neverInline */
  private addSafepoint(returnPlace: int, spills: int, keptDepth: int): void {
    const header = (this.reader.bci << BCI_SHIFT) | this.safepointFlags | spills;
    this.workspace.safepoints.add(returnPlace, header, this.state, this.stack, keptDepth);
  }
}
