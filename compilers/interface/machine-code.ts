// What the optimiser hands back: code that is not yet at an address, and all that the runtime must know about it.
//
// Frames are addressed from the frame pointer: slot `n` is the word at `fp - 8 * (n + 1)`.

import type { Kind } from '../../vm/system/kind';
import type { int, long, Reference } from '../../vm/system/types';
import type { Assumption, JavaMethod } from './vm';

/** A bytecode of a method, and the call through which that method was inlined. */
export class CodePosition {
  constructor(
    readonly method: JavaMethod,
    readonly bci: int,
    readonly caller: CodePosition | null,
  ) {}
}

/** A call, and so a place where the collector or an exception can find the frame. No register survives it. */
export class CallSite {
  constructor(
    readonly returnOffset: int,
    readonly position: CodePosition,
    readonly referenceSlots: int[],
    /** Where to resume, with the exception in the result register; or `NO_HANDLER`. */
    readonly handlerOffset: int,
  ) {}
}

export const NO_HANDLER: int = -1;

export enum PatchKind {
  /** The 32-bit displacement of a call to the entry of `target`, a method of the VM. */
  Call,
  /** The 32-bit address of the immovable object `target`, added to what the code already holds there. */
  Address32,
  /** The 64-bit address of `target`, which the collector keeps up to date. */
  Address64,
  /** A whole call through the entry of `target`, a Java method, which the VM may make direct. */
  LinkableCall,
  /** In a stencil: the 32-bit displacement of a jump to the bytecode's branch target. */
  Branch,
  /** In a stencil: a 32-bit displacement between its hot and cold parts, right for as long as they are adjacent. */
  CrossPart,
}

export class Patch {
  constructor(
    readonly kind: PatchKind,
    readonly offset: int,
    readonly target: Reference | null,
  ) {}
}

export enum LocationKind {
  /** Baseline code will not read it. Also the second half of a long or a double. */
  Dead,
  Slot,
  /** `index` is the register's number in the instruction encoding. */
  Register,
  FloatRegister,
  Constant,
}

/** Where optimised code keeps the value of a local variable or an operand stack entry. */
export class ValueLocation {
  constructor(
    readonly where: LocationKind,
    readonly kind: Kind,
    readonly index: int,
    readonly bits: long,
    readonly object: Reference | null,
  ) {}
}

/**
 * One baseline frame to rebuild. The innermost starts again at `bci`. Each caller waits in the call at its `bci`,
 * with the arguments already off its stack. A long or a double takes two entries, and the first holds the value.
 */
export class FrameDescription {
  /** In the innermost frame: for each `VirtualObject` of the exit, itself, its lock depth and its slots. */
  readonly virtualObjects: ValueLocation[] = [];

  constructor(
    readonly method: JavaMethod,
    readonly bci: int,
    readonly locals: ValueLocation[],
    readonly stack: ValueLocation[],
    /** The object that a synchronized method has locked. It is the null constant if it shares its nearest caller's. */
    readonly lock: ValueLocation | null,
    /** The stack holds just an exception, to be thrown as if by the bytecode at `bci`. */
    readonly rethrows: boolean,
    readonly caller: FrameDescription | null,
  ) {}
}

export enum DeoptimisationReason {
  NullCheck,
  BoundsCheck,
  ClassCheck,
  ArrayStore,
  DivisionByZero,
  NegativeArraySize,
  ReceiverType,
  NeverReached,
  Unresolved,
  Exception,
  /** A check that was moved out of its loop, or widened, failed. */
  LoopPredicate,
  Invalidated,
  /** Scheme code called `deoptimise()`. */
  Requested,
  /** A method of the JDK has arguments that its intrinsic does not handle. */
  Intrinsic,
  /** This and all that follow stand for the side exits of a region or a tree, in the order of their numbers. */
  FirstSideExit,
}

/** A way out of optimised code: a call to the deoptimisation stub, which saves every register. */
export class DeoptimisationExit {
  constructor(
    readonly returnOffset: int,
    readonly reason: DeoptimisationReason,
    readonly frame: FrameDescription,
  ) {}
}

/** A five-byte no-op before code that relies on an assumption. Invalidation turns it into a jump to its exit. */
export class InvalidationPoint {
  constructor(
    readonly offset: int,
    readonly exitOffset: int,
  ) {}
}

export class MachineCode {
  bytes: Uint8Array = new Uint8Array(0);
  /** Slow paths start here. A stencil is left by running off the end of its hot part. */
  hotSize: int = 0;
  /** How many slots lie between the frame pointer and the stack pointer. */
  frameSlots: int = 0;
  readonly patches: Patch[] = [];
  /** In order of offset, as are the exits. */
  readonly callSites: CallSite[] = [];
  readonly exits: DeoptimisationExit[] = [];
  readonly invalidationPoints: InvalidationPoint[] = [];
  /** The code is right only while these hold. */
  readonly assumptions: Assumption[] = [];

  constructor(readonly method: JavaMethod) {}
}
