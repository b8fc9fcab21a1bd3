// Translates the nodes of a loop's body into operations on vectors, each when its value is first needed.
//
// Java computes with bytes and shorts as Ints. If only the low bits of the results are stored, most operations can work
// on just those bits, and so on more lanes: `intLane` is then Byte or Short.

import { isFloatingPoint, Kind, primitiveSize } from '../../../vm/system/kind';
import { MIN_INT, MIN_LONG } from '../../../vm/system/numbers';
import type { FixedArray, int, long } from '../../../vm/system/types';
import { Rounding } from '../../x64/mnemonics';
import { extremumOf } from '../analysis/reductions';
import { widthOf } from '../folding/arithmetic';
import { greatestOfKind, leastOfKind, lowerBound, upperBound } from '../folding/bounds';
import { Condition, negateCondition } from '../ir/condition';
import type { Emitter } from '../ir/emitter';
import type { Block, Loop } from '../ir/graph';
import type { Node } from '../ir/node';
import { Op } from '../ir/op';
import { VectorOp, vectorOpOf } from '../ir/vectors';
import { hasMask, type Lanes } from './lanes';

const LOW_INT: long = 0xffffffffn;

export class VectorBody {
  /** Where invariants are spread over lanes: a block before the loop. */
  setup: Block | null = null;

  constructor(
    private readonly emitter: Emitter,
    private readonly loop: Loop,
    private readonly lanes: Lanes,
    private readonly intLane: Kind,
    /** By id. The caller fills in those of phis and loads. */
    readonly vectors: FixedArray<Node | null>,
  ) {}

  laneOf(node: Node): Kind {
    return node.kind === Kind.Int ? this.intLane : node.kind;
  }

  vectorOf(node: Node): Node {
    if (this.loop.isInvariant(node)) return this.spread(this.laneOf(node), node);
    const vector = this.vectors[node.id] ?? this.translate(node, this.laneOf(node));
    this.vectors[node.id] = vector;
    return vector;
  }

  /** An invariant in every lane. Value numbering merges repeats. */
  spread(lane: Kind, scalar: Node): Node {
    this.lanes.need(lane !== Kind.Reference);
    return this.beforeLoop(() => this.lanes.builderFor(lane).broadcast(lane, scalar));
  }

  beforeLoop(emit: () => Node): Node {
    const block = this.emitter.block;
    this.emitter.block = this.setup;
    const result = emit();
    this.emitter.block = block;
    return result;
  }

  /** The low bits of a value, in lanes of the size of `element`. */
  storedForm(value: Node, element: Kind): Node {
    const size = primitiveSize(element);
    const isCutAnyway = value.op === Op.Narrow && primitiveSize(value.accessKind) >= size;
    let vector = this.vectorOf(isCutAnyway ? value.inputs[0] : value);
    const lane = this.laneOf(value);
    this.lanes.need(size <= primitiveSize(lane));
    if (size >= primitiveSize(lane)) return vector;
    vector = this.masked(lane, vector, (1 << (8 * size)) - 1);
    if (lane === Kind.Int) vector = this.lanes.pack(Kind.Int, vector);
    return size === 1 ? this.lanes.pack(Kind.Short, vector) : vector;
  }

  private translate(node: Node, lane: Kind): Node {
    switch (node.op) {
      case Op.Add:
        return this.lanewise(VectorOp.Add, node);
      case Op.Subtract:
        return this.lanewise(VectorOp.Subtract, node);
      case Op.Multiply:
        return this.lanewise(VectorOp.Multiply, node);
      case Op.Divide:
        return this.lanewise(VectorOp.Divide, node);
      case Op.And:
        return this.lanewise(VectorOp.And, node);
      case Op.Or:
        return this.lanewise(VectorOp.Or, node);
      case Op.Xor:
        return this.lanewise(VectorOp.Xor, node);
      case Op.SquareRoot:
        return this.lanewise(VectorOp.SquareRoot, node);
      case Op.Floor:
        return this.round(node, Rounding.Down);
      case Op.Ceiling:
        return this.round(node, Rounding.Up);
      case Op.Minimum:
      case Op.Maximum:
        return this.floatExtreme(node);
      case Op.Vector:
        return this.fusedMultiplyAdd(node);
      case Op.Negate:
        return this.negate(lane, this.vectorOf(node.inputs[0]));
      case Op.Absolute:
        return this.lanes.apply(VectorOp.AndNot, lane, [this.signBits(lane), this.vectorOf(node.inputs[0])]);
      case Op.ShiftLeft:
        return this.shift(VectorOp.ShiftLeft, node, node.inputs[1]);
      case Op.ShiftRight:
      case Op.ShiftRightUnsigned:
        return this.shiftRight(node);
      case Op.RotateLeft:
        return this.rotate(node);
      case Op.Narrow:
        return this.narrow(node.accessKind, lane, this.vectorOf(node.inputs[0]));
      case Op.Convert:
      case Op.ZeroExtend:
      case Op.Reinterpret:
        return this.convert(node, node.inputs[0].kind, this.vectorOf(node.inputs[0]));
      case Op.Compare:
        return this.choose(node, this.emitter.constants.int(1), this.emitter.constants.int(0));
      case Op.Select:
        return this.select(node);
      default:
        return this.refuse(node);
    }
  }

