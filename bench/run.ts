// Runs the workloads on a JVM, on HotSpot with its defaults and on HotSpot with C1 alone, and prints the ratios.

import { execFileSync, spawnSync } from 'node:child_process';
import { existsSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { delimiter, join, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { Command, InvalidArgumentError } from 'commander';
import { findJdk } from '../boot/home/jdk';
import { missingPackages, workloadsIn, type Workload } from './workloads';

const BENCH = fileURLToPath(new URL('.', import.meta.url));
const TIME_LIMIT_MS = 300_000;
const NAME_WIDTH = 16;
const COLUMN_WIDTH = 8;

const FIGURES = ['cold', 'warm', 'memory'] as const;
type Figure = (typeof FIGURES)[number];
const UNITS: Record<Figure, string> = { cold: 'ms', warm: 'ms', memory: 'MB' };

const LEGEND = `cold: the process's wall time with one iteration. warm: the median of the last third of the iterations.
memory: peak resident size. /HotSpot and /C1 divide by HotSpot's defaults and by C1 alone: lower is better.
`;

interface Measurement extends Record<Figure, number> {
  results: string[];
}

/** One workload's measurement, and those that it is divided by. */
interface Comparison {
  ours: Measurement;
  hotSpot: Measurement;
  c1: Measurement;
}

function median(values: number[]): number {
  const sorted = values.toSorted((a, b) => a - b);
  return (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2;
}

function sum(values: number[]): number {
  return values.reduce((total, value) => total + value, 0);
}

function geometricMean(values: number[]): number {
  return Math.exp(sum(values.map(Math.log)) / values.length);
}

function measure(java: string, javaArguments: string[], cwd: string): Measurement {
  const started = performance.now();
  const run = spawnSync(java, javaArguments, { cwd, encoding: 'utf8', timeout: TIME_LIMIT_MS, killSignal: 'SIGKILL' });
  const wallTime = performance.now() - started;
  if (run.status !== 0) {
    const ending = run.error?.message ?? run.signal ?? `exit status ${run.status}`;
    throw new Error(`${java}: ${ending}\n${run.stderr ?? ''}`);
  }
  const iterations = [...run.stdout.matchAll(/^iteration (\d+) (.*)$/gm)];
  const times = iterations.map((iteration) => Number(iteration[1]) / 1e6);
  return {
    results: iterations.map((iteration) => iteration[2]),
    cold: wallTime - sum(times.slice(1)),
    warm: median(times.slice(Math.floor((times.length * 2) / 3))),
    memory: Number(/^VmHWM:\s+(\d+) kB/m.exec(run.stdout)?.[1]) / 1024,
  };
}

function compare(java: string, hotSpotJava: string, javaArguments: string[], cwd: string): Comparison {
  const hotSpot = measure(hotSpotJava, javaArguments, cwd);
  const c1 = measure(hotSpotJava, ['-XX:TieredStopAtLevel=1', ...javaArguments], cwd);
  const ours = measure(java, javaArguments, cwd);
  hotSpot.results.forEach((expected, index) => {
    const actual = ours.results[index];
    if (actual !== expected) throw new Error(`iteration ${index + 1} gave ${actual} where HotSpot gave ${expected}`);
  });
  return { ours, hotSpot, c1 };
}

function printRow(name: string, cellsOf: (figure: Figure) => string[]): void {
  const groups = FIGURES.map((figure) => cellsOf(figure).map((cell) => cell.padStart(COLUMN_WIDTH)));
  console.log(name.padEnd(NAME_WIDTH) + groups.map((cells) => cells.join(' ')).join('  |'));
}

function ratios(comparisons: Comparison[], figure: Figure): string[] {
  return (['hotSpot', 'c1'] as const).map((reference) =>
    geometricMean(comparisons.map((each) => each.ours[figure] / each[reference][figure])).toFixed(2),
  );
}

/** Returns whether every workload ran and agreed with HotSpot. */
function benchmark(java: string, workloads: Workload[], iterations: number, classes: string): boolean {
  const tools = join(findJdk().home, 'bin');
  const sources = [join(BENCH, 'Measure.java'), ...workloads.map((workload) => workload.source)];
  const allJars = workloads.flatMap((workload) => workload.jars).join(delimiter);
  execFileSync(join(tools, 'javac'), ['-proc:none', '-cp', allJars, '-d', classes, ...sources], { stdio: 'inherit' });

  console.log(LEGEND);
  printRow('', (figure) => [figure, '', '']);
  printRow('workload', (figure) => [UNITS[figure], '/HotSpot', '/C1']);
  const comparisons: Comparison[] = [];
  for (const { name, jars } of workloads) {
    try {
      const javaArguments = ['-cp', [classes, ...jars].join(delimiter), 'Measure', name, `${iterations}`];
      const comparison = compare(java, join(tools, 'java'), javaArguments, classes);
      comparisons.push(comparison);
      printRow(name, (figure) => [comparison.ours[figure].toFixed(0), ...ratios([comparison], figure)]);
    } catch (error) {
      console.log(`${name.padEnd(NAME_WIDTH)}FAILED ${(error as Error).message}`);
    }
  }
  if (comparisons.length > 0) printRow('geometric mean', (figure) => ['', ...ratios(comparisons, figure)]);
  console.log(`\n${comparisons.length} of ${workloads.length} workloads agree with HotSpot.`);
  return comparisons.length === workloads.length;
}

function parseCount(text: string): number {
  if (!/^[1-9]\d*$/.test(text)) throw new InvalidArgumentError('It must be a positive whole number.');
  return Number(text);
}

const command = new Command('bench')
  .description('Compares a JVM with HotSpot and with C1 alone.')
  .argument('[workloads...]', 'the workloads to run, by default all')
  .option('--programs', 'run the real programs, not the kernels')
  .option('--java <path>', 'the JVM to measure', 'build/default/bin/java')
  .option('--iterations <count>', 'calls of each workload in one process', parseCount, 12)
  .parse();
const options = command.opts<{ java: string; iterations: number; programs?: boolean }>();

const suite = workloadsIn(options.programs ? 'programs' : 'kernels');
const names = suite.map((workload) => workload.name);
const unknown = command.args.find((name) => !names.includes(name));
if (unknown !== undefined) command.error(`There is no workload ${unknown}. There are ${names.join(', ')}.`);
const chosen = suite.filter((workload) => command.args.length === 0 || command.args.includes(workload.name));
const missing = missingPackages(chosen);
if (missing.length > 0) command.error(`First run: apt-get install --no-install-recommends ${missing.join(' ')}`);
if (!existsSync(options.java)) command.error(`There is no ${options.java}. Build it with "npx ouro image".`);

const classes = mkdtempSync(join(tmpdir(), 'ouro-bench-'));
try {
  process.exitCode = benchmark(resolve(options.java), chosen, options.iterations, classes) ? 0 : 1;
} finally {
  rmSync(classes, { recursive: true, force: true });
}
