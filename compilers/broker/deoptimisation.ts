// Replacing an optimised frame by baseline frames, one for each method that was inlined at the exit.
//
// All that allocates comes first, while the collector still keeps the optimised frame and its saved registers up to
// date. Then the new frames are written to a buffer and copied over the old one, with no safepoint in between.

import { Opcode } from '../../vm/classfile/opcodes';
import { Kind } from '../../vm/system/kind';
import { loadLong, storeAddress, storeLong, WORD_SIZE } from '../../vm/system/memory';
import { addressToLong, longToAddress } from '../../vm/system/numbers';
import { addressOf, referenceAt } from '../../vm/system/object-memory';
import type { Address, int, long } from '../../vm/system/types';
import type { BaselineCode } from '../baseline/baseline-code';
import { findResumePoint, NO_SLOT, type ResumePoint } from '../baseline/baseline-compiler';
import { slotAddress } from '../baseline/frame-layout';
import { NO_ENTRY } from '../baseline/operand-stack';
import { stencilFor } from '../baseline/stencils';
import { elementAddress, enterMonitor } from '../interface/baseline';
import { DeoptimisationReason, LocationKind } from '../interface/machine-code';
import type { DeoptimisationExit, FrameDescription, ValueLocation } from '../interface/machine-code';
import {
  currentThread,
  fatal,
  HeapReserve,
  logEvent,
  printOut,
  REGISTER_COUNT,
  replaceFrames,
  restoreReserve,
  useReserve,
  type OptimisedCode,
} from '../interface/runtime';
import type { SideExit } from '../interface/scopes';
import type { JavaMethod } from '../interface/vm';
import { BranchFrame, recordFromExit, treeExitTaken } from '../trace/growth';
import { recordingCodeOf } from '../trace/recording-code';
import { baselineCodeOf } from './baseline-tier';
import { displayName } from './compile-log';
import { traceDeoptimisation } from './flags';
import { MaterialisedObjects, type ValueSource } from './materialisation';
import { speculationFailed } from './policy';
import type { CompileTask } from './records';
import { countExit, outermostTreeFrame, toleratesExit, treeExitOf, type KnownExit } from './side-exits';

/** A return address and a saved frame pointer. */
const LINK_SIZE: int = 2 * WORD_SIZE;

const REASON_NAMES: readonly string[] = Object.values(DeoptimisationReason).filter((name) => typeof name === 'string');

/** One baseline frame to be. */
class NewFrame {
  /** Where it goes on; or, if it is in a call, the return address. */
  readonly pc: Address;

  constructor(
    readonly description: FrameDescription,
    readonly code: BaselineCode,
    /** Null if the frame is to throw, which needs nothing on its stack. */
    readonly point: ResumePoint | null,
  ) {
    this.pc = point === null ? code.throwingPcOf(description.bci) : code.start + point.offset;
  }

  get size(): int {
    return this.code.frameSlots * WORD_SIZE;
  }
}

function resumePointOf(code: BaselineCode, frame: FrameDescription, isInCall: boolean): ResumePoint | null {
  if (frame.rethrows) return null;
  const point = findResumePoint(code, frame.bci, isInCall);
  if (point !== null && (isInCall || point.slots.length === frame.stack.length)) return point;
  return fatal(`baseline code cannot resume at ${describe(frame)} with ${frame.stack.length} stack entries`);
}

/** The optimised frame, as a source of values. */
class OldFrame implements ValueSource {
  constructor(
    readonly fp: Address,
    private readonly registers: Address,
    readonly objects: MaterialisedObjects,
  ) {}

  read(location: ValueLocation): long {
    switch (location.where) {
      case LocationKind.Slot:
        return loadLong(slotAddress(this.fp, location.index));
      case LocationKind.Register:
        return loadLong(this.registers + location.index * WORD_SIZE);
      case LocationKind.FloatRegister:
        return loadLong(this.registers + (REGISTER_COUNT + location.index) * WORD_SIZE);
      case LocationKind.Constant:
        return location.kind === Kind.Reference
          ? addressToLong(addressOf(this.objects.realOf(location.object)))
          : location.bits;
      default:
        return 0n;
    }
  }
}

