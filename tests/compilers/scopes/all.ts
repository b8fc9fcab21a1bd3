// `npm run test:scopes`: runs the Java programs in each scope under each setting, then the benchmark's real programs.
// Arguments go to tests/java/run.ts, and leave the real programs out.

import { execFileSync, spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { delimiter, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { missingPackages, workloadsIn, type Workload } from '../../../bench/workloads';
import { findJdk } from '../../../boot/home/jdk';
import { hotSpot, javaIn } from '../../java/java-process';
import { imageFor } from '../../support/images';
import { SCOPES, SETTINGS } from './settings';

const RUNNER = fileURLToPath(new URL('../../java/run.ts', import.meta.url));
const MEASURE = fileURLToPath(new URL('../../../bench/Measure.java', import.meta.url));
const ITERATIONS = 6;
const TIME_LIMIT_MS = 300_000;

const java = javaIn(await imageFor());
const runnerArguments = process.argv.slice(2);
const failed: string[] = [];

function checkJavaPrograms(scope: string): void {
  for (const [setting, flags] of Object.entries(SETTINGS)) {
    const title = `${scope}, ${setting}`;
    console.log(title);
    const flagsOption = `--flags=-XX:CompileScope=${scope} ${flags.join(' ')}`;
    const commandLine = [...process.execArgv, RUNNER, '--java', java, flagsOption, ...runnerArguments];
    if (spawnSync(process.execPath, commandLine, { stdio: 'inherit' }).status !== 0) failed.push(title);
  }
}

/** Null if the program does not get to its end. */
function resultsOf({ name, jars }: Workload, launcher: string, flag: string, cwd: string): string | null {
  const javaArguments = ['-Xmx1g', flag, '-cp', [cwd, ...jars].join(delimiter), 'Measure', name, `${ITERATIONS}`];
  const run = spawnSync(launcher, javaArguments, { cwd, timeout: TIME_LIMIT_MS, killSignal: 'SIGKILL' });
  const results = [...`${run.stdout}`.matchAll(/^iteration \d+ (.*)$/gm)].map((iteration) => iteration[1]);
  if (run.status === 0 && results.length === ITERATIONS) return results.join('\n');
  console.log(`${launcher} ${javaArguments.join(' ')}: ${run.signal ?? run.status}\n${run.stderr}`);
  return null;
}

function checkRealProgram(workload: Workload, folder: string): void {
  const options = ['-proc:none', '-cp', workload.jars.join(delimiter), '-d', folder];
  execFileSync(join(findJdk().home, 'bin/javac'), [...options, MEASURE, workload.source], { stdio: 'inherit' });
  const expected = resultsOf(workload, hotSpot(), '-XX:TieredStopAtLevel=1', folder);
  for (const scope of SCOPES) {
    const agrees = expected !== null && resultsOf(workload, java, `-XX:CompileScope=${scope}`, folder) === expected;
    console.log(`${agrees ? 'ok  ' : 'FAIL'} ${workload.name}, ${scope}`);
    if (!agrees) failed.push(`${workload.name}, ${scope}`);
  }
}

function checkRealPrograms(): void {
  const workloads = workloadsIn('programs');
  const missing = missingPackages(workloads);
  if (missing.length > 0) {
    failed.push(`the real programs, which need: apt-get install --no-install-recommends ${missing.join(' ')}`);
    return;
  }
  const folder = mkdtempSync(join(tmpdir(), 'ouro-scopes-'));
  try {
    for (const workload of workloads) checkRealProgram(workload, folder);
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

for (const scope of SCOPES) checkJavaPrograms(scope);
if (runnerArguments.length === 0) checkRealPrograms();
console.log(failed.length === 0 ? 'Every scope does as HotSpot does.' : `FAILED: ${failed.join('; ')}`);
process.exitCode = failed.length === 0 ? 0 : 1;
