// Random straight-line code over a set of variables.

import { Condition } from '../../../../compilers/optimizer/ir/condition';
import type { Node } from '../../../../compilers/optimizer/ir/node';
import { Op } from '../../../../compilers/optimizer/ir/op';
import { isFloatingPoint, Kind, stackKind } from '../../../../vm/system/kind';
import type { GraphWriter } from './graph-writer';
import { DOUBLES_OFFSET, FLOATS_OFFSET, OBJECTS, toBits, wrap } from './world';

export const NUMERIC_KINDS = [Kind.Int, Kind.Long, Kind.Float, Kind.Double];
export const VALUE_KINDS = [...NUMERIC_KINDS, Kind.Reference];
export const NARROW_KINDS = [Kind.Boolean, Kind.Byte, Kind.Char, Kind.Short];
export const EDGE_INTEGERS = [
  0n,
  1n,
  -1n,
  2n,
  3n,
  5n,
  9n,
  31n,
  32n,
  64n,
  127n,
  128n,
  -129n,
  0xffffn,
  0x7fffffffn,
  -0x80000000n,
  0x80000000n,
  0xffffffffn,
  0x123456789abcdefn,
  2n ** 63n - 1n,
  -(2n ** 63n),
];
export const EDGE_FLOATS = [
  0,
  -0,
  1,
  -1.5,
  2.5,
  1e-40,
  2 ** 31,
  -(2 ** 31),
  -(2 ** 31) - 1,
  2 ** 63,
  -1e30,
  Infinity,
  -Infinity,
  NaN,
];
export const SIMPLE_OPS = [Op.Add, Op.Subtract, Op.And, Op.Or, Op.Xor];
export const SHIFT_OPS = [Op.ShiftLeft, Op.ShiftRight, Op.ShiftRightUnsigned, Op.RotateLeft];
export const FLOAT_OPS = [Op.Add, Op.Subtract, Op.Multiply, Op.Divide];

export class Random {
  constructor(private state: number) {}

  below(limit: number): number {
    this.state = (this.state + 0x9e3779b9) | 0;
    let mixed = Math.imul(this.state ^ (this.state >>> 16), 0x21f0aaad);
    mixed = Math.imul(mixed ^ (mixed >>> 15), 0x735a2d97);
    return ((mixed ^ (mixed >>> 15)) >>> 0) % limit;
  }

  oneIn(count: number): boolean {
    return this.below(count) === 0;
  }

  pick<T>(choices: readonly T[]): T {
    return choices[this.below(choices.length)];
  }

  bits(kind: Kind): bigint {
    if (kind === Kind.Reference) return BigInt(this.pick(OBJECTS).address);
    if (isFloatingPoint(kind))
      return toBits(kind, this.oneIn(6) ? this.pick(EDGE_FLOATS) : (this.below(2000) - 1000) / 8);
    return wrap(kind, this.oneIn(2) ? this.pick(EDGE_INTEGERS) : BigInt(this.below(2000) - 1000));
  }
}

export interface Test {
  readonly condition: Condition;
  readonly left: Node;
  readonly right: Node;
}

export class RandomExpressions {
  variables: Node[] = [];

  constructor(
    protected readonly random: Random,
    protected readonly writer: GraphWriter,
  ) {}

  protected constant(kind: Kind): Node {
    const { random, writer } = this;
    return kind === Kind.Reference ? writer.object(random.pick(OBJECTS)) : writer.constant(kind, random.bits(kind));
  }

  protected leaf(kind: Kind): Node {
    const candidates = this.variables.filter((variable) => variable.kind === kind);
    return candidates.length === 0 || this.random.oneIn(6) ? this.constant(kind) : this.random.pick(candidates);
  }

  protected expression(kind: Kind, depth: number = 2): Node {
    if (depth === 0 || this.random.oneIn(5)) return this.leaf(kind);
    const operand = (operandKind: Kind = kind) => this.expression(operandKind, depth - 1);
    if (kind === Kind.Reference) return this.reference(operand);
    const choices = isFloatingPoint(kind) ? this.floatChoices(kind, operand) : this.integerChoices(kind, operand);
    const from = this.random.pick(NUMERIC_KINDS.filter((other) => other !== kind));
    const load = () => this.load(kind === Kind.Int && this.random.oneIn(2) ? this.random.pick(NARROW_KINDS) : kind);
    return this.random.pick([...choices, load, load, () => this.writer.add(Op.Convert, kind, [operand(from)])])();
  }

  private reference(operand: () => Node): Node {
    const writer = this.writer;
    return this.random.pick([
      () => writer.add(Op.ThreadRegister, Kind.Reference, []),
      () => writer.add(Op.ReferenceAt, Kind.Reference, [writer.add(Op.AddressOf, Kind.Long, [operand()])]),
      () => this.select(Kind.Reference, operand),
    ])();
  }

  private floatChoices(kind: Kind, operand: (kind?: Kind) => Node): (() => Node)[] {
    const { random, writer } = this;
    const binary = () => writer.add(random.pick(FLOAT_OPS), kind, [operand(), operand()]);
    const unaryOps = kind === Kind.Double ? [Op.Negate, Op.Absolute, Op.SquareRoot, Op.Floor, Op.Ceiling] : [Op.Negate];
    const unary = () => writer.add(random.pick(unaryOps), kind, [operand()]);
    const reinterpret = () => writer.add(Op.Reinterpret, kind, [operand(kind === Kind.Float ? Kind.Int : Kind.Long)]);
    return [binary, binary, binary, binary, unary, reinterpret];
  }

