import { execFileSync } from 'node:child_process';
import { beforeAll, describe, expect, test } from 'vitest';
import { cellSizeOf, LARGEST_CLASS_SIZE, SIZE_CLASS_COUNT, sizeClassOf } from '../../../schemes/heap/size-classes';
import { EACH_SCHEME } from '../../java/choices';
import { javaIn, runJava, type Outcome } from '../../java/java-process';
import { argumentsOf, expectedOutcome } from '../../java/programs';
import { imageFor } from '../../support/images';
import { folderForFile } from '../../support/scratch';

const LOG_LINE = /^\[gc\] GC\((\d+)\) Pause (Young|Full) \(.+\) \d+M->\d+M\(\d+M\) \d+\.\d{3}ms$/;
const classes = folderForFile();

beforeAll(() => {
  const sources = ['Addresses.java', 'Hoarder.java', 'MissingBarrier.java'];
  execFileSync('javac', ['-d', classes, ...sources], { cwd: import.meta.dirname, stdio: 'pipe' });
});

async function run(schemes: object, ...javaArguments: string[]): Promise<Outcome> {
  return runJava(javaIn(await imageFor(schemes)), ['-cp', classes, ...javaArguments]);
}

function linesOf(output: string, fromLog: boolean): string[] {
  return output.split('\n').filter((line) => line !== '' && line.startsWith('[gc]') === fromLog);
}

describe.each([
  { heap: 'generational', prints: ['small moved', 'large stayed'], pauses: /^Young?Full(Young)+$|^Full(Young)+$/ },
  { heap: 'semispace', prints: ['small moved', 'large moved'], pauses: /^Full(Full)+$/ },
  { heap: 'mark-sweep', prints: ['small stayed', 'large stayed'], pauses: /^Full(Full)+$/ },
  { heap: 'no-gc', prints: ['small stayed', 'large stayed', 'out of memory'], pauses: /^$/ },
])('the $heap heap', ({ heap, prints, pauses }) => {
  const schemes = EACH_SCHEME.find((choice) => choice.heap === heap)!;

  test('moves what it should, frees large garbage, and logs each collection', async () => {
    const { output, errors } = await run(schemes, '-Xmx64m', '-verbose:gc', 'Addresses');
    expect(linesOf(output, false), errors).toEqual(prints);
    const log = linesOf(output, true).map((line) => LOG_LINE.exec(line));
    expect(log.map((line) => Number(line?.[1]))).toEqual([...log.keys()]);
    expect(log.map((line) => line?.[2]).join('')).toMatch(pauses);
  });

  test('ends with status 1 when the heap stays full', async () => {
    const { status, errors } = await run(schemes, '-Xmx32m', 'Hoarder');
    expect(errors).toContain('java.lang.OutOfMemoryError: Java heap space');
    expect(status).toBe(1);
  });

  test('refuses a maximum that it has no addresses for', async () => {
    const { status, output } = await run(schemes, '-Xmx200g', 'Addresses');
    expect(status).toBe(1);
    expect(output).toMatch(/cannot be larger than \d+m/);
  });
});

describe('a checked image', () => {
  const checked = { heap: 'generational', checked: true };

  test('catches a store that leaves out the barrier', async () => {
    expect(await run(checked, 'MissingBarrier', 'barrier')).toEqual({ status: 0, output: 'young\n', errors: '' });
    const { status, errors } = await run(checked, 'MissingBarrier', 'raw');
    expect(status).toBe('SIGABRT');
    expect(errors).toContain('The heap is broken before a collection.');
    expect(errors).toContain('a reference was stored without the write barrier, in [Ljava/lang/String;');
  });

  test.each([
    ['Generations', 20_000],
    ['WeakReferences', 200],
    ['Deoptimisation', 20_000],
  ])('runs %s with a collection every %i allocations', async (name, interval) => {
    const expected = await expectedOutcome(name);
    const { output, errors } = await run(checked, `-XX:CollectEvery=${interval}`, '-verbose:gc', ...argumentsOf(name));
    expect(linesOf(output, false), errors).toEqual(linesOf(expected.output, false));
    expect(output).toContain('Pause Young (CollectEvery)');
    expect(output).toContain('Pause Full (CollectEvery)');
  });

  test('is the only kind that takes -XX:CollectEvery', async () => {
    const { status, output } = await run({}, '-XX:CollectEvery=1', 'Addresses');
    expect(status).toBe(1);
    expect(output).toContain('--checked');
  });
});

test('each size gets the smallest class that holds it', () => {
  const sizes = Array.from({ length: LARGEST_CLASS_SIZE / 8 }, (_, index) => 8 * (index + 1));
  const fits = (size: number): boolean =>
    cellSizeOf(sizeClassOf(size)) >= size && cellSizeOf(sizeClassOf(size) - 1) < size;
  expect(sizes.filter((size) => !fits(size))).toEqual([]);
  expect(sizeClassOf(LARGEST_CLASS_SIZE)).toBe(SIZE_CLASS_COUNT - 1);
});