  private lanewise(op: VectorOp, node: Node): Node {
    const inputs = node.inputs.map((input) => this.vectorOf(input));
    return this.lanes.apply(op, this.laneOf(node), inputs);
  }

  private round(node: Node, rounding: Rounding): Node {
    const inputs = [this.vectorOf(node.inputs[0]), this.emitter.constants.int(rounding)];
    return this.lanes.apply(VectorOp.Round, node.kind, inputs);
  }

  /** Each side keeps its bits unless it has lost, so equal values are merged, which settles the sign of a zero. */
  private floatExtreme(node: Node): Node {
    const { lanes } = this;
    const lane = node.kind;
    const [left, right] = node.inputs.map((input) => this.vectorOf(input));
    const isMaximum = node.op === Op.Maximum;
    const leftIsBetter = lanes.mask(isMaximum ? Condition.Greater : Condition.Less, lane, left, right);
    const rightLoses = lanes.apply(VectorOp.Or, lane, [leftIsBetter, lanes.mask(Condition.NotEqual, lane, left, left)]);
    const isWorseOrUnordered = lanes.mask(isMaximum ? Condition.Below : Condition.Above, lane, left, right);
    const leftLoses = lanes.apply(VectorOp.AndNot, lane, [rightLoses, isWorseOrUnordered]);
    const drop = isMaximum ? VectorOp.Or : VectorOp.AndNot;
    const kept = [lanes.apply(drop, lane, [leftLoses, left]), lanes.apply(drop, lane, [rightLoses, right])];
    return lanes.apply(isMaximum ? VectorOp.And : VectorOp.Or, lane, kept);
  }

  /** A processor that has it for scalars has it for vectors. */
  private fusedMultiplyAdd(node: Node): Node {
    if (vectorOpOf(node) !== VectorOp.FusedMultiplyAdd) return this.refuse(node);
    const builder = this.lanes.builderFor(node.kind);
    const inputs = node.inputs.map((input) => this.vectorOf(input));
    return builder.emit(VectorOp.FusedMultiplyAddLanes, node.kind, builder.kind, inputs);
  }

  private refuse(node: Node): Node {
    this.lanes.need(false);
    return node;
  }

  private masked(lane: Kind, vector: Node, bits: int): Node {
    return this.lanes.apply(VectorOp.And, lane, [vector, this.spread(lane, this.emitter.constants.int(bits))]);
  }

  private signBits(lane: Kind): Node {
    const constants = this.emitter.constants;
    return this.spread(lane, lane === Kind.Float ? constants.small(lane, MIN_INT) : constants.ofBits(lane, MIN_LONG));
  }

  private negate(lane: Kind, vector: Node): Node {
    if (isFloatingPoint(lane)) return this.lanes.apply(VectorOp.Xor, lane, [vector, this.signBits(lane)]);
    return this.lanes.apply(VectorOp.Subtract, lane, [this.spread(lane, this.emitter.constants.int(0)), vector]);
  }

  /** Whether its lanes hold the whole of an integer, when they are read as signed. */
  private fitsSigned(node: Node): boolean {
    const lane = this.laneOf(node);
    return lane >= Kind.Int || (lowerBound(node) >= leastOfKind(lane) && upperBound(node) <= greatestOfKind(lane));
  }

  private fitsUnsigned(node: Node): boolean {
    const lane = this.laneOf(node);
    return lane >= Kind.Int || (lowerBound(node) >= 0 && upperBound(node) < 1 << (8 * primitiveSize(lane)));
  }

  private shift(op: VectorOp, node: Node, count: Node): Node {
    this.lanes.need(this.loop.isInvariant(count));
    const distance = this.beforeLoop(() => this.emitter.withConstant(Op.And, count, widthOf(node.kind) - 1));
    return this.lanes.apply(op, this.laneOf(node), [this.vectorOf(node.inputs[0]), distance]);
  }

