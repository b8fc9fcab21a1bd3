// The state of one baseline compilation, and the one thing that nearly every bytecode does with it:
//
//   compilation.begin(stencil, operandCount).passPinned(cell).finish();
//
// `state` is always the one before the current instruction.

import { isFloatingPoint, Kind, slotCount } from '../../vm/system/kind';
import { addressToInt } from '../../vm/system/numbers';
import { addressOf } from '../../vm/system/object-memory';
import type { int, Reference } from '../../vm/system/types';
import type { MethodProfile } from '../interface/profile';
import { COUNTER_SIZE, RECEIVER_COUNTERS } from '../interface/profile-sites';
import { BytecodeReader, type JavaMethod } from '../interface/vm';
import { Dataflow, DataflowTables } from './dataflow';
import { Emitter, hotPlace, Source } from './emitter';
import { FrameLayout } from './frame-layout';
import { FrameState } from './frame-state';
import { IntList } from './int-list';
import { OperandStack } from './operand-stack';
import { BCI_SHIFT, SafepointTableBuilder } from './safepoints';
import type { Stencil } from './stencils';

const NO_LABEL: int = -1;

/** The buffers that outlive a compilation, so that the next need not allocate them. */
export class Workspace {
  readonly emitter: Emitter = new Emitter();
  readonly safepoints: SafepointTableBuilder = new SafepointTableBuilder();
  readonly profileSites: IntList = new IntList();
  readonly dataflow: DataflowTables = new DataflowTables();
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
    this.stack = new OperandStack(this.layout, this.emitter);
  }

  /** Goes to the entry of the method, and forgets any code that there is. */
  start(): void {
    this.workspace.safepoints.clear();
    this.workspace.profileSites.clear();
    this.receiverCounters = 0;
    this.otherCounters = 0;
    this.state.resetToEntry();
    this.stack.drop(0, this.layout.stackCapacity);
    this.reader.bci = 0;
    this.reader.nextBci = 0;
  }

  /** Pops the template's first `operandCount` arguments. The `pass` methods supply the others. @inline */
  begin(stencil: Stencil, operandCount: int): Compilation {
    const kinds = stencil.argumentKinds;
    const stack = this.stack;
    let base = this.state.depth;
    for (let i = 0; i < operandCount; i++) base -= slotCount(kinds[i]);
    this.stencil = stencil;
    this.base = base;

    const held = stack.registerEntry;
    const wouldBeOverwritten = held > base && stack.sources[held] === Source.FloatResult && isFloatingPoint(kinds[0]);
    if (held < base || wouldBeOverwritten) stack.freeRegister();
    this.passEntries(kinds, operandCount, base);
    return this;
  }

  /** The same for a template whose first argument is a pinned object, and whose second is the top of the stack. */
  beginWithPinned(stencil: Stencil, object: Reference): void {
    const kind = stencil.argumentKinds[1];
    this.stencil = stencil;
    this.base = this.state.depth - slotCount(kind);
    if (this.stack.registerEntry < this.base) this.stack.freeRegister();
    this.emitter.beginArguments();
    this.passPinned(object).stack.pass(kind, this.base);
  }

  /** Starts a list of arguments with `count` values of these kinds, from the stack entry `base` upwards. @inline */
  passEntries(kinds: readonly Kind[], count: int, base: int): void {
    this.emitter.beginArguments();
    let entry = base;
    for (let i = 0; i < count; i++) {
      this.stack.pass(kinds[i], entry);
      entry += slotCount(kinds[i]);
    }
  }

  passInt(value: int): Compilation {
    this.emitter.passArgument(Kind.Int, Source.Constant, value);
    return this;
  }

  passPinned(object: Reference): Compilation {
    return this.passInt(addressToInt(addressOf(object)));
  }

  /** Passes a reference that stays on the stack. */
  passEntry(entry: int): Compilation {
    this.stack.pass(Kind.Reference, entry);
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
    this.pushResult(this.base, (this.stencil as Stencil).resultKind);
  }

  /** Copies the stencil, and leaves its result in the register without pushing it. */
  copy(branchLabel: int = NO_LABEL): void {
    const stencil = this.stencil as Stencil;
    this.stack.drop(this.base, this.state.depth);
    this.emitter.copyStencil(stencil, branchLabel);
    const calls = stencil.calls;
    for (let i = 0; i < calls.length; i += 2) {
      const place = this.emitter.placeInStencil(stencil, calls[i], calls[i] > stencil.hotSize);
      this.addSafepoint(place, calls[i + 1], this.base);
    }
  }

  /** Calls the method that a stencil has selected. Its arguments, from the entry `base` up, have been passed. */
  callSelectedMethod(base: int): void {
    this.stack.drop(base, this.state.depth);
    this.emitter.callSelectedMethod();
    this.addSafepoint(hotPlace(this.emitter.position), 0, base);
  }

  pushResult(entry: int, kind: Kind): void {
    if (kind !== Kind.Void) this.stack.setInRegister(entry, isFloatingPoint(kind) ? Source.FloatResult : Source.Result);
  }

  layOutProfile(): void {
    const sites = this.workspace.profileSites;
    this.profile.layOut(this.receiverCounters, this.otherCounters, sites.elements, sites.length);
  }

  private addSafepoint(returnPlace: int, spills: int, keptDepth: int): void {
    const header = (this.reader.bci << BCI_SHIFT) | this.safepointFlags | spills;
    this.workspace.safepoints.add(returnPlace, header, this.state, this.stack, keptDepth);
  }
}
