// The operations of the intermediate representation, and the table of their properties.
//
// A value's kind is Int, Long, Float, Double, Reference or a vector. Arithmetic has Java's meaning, and its operands
// have the kind of its result unless a comment says otherwise. The upper half of an Int's register is undefined.

import { toFixedArray, type FixedArray, type int } from '../../../vm/system/types';

export enum Op {
  /** In no block: the back end makes it where it is used. See `Node.bits` and `Node.object`. */
  Constant,
  /** Argument number `aux`, of the kinds in `Graph.parameterKinds`. These start the entry block. */
  Parameter,
  /** One input for each predecessor of its block, in the same order. */
  Phi,

  // A constant operand of a commutative operation or of a comparison is on the right.
  Add,
  Subtract,
  Multiply,
  /** An integer divisor is not zero. The least integer divided by -1 must give itself, and not trap. */
  Divide,
  /** As Divide. Only integers are left after lowering. */
  Remainder,
  /** The upper 64 bits of a signed 128-bit product. */
  MultiplyHigh,
  Negate,
  And,
  Or,
  Xor,
  // The count is an Int, of which the low 5 or 6 bits matter.
  ShiftLeft,
  ShiftRight,
  ShiftRightUnsigned,
  RotateLeft,

  /** Java's cast from the input's kind to this one: widening extends the sign, and floats saturate to integers. */
  Convert,
  /** Int to Long. */
  ZeroExtend,
  /** Int to Int, through the `accessKind` Byte, Char or Short. */
  Narrow,
  /** The same bits, between Int and Float or between Long and Double. */
  Reinterpret,

  // Double to Double.
  SquareRoot,
  Absolute,
  Floor,
  Ceiling,
  // Int or Long to Int. Zero has 32 or 64 leading and trailing zeros.
  LeadingZeros,
  TrailingZeros,
  BitCount,
  ReverseBytes,

  /** (left, right): 1 if `condition` holds, else 0. The operands have any one kind. */
  Compare,
  /** (left, right, ifTrue, ifFalse). The result is no vector; floats are tested only for order. */
  Select,

  /** Any computation on vectors: see `vectors.ts`. */
  Vector,

  // Raw memory, at (object, offset). The offset is a Long; the object may be null, or the null constant, and the
  // offset is then an address. Their sum must never be kept across a call. References are 64 bits wide.
  /** (object, offset), of `accessKind`. Boolean and Char extend with zeros, Byte and Short with the sign. */
  Load,
  /** (object, offset, value), of `accessKind`. */
  Store,
  /** (object, offset): starts to bring the memory into the cache. Any address will do. */
  Prefetch,
  /** (object, offset, expected, value): the value that was there. Int, Long or Reference. */
  CompareAndExchange,
  /** (object, offset, delta): the value that was there. Int or Long. */
  GetAndAdd,
  /** Reference to Long. */
  AddressOf,
  /** Long to Reference. */
  ReferenceAt,
  FullFence,
  /** Emits nothing. */
  CompilerFence,
  /** (object): emits nothing, but the object is reachable until here. */
  KeepAlive,
  SpinPause,
  FramePointer,
  StackPointer,
  /** A Reference that never moves. Unless `Graph.setsThreadRegister`, its uses may name the register itself. */
  ThreadRegister,
  SetThreadRegister,

  /** (arguments...) of `method`, which belongs to the VM: compiled code, a stub or a C function. Has a `position`. */
  Call,
  /** (callee, arguments...), through the `entry` of the JavaMethod `callee`. Has a `position`. */
  CallIndirect,
  /** The first node of a landing pad: the exception, which arrives in the result register. */
  CaughtException,
  /** (left, right): unless `condition` holds, deoptimises to `state` for `reason`. */
  Guard,
  /**
   * A no-op that invalidation turns into a jump to an exit, which deoptimises to `state`. Until lowering it has an
   * input: the receiver whose class, or the load whose value, the assumption is about.
   */
  InvalidationPoint,

  // Terminators. Each block has one, in `Block.end`.
  Jump,
  /** (left, right): to the first successor if `condition` holds, else to the second. */
  Branch,
  /** (key), an Int: see `switchTable`. */
  Switch,
  /**
   * Follows a call, the block's last node: to the first successor if it returns, to the second if it throws. Until
   * lowering it may instead follow a high-level node, which is then its input.
   */
  CallEdges,
  /** (value) or (). In a stencil: leaves by the end of the hot part. */
  Return,
  /** Deoptimises to `state` for `reason`. */
  Deoptimise,
  /** In a stencil: leaves for the bytecode's branch target. */
  TakeBranch,
  /** Follows a call that never returns. Should emit a trap. */
  Unreachable,

  // High-level operations. Lowering removes them all, so the back end sees nothing from here on.
  /** (left, right): -1, 0 or 1; `aux` when floats are unordered. */
  CompareThreeWay,
  // (left, right), both Float or both Double, as `Math.min` and `Math.max`.
  Minimum,
  Maximum,
  /** (value): the same value, of which more is known from here on. Keeps its uses below the test that proved it. */
  Refine,
  /** (value): the same truth value, which is seldom true. */
  Unlikely,
  /** In the graph of an operation: 1 if the node that it replaces has a frame state. */
  CanDeoptimise,
  /** (object), of `field`. A static field's object is the statics of its class. */
  LoadField,
  /** (object, value) */
  StoreField,
  /** (array) */
  ArrayLength,
  /** (array, index), of `accessKind`. */
  LoadElement,
  /** (array, index, value) */
  StoreElement,
  /** (array, index), of `accessKind`: where that element is, for a Load or a Store of a vector. */
  ElementOffset,
  /** (object) */
  LoadHub,
  /** (object): 1 if the object, which is not null, is a `javaClass`. */
  IsInstance,
  /** (array, value): 1 if the array can hold the value. */
  CanStore,
  /** (): an instance of `javaClass`. */
  NewInstance,
  /** (length): an array whose class is `javaClass`. The length is not negative. */
  NewArray,
  /** (value): what `valueOf` of the box class `javaClass` returns. */
  Box,
  /** (hub): the JavaMethod that a virtual or interface call of `method` reaches. */
  SelectMethod,
  /** (object) */
  MonitorEnter,
  /** (object) */
  MonitorExit,
  CheckStack,
  Poll,
  /** (): 1 now and then. */
  StressFailure,
}

