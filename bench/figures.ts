// Runs one workload on one JVM, and derives the figures of docs/performance.md from that run.

import { spawnSync } from 'node:child_process';
import { delimiter } from 'node:path';
import type { Workload } from './workloads';

const TIME_LIMIT_MS = 600_000;
const NANOSECONDS_PER_MS = 1e6;
const KILOBYTES_PER_MB = 1024;

export type Figure = 'cold' | 'warm' | 'peak' | 'memory';
export const UNITS: Record<Figure, string> = { cold: 'ms', warm: 'ms', peak: 'ms', memory: 'MB' };

export interface Jvm {
  name: string;
  /** The launcher and its flags. */
  command: string[];
}

/** `warm` and `memory` are taken after `warmAfter` iterations, and `peak` after all. */
export interface Length {
  warmAfter: number;
  iterations: number;
}

export interface Run extends Record<Figure, number> {
  results: string[];
}

export function runWorkload(jvm: Jvm, workload: Workload, { warmAfter, iterations }: Length, classes: string): Run {
  const [launcher, ...flags] = jvm.command;
  const classPath = [classes, ...workload.jars].join(delimiter);
  const javaArguments = [...flags, '-cp', classPath, 'Measure', workload.name, `${iterations}`, `${warmAfter}`];
  const started = performance.now();
  const run = spawnSync(launcher, javaArguments, {
    cwd: classes,
    encoding: 'utf8',
    timeout: TIME_LIMIT_MS,
    killSignal: 'SIGKILL',
  });
  const wallTime = performance.now() - started;
  if (run.status !== 0) {
    const ending = run.error?.message ?? run.signal ?? `exit status ${run.status}`;
    throw new Error(`${jvm.name}: ${ending}\n${run.stderr ?? ''}`);
  }
  const lines = [...run.stdout.matchAll(/^iteration (\d+) (.*)$/gm)];
  const times = lines.map((line) => Number(line[1]) / NANOSECONDS_PER_MS);
  return {
    results: lines.map((line) => line[2]),
    cold: wallTime - sum(times.slice(1)),
    warm: medianOfLastThird(times.slice(0, warmAfter)),
    peak: medianOfLastThird(times),
    memory: Number(/^VmHWM:\s+(\d+) kB/m.exec(run.stdout)?.[1]) / KILOBYTES_PER_MB,
  };
}

function medianOfLastThird(values: number[]): number {
  const sorted = values.slice(Math.floor((values.length * 2) / 3)).sort((a, b) => a - b);
  return (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2;
}

function sum(values: number[]): number {
  return values.reduce((total, value) => total + value, 0);
}

export function geometricMean(values: number[]): number {
  return Math.exp(sum(values.map(Math.log)) / values.length);
}
