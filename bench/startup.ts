// Prints the table of start-up in docs/performance.md: three short runs on Ouro and on HotSpot, taken in turns.

import { execFileSync, spawnSync } from 'node:child_process';
import { existsSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { Command } from 'commander';
import { parseCount } from '../boot/cli/compare';
import { findJdk } from '../boot/home/jdk';
import { buildImage, ensureImage } from '../boot/image/images';
import { chooseSchemes } from '../boot/image/scheme-names';
import { PROJECT_ROOT } from '../boot/image/sources';

const TIME_LIMIT_MS = 60_000;
const GNU_TIME = '/usr/bin/time';
/** A child of Node would be charged with Node's memory, and with the time that it takes to fork so large a process. */
const STOPWATCH = `start=$EPOCHREALTIME; ${GNU_TIME} -f %M "$@" && echo "$start $EPOCHREALTIME" >&2`;

const HEADER = ['program', 'ms', 'HotSpot, ms', 'time / HotSpot', 'MB', 'HotSpot, MB', 'memory / HotSpot'];

interface Start {
  readonly milliseconds: number;
  readonly megabytes: number;
  readonly output: string;
}

function start(command: string[]): Start {
  const { status, stdout, stderr } = spawnSync('bash', ['-c', STOPWATCH, 'bash', ...command], {
    encoding: 'utf8',
    timeout: TIME_LIMIT_MS,
    killSignal: 'SIGKILL',
  });
  if (status !== 0) throw new Error(`${command.join(' ')} failed:\n${stdout}${stderr}`);
  const [kilobytes, before, after] = stderr.replaceAll(',', '.').trim().split(/\s+/).slice(-3).map(Number);
  return { milliseconds: (after - before) * 1000, megabytes: kilobytes / 1024, output: stdout };
}

function median(starts: Start[], figure: 'milliseconds' | 'megabytes'): number {
  return starts.map((each) => each[figure]).sort((left, right) => left - right)[starts.length >> 1];
}

function printRow(cells: string[]): void {
  console.log(`| ${cells.join(' | ')} |`);
}

/** The first pair of runs fills the page cache, and is not counted. */
function compare(title: string, launcher: string[], javaArguments: string[], runs: number): void {
  const [ours, theirs]: Start[][] = [[], []];
  for (let run = 0; run <= runs; run++) {
    ours.push(start([...launcher, ...javaArguments]));
    theirs.push(start([join(findJdk().home, 'bin/java'), ...javaArguments]));
    if (ours[run].output !== theirs[run].output) throw new Error(`${title} printed ${ours[run].output}`);
  }
  const cells = (['milliseconds', 'megabytes'] as const).flatMap((figure) => {
    const [our, their] = [ours, theirs].map((starts) => median(starts.slice(1), figure));
    return [our.toFixed(1), their.toFixed(1), (our / their).toFixed(2)];
  });
  printRow([title, ...cells]);
}

const command = new Command('bench:startup')
  .description('Compares the wall time and peak memory of short runs with those of HotSpot.')
  .option('--runs <count>', 'processes for each cell, of which the median is shown', parseCount, 21)
  .option('--javac-image <folder>', "keep javac's application image here, and reuse it if it exists")
  .parse();
const { runs, javacImage } = command.opts<{ runs: number; javacImage?: string }>();
if (!existsSync(GNU_TIME)) command.error('First run: apt-get install time');

const scratch = mkdtempSync(join(tmpdir(), 'ouro-bench-'));
try {
  const [hello, lambdas] = ['Hello', 'Lambdas'].map((name) => join(PROJECT_ROOT, 'bench/startup', `${name}.java`));
  execFileSync(join(findJdk().home, 'bin/javac'), ['-d', scratch, hello, lambdas]);
  const javac = (source: string): string[] => ['com.sun.tools.javac.Main', '-d', join(scratch, 'out'), source];

  const java = [join(await ensureImage(chooseSchemes()), 'bin/java')];
  const application = resolve(javacImage ?? join(scratch, 'javac'));
  // It is trained on another file than the one that is timed.
  const training = javac(join(PROJECT_ROOT, 'examples/Tour.java'));
  if (!existsSync(application)) await buildImage(chooseSchemes({ run: 'application' }), application, { training });

  printRow(HEADER);
  printRow(HEADER.map(() => '---'));
  compare('hello world', java, ['-cp', scratch, 'Hello'], runs);
  compare(
    'the same through `ouro run`',
    [join(PROJECT_ROOT, 'bin/ouro'), 'run', '--'],
    ['-cp', scratch, 'Hello'],
    runs,
  );
  compare('lambdas, streams, concatenation', java, ['-cp', scratch, 'Lambdas'], runs);
  compare('`javac`, application image', [join(application, 'bin/java')], javac(lambdas), runs);
} finally {
  rmSync(scratch, { recursive: true, force: true });
}
