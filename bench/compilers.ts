// Prints the tables of docs/compilers.md: the speed of both compilers, and how their time grows with a method's size.

import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { Command } from 'commander';
import { parseCount } from '../boot/cli/compare';
import { PROJECT_ROOT } from '../boot/image/sources';
import { hugeClass, MOST_PARTS, SHAPES } from '../tests/compilers/huge-methods';

const TIME_LIMIT_MS = 120_000;
const SIZES = [MOST_PARTS / 16, MOST_PARTS / 4, MOST_PARTS];

const command = new Command('bench:compilers')
  .option('--java <path>', 'the Ouro to measure', join(PROJECT_ROOT, 'build/default/bin/java'))
  .option('--runs <count>', 'processes for each figure, of which the median is shown', parseCount, 5)
  .parse();
const { java, runs } = command.opts<{ java: string; runs: number }>();
const folder = mkdtempSync(join(tmpdir(), 'ouro-bench-'));

interface Work {
  methods: number;
  instructions: number;
  bytecodeBytes: number;
  codeBytes: number;
  microseconds: number;
}

/** The line that -XX:+CITime prints for this compiler, from the median run. */
function workOf(compiler: string, javaArguments: string[]): Work {
  const samples = Array.from({ length: runs }, (): Work => {
    const output = execFileSync(java, ['-Xmx1g', '-XX:+CITime', ...javaArguments], {
      cwd: folder,
      encoding: 'utf8',
      timeout: TIME_LIMIT_MS,
    });
    const line = output.split('\n').find((each) => each.startsWith(`${compiler}:`)) ?? '';
    const figure = (unit: string): number => Number(new RegExp(`(\\d+) ${unit}`).exec(line)?.[1]);
    return {
      methods: figure('methods'),
      instructions: figure('instructions'),
      bytecodeBytes: figure('bytes of bytecode'),
      codeBytes: figure('bytes of code'),
      microseconds: figure('us'),
    };
  });
  return samples.sort((left, right) => left.microseconds - right.microseconds)[runs >> 1];
}

function printTable(header: string[], rows: (string | number)[][]): void {
  for (const cells of [header, header.map(() => '---'), ...rows]) console.log(`| ${cells.join(' | ')} |`);
  console.log();
}

/** The source launcher runs javac, which calls thousands of methods for the first time. */
function printSpeeds(): void {
  writeFileSync(join(folder, 'Empty.java'), 'class Empty { public static void main(String[] words) {} }');
  const javaArguments = ['-Xint', '-XX:RepeatBaselineCompilations=5', 'Empty.java'];
  const tasks: [string, string][] = [
    ['at first calls, with link cells and fresh pages', 'baseline compiler'],
    ['the same methods again, without installing them', 'repeated'],
  ];
  const rows = tasks.map(([task, line]) => {
    const { methods, instructions, microseconds, codeBytes } = workOf(line, javaArguments);
    return [
      task,
      methods,
      instructions,
      (instructions / microseconds).toFixed(1),
      (codeBytes / instructions).toFixed(1),
    ];
  });
  printTable(['baseline compiler', 'methods', 'bytecodes', 'million a second', 'bytes of code for each'], rows);
}

function optimiserTime(shape: string, parts: number): string {
  writeFileSync(join(folder, `${shape}.class`), hugeClass(shape, parts));
  const flags = ['-XX:+CompileWhenLinked', '-XX:-BackgroundCompilation', `-XX:OptimiseOnly=${shape}::run`];
  const { methods, microseconds } = workOf('optimiser', [...flags, '-cp', folder, shape]);
  return `${(microseconds / 1000).toFixed(1)}${methods === 0 ? ' (declined)' : ''}`;
}

try {
  printSpeeds();
  printTable(
    ['optimiser, ms', ...SIZES.map((parts) => `${parts} parts`)],
    Object.keys(SHAPES).map((shape) => [shape, ...SIZES.map((parts) => optimiserTime(shape, parts))]),
  );
} finally {
  rmSync(folder, { recursive: true, force: true });
}
