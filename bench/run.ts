// Prints the tables of docs/performance.md: the workloads on Ouro, on HotSpot with its defaults, and on other JVMs.

import { execFileSync } from 'node:child_process';
import { existsSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, delimiter, join, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { Command } from 'commander';
import { parseCount } from '../boot/cli/compare';
import { findJdk } from '../boot/home/jdk';
import { drawChart } from './chart';
import { geometricMean, runWorkload, UNITS, type Figure, type Jvm, type Run } from './figures';
import { missingPackages, workloadsIn, type Workload } from './workloads';

const KERNEL_ITERATIONS = 12;
const PROGRAM_ITERATIONS = 30;
const PEAK_ITERATIONS = 150;
const OTHER_SCOPES = ['region', 'trace', 'mixed'];
const FIGURES_WITHOUT_PEAK: Figure[] = ['cold', 'warm', 'memory'];
const COLUMN_WIDTH = 16;

interface Options {
  java: string;
  programs?: boolean;
  iterations?: number;
  peak?: boolean;
  scopes?: boolean;
  c1: boolean;
  jdk?: string[];
  chart?: string;
}

/** One workload's runs. */
interface Comparison {
  name: string;
  hotSpot: Run;
  ours: Run;
  others: Run[];
}

const command = new Command('bench')
  .description('Compares Ouro with HotSpot. Every ratio is divided by HotSpot with its defaults, so lower is better.')
  .argument('[workloads...]', 'the workloads to run, by default all')
  .option('--programs', 'run the real programs, not the kernels')
  .option('--java <path>', 'the JVM to measure', 'build/default/bin/java')
  .option('--iterations <count>', `by default ${KERNEL_ITERATIONS}, or ${PROGRAM_ITERATIONS} for programs`, parseCount)
  .option('--peak', `keep Ouro and HotSpot running for ${PEAK_ITERATIONS} iterations`)
  .option('--scopes', 'also run Ouro with each other compile scope')
  .option('--no-c1', 'leave out HotSpot with C1 alone')
  .option('--jdk <folders...>', 'also run these JDKs')
  .option('--chart <file>', 'draw the first table as an SVG')
  .parse();
const options = command.opts<Options>();

const jdkTools = join(findJdk().home, 'bin');
const hotSpot: Jvm = { name: 'HotSpot', command: [join(jdkTools, 'java')] };
const ouro: Jvm = { name: 'Ouro', command: [resolve(options.java)] };
const others = otherJvms();
const figures: Figure[] = options.peak ? ['cold', 'warm', 'peak', 'memory'] : FIGURES_WITHOUT_PEAK;

function otherJvms(): Jvm[] {
  const withFlag = (jvm: Jvm, name: string, flag: string): Jvm => ({ name, command: [...jvm.command, flag] });
  return [
    ...(options.scopes ? OTHER_SCOPES : []).map((scope) =>
      withFlag(ouro, `Ouro, ${scope}`, `-XX:CompileScope=${scope}`),
    ),
    ...(options.c1 ? [withFlag(hotSpot, 'C1 alone', '-XX:TieredStopAtLevel=1')] : []),
    ...(options.jdk ?? []).map((home) => ({ name: basename(home), command: [resolve(home, 'bin/java')] })),
  ];
}

function chooseWorkloads(): Workload[] {
  const suite = workloadsIn(options.programs ? 'programs' : 'kernels');
  const names = suite.map((workload) => workload.name);
  const unknown = command.args.find((name) => !names.includes(name));
  if (unknown !== undefined) command.error(`There is no workload ${unknown}. There are ${names.join(', ')}.`);
  const chosen = suite.filter((workload) => command.args.length === 0 || command.args.includes(workload.name));
  const missing = missingPackages(chosen);
  if (missing.length > 0) command.error(`First run: apt-get install --no-install-recommends ${missing.join(' ')}`);
  return chosen;
}

function compile(workloads: Workload[], classes: string): void {
  const sources = [fileURLToPath(new URL('Measure.java', import.meta.url)), ...workloads.map(({ source }) => source)];
  const jars = workloads.flatMap((workload) => workload.jars).join(delimiter);
  execFileSync(join(jdkTools, 'javac'), ['-proc:none', '-cp', jars, '-d', classes, ...sources], { stdio: 'inherit' });
}

function compare(workload: Workload, classes: string): Comparison {
  const warmAfter = options.iterations ?? (options.programs ? PROGRAM_ITERATIONS : KERNEL_ITERATIONS);
  const longest = options.peak ? Math.max(warmAfter, PEAK_ITERATIONS) : warmAfter;
  const run = (jvm: Jvm, iterations: number): Run => runWorkload(jvm, workload, { warmAfter, iterations }, classes);
  const expected = run(hotSpot, longest);
  const runChecked = (jvm: Jvm, iterations: number): Run => {
    const actual = run(jvm, iterations);
    // Another JDK has another library and another javac, which may rightly give other results.
    if (jvm.command[0] === ouro.command[0]) checkResults(jvm, actual.results, expected.results.slice(0, iterations));
    return actual;
  };
  const ours = runChecked(ouro, longest);
  return { name: workload.name, hotSpot: expected, ours, others: others.map((jvm) => runChecked(jvm, warmAfter)) };
}

function checkResults(jvm: Jvm, actual: string[], expected: string[]): void {
  const index = expected.findIndex((result, each) => actual[each] !== result);
  if (index < 0) return;
  throw new Error(`${jvm.name}: iteration ${index + 1} gave ${actual[index]} where HotSpot gave ${expected[index]}`);
}

function meanRatio(comparisons: Comparison[], figure: Figure, runOf: (comparison: Comparison) => Run): number {
  return geometricMean(comparisons.map((each) => runOf(each)[figure] / each.hotSpot[figure]));
}

function ourRatios(comparisons: Comparison[]): number[] {
  return figures.map((figure) => meanRatio(comparisons, figure, ({ ours }) => ours));
}

function printRow(cells: string[]): void {
  console.log(`| ${cells.map((cell) => cell.padEnd(COLUMN_WIDTH)).join(' | ')} |`);
}

function printHeader(cells: string[]): void {
  console.log();
  printRow(cells);
  printRow(cells.map(() => '-'.repeat(COLUMN_WIDTH)));
}

function printWorkload({ name, ours, hotSpot }: Comparison): void {
  const cell = (figure: Figure): string =>
    `${(ours[figure] / hotSpot[figure]).toFixed(2)} (${ours[figure].toFixed(0)})`;
  printRow([name, ...figures.map(cell)]);
}

function printOthers(comparisons: Comparison[]): void {
  printHeader(['JVM', ...FIGURES_WITHOUT_PEAK]);
  [ouro, ...others].forEach((jvm, index) => {
    const runOf = (comparison: Comparison): Run => [comparison.ours, ...comparison.others][index];
    printRow([jvm.name, ...FIGURES_WITHOUT_PEAK.map((figure) => meanRatio(comparisons, figure, runOf).toFixed(2))]);
  });
}

function summarise(comparisons: Comparison[]): void {
  const mean = { name: 'geometric mean', ratios: ourRatios(comparisons) };
  printRow([mean.name, ...mean.ratios.map((ratio) => ratio.toFixed(2))]);
  if (others.length > 0) printOthers(comparisons);
  const rows = comparisons.map((each) => ({ name: each.name, ratios: ourRatios([each]) }));
  if (options.chart !== undefined) writeFileSync(options.chart, drawChart(figures, [...rows, mean]));
}

/** Returns whether every workload ran and agreed with HotSpot. */
function benchmark(workloads: Workload[], classes: string): boolean {
  compile(workloads, classes);
  console.log("Each cell is the ratio to HotSpot's defaults, with Ouro's own figure in brackets.");
  printHeader(['workload', ...figures.map((figure) => `${figure} (${UNITS[figure]})`)]);
  const comparisons: Comparison[] = [];
  for (const workload of workloads) {
    try {
      const comparison = compare(workload, classes);
      comparisons.push(comparison);
      printWorkload(comparison);
    } catch (error) {
      printRow([workload.name, `FAILED ${(error as Error).message}`]);
    }
  }
  if (comparisons.length > 0) summarise(comparisons);
  console.log(`\n${comparisons.length} of ${workloads.length} workloads agree with HotSpot.`);
  return comparisons.length === workloads.length;
}

const workloads = chooseWorkloads();
if (!existsSync(options.java)) command.error(`There is no ${options.java}. Build it with "npx ouro image".`);
const classes = mkdtempSync(join(tmpdir(), 'ouro-bench-'));
try {
  process.exitCode = benchmark(workloads, classes) ? 0 : 1;
} finally {
  rmSync(classes, { recursive: true, force: true });
}