  /** The high bits move down, so narrow lanes must have lost none. */
  private shiftRight(node: Node): Node {
    const value = node.inputs[0];
    const isSigned = node.op === Op.ShiftRight && this.fitsSigned(value);
    this.lanes.need(isSigned || this.fitsUnsigned(value));
    return this.shift(isSigned ? VectorOp.ShiftRight : VectorOp.ShiftRightUnsigned, node, node.inputs[1]);
  }

  private rotate(node: Node): Node {
    const lane = this.laneOf(node);
    const count = node.inputs[1];
    this.lanes.need(lane >= Kind.Int && count.isConstant);
    const up = this.shift(VectorOp.ShiftLeft, node, count);
    const down = this.shift(VectorOp.ShiftRightUnsigned, node, this.emitter.constants.int(-count.aux | 0));
    return this.lanes.apply(VectorOp.Or, lane, [up, down]);
  }

  private narrow(to: Kind, lane: Kind, vector: Node): Node {
    const excess = 8 * (primitiveSize(lane) - primitiveSize(to));
    if (excess <= 0) return vector;
    if (to === Kind.Char) return this.masked(lane, vector, greatestOfKind(to));
    const count = this.emitter.constants.int(excess);
    const raised = this.lanes.apply(VectorOp.ShiftLeft, lane, [vector, count]);
    return this.lanes.apply(VectorOp.ShiftRight, lane, [raised, count]);
  }

  private convert(node: Node, from: Kind, vector: Node): Node {
    const lanes = this.lanes;
    const to = node.kind;
    lanes.need(this.intLane === Kind.Int);
    if (node.op === Op.Reinterpret) return vector;
    if (to === Kind.Float) return lanes.convert(VectorOp.ToFloat, from, to, [vector]);
    if (to === Kind.Double) return lanes.convert(VectorOp.ToDouble, from, to, [vector]);
    // The processor does not saturate as Java does.
    lanes.need(!isFloatingPoint(from));
    if (to === Kind.Int) return lanes.longsToInts(vector);
    const longs = lanes.intsToLongs(vector);
    if (node.op === Op.Convert) return longs;
    return lanes.apply(VectorOp.And, to, [longs, this.spread(to, this.emitter.constants.long(LOW_INT))]);
  }

  private select(node: Node): Node {
    const [left, right, ifTrue, ifFalse] = node.inputs;
    const extremum = extremumOf(node);
    if (extremum === VectorOp.Zero || node.kind !== Kind.Int) return this.choose(node, ifTrue, ifFalse);
    this.lanes.need(this.fitsSigned(left) && this.fitsSigned(right));
    return this.lanes.apply(extremum, this.intLane, [this.vectorOf(left), this.vectorOf(right)]);
  }

  /** Both values are computed in every lane, and a mask picks from them. */
  private choose(test: Node, ifTrue: Node, ifFalse: Node): Node {
    const [left, right] = test.inputs;
    const lane = this.laneOf(test);
    if (this.loop.isInvariant(left) && this.loop.isInvariant(right)) {
      return this.lanes.blend(lane, this.invariantMask(test), this.vectorOf(ifTrue), this.vectorOf(ifFalse));
    }
    const isDirect = hasMask(test.condition, left.kind);
    const tested = this.laneOf(left);
    let mask = this.maskOf(test.condition, left, right);
    if (primitiveSize(tested) < primitiveSize(lane)) mask = this.lanes.intsToLongs(mask);
    else if (primitiveSize(tested) > primitiveSize(lane)) mask = this.lanes.longsToInts(mask);
    const whereSet = this.vectorOf(isDirect ? ifTrue : ifFalse);
    return this.lanes.blend(lane, mask, whereSet, this.vectorOf(isDirect ? ifFalse : ifTrue));
  }

  /** Of the condition if `hasMask`, and otherwise of its opposite. */
  maskOf(condition: Condition, left: Node, right: Node): Node {
    const bothUnsigned = condition <= Condition.NotEqual && this.fitsUnsigned(left) && this.fitsUnsigned(right);
    this.lanes.need(bothUnsigned || (this.fitsSigned(left) && this.fitsSigned(right)));
    const tested = hasMask(condition, left.kind) ? condition : negateCondition(condition, false);
    return this.lanes.mask(tested, this.laneOf(left), this.vectorOf(left), this.vectorOf(right));
  }

  private invariantMask(test: Node): Node {
    const emitter = this.emitter;
    const truth = this.beforeLoop(() => emitter.compare(test.condition, test.inputs[0], test.inputs[1]));
    const bits = this.beforeLoop(() => emitter.unary(Op.Negate, Kind.Int, truth));
    return this.beforeLoop(() => this.lanes.builderFor(this.laneOf(test)).broadcast(Kind.Int, bits));
  }
}
