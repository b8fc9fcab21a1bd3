// Compares the time that a JVM spends collecting with that of HotSpot's serial collector, and shows how its pauses
// grow with the live data. It reads the lines that both print for -verbose:gc.

import { execFileSync } from 'node:child_process';
import { existsSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { Command } from 'commander';
import { findJdk } from '../boot/home/jdk';

const BENCH = fileURLToPath(new URL('.', import.meta.url));
const SOURCES = ['Measure.java', 'kernels/Trees.java', 'programs/Javac.java', 'collectors/LiveData.java'];
const TIME_LIMIT_MS = 300_000;

const WORKLOADS = [
  { name: 'Trees', iterations: 40 },
  { name: 'Javac', iterations: 5 },
];
const HEAP_LIMITS = ['-Xmx128m', '-Xmx1g'];
const LIVE_NODES = [1_000_000, 10_000_000];
/** Left to itself, the nursery would grow with the live data. */
const LIVE_DATA_FLAGS = ['-Xmx1g', '-XX:MaxNewSize=32m'];

function median(values: number[]): number {
  return values.toSorted((a, b) => a - b)[values.length >> 1];
}

function run(java: string[], javaArguments: string[]): string {
  const commandLine = [...java.slice(1), '-verbose:gc', ...javaArguments];
  return execFileSync(java[0], commandLine, { encoding: 'utf8', timeout: TIME_LIMIT_MS });
}

/** In milliseconds. */
function pausesIn(output: string, kind: string = ''): number[] {
  return [...output.matchAll(new RegExp(`Pause ${kind}.* ([\\d.]+)ms$`, 'gm'))].map((pause) => Number(pause[1]));
}

/** The two VMs take turns, so that a busy machine slows both alike. */
function compareTotals(vms: Map<string, string[]>, classes: string, runs: number): void {
  const rows = [];
  for (const { name, iterations } of WORKLOADS) {
    for (const limit of HEAP_LIMITS) {
      const javaArguments = [limit, '-cp', classes, 'Measure', name, `${iterations}`];
      const rounds = Array.from({ length: runs }, () => [...vms.values()].map((java) => run(java, javaArguments)));
      for (const [index, vm] of [...vms.keys()].entries()) {
        const figure = (read: (output: string) => number): number =>
          Math.round(median(rounds.map((outputs) => read(outputs[index]))));
        rows.push({
          program: `${name} ${limit}`,
          vm,
          collections: figure((output) => pausesIn(output).length),
          'total pause, ms': figure((output) => pausesIn(output).reduce((total, pause) => total + pause, 0)),
          'peak memory, MB': figure((output) => Number(/^VmHWM:\s+(\d+) kB/m.exec(output)?.[1]) / 1024),
        });
      }
    }
  }
  console.log(`The median of ${runs} runs:`);
  console.table(rows);
}

function compareLiveData(vms: Map<string, string[]>, classes: string): void {
  const rows = [...vms].flatMap(([vm, java]) =>
    LIVE_NODES.map((nodes) => {
      const output = run(java, [...LIVE_DATA_FLAGS, '-cp', classes, 'LiveData', `${nodes}`]);
      const [, nursery, full] = output.split(/^(?:nursery|full)$/m);
      return {
        vm,
        'live nodes': nodes,
        'nursery pause, ms': median(pausesIn(nursery, 'Young')),
        'full pause, ms': median(pausesIn(full, 'Full')),
      };
    }),
  );
  console.log('The median pause:');
  console.table(rows);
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
const vms = new Map([
  ['Ouro', [java]],
  ['HotSpot, serial', [join(tools, 'java'), '-XX:+UseSerialGC']],
]);
const classes = mkdtempSync(join(tmpdir(), 'ouro-bench-'));
try {
  execFileSync(join(tools, 'javac'), ['-d', classes, ...SOURCES.map((source) => join(BENCH, source))]);
  compareTotals(vms, classes, Number(runs));
  compareLiveData(vms, classes);
} finally {
  rmSync(classes, { recursive: true, force: true });
}
