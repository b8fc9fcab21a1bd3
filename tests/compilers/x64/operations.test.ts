// Each operation on its edge values, with its operands in registers and as constants.

import { expect, test } from 'vitest';
import { CONDITION_NAMES } from '../../../compilers/optimizer/ir/condition';
import type { Node } from '../../../compilers/optimizer/ir/node';
import { Op } from '../../../compilers/optimizer/ir/op';
import { generateCode } from '../../../compilers/x64/code-generator';
import { isFloatingPoint, Kind } from '../../../vm/system/kind';
import { NO_FEATURES, useFeatures } from '../../../vm/system/features';
import { evaluate } from './support/evaluator';
import { HOST_FEATURES } from './support/features';
import { GraphWriter } from './support/graph-writer';
import { runNatively } from './support/native-run';
import {
  EDGE_FLOATS,
  EDGE_INTEGERS,
  FLOAT_OPS,
  NUMERIC_KINDS,
  SHIFT_OPS,
  SIMPLE_OPS,
} from './support/random-expressions';
import { toBits, wrap } from './support/world';

type Operation = (writer: GraphWriter, operands: Node[]) => Node;

const INTEGER_KINDS = [Kind.Int, Kind.Long];

function edgeValues(kind: Kind): bigint[] {
  if (isFloatingPoint(kind)) return EDGE_FLOATS.map((value) => toBits(kind, value));
  return [...new Set(EDGE_INTEGERS.map((value) => wrap(kind, value)))];
}

/** Runs the operation on each row of operands, all in one method that reports each result through a call. */
function check(kinds: Kind[], rows: bigint[][], operation: Operation): void {
  const writer = new GraphWriter([]);
  for (const row of rows) {
    const constants = row.map((bits, index) => writer.constant(kinds[index], bits));
    const hidden = constants.map((constant) => hide(writer, constant));
    writer.call(Kind.Void, [operation(writer, hidden), operation(writer, [hidden[0], ...constants.slice(1)])]);
  }
  writer.end(Op.Return, []);
  const graph = writer.finish();
  const expected = evaluate(graph, []);
  for (const features of [NO_FEATURES, HOST_FEATURES]) {
    useFeatures(features);
    expect(runNatively(graph, generateCode(graph, graph.request), [])).toEqual(expected);
  }
}

/** The same value, but not a constant as far as the back end can tell. */
function hide(writer: GraphWriter, constant: Node): Node {
  const negate = (operand: Node) => writer.add(Op.Negate, constant.kind, [operand]);
  return negate(negate(constant));
}

const singles = (kind: Kind) => edgeValues(kind).map((value) => [value]);
const pairs = (left: Kind, right: Kind) => edgeValues(left).flatMap((a) => edgeValues(right).map((b) => [a, b]));
const apply =
  (op: Op, kind: Kind, aux: number = 0): Operation =>
  (writer, operands) =>
    writer.add(op, kind, [...operands], aux);

test.each(INTEGER_KINDS.map((kind) => [Kind[kind], kind] as const))('%s arithmetic', (_, kind) => {
  for (const op of [...SIMPLE_OPS, Op.Multiply]) check([kind, kind], pairs(kind, kind), apply(op, kind));
  for (const op of SHIFT_OPS) check([kind, Kind.Int], pairs(kind, Kind.Int), apply(op, kind));
  const divisions = pairs(kind, kind).filter(([, divisor]) => divisor !== 0n);
  for (const op of [Op.Divide, Op.Remainder]) check([kind, kind], divisions, apply(op, kind));
  for (const op of [Op.LeadingZeros, Op.TrailingZeros, Op.BitCount]) check([kind], singles(kind), apply(op, Kind.Int));
  check([kind], singles(kind), apply(Op.ReverseBytes, kind));
  if (kind === Kind.Long) check([kind, kind], pairs(kind, kind), apply(Op.MultiplyHigh, kind));
});

test('floating-point arithmetic', () => {
  for (const kind of [Kind.Float, Kind.Double]) {
    for (const op of FLOAT_OPS) check([kind, kind], pairs(kind, kind), apply(op, kind));
    for (const op of [Op.Negate, Op.Absolute, Op.SquareRoot, Op.Floor, Op.Ceiling])
      check([kind], singles(kind), apply(op, kind));
  }
});

test('conversions saturate, and turn NaN into zero', () => {
  for (const from of NUMERIC_KINDS) {
    for (const to of NUMERIC_KINDS) if (from !== to) check([from], singles(from), apply(Op.Convert, to));
  }
});

test.each(CONDITION_NAMES.map((name, condition) => [name, condition] as const))('comparison by %s', (_, condition) => {
  for (const kind of NUMERIC_KINDS) check([kind, kind], pairs(kind, kind), apply(Op.Compare, Kind.Int, condition));
});
