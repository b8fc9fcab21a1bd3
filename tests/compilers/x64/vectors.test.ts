// Vector code, run on this processor in each encoding that it has, against typed arrays.

import { describe, expect, test } from 'vitest';
import { Emitter } from '../../../compilers/optimizer/ir/emitter';
import type { Node } from '../../../compilers/optimizer/ir/node';
import { Op } from '../../../compilers/optimizer/ir/op';
import { VectorBuilder, VectorOp } from '../../../compilers/optimizer/ir/vectors';
import { generateCode, verifyAllocation } from '../../../compilers/x64/code-generator';
import { supportsVector } from '../../../compilers/x64/vector-instructions';
import { featuresNamed, includesFeatures, NO_FEATURES, useFeatures } from '../../../vm/system/features';
import { Kind, stackKind, vectorSize } from '../../../vm/system/kind';
import { disassemble } from './support/disassembly';
import { HOST_FEATURES } from './support/features';
import { GraphWriter } from './support/graph-writer';
import { runNatively } from './support/native-run';
import { allocate, bytesAt } from './support/processor';
import { toBits } from './support/world';

verifyAllocation.value = true;

const [LEFT, RIGHT, RESULT] = [allocate(64) + 1, allocate(64) + 3, allocate(64) + 5];
const LANES = new Map<Kind, Float64ArrayConstructor>(
  [Uint8Array, Int8Array, Uint16Array, Int16Array, Int32Array, Float32Array].map((type, kind) => [kind, type as never]),
).set(Kind.Double, Float64Array);
const LEFT_VALUES = Array.from({ length: 32 }, (_, index) => ((index * 7919) % 1999) - 1000);
const RIGHT_VALUES = LEFT_VALUES.map((value, index) => (index % 3 === 0 ? value : 77 - 31 * index));

const LANEWISE: [VectorOp, (left: number, right: number) => number][] = [
  [VectorOp.Add, (left, right) => left + right],
  [VectorOp.Subtract, (left, right) => left - right],
  [VectorOp.Multiply, (left, right) => left * right],
  [VectorOp.Divide, (left, right) => left / right],
  [VectorOp.Minimum, Math.min],
  [VectorOp.Maximum, Math.max],
  [VectorOp.Equal, (left, right) => -(left === right)],
  [VectorOp.Greater, (left, right) => -(left > right)],
];

describe.each([
  ['SSE', NO_FEATURES, Kind.Vector128],
  ['AVX', featuresNamed('Avx'), Kind.Vector128],
  ['AVX2', featuresNamed('Avx2'), Kind.Vector256],
])('%s', (_, features, kind) => {
  const run = test.runIf(includesFeatures(HOST_FEATURES, features));
  const size = vectorSize(kind);
  const lanesOf = (lane: Kind, values: number[]) =>
    LANES.get(lane)!
      .from(values)
      .slice(0, size / LANES.get(lane)!.BYTES_PER_ELEMENT);

  class Program extends GraphWriter {
    private readonly emitter = new Emitter(this.graph);
    readonly vectors = new VectorBuilder(this.emitter, kind);
    readonly nowhere = this.constant(Kind.Reference, 0);
    listing: string[] = [];

    constructor(lane: Kind) {
      super([Kind.Int]);
      this.emitter.block = this.block;
      bytesAt(LEFT, size).set(new Uint8Array(lanesOf(lane, LEFT_VALUES).buffer));
      bytesAt(RIGHT, size).set(new Uint8Array(lanesOf(lane, RIGHT_VALUES).buffer));
    }

    load(address: number): Node {
      return this.vectors.load(this.nowhere, this.constant(Kind.Long, address));
    }

    /** The parameter is 3. */
    lanes(lane: Kind, result: Node): Float64Array {
      this.vectors.store(this.nowhere, this.constant(Kind.Long, RESULT), result);
      this.end(Op.Return, []);
      useFeatures(features);
      const graph = this.finish();
      const code = generateCode(graph, graph.request);
      this.listing = disassemble(code.bytes);
      runNatively(graph, code, [3n]);
      return new (LANES.get(lane)!)(bytesAt(RESULT, size).slice().buffer);
    }
  }

  run('works lane by lane', () => {
    for (const [op, compute] of LANEWISE) {
      for (const lane of [...LANES.keys()].filter((each) => supportsVector(op, each))) {
        const program = new Program(lane);
        const result = program.vectors.binary(op, lane, program.load(LEFT), program.load(RIGHT));
        const right = lanesOf(lane, RIGHT_VALUES);
        const expected = lanesOf(lane, LEFT_VALUES).map((left, index) => compute(left, right[index]));
        expect(program.lanes(lane, result), `${VectorOp[op]} ${Kind[lane]}`).toEqual(expected);
      }
    }
  });

  run('shifts by a constant or a variable', () => {
    const program = new Program(Kind.Int);
    const { vectors, parameters } = program;
    const left = vectors.binary(VectorOp.ShiftLeft, Kind.Int, program.load(LEFT), parameters[0]);
    const result = vectors.binary(VectorOp.ShiftRightUnsigned, Kind.Int, left, program.constant(Kind.Int, 5));
    expect(program.lanes(Kind.Int, result)).toEqual(lanesOf(Kind.Int, LEFT_VALUES).map((value) => (value << 3) >>> 5));
  });

  run('broadcasts constants and variables', () => {
    for (const lane of LANES.keys()) {
      const program = new Program(lane);
      const scalar = stackKind(lane);
      const isInt = scalar === Kind.Int;
      const three = isInt ? program.parameters[0] : program.add(Op.Convert, scalar, [program.parameters[0]]);
      const four = program.constant(scalar, isInt ? 4n : toBits(scalar, 4));
      const [left, right] = [three, four].map((value) => program.vectors.broadcast(lane, value));
      const sum = program.vectors.binary(VectorOp.Add, lane, left, right);
      expect(program.lanes(lane, sum)).toEqual(lanesOf(lane, LEFT_VALUES).fill(7));
    }
  });

  run('widens, counts and reduces', () => {
    const program = new Program(Kind.Byte);
    const { vectors, nowhere } = program;
    const ints = vectors.loadWidened(Kind.Byte, Kind.Int, nowhere, program.constant(Kind.Long, LEFT));
    const total = vectors.reduce(
      VectorOp.Add,
      Kind.Int,
      vectors.binary(VectorOp.Multiply, Kind.Int, ints, vectors.indices()),
    );
    const bytes = [...lanesOf(Kind.Byte, LEFT_VALUES).slice(0, size / 4)];
    const expected = bytes.reduce((sum, value, index) => sum + value * index, 0);
    expect(program.lanes(Kind.Int, vectors.broadcast(Kind.Int, total))[1]).toBe(expected);
  });

  run('keeps more vectors than there are registers, across a call', () => {
    const program = new Program(Kind.Int);
    const add = (left: Node, right: Node) => program.vectors.binary(VectorOp.Add, Kind.Int, left, right);
    const multiples = [program.load(LEFT)];
    while (multiples.length < 20) multiples.push(add(multiples[0], multiples.at(-1)!));
    program.call(Kind.Void, []);
    expect(program.lanes(Kind.Int, multiples.reduce(add))).toEqual(
      lanesOf(Kind.Int, LEFT_VALUES).map((value) => value * 210),
    );
    expect(program.listing.filter((line) => line === 'vzeroupper')).toHaveLength(kind === Kind.Vector256 ? 2 : 0);
  });
});
