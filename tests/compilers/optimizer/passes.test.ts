// Each file in `ir/` names some passes, and gives a graph before and after them.

import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, describe, expect, it, onTestFinished } from 'vitest';
import { CompilationMode, CompilationRequest } from '../../../compilers/interface/request';
import type { Graph } from '../../../compilers/optimizer/ir/graph';
import { Op } from '../../../compilers/optimizer/ir/op';
import { parseGraph } from '../../../compilers/optimizer/ir/parser';
import { printGraph } from '../../../compilers/optimizer/ir/printer';
import { verify } from '../../../compilers/optimizer/ir/verifier';
import { PASSES } from '../../../compilers/optimizer/passes';
import { cleanUp } from '../../../compilers/optimizer/passes/clean-up';
import { addStressExits } from '../../../compilers/optimizer/passes/stress-exits';
import { loadBootClass } from '../../../vm/classes/loading';
import { deoptimiseOneIn } from '../../../vm/runtime/stress';
import { setUpClassLoading } from '../../vm/classes/support';

const FOLDER = join(import.meta.dirname, 'ir');

function resolveName(op: Op, name: string): object {
  const [className, member] = name.split('.');
  const javaClass = loadBootClass(className);
  if (member === undefined) return javaClass;
  return (op === Op.Call ? javaClass.findMethodNamed(member) : javaClass.findFieldNamed(member))!;
}

function read(text: string): Graph {
  const method = loadBootClass('java/lang/Runnable').findMethodNamed('run')!;
  const graph = parseGraph(text, new CompilationRequest(method, CompilationMode.Java), resolveName);
  cleanUp(graph);
  verify(graph, 'parsing', false);
  return graph;
}

beforeAll(setUpClassLoading);

describe('a pass', () => {
  it.each(readdirSync(FOLDER))('%s', (file) => {
    const [before, after] = readFileSync(join(FOLDER, file), 'utf8').split('# after\n');
    const graph = read(before);
    for (const name of /^# passes: (.*)$/m.exec(before)![1].split(', ')) {
      if (PASSES.find((pass) => pass.name === name)!.run(graph)) cleanUp(graph);
      verify(graph, name, false);
    }
    expect(printGraph(graph)).toBe(after.trim());
  });
});

it('stress exits come before each node that has a frame state', () => {
  const graph = read(readFileSync(join(FOLDER, 'stress-exits.ir'), 'utf8').split('# after\n')[0]);
  deoptimiseOneIn.value = 10;
  onTestFinished(() => void (deoptimiseOneIn.value = 0));
  addStressExits(graph);
  expect(printGraph(graph)).toContain('v1 = StressFailure.Int\n  Guard == v1 #0 [run@0 v0]\n  Guard != v0 #0');
});

describe('the verifier refuses', () => {
  const start = 'b0:\n v0 = Parameter.Int 0\n';

  it('a value that one path does not define', () => {
    const arms = 'b1:\n v1 = Negate.Int v0\n Jump -> b3\nb2:\n Jump -> b3\n';
    expect(() => read(`${start} Branch < v0 #0 -> b1 b2\n${arms}b3:\n Return v1`)).toThrow('may be undefined');
  });

  it('a critical edge', () => {
    expect(() => read(`${start} Branch < v0 #0 -> b1 b2\nb1:\n Jump -> b2\nb2:\n Return`)).toThrow('critical edge');
  });

  it('a sum of an int and a long', () => {
    expect(() => read(`${start} v1 = Add.Int v0 #1L\n Return v1`)).toThrow('wrong kind');
  });
});