  private integerChoices(kind: Kind, operand: (kind?: Kind) => Node): (() => Node)[] {
    const { random, writer } = this;
    const add = (op: Op, inputs: Node[], aux: number = 0) => writer.add(op, kind, inputs, aux);
    const binary = () => add(random.pick([...SIMPLE_OPS, Op.Add, Op.Multiply]), [operand(), operand()]);
    const scaled = () => add(Op.ShiftLeft, [operand(), writer.constant(Kind.Int, random.below(5))]);
    const common = [
      binary,
      binary,
      binary,
      () => add(Op.Add, random.oneIn(2) ? [operand(), scaled()] : [scaled(), operand()]),
      () => add(random.pick(SHIFT_OPS), [operand(), operand(Kind.Int)]),
      () => add(random.pick([Op.Divide, Op.Remainder]), [operand(), add(Op.Or, [operand(), writer.constant(kind, 1)])]),
      () => add(random.pick([Op.Negate, Op.ReverseBytes]), [operand()]),
      () => this.select(kind, operand),
      () => this.atomic(kind, operand),
      () => this.bitsOfFloat(kind, operand(kind === Kind.Int ? Kind.Float : Kind.Double)),
    ];
    if (kind === Kind.Long) {
      return [
        ...common,
        () => add(Op.MultiplyHigh, [operand(), operand()]),
        () => add(Op.ZeroExtend, [operand(Kind.Int)]),
      ];
    }
    return [
      ...common,
      () => add(Op.Narrow, [operand()], random.pick([Kind.Byte, Kind.Char, Kind.Short])),
      () =>
        add(random.pick([Op.LeadingZeros, Op.TrailingZeros, Op.BitCount]), [
          operand(random.pick([Kind.Int, Kind.Long])),
        ]),
      () => {
        const { condition, left, right } = this.test(VALUE_KINDS);
        return add(Op.Compare, [left, right], condition);
      },
    ];
  }

  /** Zero for a NaN, whose bits JavaScript does not keep. */
  private bitsOfFloat(kind: Kind, value: Node): Node {
    const writer = this.writer;
    const isNumber = writer.add(Op.Compare, Kind.Int, [value, value], Condition.Equal);
    const inputs = [
      isNumber,
      writer.constant(Kind.Int, 0),
      writer.add(Op.Reinterpret, kind, [value]),
      writer.constant(kind, 0),
    ];
    return writer.add(Op.Select, kind, inputs, Condition.NotEqual);
  }

  private select(kind: Kind, operand: () => Node): Node {
    const choices = [operand(), operand()];
    const { condition, left, right } = this.test([Kind.Int, Kind.Long, Kind.Reference]);
    return this.writer.add(Op.Select, kind, [left, right, ...choices], condition);
  }

  private atomic(kind: Kind, operand: () => Node): Node {
    const { random, writer } = this;
    const value = operand();
    const address = this.address(kind, 8);
    if (random.oneIn(2)) return writer.add(Op.GetAndAdd, kind, [...address, value]);
    const expected = random.oneIn(2) ? writer.add(Op.Load, kind, [...address], kind) : this.leaf(kind);
    return writer.add(Op.CompareAndExchange, kind, [...address, expected, value]);
  }

  protected test(kinds: Kind[]): Test {
    const { random, writer } = this;
    const kind = random.pick(kinds);
    const condition: Condition = random.below(kind === Kind.Reference || random.oneIn(3) ? 2 : 10);
    if ((kind === Kind.Int || kind === Kind.Long) && random.oneIn(5)) {
      const left = writer.add(Op.And, kind, [this.expression(kind, 1), this.leaf(kind)]);
      return { condition, left, right: writer.constant(kind, 0) };
    }
    const left = this.expression(kind, 1);
    return { condition, left, right: random.oneIn(3) ? this.constant(kind) : this.expression(kind, random.below(2)) };
  }

  protected load(accessKind: Kind): Node {
    return this.writer.add(Op.Load, stackKind(accessKind), this.address(accessKind), accessKind);
  }

  /** An object and an offset, in one of the shapes that lowering produces. */
  protected address(kind: Kind, alignment: number = 1): Node[] {
    const { random, writer } = this;
    const long = (value: number) => writer.constant(Kind.Long, value);
    const sum = (left: Node, right: Node) => writer.add(Op.Add, Kind.Long, [left, right]);
    const object = this.expression(Kind.Reference, random.oneIn(4) ? 1 : 0);
    let offset = long(alignment * random.below(32 / alignment));
    if (isFloatingPoint(kind)) {
      offset = long(kind === Kind.Double ? DOUBLES_OFFSET + 8 * random.below(2) : FLOATS_OFFSET + 4 * random.below(4));
    } else if (random.oneIn(2)) {
      const index = writer.add(random.pick([Op.ZeroExtend, Op.Convert]), Kind.Long, [this.index()]);
      const shift = writer.constant(Kind.Int, alignment > 1 ? 3 : random.below(4));
      offset = sum(writer.add(Op.ShiftLeft, Kind.Long, [index, shift]), offset);
    }
    if (!random.oneIn(5)) return [object, offset];
    return [writer.graph.constants.zero(Kind.Reference), sum(writer.add(Op.AddressOf, Kind.Long, [object]), offset)];
  }

  /** From 0 to 7. */
  protected index(): Node {
    return this.writer.add(Op.And, Kind.Int, [this.leaf(Kind.Int), this.writer.constant(Kind.Int, 7)]);
  }
}
