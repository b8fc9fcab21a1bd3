// Vectors in the IR. They are loaded and stored like any other value, and all the rest is the one operation `Vector`,
// whose `aux` says what is done to which kind of lane. A vector is never an argument, a result or in a frame state.
//
// As a kind of lane, Boolean is an unsigned byte and Char an unsigned short.

import { isFloatingPoint, Kind, primitiveSize, stackKind, vectorSize } from '../../../vm/system/kind';
import { bitsToDouble } from '../../../vm/system/numbers';
import type { int, long } from '../../../vm/system/types';
import type { Emitter } from './emitter';
import type { Node } from './node';
import { Op } from './op';

/** Those that move lanes about treat each half of a 256-bit vector as a vector of its own. */
export enum VectorOp {
  // (left, right)
  Add,
  Subtract,
  Multiply,
  Divide,
  Minimum,
  Maximum,
  /** A lane of ones where it holds, and of zeros where it does not. */
  Equal,
  Greater,
  /** (left, right, predicate): likewise, for a `FloatPredicate`. */
  CompareFloats,
  /** The lanes of both vectors' lower or upper halves, in turn. */
  InterleaveLow,
  InterleaveHigh,
  /** The lanes of both vectors, each clamped to an unsigned number of half the size. */
  PackUnsigned,
  /** Multiplies, and adds neighbours into lanes of twice the size. Of bytes, the left ones are unsigned. */
  MultiplyAddPairs,
  /** The upper half of each unsigned product. */
  MultiplyHigh,
  // (vector, count). The count is an Int and is not masked.
  ShiftLeft,
  ShiftRight,
  ShiftRightUnsigned,
  // (vector)
  SquareRoot,
  Absolute,
  ToFloat,
  /** An Int of the lanes' top bits. */
  SignBits,
  // (vector), or a Float or Double that holds the bits. These take as many of the lowest lanes as the result has.
  ToDouble,
  WidenToShort,
  WidenToInt,
  WidenToLong,
  /** The lowest lane, in every lane of a 256-bit vector. */
  Spread,
  /** (scalar): an Int or a Long in the lowest lane, and zeros above. */
  FromScalar,
  /** (vector): its lowest lane as a Float or a Double. */
  ToScalar,
  /** (vector, index): a lane of the lower 128 bits, as an Int or a Long. */
  Extract,
  /** (vector, scalar, index) */
  Insert,
  /** (addend, left, right), all scalars: rounded once. */
  FusedMultiplyAdd,
  /** Likewise, of vectors. */
  FusedMultiplyAddLanes,
  /** (vector, rounding): each lane to a whole number. */
  Round,
  /** (checksum, bits), both scalars: a step of CRC-32C. */
  Crc32c,

  // From here on, the kind of lane makes no difference.
  Zero,
  And,
  Or,
  Xor,
  /** `~left & right` */
  AndNot,
  LowerHalf,
  UpperHalf,
  /** (table, indices). A negative index gives zero. */
  ShuffleBytes,
  /** (vector, order): two bits for each lane say where it comes from. */
  ShuffleInts,
  /** Likewise, across the halves of a 256-bit vector. */
  ShuffleLongs,
  // (vector, count of bytes)
  ShiftBytesLeft,
  ShiftBytesRight,
  /** (high, low, count): the lowest 16 bytes of the two, joined and shifted right by `count` bytes. */
  AlignBytes,
  /** Adds the distances between each eight unsigned bytes into a long. */
  SumDistances,
  /** (left, right, choice): bits 0 and 4 choose a long of each. */
  CarrylessMultiply,
  // The steps of AES and SHA, which do what the x86 instructions do.
  AesEncrypt,
  AesEncryptLast,
  AesDecrypt,
  AesDecryptLast,
  Sha1Rounds,
  Sha1NextE,
  Sha1Message1,
  Sha1Message2,
  Sha256Rounds,
  Sha256Message1,
  Sha256Message2,
}

export enum FloatPredicate {
  Equal,
  Less,
  LessOrEqual,
  /** Added to one of the others. It then holds of NaN. */
  Not = 4,
}

/** Indexed by operation. */
export const VECTOR_OP_NAMES: string[] = Object.keys(VectorOp).filter((key) => Number.isNaN(Number(key)));

/** Java's descriptor for each kind of lane. */
export const LANE_LETTERS: string = 'ZBCSIFJDLV';

const LANE_BITS: int = 4;
const ALL_FIRST_INT: int = 0x00;
const ALL_FIRST_LONG: int = 0x44;
const ASCENDING_BYTES: long = 0x0706050403020100n;

