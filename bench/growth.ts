// Prints what ten times as much of something costs, or with --minutes whether memory levels off in a long run.

import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { Command } from 'commander';
import { parseCount } from '../boot/cli/compare';
import { findJdk } from '../boot/home/jdk';
import { ensureImage } from '../boot/image/images';
import { chooseSchemes } from '../boot/image/scheme-names';
import { PROJECT_ROOT } from '../boot/image/sources';
import { missingPackages, workloadsIn } from './workloads';

const ASSEMBLER = '--add-exports=java.base/jdk.internal.org.objectweb.asm=ALL-UNNAMED';
const SPARE_MINUTES = 5;
const FACTOR = 10;
const SMALLER_SIZES: Record<string, number> = {
  classes: 5000,
  loaders: 5000,
  'methods in a class': 1000,
  'branches in a method': 500,
  threads: 1000,
  'interned strings': 300_000,
};

const command = new Command('bench:growth')
  .option('--minutes <count>', 'loop over the real programs for this long instead', parseCount)
  .option('--java <path>', 'the JVM to measure, by default that of the default image')
  .parse();
const options = command.opts<{ minutes?: number; java?: string }>();
const java = resolve(options.java ?? join(await ensureImage(chooseSchemes()), 'bin/java'));
const scratch = mkdtempSync(join(tmpdir(), 'ouro-bench-'));
const limits = {
  cwd: scratch,
  timeout: ((options.minutes ?? 0) + SPARE_MINUTES) * 60_000,
  killSignal: 'SIGKILL',
} as const;

function compile(words: string[]): void {
  execFileSync(join(findJdk().home, 'bin/javac'), ['-nowarn', '-d', scratch, ...words]);
}

function milliseconds(launcher: string, name: string, size: number): number {
  const words = ['-Xmx1g', '-XX:-BackgroundCompilation', ASSEMBLER, '-cp', scratch, 'Growth', name, String(size)];
  return Number(execFileSync(launcher, words, { ...limits, encoding: 'utf8' })) / 1e6;
}

function printGrowth(): void {
  const sources = ['bench/growth/Growth.java', 'tests/limits/programs/Assembly.java'];
  compile([ASSEMBLER, ...sources.map((source) => join(PROJECT_ROOT, source))]);
  console.log(
    `| what | count | CPU ms | for ${FACTOR} times as many | ratio | HotSpot's ratio |\n${'| --- '.repeat(6)}|`,
  );
  for (const [name, size] of Object.entries(SMALLER_SIZES)) {
    const [[few, many], [theirFew, theirMany]] = [java, join(findJdk().home, 'bin/java')].map((launcher) =>
      [size, FACTOR * size].map((count) => milliseconds(launcher, name, count)),
    );
    console.log(
      `| ${[name, size, few, many, (many / few).toFixed(1), (theirMany / theirFew).toFixed(1)].join(' | ')} |`,
    );
  }
}

function printSoak(minutes: number): void {
  const programs = workloadsIn('programs');
  const missing = missingPackages(programs);
  if (missing.length > 0) command.error(`First run: apt-get install ${missing.join(' ')}`);
  const classPath = [scratch, ...programs.flatMap(({ jars }) => jars)].join(':');
  compile(['-cp', classPath, join(PROJECT_ROOT, 'bench/growth/Soak.java'), ...programs.map(({ source }) => source)]);
  console.log('| minutes | runs | resident MB |\n| --- | --- | --- |');
  const words = ['-Xmx2g', '-cp', classPath, 'Soak', String(minutes), ...programs.map(({ name }) => name)];
  execFileSync(java, words, { ...limits, stdio: 'inherit' });
}

try {
  if (options.minutes === undefined) printGrowth();
  else printSoak(options.minutes);
} finally {
  rmSync(scratch, { recursive: true, force: true });
}
