// Runs many trials in one JVM. A driver prints a line `= NAME ANSWER` after each, so when the JVM crashes or hangs the
// trial to blame is known, and a new JVM carries on with the next.

import { spawn } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { createInterface } from 'node:readline';

const ANSWER = /^= (\S+) (.*)$/;
const HEAP_LIMIT = '-Xmx256m';
const REPORT_LINES = 14;
const WATCH_INTERVAL_MS = 1000;
const LONGEST_STALL_MS = 90_000;
const MS_PER_TICK = 10;
/** What the optimiser may say of a method that it leaves to baseline code. Anything else is a fault in it. */
const FAIR_BAILOUTS = /too large|an assumption has failed meanwhile/;

export interface Trials {
  java: string;
  /** The command line that runs the trials from this one on. */
  argumentsFrom(first: number): string[];
  count: number;
  /** The milliseconds of processor time without an answer after which the JVM is taken to hang. */
  patience: number;
}

/** Each trial's answer. In its place is a report if the JVM died, or if -XX:+PrintCompilation showed a failure. */
export async function runTrials(trials: Trials): Promise<string[]> {
  const answers: string[] = [];
  while (answers.length < trials.count) await runUntilDeath(trials, answers);
  return answers;
}

function runUntilDeath(trials: Trials, answers: string[]): Promise<void> {
  const commandLine = [HEAP_LIMIT, ...trials.argumentsFrom(answers.length)];
  const child = spawn(trials.java, commandLine, { env: {}, stdio: ['ignore', 'pipe', 'pipe'] });
  const errors: string[] = [];
  let failedCompilation: string | null = null;
  let hasHung = false;
  const timer = watch(
    child.pid!,
    trials.patience,
    () => answers.length,
    () => (hasHung = child.kill('SIGKILL')),
  );

  createInterface(child.stderr).on('line', (line) => errors.length < REPORT_LINES && errors.push(line));
  createInterface(child.stdout).on('line', (line) => {
    if (line.includes('COMPILE SKIPPED') && !FAIR_BAILOUTS.test(line)) failedCompilation ??= line;
    const answer = ANSWER.exec(line);
    if (answer === null) return;
    answers.push(failedCompilation?.replace(/.*? (\S+::.*)/, 'a failed compilation: $1') ?? answer[2]);
    failedCompilation = null;
  });
  return new Promise((resolve, reject) => {
    child.on('error', reject).on('close', (status, signal) => {
      clearInterval(timer);
      if (answers.length < trials.count) {
        answers.push(hasHung ? 'a hang' : `a crash (${status ?? signal}):\n${errors.join('\n')}`);
      }
      resolve();
    });
  });
}

/** Goes by processor time, so that a busy machine makes no hang. A deadlock uses none, and shows as a long stall. */
function watch(pid: number, patience: number, progress: () => number, onHang: () => void): NodeJS.Timeout {
  let latest = { progress: progress(), time: 0 };
  let previousTime = 0;
  let stall = 0;
  return setInterval(() => {
    const time = processorTime(pid);
    stall = time === previousTime ? stall + WATCH_INTERVAL_MS : 0;
    previousTime = time;
    if (progress() !== latest.progress) latest = { progress: progress(), time };
    if (time - latest.time > patience || stall > LONGEST_STALL_MS) onHang();
  }, WATCH_INTERVAL_MS);
}

function processorTime(pid: number): number {
  try {
    const [user, system] = readFileSync(`/proc/${pid}/stat`, 'utf8').split(') ')[1].split(' ').slice(11);
    return (Number(user) + Number(system)) * MS_PER_TICK;
  } catch {
    return 0;
  }
}

/** Gives the items to `work` in order, with at most `jobs` of them under way. */
export async function inParallel<T>(items: T[], jobs: number, work: (item: T) => Promise<void>): Promise<void> {
  const waiting = [...items];
  const serve = async (): Promise<void> => {
    while (waiting.length > 0) await work(waiting.shift()!);
  };
  await Promise.all(Array.from({ length: jobs }, serve));
}
