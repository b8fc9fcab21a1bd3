// A reduction in a vectorised loop: each lane gathers its own share, and the shares are combined afterwards.

import { Kind, primitiveSize, vectorSize } from '../../../vm/system/kind';
import type { int } from '../../../vm/system/types';
import { supportsVector } from '../../x64/vector-instructions';
import type { Reduction } from '../analysis/reductions';
import type { Emitter } from '../ir/emitter';
import type { Node } from '../ir/node';
import { Op } from '../ir/op';
import { VectorBuilder, VectorOp } from '../ir/vectors';
import type { Lanes } from './lanes';
import type { VectorBody } from './vector-body';

export class Accumulator {
  readonly phi: Node;
  private readonly lane: Kind;
  private readonly builder: VectorBuilder;

  constructor(
    private readonly emitter: Emitter,
    private readonly lanes: Lanes,
    private readonly body: VectorBody,
    private readonly reduction: Reduction,
  ) {
    this.phi = reduction.phi;
    this.lane = reduction.phi.kind;
    this.builder = lanes.builderFor(this.lane);
    lanes.need(lanes.sizeOf(this.lane) === vectorSize(this.builder.kind) && supportsVector(reduction.op, this.lane));
  }

  /** The first vector, when the scalar starts as `first`. */
  start(first: Node): Node {
    const builder = this.builder;
    if (this.reduction.factor !== null) return this.inLastLane(first);
    if (this.scalarOp === Op.Phi) return builder.broadcast(this.lane, first);
    return builder.broadcast(this.lane, this.emitter.constants.small(this.lane, this.scalarOp === Op.Multiply ? 1 : 0));
  }

  /** `next` is what the original's back edge gives to the phi. */
  next(next: Node): Node {
    const factor = this.reduction.factor;
    if (factor === null) return this.body.vectorOf(next);
    const scale = this.body.spread(this.lane, this.power(factor, this.lanes.count));
    const scaled = this.lanes.apply(VectorOp.Multiply, this.lane, [this.body.vectorOf(this.phi), scale]);
    return this.lanes.apply(VectorOp.Add, this.lane, [scaled, this.body.vectorOf(this.reduction.term!)]);
  }

  finish(first: Node, vector: Node): Node {
    const factor = this.reduction.factor;
    if (factor !== null) return this.evaluatePolynomial(vector, factor);
    const total = this.builder.reduce(this.reduction.op, this.lane, vector);
    return this.scalarOp === Op.Phi ? total : this.emitter.binary(this.scalarOp, total, first);
  }

  /** What brings in the first value at the end; or Phi if it does no harm to have that in every lane all along. */
  private get scalarOp(): Op {
    const op = this.reduction.op;
    if (op === VectorOp.Add) return Op.Add;
    if (op === VectorOp.Multiply) return Op.Multiply;
    return op === VectorOp.Xor ? Op.Xor : Op.Phi;
  }

  private inLastLane(value: Node): Node {
    const builder = this.builder;
    const last = builder.broadcast(Kind.Int, this.emitter.constants.int(this.lanes.count - 1));
    const mask = builder.binary(VectorOp.Equal, Kind.Int, builder.indices(), last);
    return builder.binary(VectorOp.And, Kind.Int, mask, builder.broadcast(Kind.Int, value));
  }

  /** Neighbouring lanes are a factor apart. Folds the upper half onto the lower until one lane is left. */
  private evaluatePolynomial(vector: Node, factor: Node): Node {
    const constants = this.emitter.constants;
    const narrow = new VectorBuilder(this.emitter, Kind.Vector128);
    let rest = vector;
    for (let half = this.lanes.count >> 1; half > 0; half >>= 1) {
      const isWide = rest.kind === Kind.Vector256;
      const lower = isWide ? narrow.unary(VectorOp.LowerHalf, Kind.Int, rest) : rest;
      const upper = isWide
        ? narrow.unary(VectorOp.UpperHalf, Kind.Int, rest)
        : narrow.binary(VectorOp.ShiftBytesRight, Kind.Int, rest, constants.int(half * primitiveSize(Kind.Int)));
      const scaled = narrow.binary(
        VectorOp.Multiply,
        Kind.Int,
        lower,
        narrow.broadcast(Kind.Int, this.power(factor, half)),
      );
      rest = narrow.binary(VectorOp.Add, Kind.Int, scaled, upper);
    }
    return narrow.emit(VectorOp.Extract, Kind.Int, Kind.Int, [rest, constants.int(0)]);
  }

  private power(factor: Node, exponent: int): Node {
    let product = 1;
    for (let i = 0; i < exponent; i++) product = Math.imul(product, factor.aux);
    return this.emitter.constants.int(product);
  }
}
