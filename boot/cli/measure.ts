// Runs a Java command on an image, and takes its time, its collector's pauses and its peak memory.

import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';

const MEMORY_POLL_MILLISECONDS = 5;
const COLLECTION_LINE = /\[gc\] GC\(\d+\) Pause .* ([\d.]+)ms\n/g;

export interface Measurement {
  /** The exit status, or the signal that ended the process. */
  readonly status: number | string;
  readonly milliseconds: number;
  readonly pauseCount: number;
  readonly pauseMilliseconds: number;
  readonly longestPauseMilliseconds: number;
  readonly peakMegabytes: number;
  /** What the program printed, without the collector's lines. */
  readonly output: string;
  readonly errors: string;
}

export interface RunOptions {
  readonly cwd?: string;
  /** In milliseconds. A run that takes longer is killed. */
  readonly timeout?: number;
}

/** Of several runs, the one of median time. It stops at one that fails, and returns that. */
export async function measure(
  home: string,
  javaArguments: string[],
  runs: number,
  options: RunOptions = {},
): Promise<Measurement> {
  const measurements: Measurement[] = [];
  while (measurements.length < runs) {
    const measurement = await measureOnce(home, javaArguments, options);
    if (measurement.status !== 0) return measurement;
    measurements.push(measurement);
  }
  return measurements.sort((left, right) => left.milliseconds - right.milliseconds)[(runs - 1) >> 1];
}

async function measureOnce(home: string, javaArguments: string[], options: RunOptions): Promise<Measurement> {
  const started = performance.now();
  const child = spawn(join(home, 'bin/java'), ['-verbose:gc', ...javaArguments], {
    ...options,
    killSignal: 'SIGKILL',
    stdio: ['ignore', 'pipe', 'pipe'],
  });
  let [output, errors, peakKilobytes] = ['', '', 0];
  child.stdout.setEncoding('utf8').on('data', (chunk: string) => (output += chunk));
  child.stderr.setEncoding('utf8').on('data', (chunk: string) => (errors += chunk));
  const poll = setInterval(() => {
    peakKilobytes = Math.max(peakKilobytes, highWaterMark(child.pid));
  }, MEMORY_POLL_MILLISECONDS);
  const [status, signal] = (await once(child, 'close').finally(() => clearInterval(poll))) as [number | null, string];

  const pauses = [...output.matchAll(COLLECTION_LINE)].map((line) => Number(line[1]));
  return {
    status: status ?? signal,
    milliseconds: performance.now() - started,
    pauseCount: pauses.length,
    pauseMilliseconds: pauses.reduce((sum, pause) => sum + pause, 0),
    longestPauseMilliseconds: pauses.reduce((longest, pause) => Math.max(longest, pause), 0),
    peakMegabytes: peakKilobytes / 1024,
    output: output.replace(COLLECTION_LINE, ''),
    errors,
  };
}

/** The kernel's figure at exit would count the memory of the Node process that the child was forked from. */
function highWaterMark(pid: number | undefined): number {
  try {
    return Number(/^VmHWM:\s+(\d+) kB/m.exec(readFileSync(`/proc/${pid}/status`, 'utf8'))?.[1] ?? 0);
  } catch {
    return 0;
  }
}
