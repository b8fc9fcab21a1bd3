// Each scope does its job on the methods of tests/java/programs/Scopes.java.

import { beforeAll, describe, expect, test } from 'vitest';
import { javaIn, runJava } from '../../java/java-process';
import { argumentsOf, expectedOutcome } from '../../java/programs';
import { imageFor } from '../../support/images';
import { folderForFile, scratchFolder } from '../../support/scratch';
import { SCOPES } from './settings';
import { exitsTaken, lineOf, nodesOf, runScopes } from './support';

const dumpFolder = folderForFile();
const runs = {};

beforeAll(async () => {
  for (const scope of SCOPES) runs[scope] = await runScopes(scope, dumpFolder);
});

const linesOf = (compilation, kind) => nodesOf(compilation, kind).map(({ line }) => line);
const tracesOf = (compilation) => new Set(nodesOf(compilation, 'block').map(({ trace }) => trace));
const callOf = ({ calls }, name) => calls.find(({ callee }) => callee === `Scopes.${name}`);

describe('a trace tree', () => {
  test('starts as one trace from the loop header, across a call', () => {
    const [first] = runs.trace.compilationsOf('changesItsWay');
    expect(first.scope).toBe('trace');
    expect(first.outline[0]).toMatchObject({ bci: first.entryBci, line: lineOf('for (int i') });
    expect([...tracesOf(first)]).toEqual([1]);
    expect(callOf(first, 'twice')).toMatchObject({ inlined: true, reason: 'a trace goes through it' });
    expect(linesOf(first, 'block')).not.toContain(lineOf('total ^= i'));
  });

  test('grows a branch from a hot exit, also from one inside a callee', () => {
    const compilations = runs.trace.compilationsOf('changesItsWay');
    const last = compilations.at(-1);
    expect(exitsTaken(compilations.at(-2), 'branch')).toBeGreaterThanOrEqual(32);
    expect(nodesOf(last, 'block').find(({ line }) => line === lineOf('total ^= i')).trace).toBeGreaterThan(1);
    const newest = nodesOf(last, 'block').find(({ trace }) => trace === Math.max(...tracesOf(last)));
    expect(newest.method).toBe('Scopes.twice');
    expect(exitsTaken(last, 'branch')).toBe(0);
  });

  test('grows when a new class arrives at a call', () => {
    const compilations = runs.trace.compilationsOf('meetsNewClasses');
    expect(exitsTaken(compilations[0], 'receiver')).toBeGreaterThan(0);
    expect(exitsTaken(compilations.at(-1), 'receiver')).toBe(0);
  });

  test('calls the tree of its inner loop, which returns to it and not to baseline code', () => {
    const [inner, outer, ...others] = runs.trace.compilationsOf('nested');
    expect(others).toEqual([]);
    expect(nodesOf(outer, 'tree')).toMatchObject([{ bci: inner.entryBci }]);
    expect(linesOf(inner, 'block')).toContain(lineOf('sum += i ^ j'));
    expect(linesOf(outer, 'block')).not.toContain(lineOf('sum += i ^ j'));
    // The inner loop ends 50,000 times. The outer tree is left once, when the method is done.
    expect(inner.exitCounts.total).toBeLessThan(100);
    expect(outer.exitCounts.total).toBe(1);
  });

  test('reaches the tree of a loop in a callee with no baseline code between', () => {
    const [caller] = runs.trace.compilationsOf('callsALoop');
    const [entry, loop] = runs.trace.compilationsOf('digitSum');
    expect(callOf(caller, 'digitSum')).toMatchObject({ inlined: false, reason: 'its loops have code of their own' });
    expect(nodesOf(entry, 'tree')).toMatchObject([{ bci: loop.entryBci }]);
    expect(entry.exitCounts.total + loop.exitCounts.total).toBeLessThan(100);
  });

  test('of a recursive method calls itself', () => {
    const [tree] = runs.trace.compilationsOf('fibonacci');
    expect(tree).toMatchObject({ scope: 'trace', entryBci: -1, exitCounts: { total: 0 } });
    expect(tree.calls).toContainEqual(expect.objectContaining({ callee: 'Scopes.fibonacci', inlined: false }));
  });

  test('with too many paths is blacklisted, and its loop becomes a region', () => {
    expect(runs.trace.log).toMatch(/blacklisted +Scopes::hopeless @ \d+ +too many traces/);
    const last = runs.trace.compilationsOf('hopeless').at(-1);
    expect(last.scope).toBe('region');
    expect(last.exitCounts.total).toBeLessThanOrEqual(1);
  });
});