/** `exit` is the return address of the exit's call. Does not return. */
export function deoptimiseFrame(code: OptimisedCode, exit: Address, fp: Address, registers: Address): void {
  const previous = useReserve(HeapReserve.Deoptimisation);
  try {
    const taken = code.exitAt(exit);
    const task = code.task as CompileTask | null;
    const base = task !== null && task.tree !== null ? outermostTreeFrame(fp) : fp;
    const frames = planFrames(code, taken, base);
    let size = 0;
    for (const frame of frames) size += frame.size + LINK_SIZE;
    const old = new OldFrame(fp, registers, new MaterialisedObjects(taken.frame.virtualObjects));
    const buffer = new Uint8Array(size);
    takeSharedLocks(taken.frame, old);
    // `rebuild` does not come back.
    restoreReserve(previous);
    rebuild(frames, old, base, buffer, stencilFor(Opcode.Athrow).callee);
  } catch (outOfMemory) {
    restoreReserve(previous);
    throw outOfMemory;
  }
}

/** A method that shared its caller's lock in optimised code will release one of its own in baseline code. */
function takeSharedLocks(innermost: FrameDescription, old: OldFrame): void {
  for (let frame: FrameDescription | null = innermost; frame !== null; frame = frame.caller) {
    if (frame.lock !== null && old.read(frame.lock) === 0n)
      enterMonitor(referenceAt(longToAddress(lockOf(frame, old)))!);
  }
}

/** The address of the object that a synchronized method has locked, itself or through a caller. */
function lockOf(synchronized: FrameDescription, old: OldFrame): long {
  let frame = synchronized;
  while (frame.lock === null || old.read(frame.lock) === 0n) frame = frame.caller!;
  return old.read(frame.lock);
}

/** Also tells the profile and the policy. */
function planFrames(code: OptimisedCode, exit: DeoptimisationExit, base: Address): NewFrame[] {
  logEvent('deoptimise', exit.frame.method.holder.name, exit.frame.method.name, exit.frame.bci);
  if (traceDeoptimisation.value) trace(exit);

  // In a full heap each exit eats into the reserve that all threads share, so there the code is given up at the first.
  const task = currentThread().hasOverdrawn ? null : (code.task as CompileTask | null);
  const known = task === null ? null : countExit(task, exit);
  const treeExit = task === null ? null : treeExitOf(task, known!);
  if (treeExit !== null) return leaveTree(task!, treeExit, known!, exit, base);
  const frames = baselineFrames(exit, known);
  const isSideExit = exit.reason >= DeoptimisationReason.FirstSideExit;
  frames[0].code.profile.recordDeoptimisation(
    exit.frame.bci,
    isSideExit ? DeoptimisationReason.NeverReached : exit.reason,
  );
  if (task === null || !toleratesExit(task)) speculationFailed(baselineCodeOf(code.method as JavaMethod).profile, code);
  return frames;
}

function leaveTree(
  task: CompileTask,
  side: SideExit,
  known: KnownExit,
  exit: DeoptimisationExit,
  base: Address,
): NewFrame[] {
  const frames = baselineFrames(exit, known);
  try {
    return treeExitTaken(task, task.tree!, side, known.count) ? recordingFrames(task, side, exit, base) : frames;
  } catch {
    // The heap has no room for the tree to grow.
    return frames;
  }
}

function baselineFrames(exit: DeoptimisationExit, known: KnownExit | null): NewFrame[] {
  const points = known === null ? null : known.points;
  const frames: NewFrame[] = [];
  for (let frame: FrameDescription | null = exit.frame; frame !== null; frame = frame.caller) {
    const code = baselineCodeOf(frame.method);
    const point = points === null ? resumePointOf(code, frame, frames.length > 0) : points[frames.length];
    frames.push(new NewFrame(frame, code, point));
  }
  if (known !== null && points === null) known.points = frames.map((frame) => frame.point);
  return frames;
}

