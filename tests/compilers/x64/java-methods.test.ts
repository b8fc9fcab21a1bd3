// From Java source, through every pass of the optimiser, to running code; against HotSpot.

import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, expect, test } from 'vitest';
import { findJdk } from '../../../boot/home/jdk';
import { CompilationMode, CompilationRequest } from '../../../compilers/interface/request';
import type { Node } from '../../../compilers/optimizer/ir/node';
import { Op } from '../../../compilers/optimizer/ir/op';
import { optimise } from '../../../compilers/optimizer/optimizer';
import { cleanUp } from '../../../compilers/optimizer/passes/clean-up';
import * as operations from '../../../compilers/optimizer/vm-functions';
import { generateCode, verifyAllocation } from '../../../compilers/x64/code-generator';
import { ClassState, type JavaClass } from '../../../vm/classes/java-class';
import { Kind } from '../../../vm/system/kind';
import { TestLoader } from '../../vm/classes/support';
import { setUpOptimiser } from '../optimizer/support';
import { GraphWriter } from './support/graph-writer';
import { runNatively } from './support/native-run';
import { OBJECTS } from './support/world';

const SOURCE = join(import.meta.dirname, 'Kernels.java');
const SEEDS = ['0', '7', '-1', '123456789', '-2147483648'];
const ARRAY_LENGTH = 16;

let kernels: JavaClass;
let expected: string[][];

function define(operation: operations.VmFunction, kinds: Kind[], write: (writer: GraphWriter) => Node | void): void {
  const writer = new GraphWriter(kinds);
  const result = write(writer);
  writer.end(Op.Return, result === undefined || result.kind === Kind.Void ? [] : [result]);
  cleanUp(writer.graph);
  operation.graph = writer.graph;
}

/** An array is a bare test object. Every poll takes its slow path, and so moves the array. */
function defineOperations(): void {
  const element = (writer: GraphWriter) => [writer.parameters[0], writer.elementOffset(writer.parameters[1], 0)];
  define(operations.ARRAY_LENGTH, [Kind.Reference], (writer) => writer.constant(Kind.Int, ARRAY_LENGTH));
  define(operations.ELEMENT_READERS[Kind.Int], [Kind.Reference, Kind.Int], (writer) =>
    writer.add(Op.Load, Kind.Int, element(writer), Kind.Int),
  );
  define(operations.ELEMENT_WRITERS[Kind.Int], [Kind.Reference, Kind.Int, Kind.Int], (writer) =>
    writer.add(Op.Store, Kind.Void, [...element(writer), writer.parameters[2]], Kind.Int),
  );
  for (const poll of [operations.POLL, operations.CHECK_STACK]) define(poll, [], (writer) => writer.poll());
}

beforeAll(() => {
  kernels = new TestLoader(setUpOptimiser({ 'Kernels.java': readFileSync(SOURCE, 'utf8') })).load('Kernels');
  kernels.state = ClassState.Initialised;
  kernels.isVerified = true;
  defineOperations();
  verifyAllocation.value = true;
  const output = execFileSync(join(findJdk().home, 'bin/java'), ['-XX:TieredStopAtLevel=1', SOURCE, ...SEEDS]);
  expected = output
    .toString()
    .trim()
    .split('\n')
    .map((line) => line.split(' '));
});

test.each(['sort', 'matrix', 'crowded', 'mandelbrot', 'interpreter'])('%s', (name) => {
  const graph = optimise(new CompilationRequest(kernels.findMethodNamed(name)!, CompilationMode.Java));
  const code = generateCode(graph, graph.request);
  const run = (seed: string) => runNatively(graph, code, [BigInt(OBJECTS[0].address), BigInt(seed)]).at(-2);
  expect(SEEDS.map(run)).toEqual(expected.filter((row) => row[0] === name).map((row) => `return Long ${row[2]}`));
});
