import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, describe, expect, it } from 'vitest';
import { findJdk } from '../../../boot/home/jdk';
import { MethodProfile } from '../../../compilers/interface/profile';
import type { Graph } from '../../../compilers/optimizer/ir/graph';
import { Op } from '../../../compilers/optimizer/ir/op';
import { ClassState, type JavaClass } from '../../../vm/classes/java-class';
import type { JavaMethod } from '../../../vm/classes/java-method';
import { loadBootClass } from '../../../vm/classes/loading';
import { ensureVerified } from '../../../vm/classes/verification';
import { TestLoader } from '../../vm/classes/support';
import { Deoptimised, Interpreter, Thrown } from './interpreter';
import { highLevelGraph, setUpOptimiser } from './support';

const SOURCE = join(import.meta.dirname, 'Samples.java');
const INPUTS = [-2147483648, -1000, -7, -1, 0, 1, 2, 3, 7, 9, 123456789, 2147483647].map(String);

let classes: JavaClass[];
let samples: JavaClass;
/** The name of a method, its two arguments, and its result or exception. */
let expected: string[][];

beforeAll(() => {
  const files = setUpOptimiser({ 'Samples.java': readFileSync(SOURCE, 'utf8') });
  const loader = new TestLoader(files);
  classes = [...files.keys()].filter((name) => name.startsWith('Samples')).map((name) => loader.load(name));
  classes.forEach(ensureVerified);
  for (const javaClass of classes) javaClass.state = ClassState.Initialised;
  const exceptions = ['Arithmetic', 'IllegalState', 'NegativeArraySize'].map((name) => `${name}Exception`);
  for (const name of ['Object', 'Math', ...exceptions]) loadBootClass(loader.load(`java/lang/${name}`).name);
  samples = loader.load('Samples');
  const output = execFileSync(join(findJdk().home, 'bin/java'), ['-XX:TieredStopAtLevel=1', SOURCE, ...INPUTS]);
  expected = output
    .toString()
    .trim()
    .split('\n')
    .map((line) => line.split(' '));
});

function useProfiles(maySpeculate: boolean): void {
  for (const method of classes.flatMap((javaClass) => javaClass.methods)) {
    method.profile = maySpeculate ? null : Object.assign(new MethodProfile(method), { maySpeculate });
  }
}

/** The cases whose outcome is not HotSpot's, with what it is instead. */
function disagreements(): string[][] {
  const graphs = new Map<JavaMethod, Graph>();
  const graphOf = (method: JavaMethod): Graph =>
    graphs.get(method) ?? graphs.set(method, highLevelGraph(method)).get(method)!;
  return expected.flatMap(([name, a, b, result]) => {
    const interpreter = new Interpreter(graphOf);
    let outcome: string;
    try {
      outcome = String(interpreter.run(graphOf(samples.findMethodNamed(name)!), [BigInt(a), BigInt(b)]));
    } catch (error) {
      outcome =
        error instanceof Thrown
          ? error.message
          : error instanceof Deoptimised
            ? 'deoptimised'
            : String((error as Error).stack);
    }
    if (interpreter.locksHeld !== 0 && outcome !== 'deoptimised') outcome = 'left an object locked';
    return outcome === result ? [] : [[name, a, b, result, outcome]];
  });
}

function countInLoops(name: string, op: Op): number {
  const blocks = highLevelGraph(samples.findMethodNamed(name)!).blocks.filter((block) => block.loop !== null);
  return blocks.flatMap((block) => block.nodes).filter((node) => node.op === op).length;
}

describe('optimised graphs', () => {
  it('compute what HotSpot does, without ever deoptimising, when speculation is forbidden', () => {
    useProfiles(false);
    expect(expected.length).toBeGreaterThan(2000);
    expect(disagreements().slice(0, 5)).toEqual([]);
  });

  it('compute the same or deoptimise when they speculate', () => {
    useProfiles(true);
    const found = disagreements();
    expect(found.filter((entry) => entry[4] !== 'deoptimised').slice(0, 5)).toEqual([]);
    // The other samples meet no exception and no loop that could overrun.
    const deoptimising = ['casts', 'dispatch', 'handlers', 'locks', 'outOfRange', 'wrapping'];
    expect([...new Set(found.map(([name]) => name))].sort()).toEqual(deoptimising);
  });

  it('have no bounds checks and no polls in counted loops', () => {
    useProfiles(true);
    for (const name of ['counted', 'outOfRange']) {
      expect(countInLoops(name, Op.LoadElement)).toBeGreaterThan(0);
      expect(countInLoops(name, Op.Guard) + countInLoops(name, Op.Poll)).toBe(0);
    }
  });
});