function dependsOnLane(op: VectorOp): boolean {
  return op < VectorOp.Zero;
}

/** The `aux` of a node. */
export function vectorCode(op: VectorOp, lane: Kind): int {
  return (op << LANE_BITS) | (dependsOnLane(op) ? lane : Kind.Void);
}

export function vectorOpOf(node: Node): VectorOp {
  return node.aux >> LANE_BITS;
}

export function laneOf(node: Node): Kind {
  return node.aux & ((1 << LANE_BITS) - 1);
}

/** Emits operations on vectors of one size. */
export class VectorBuilder {
  constructor(
    private readonly emitter: Emitter,
    readonly kind: Kind,
  ) {}

  load(object: Node, offset: Node): Node {
    return this.emitter.withAux(Op.Load, this.kind, [object, offset], this.kind);
  }

  store(object: Node, offset: Node, value: Node): Node {
    return this.emitter.withAux(Op.Store, Kind.Void, [object, offset, value], value.kind);
  }

  /** Reads only the bytes that it needs, which must be at least four. `to` is a wider integer, or Double. */
  loadWidened(from: Kind, to: Kind, object: Node, offset: Node): Node {
    const size = ((vectorSize(this.kind) / primitiveSize(to)) | 0) * primitiveSize(from);
    if (size < primitiveSize(Kind.Float)) throw new Error('too few bytes to load into a vector');
    let holder = Kind.Vector128;
    if (size < vectorSize(holder)) holder = size === primitiveSize(Kind.Float) ? Kind.Float : Kind.Double;
    return this.unary(wideningTo(to), from, this.emitter.withAux(Op.Load, holder, [object, offset], holder));
  }

  broadcast(lane: Kind, scalar: Node): Node {
    if (scalar.isConstant && scalar.bits === 0n) return this.zero();
    const low = isFloatingPoint(lane)
      ? scalar
      : this.emit(VectorOp.FromScalar, stackKind(lane), Kind.Vector128, [scalar]);
    if (this.kind === Kind.Vector256) return this.unary(VectorOp.Spread, lane, low);
    const size = primitiveSize(lane);
    if (size === 1) return this.binary(VectorOp.ShuffleBytes, lane, low, this.zero());
    const pattern = size === 2 ? this.binary(VectorOp.InterleaveLow, lane, low, low) : low;
    const order = this.emitter.constants.int(size === 8 ? ALL_FIRST_LONG : ALL_FIRST_INT);
    return this.binary(VectorOp.ShuffleInts, lane, pattern, order);
  }

  zero(): Node {
    return this.emit(VectorOp.Zero, Kind.Void, this.kind, []);
  }

  /** The Ints 0, 1, 2 and so on. */
  indices(): Node {
    return this.unary(VectorOp.WidenToInt, Kind.Boolean, this.emitter.constants.double(bitsToDouble(ASCENDING_BYTES)));
  }

  unary(op: VectorOp, lane: Kind, input: Node): Node {
    return this.emit(op, lane, this.kind, [input]);
  }

  binary(op: VectorOp, lane: Kind, left: Node, right: Node): Node {
    return this.emit(op, lane, this.kind, [left, right]);
  }

  /** Combines all the lanes, which are Ints or Longs, into a scalar. The order of the operations must not matter. */
  reduce(op: VectorOp, lane: Kind, vector: Node): Node {
    const constants = this.emitter.constants;
    const narrow = new VectorBuilder(this.emitter, Kind.Vector128);
    let rest = vector;
    if (vector.kind === Kind.Vector256) {
      const upper = narrow.unary(VectorOp.UpperHalf, lane, vector);
      rest = narrow.binary(op, lane, upper, narrow.unary(VectorOp.LowerHalf, lane, vector));
    }
    for (let size = primitiveSize(Kind.Long); size >= primitiveSize(lane); size >>= 1) {
      rest = narrow.binary(op, lane, narrow.binary(VectorOp.ShiftBytesRight, lane, rest, constants.int(size)), rest);
    }
    return this.emit(VectorOp.Extract, lane, stackKind(lane), [rest, constants.int(0)]);
  }

  emit(op: VectorOp, lane: Kind, resultKind: Kind, inputs: Node[]): Node {
    return this.emitter.withAux(Op.Vector, resultKind, inputs, vectorCode(op, lane));
  }
}

function wideningTo(lane: Kind): VectorOp {
  if (lane === Kind.Double) return VectorOp.ToDouble;
  if (lane === Kind.Long) return VectorOp.WidenToLong;
  return lane === Kind.Int ? VectorOp.WidenToInt : VectorOp.WidenToShort;
}