/** Depends on its inputs alone, so equal nodes can be merged. */
const NUMBERED: int = 1;
/** Can run anywhere below its inputs. */
const MOVABLE: int = 2;
/** Can be dropped if nothing uses its value. */
const REMOVABLE: int = 4;
const COMMUTATIVE: int = 8;
/** After it, nothing is known about fields and elements. */
const KILLS_MEMORY: int = 16;
const PURE: int = NUMBERED | MOVABLE | REMOVABLE;

export const ANY_ARITY: int = -1;

export class OpInfo {
  readonly isNumbered: boolean;
  readonly isMovable: boolean;
  readonly isRemovable: boolean;
  readonly isCommutative: boolean;
  readonly killsMemory: boolean;

  constructor(
    readonly op: Op,
    readonly name: string,
    readonly arity: int,
    flags: int,
  ) {
    this.isNumbered = (flags & NUMBERED) !== 0;
    this.isMovable = (flags & MOVABLE) !== 0;
    this.isRemovable = (flags & REMOVABLE) !== 0;
    this.isCommutative = (flags & COMMUTATIVE) !== 0;
    this.killsMemory = (flags & KILLS_MEMORY) !== 0;
  }
}

/** Indexed by operation. */
const OPS: OpInfo[] = [];

/** @hostedOnly */
function define(arity: int, flags: int, ops: Op[]): void {
  for (const op of ops) OPS[op] = new OpInfo(op, Op[op], arity, flags);
}

define(0, PURE, [Op.Constant]);
define(0, 0, [Op.Parameter, Op.CaughtException]);
define(ANY_ARITY, REMOVABLE, [Op.Phi]);
define(2, PURE | COMMUTATIVE, [Op.Add, Op.Multiply, Op.MultiplyHigh, Op.And, Op.Or, Op.Xor]);
define(2, PURE, [Op.Subtract, Op.ShiftLeft, Op.ShiftRight, Op.ShiftRightUnsigned, Op.RotateLeft]);
define(2, NUMBERED | REMOVABLE, [Op.Divide, Op.Remainder]);
define(1, PURE, [Op.Negate, Op.Convert, Op.ZeroExtend, Op.Narrow, Op.Reinterpret]);
define(1, PURE, [Op.SquareRoot, Op.Absolute, Op.Floor, Op.Ceiling]);
define(1, PURE, [Op.LeadingZeros, Op.TrailingZeros, Op.BitCount, Op.ReverseBytes]);
define(2, PURE, [Op.Compare, Op.CompareThreeWay, Op.Minimum, Op.Maximum]);
define(4, PURE, [Op.Select]);
define(ANY_ARITY, PURE, [Op.Vector]);
define(2, REMOVABLE, [Op.Load, Op.LoadElement]);
define(3, KILLS_MEMORY, [Op.Store, Op.GetAndAdd]);
define(4, KILLS_MEMORY, [Op.CompareAndExchange]);
define(1, REMOVABLE, [Op.AddressOf, Op.ReferenceAt, Op.Refine, Op.Unlikely, Op.LoadField, Op.NewArray, Op.Box]);
define(0, KILLS_MEMORY, [Op.FullFence, Op.CompilerFence, Op.SpinPause]);
define(0, REMOVABLE, [Op.FramePointer, Op.StackPointer, Op.ThreadRegister, Op.NewInstance, Op.CanDeoptimise]);
define(1, KILLS_MEMORY, [Op.SetThreadRegister, Op.MonitorEnter, Op.MonitorExit]);
define(ANY_ARITY, KILLS_MEMORY, [Op.Call, Op.CallIndirect]);
define(2, 0, [Op.Guard, Op.Branch, Op.StoreField, Op.Prefetch]);
define(0, 0, [Op.Jump, Op.Deoptimise, Op.TakeBranch, Op.Unreachable, Op.CheckStack, Op.Poll, Op.StressFailure]);
define(1, 0, [Op.Switch, Op.KeepAlive]);
define(ANY_ARITY, 0, [Op.Return, Op.CallEdges, Op.InvalidationPoint]);
define(3, 0, [Op.StoreElement]);
define(1, NUMBERED | REMOVABLE, [Op.ArrayLength, Op.LoadHub, Op.IsInstance, Op.SelectMethod]);
define(2, NUMBERED | REMOVABLE, [Op.CanStore, Op.ElementOffset]);

const infoByOp: FixedArray<OpInfo> = toFixedArray(OPS);

/** @inline @unchecked */
export function infoOf(op: Op): OpInfo {
  return infoByOp[op];
}

/** @inline */
export function isTerminator(op: Op): boolean {
  return op >= Op.Jump && op <= Op.Unreachable;
}

/** @inline */
export function isHighLevel(op: Op): boolean {
  return op > Op.Unreachable;
}

/** @inline */
export function isCall(op: Op): boolean {
  return op === Op.Call || op === Op.CallIndirect;
}
