// Runs a `java` command under a time limit and a heap limit.

import { spawn } from 'node:child_process';
import { join } from 'node:path';
import { findJdk } from '../../boot/home/jdk';

export const TIME_LIMIT_MS = 90_000;
const OUTPUT_LIMIT = 1 << 22;
/** It comes first, so that a program's own `-Xmx` overrides it. */
const HEAP_LIMIT = '-Xmx256m';

export interface Outcome {
  /** The exit status, or what ended the process instead. */
  status: number | string;
  output: string;
  errors: string;
}

export function javaIn(home: string): string {
  return join(home, 'bin/java');
}

export function hotSpot(): string {
  return javaIn(findJdk().home);
}

/** The environment is empty unless one is given, so neither the locale nor `JAVA_TOOL_OPTIONS` can change a result. */
export function runJava(
  java: string,
  javaArguments: string[],
  timeLimit: number = TIME_LIMIT_MS,
  env: NodeJS.ProcessEnv = {},
): Promise<Outcome> {
  return new Promise((resolve, reject) => {
    const child = spawn(java, [HEAP_LIMIT, ...javaArguments], { env, stdio: ['ignore', 'pipe', 'pipe'] });
    const text = { output: '', errors: '' };
    let reasonKilled: string | null = null;
    const kill = (reason: string): void => {
      reasonKilled ??= reason;
      child.kill('SIGKILL');
    };
    const collect = (stream: keyof typeof text) => (chunk: string) => {
      text[stream] += chunk;
      if (text[stream].length > OUTPUT_LIMIT) kill('too much output');
    };
    const timer = setTimeout(kill, timeLimit, 'timed out');
    child.stdout.setEncoding('utf8').on('data', collect('output'));
    child.stderr.setEncoding('utf8').on('data', collect('errors'));
    child.on('error', reject);
    child.on('close', (status, signal) => {
      clearTimeout(timer);
      resolve({ status: reasonKilled ?? status ?? String(signal), ...text });
    });
  });
}
