// Values for several iterations at once, a lane for each. All have the same number of lanes, so a narrow one fills only
// the lower part of its register. This moves them to and from memory, and between sizes of lane.

import { isFloatingPoint, Kind, primitiveSize, vectorSize } from '../../../vm/system/kind';
import type { int } from '../../../vm/system/types';
import { supportsVector, widestVector } from '../../x64/vector-instructions';
import { Condition, mirrorCondition, negateCondition } from '../ir/condition';
import type { Emitter } from '../ir/emitter';
import type { Node } from '../ir/node';
import { Op } from '../ir/op';
import { FloatPredicate, VectorBuilder, VectorOp } from '../ir/vectors';

/** For `ShuffleInts` and `ShuffleLongs`: lanes 0 and 2 come first. */
const EVEN_LANES_FIRST: int = 0x08;

export class Lanes {
  /** False once something has been asked for that the processor cannot do. What was returned then is nonsense. */
  isPossible: boolean = true;

  constructor(
    private readonly emitter: Emitter,
    readonly count: int,
  ) {}

  builderFor(lane: Kind): VectorBuilder {
    this.need(this.sizeOf(lane) <= vectorSize(widestVector(this.emitter.graph.request)));
    const isWide = this.sizeOf(lane) > vectorSize(Kind.Vector128);
    return new VectorBuilder(this.emitter, isWide ? Kind.Vector256 : Kind.Vector128);
  }

  sizeOf(lane: Kind): int {
    return this.count * primitiveSize(lane);
  }

  need(isMet: boolean): void {
    if (!isMet) this.isPossible = false;
  }

  apply(op: VectorOp, lane: Kind, inputs: Node[]): Node {
    return this.convert(op, lane, lane, inputs);
  }

  convert(op: VectorOp, from: Kind, to: Kind, inputs: Node[]): Node {
    this.need(supportsVector(op, from));
    const builder = this.builderFor(to);
    return builder.emit(op, from, builder.kind, inputs);
  }

  /** Reads no byte beyond its lanes. `lane` may be wider than the elements. */
  load(element: Kind, lane: Kind, array: Node, offset: Node): Node {
    const holder = this.holderOf(element);
    const bits = this.emitter.withAux(Op.Load, holder, [array, offset], holder);
    this.need(primitiveSize(element) <= primitiveSize(lane));
    if (primitiveSize(element) === primitiveSize(lane)) return isFloatingPoint(holder) ? this.lowerHalf(bits) : bits;
    return this.convert(lane === Kind.Int ? VectorOp.WidenToInt : VectorOp.WidenToShort, element, lane, [bits]);
  }

  /** The lanes must have the size of the elements. */
  store(element: Kind, array: Node, offset: Node, value: Node): void {
    const holder = this.holderOf(element);
    const builder = this.builderFor(element);
    const bits = isFloatingPoint(holder) ? builder.emit(VectorOp.ToScalar, holder, holder, [value]) : value;
    builder.store(array, offset, bits);
  }

  /** The kind of value that has just as many bytes as the lanes. */
  private holderOf(element: Kind): Kind {
    const size = this.sizeOf(element);
    this.need(size >= primitiveSize(Kind.Float));
    if (size >= vectorSize(Kind.Vector128)) return this.builderFor(element).kind;
    return size === primitiveSize(Kind.Double) ? Kind.Double : Kind.Float;
  }

  /** Ints to Shorts, or Shorts to Bytes. Each must fit as an unsigned number. */
  pack(from: Kind, value: Node): Node {
    const halves = [value, value];
    const narrow = new VectorBuilder(this.emitter, Kind.Vector128);
    if (value.kind === Kind.Vector256) {
      halves[0] = this.lowerHalf(value);
      halves[1] = narrow.unary(VectorOp.UpperHalf, from, value);
    }
    return narrow.binary(VectorOp.PackUnsigned, from, halves[0], halves[1]);
  }

  longsToInts(value: Node): Node {
    const order = this.emitter.constants.int(EVEN_LANES_FIRST);
    const inHalves = this.apply(VectorOp.ShuffleInts, Kind.Long, [value, order]);
    if (value.kind === Kind.Vector128) return inHalves;
    return this.lowerHalf(this.builderFor(Kind.Long).binary(VectorOp.ShuffleLongs, Kind.Long, inHalves, order));
  }

  intsToLongs(value: Node): Node {
    return this.convert(VectorOp.WidenToLong, Kind.Int, Kind.Long, [value]);
  }

  private lowerHalf(value: Node): Node {
    return new VectorBuilder(this.emitter, Kind.Vector128).unary(VectorOp.LowerHalf, Kind.Void, value);
  }

  /** Ones in the lanes where the condition holds. For integers, `hasMask` must be true of it. */
  mask(condition: Condition, lane: Kind, left: Node, right: Node): Node {
    if (isFloatingPoint(lane)) return this.floatMask(condition, lane, left, right);
    if (condition === Condition.Less) return this.apply(VectorOp.Greater, lane, [right, left]);
    this.need(condition <= Condition.Greater);
    return this.apply(condition === Condition.Equal ? VectorOp.Equal : VectorOp.Greater, lane, [left, right]);
  }

  private floatMask(condition: Condition, lane: Kind, left: Node, right: Node): Node {
    const isNegated = condition === Condition.NotEqual || condition >= Condition.Below;
    const ordered = isNegated ? negateCondition(condition, true) : condition;
    if (ordered === Condition.Greater || ordered === Condition.GreaterOrEqual) {
      return this.floatMask(mirrorCondition(condition), lane, right, left);
    }
    let predicate: int = ordered === Condition.Less ? FloatPredicate.Less : FloatPredicate.LessOrEqual;
    if (ordered === Condition.Equal) predicate = FloatPredicate.Equal;
    if (isNegated) predicate |= FloatPredicate.Not;
    return this.apply(VectorOp.CompareFloats, lane, [left, right, this.emitter.constants.int(predicate)]);
  }

  /** An Int with a bit for each byte of a mask's lanes. */
  bitsOf(lane: Kind, mask: Node): Node {
    const bits = this.builderFor(lane).emit(VectorOp.SignBits, Kind.Byte, Kind.Int, [mask]);
    return this.holderOf(lane) === mask.kind ? bits : this.emitter.withConstant(Op.And, bits, this.allBits(lane));
  }

  /** What `bitsOf` gives if the mask is set in every lane. */
  allBits(lane: Kind): int {
    return (-1 >>> (32 - this.sizeOf(lane))) | 0;
  }

  blend(lane: Kind, mask: Node, ifSet: Node, ifClear: Node): Node {
    const kept = this.apply(VectorOp.And, lane, [mask, ifSet]);
    return this.apply(VectorOp.Or, lane, [kept, this.apply(VectorOp.AndNot, lane, [mask, ifClear])]);
  }
}

/** Of the other signed conditions on integers, the processor can test only the opposite. */
export function hasMask(condition: Condition, kind: Kind): boolean {
  if (isFloatingPoint(kind)) return true;
  return condition === Condition.Equal || condition === Condition.Less || condition === Condition.Greater;
}
