// Prints the table of docs/schemes.md: the real programs on the default image, and with each other scheme in its place.

import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { delimiter, join } from 'node:path';
import { Command } from 'commander';
import { parseCount, variationsOnDefault } from '../boot/cli/compare';
import { measure, type Measurement } from '../boot/cli/measure';
import { findJdk } from '../boot/home/jdk';
import { ensureImage } from '../boot/image/images';
import { nameOfChoice } from '../boot/image/scheme-names';
import { PROJECT_ROOT } from '../boot/image/sources';
import { missingPackages, workloadsIn } from './workloads';

const HEAP_LIMIT = '-Xmx4g';
const MILLISECONDS_PER_ITERATION = 10_000;

function resultsOf({ output }: Measurement): string {
  return [...output.matchAll(/^iteration \d+ (.*)$/gm)].map((line) => line[1]).join('\n');
}

function cell(measurement: Measurement, standard: Measurement): string {
  const { status, milliseconds, pauseMilliseconds, peakMegabytes } = measurement;
  if (status !== 0) return 'failed';
  if (resultsOf(measurement) !== resultsOf(standard)) return 'wrong';
  return `${(milliseconds / 1000).toFixed(2)} / ${pauseMilliseconds.toFixed(0)} / ${peakMegabytes.toFixed(0)}`;
}

function timeRatio(row: Measurement[], standard: Measurement[]): string {
  if ([...row, ...standard].some(({ status }) => status !== 0)) return '';
  const logarithms = row.map((each, index) => Math.log(each.milliseconds / standard[index].milliseconds));
  return Math.exp(logarithms.reduce((sum, each) => sum + each) / row.length).toFixed(2);
}

function printRow(cells: string[]): void {
  console.log(`| ${cells.join(' | ')} |`);
}

const command = new Command('bench:schemes')
  .description('Each cell is seconds / milliseconds paused / peak MB. The last column divides the time by the default.')
  .argument('[programs...]', 'the programs to run, by default all')
  .option('--iterations <count>', 'calls of each program in one process', parseCount, 3)
  .option('--runs <count>', 'processes for each cell, of which the median is shown', parseCount, 1)
  .parse();
const { iterations, runs } = command.opts<{ iterations: number; runs: number }>();

const programs = workloadsIn('programs').filter(({ name }) => command.args.length === 0 || command.args.includes(name));
const unknown = command.args.find((wanted) => !programs.some(({ name }) => name === wanted));
if (unknown !== undefined) command.error(`There is no program ${unknown} in bench/programs.`);
const missing = missingPackages(programs);
if (missing.length > 0) command.error(`First run: apt-get install --no-install-recommends ${missing.join(' ')}`);

const homes = new Map<string, string>();
for (const choice of variationsOnDefault()) homes.set(nameOfChoice(choice), await ensureImage(choice));

const classes = mkdtempSync(join(tmpdir(), 'ouro-bench-'));
try {
  const sources = [join(PROJECT_ROOT, 'bench/Measure.java'), ...programs.map(({ source }) => source)];
  const allJars = programs.flatMap(({ jars }) => jars).join(delimiter);
  execFileSync(join(findJdk().home, 'bin/javac'), ['-proc:none', '-cp', allJars, '-d', classes, ...sources]);

  const header = ['image', ...programs.map(({ name }) => name), 'time'];
  printRow(header);
  printRow(header.map(() => '---'));
  let standard: Measurement[] | undefined;
  for (const [image, home] of homes) {
    const row: Measurement[] = [];
    for (const { name, jars } of programs) {
      const javaArguments = [HEAP_LIMIT, '-cp', [classes, ...jars].join(delimiter), 'Measure', name, `${iterations}`];
      row.push(
        await measure(home, javaArguments, runs, { cwd: classes, timeout: iterations * MILLISECONDS_PER_ITERATION }),
      );
    }
    const first = (standard ??= row);
    printRow([image, ...row.map((each, index) => cell(each, first[index])), timeRatio(row, first)]);
  }
} finally {
  rmSync(classes, { recursive: true, force: true });
}
