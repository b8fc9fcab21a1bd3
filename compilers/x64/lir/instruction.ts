// The low-level representation: x86 instructions, or short fixed runs of them, on values that have no places yet.
//
// A comparison is part of the instruction that consumes it, so the flags are never live between instructions.

import type { int, Reference } from '../../../vm/system/types';
import type { FrameState, Node } from '../../optimizer/ir/node';
import type { RegisterSnapshot } from '../allocation/register-snapshot';
import { Width, type ConditionCode } from '../registers';
import { IMMEDIATE, NOWHERE } from './locations';
import { NO_VALUE, type Value } from './value';

/** Operands are in brackets. `variant` is a field of the instruction. */
export enum Opcode {
  /** The output is already in its register: an argument or an exception. */
  Receive,
  /** Stack word `variant` of the caller's arguments. */
  ReceiveFromStack,
  /** (source): the same bits as another kind. */
  Copy,
  /** (source): reads `variant` bytes and extends them. */
  ZeroExtend,
  SignExtend,
  /** (memory) */
  LoadFloat,
  LoadAddress,
  Prefetch,
  /** (memory, value) */
  Store,
  /** (memory, value): the `Arithmetic` operation `variant`, in place. */
  UpdateMemory,

  /** (left, right): `variant` is an `Arithmetic`, a `Shift` or a `FloatArithmetic`. */
  Arithmetic,
  Shift,
  FloatArithmetic,
  Multiply,
  MultiplyByConstant,
  /** A shift or a rotation that leaves its operand alone, and takes its count from any register. */
  ShiftInto,
  /** `~left & right` */
  AndNot,
  MultiplyHigh,
  Divide,
  Remainder,

  /** (operand) */
  Negate,
  ReverseBytes,
  LeadingZeros,
  TrailingZeros,
  BitCount,
  FloatNegate,
  FloatAbsolute,
  /** The `FloatArithmetic` operation `variant`. */
  FloatUnary,
  /** `variant` is a `Rounding`. */
  Round,
  IntegerToFloat,
  FloatToInteger,

  /** Its node says which row of the table of vector instructions. */
  Vector,

  /** 1 if the comparison holds, else 0. */
  SetIf,
  /** (ifFalse, ifTrue) */
  Select,

  /** (expected, memory, value) */
  CompareAndExchange,
  /** (delta, memory) */
  ExchangeAndAdd,
  Fence,
  Pause,
  /** (object): no code. */
  KeepAlive,
  /** (thread) */
  SetThread,
  /** (arguments...), each with its `destination`. */
  Call,
  Guard,
  InvalidationPoint,

  // The last instruction of a block.
  Jump,
  Branch,
  /** (key). The output is a temporary. */
  Switch,
  /** (value) or () */
  Return,
  Deoptimise,
  TakeBranch,
  Trap,
}

/** Where an instruction can read an operand from. */
export enum Demand {
  Register,
  RegisterOrMemory,
  /** A constant stays a constant. */
  Anywhere,
  /** The register that is its `destination`. */
  Fixed,
}

/** Which registers an instruction can leave its result in. */
export enum Placement {
  /** It reads all its inputs before it writes. */
  Any,
  /** It copies its first input there and then works in place, so no other input can share the register. */
  InPlace,
  /** Likewise, but its first two inputs may change places. */
  InPlaceCommutative,
  ApartFromInputs,
  /** `outputRegister` is chosen already. */
  Fixed,
}

export class Input {
  /** Filled in by the register allocator. */
  location: int = NOWHERE;
  destination: int = NOWHERE;

  constructor(
    readonly value: Value,
    readonly demand: Demand,
  ) {}

  /** Whether it is a constant that was given no register. */
  get isImmediate(): boolean {
    return this.location === IMMEDIATE && this.value.constant !== null;
  }
}

/** The memory at `object + base + (index << shift) + displacement`, where `object` is immovable. */
export class MemoryInput extends Input {
  object: Reference | null = null;
  base: Input | null = null;
  index: Input | null = null;
  shift: int = 0;
  displacement: int = 0;

  constructor() {
    super(NO_VALUE, Demand.Anywhere);
  }
}

export enum ComparisonForm {
  Integers,
  /** Tests `left & right`. */
  Bits,
  /** Equal and NotEqual must also consult the parity flag, which says that an operand is NaN. */
  Floats,
}

export class Comparison {
  constructor(
    readonly form: ComparisonForm,
    readonly width: Width,
    readonly condition: ConditionCode,
    readonly left: Input,
    readonly right: Input,
  ) {}
}

/** Takes `value` from one location to another, where it is known as `target`: itself, or a phi. */
export class Move {
  /** It saves a value that is being evicted. */
  isSpill: boolean = false;

  constructor(
    readonly value: Value,
    public from: int,
    readonly target: Value,
    public to: int,
  ) {}
}

export class Instruction {
  width: Width = Width.Qword;
  variant: int = 0;
  comparison: Comparison | null = null;
  output: Value | null = null;
  placement: Placement = Placement.Any;
  outputRegister: int = NOWHERE;
  /** Registers that it destroys. Its first input may be in one, since that is read first. */
  clobbers: int = 0;
  /** It leaves code that has used ymm registers. */
  clearsUpperHalves: boolean = false;

  // Filled in by the liveness analysis.
  position: int = 0;
  /** The values that it is the last to need. */
  deaths: Value[] | null = null;
  isOutputUsed: boolean = true;
  /** Of a call: the references that outlive it. */
  liveReferences: Value[] | null = null;

  // Filled in by the register allocator.
  /** They run before the instruction. Those of a call or a jump act all at once until they are put in order. */
  moves: Move[] | null = null;
  /** Of an exit: what the registers hold. */
  snapshot: RegisterSnapshot | null = null;

  constructor(
    readonly opcode: Opcode,
    readonly node: Node,
    /** The operands, followed by those of the comparison and the registers of a memory operand. */
    readonly inputs: Input[],
  ) {}

  /** The frame state of an exit. Null for any other instruction. */
  get state(): FrameState | null {
    const opcode = this.opcode;
    const isExit = opcode === Opcode.Guard || opcode === Opcode.InvalidationPoint || opcode === Opcode.Deoptimise;
    return isExit ? this.node.state : null;
  }

  kills(value: Value): boolean {
    return this.deaths !== null && this.deaths.includes(value);
  }

  addMove(move: Move): void {
    if (this.moves === null) this.moves = [move];
    else this.moves.push(move);
  }
}