/** Frames of recording code, and a recorder that knows where they will be. */
function recordingFrames(task: CompileTask, treeExit: SideExit, exit: DeoptimisationExit, base: Address): NewFrame[] {
  const frames: NewFrame[] = [];
  for (let frame: FrameDescription | null = exit.frame; frame !== null; frame = frame.caller) {
    const code = recordingCodeOf(baselineCodeOf(frame.method).profile);
    frames.push(new NewFrame(frame, code, resumePointOf(code, frame, frames.length > 0)));
  }
  const recorded: BranchFrame[] = [];
  let fp = base;
  for (let index = frames.length - 1; index >= 0; index--) {
    const frame = frames[index];
    recorded.push(new BranchFrame(frame.code.profile, fp, frame.description.bci));
    fp = fp - frame.size - LINK_SIZE;
  }
  recordFromExit(task.tree!, treeExit, recorded);
  return frames;
}

/**
 * `frames` starts with the innermost. The outermost takes over the frame pointer `base`, and so its caller.
 * @noAllocation
 */
function rebuild(frames: NewFrame[], old: OldFrame, base: Address, buffer: Uint8Array, thrower: JavaMethod): void {
  old.objects.fill(old);
  // Added to an address on the stack, this gives the place in the buffer that stands for it.
  const shift = elementAddress(buffer, Kind.Byte, 0) + buffer.length - base;
  let fp = base;
  for (let index = frames.length - 1; index > 0; index--) {
    const caller = frames[index];
    fill(caller, fp + shift, old);
    const calleeFp = fp - caller.size - LINK_SIZE;
    storeAddress(calleeFp + shift + WORD_SIZE, caller.pc);
    storeAddress(calleeFp + shift, fp);
    fp = calleeFp;
  }

  const innermost = frames[0];
  fill(innermost, fp + shift, old);
  const point = innermost.point;
  let sp = fp - innermost.size;
  let pc = innermost.pc;
  if (point === null) {
    // As if the frame had called what `athrow` calls.
    sp = sp - WORD_SIZE;
    storeAddress(sp + shift, pc);
    pc = thrower.entry;
  }
  const entry = point === null ? 0 : point.registerEntry;
  const value: long = entry === NO_ENTRY ? 0n : old.read(innermost.description.stack[entry]);
  replaceFrames(sp + shift, base - sp, sp, fp, pc, value);
}

/** The buffer starts as zeros, so a slot that is dead here but a reference in the baseline code's map holds null. */
function fill(frame: NewFrame, fp: Address, old: OldFrame): void {
  const layout = frame.code.layout;
  const description = frame.description;
  if (description.lock !== null) storeLong(slotAddress(fp, layout.lockSlot), lockOf(description, old));
  for (let index = 0; index < description.locals.length; index++) {
    const location = description.locals[index];
    // A frame may throw from an earlier bytecode, where the variable was a reference. Then no handler reads it.
    if (description.rethrows && location.kind !== Kind.Reference && frame.code.isReferenceLocal(frame.pc, index))
      continue;
    storeLong(slotAddress(fp, layout.localSlot(index)), old.read(location));
  }
  const point = frame.point;
  if (point === null) return;
  // An entry may be read from the variable that it was loaded from, even if that variable is otherwise dead.
  for (let entry = 0; entry < description.stack.length; entry++) {
    const location = description.stack[entry];
    const slot = point.slots[entry];
    if (slot !== NO_SLOT && location.where !== LocationKind.Dead) storeLong(slotAddress(fp, slot), old.read(location));
  }
}

function trace(exit: DeoptimisationExit): void {
  const number = exit.reason - DeoptimisationReason.FirstSideExit;
  const reason = number < 0 ? REASON_NAMES[exit.reason] : `side exit ${number}`;
  let text = `deoptimising: ${reason}${exit.frame.rethrows ? ', throwing' : ''}`;
  for (let frame: FrameDescription | null = exit.frame; frame !== null; frame = frame.caller) {
    text += `\n\tat ${describe(frame)}`;
  }
  printOut(text);
}

function describe(frame: FrameDescription): string {
  return `${displayName(frame.method)} @ ${frame.bci} (line ${frame.method.lineAt(frame.bci)})`;
}