describe('a region', () => {
  const cold = lineOf('if (isSpecial)');

  test('leaves out a cold block, and grows when the exit to it turns hot', () => {
    const [first, grown] = runs.region.compilationsOf('coldBlock');
    const callsToString = ({ calls }) => calls.some(({ callee }) => callee === 'java.lang.Integer.toString');
    expect(linesOf(first, 'exit')).toEqual([cold]);
    expect([callsToString(first), callsToString(grown)]).toEqual([false, true]);
    expect(exitsTaken(first)).toBeGreaterThan(100);
    expect(nodesOf(grown, 'exit').filter(({ method }) => method === 'Scopes.coldBlock')).toEqual([]);
  });

  test('has the hot part of a callee that is too large to inline whole', () => {
    expect(callOf(runs.method.compilationsOf('callsALargeMethod')[0], 'large').reason).toBe('too large');
    const [region] = runs.region.compilationsOf('callsALargeMethod');
    expect(callOf(region, 'large').inlined).toBe(true);
    expect(nodesOf(region, 'exit')).toMatchObject([{ method: 'Scopes.large', line: lineOf('x = x * 31') }]);
  });

  test('stays in use when an exit is taken a few times, where a method is compiled again', () => {
    const regions = runs.region.compilationsOf('callsALargeMethod');
    expect(regions.map((region) => exitsTaken(region))).toEqual([3]);
    expect(runs.method.compilationsOf('large')).toHaveLength(2);
  });
});

test.each([
  ['changesItsWay', 'trace'],
  ['hopeless', 'region'],
  ['nested', 'region'],
  ['callsALargeMethod', 'region'],
  ['digitSum', 'method'],
])('the mixed scope compiles %s as a %s', (name, scope) => {
  expect(runs.mixed.compilationsOf(name)[0].scope).toBe(scope);
});

test('the mixed scope gives up early on a tree that keeps growing, and inlines the loops of its callees', () => {
  const trees = (scope) => runs[scope].compilationsOf('keepsSurprising').filter((each) => each.scope === 'trace');
  expect(trees('mixed').length).toBeLessThanOrEqual(8);
  expect(trees('trace').length).toBeGreaterThan(20);
  const [caller] = runs.mixed.compilationsOf('callsALoop');
  expect([caller.scope, callOf(caller, 'digitSum').inlined]).toEqual(['trace', true]);
});

test.each(['region', 'trace'])('in a full heap, the %s scope gives its code up at an exit', async (scope) => {
  const flags = [`-XX:CompileScope=${scope}`, '-XX:-BackgroundCompilation', '-XX:OptimiseOnly=ExitsInAFullHeap::step'];
  const javaArguments = [
    ...flags,
    '-XX:TraceExitThreshold=1000',
    '-XX:RegionExitThreshold=1000',
    '-XX:+TraceDeoptimization',
    ...argumentsOf('ExitsInAFullHeap'),
  ];
  const { output, errors } = await runJava(javaIn(await imageFor()), javaArguments);
  expect(output, errors).toContain((await expectedOutcome('ExitsInAFullHeap')).output);
  // The cold path is taken 600 times. The first exits fit in what is left of the thread's buffer.
  expect(output.match(/side exit/g).length).toBeLessThan(400);
});

test.each(SCOPES)('a loop that meets a new path 40 times settles in the %s scope', async (scope) => {
  const sooner = ['-XX:CompileThreshold=200', '-XX:MaxTracesPerTree=8'];
  const { compilationsOf, log } = await runScopes(scope, scratchFolder(), sooner);
  const compilations = compilationsOf('keepsSurprising');
  const last = compilations.at(-1);
  expect(compilations.length).toBeGreaterThan(3);
  expect(compilations.length).toBeLessThan(25);
  // No more than the end of the loop leaves the last code.
  expect(log).not.toMatch(new RegExp(`^ *\\d+ +${last.id} .*made not entrant`, 'm'));
  expect(last.exitCounts?.total ?? 0).toBeLessThanOrEqual(1);
});
