// Compares the time that a JVM spends collecting with that of HotSpot's serial collector, shows how its pauses grow with
// the live data, and what its helper threads gain. It reads the lines of -verbose:gc, and prints the tables of
// docs/heaps.md.

import { execFileSync } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, mkdtempSync, rmSync } from 'node:fs';
import { availableParallelism, tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { Worker } from 'node:worker_threads';
import { Command } from 'commander';
import { format } from 'prettier';
import { findJdk } from '../boot/home/jdk';

const BENCH = fileURLToPath(new URL('.', import.meta.url));
const SOURCES = ['Measure.java', 'kernels/Trees.java', 'programs/Javac.java', 'collectors/LiveData.java'];
const TIME_LIMIT_MS = 300_000;

const PROGRAMS = [repeated('Trees', 40), repeated('Javac', 5)];
const HEAP_LIMITS = ['64m', '128m', '1g'];
const LIVE_NODES = [1_000_000, 10_000_000];
const PARALLEL_PROGRAMS = [repeated('Javac', 2), liveData(2_000_000)];
const ONE_THREAD = '-XX:ParallelGCThreads=1';

interface Program {
  title: string;
  arguments: string[];
}

/** What one command printed in each of its runs. */
type Outputs = string[];

function repeated(name: string, iterations: number): Program {
  return { title: `\`${name}\`, ${iterations} times`, arguments: ['Measure', name, `${iterations}`] };
}

/** Left to itself, the nursery would grow with the live data. */
function liveData(nodes: number): Program {
  const title = `a tree of ${nodes.toLocaleString('en')} nodes`;
  return { title, arguments: ['-XX:MaxNewSize=32m', 'LiveData', `${nodes}`] };
}

function median(values: number[]): number {
  return values.toSorted((a, b) => a - b)[values.length >> 1];
}

/** The commands take turns, so that a busy machine slows all alike. */
function runEach(commands: string[][], program: Program, limit: string, runs: number): Outputs[] {
  const run = ([launcher, ...flags]: string[]): string =>
    execFileSync(launcher, [...flags, `-Xmx${limit}`, '-verbose:gc', '-cp', classes, ...program.arguments], {
      cwd: classes,
      encoding: 'utf8',
      timeout: TIME_LIMIT_MS,
      killSignal: 'SIGKILL',
    });
  const rounds = Array.from({ length: runs }, () => commands.map(run));
  return commands.map((_, index) => rounds.map((round) => round[index]));
}

function cell(results: Outputs[], read: (output: string) => number, decimals: number = 0): string {
  return results.map((outputs) => median(outputs.map(read)).toFixed(decimals)).join(' / ');
}

/** In milliseconds. */
function pausesIn(output: string, kind: string = ''): number[] {
  return [...output.matchAll(new RegExp(`Pause ${kind}.* ([\\d.]+)ms$`, 'gm'))].map((pause) => Number(pause[1]));
}

function totalPause(output: string): number {
  return pausesIn(output).reduce((total, pause) => total + pause, 0);
}

function peakMegabytes(output: string): number {
  return Number(/^VmHWM:\s+(\d+) kB/m.exec(output)?.[1]) / 1024;
}

async function printTable(caption: string, headings: string[], rows: string[][]): Promise<void> {
  const lines = [headings, headings.map(() => '-'), ...rows].map((cells) => `| ${cells.join(' | ')} |`);
  console.log(await format(`${caption}\n\n${lines.join('\n')}`, { parser: 'markdown' }));
}

async function compareTotals(runs: number): Promise<void> {
  const rows = PROGRAMS.flatMap((program) =>
    HEAP_LIMITS.map((limit) => {
      const results = runEach([ours, serial], program, limit, runs);
      const count = cell(results, (output) => pausesIn(output).length);
      return [program.title, limit, count, cell(results, totalPause), cell(results, peakMegabytes)];
    }),
  );
  const headings = ['program', '`-Xmx`', 'collections', 'pauses, ms', 'peak memory, MB'];
  await printTable(`Ouro / HotSpot's serial collector, medians of ${runs} runs:`, headings, rows);
}

async function compareLiveData(): Promise<void> {
  const phase = (output: string, index: number): string => output.split(/^(?:nursery|full)$/m)[index];
  const rows = LIVE_NODES.map((nodes) => {
    const results = runEach([ours, serial], liveData(nodes), '1g', 1);
    const nursery = cell(results, (output) => median(pausesIn(phase(output, 1), 'Young')), 2);
    const full = cell(results, (output) => median(pausesIn(phase(output, 2), 'Full')));
    return [nodes.toLocaleString('en'), nursery, full];
  });
  await printTable('The median pauses of the two:', ['live nodes', 'nursery pause, ms', 'full pause, ms'], rows);
}

async function compareThreads(runs: number): Promise<void> {
  const measureAll = (): string[] =>
    PARALLEL_PROGRAMS.map((program) => cell(runEach([ours, [...ours, ONE_THREAD]], program, '1g', runs), totalPause));
  const idle = measureAll();
  const spinners = Array.from({ length: availableParallelism() - 1 }, () => new Worker('for (;;);', { eval: true }));
  await Promise.all(spinners.map((spinner) => once(spinner, 'online')));
  const busy = measureAll();
  await Promise.all(spinners.map((spinner) => spinner.terminate()));
  const rows = PARALLEL_PROGRAMS.map((program, index) => [program.title, idle[index], busy[index]]);
  const headings = ['program', 'other cores idle', 'other cores busy'];
  await printTable(`Ouro's pauses in ms, by default / with \`${ONE_THREAD}\`:`, headings, rows);
}

const command = new Command('collectors')
  .description("Compares a JVM's collector with HotSpot's serial one.")
  .option('--java <path>', 'the JVM to measure', 'build/default/bin/java')
  .option('--runs <count>', 'of each program on each VM', '3')
  .parse();
const { java, runs } = command.opts<{ java: string; runs: string }>();
if (!/^[1-9]\d*$/.test(runs)) command.error('--runs takes a positive whole number.');
if (!existsSync(java)) command.error(`There is no ${java}. Build it with "npx ouro image".`);

const tools = join(findJdk().home, 'bin');
const ours = [resolve(java)];
const serial = [join(tools, 'java'), '-XX:+UseSerialGC'];
const classes = mkdtempSync(join(tmpdir(), 'ouro-bench-'));
try {
  execFileSync(join(tools, 'javac'), ['-d', classes, ...SOURCES.map((source) => join(BENCH, source))]);
  await compareTotals(Number(runs));
  await compareLiveData();
  await compareThreads(Number(runs));
} finally {
  rmSync(classes, { recursive: true, force: true });
}
