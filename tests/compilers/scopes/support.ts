import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'vitest';
import { parseDump, type Compilation } from '../../../inspector/web/dump-format';
import { javaIn, runJava } from '../../java/java-process';
import { argumentsOf, expectedOutcome, textOf } from '../../java/programs';
import { imageFor } from '../../support/images';

/** Runs Scopes.java, and returns the dump of its methods and the lines of `-XX:+PrintCompilation`. */
export async function runScopes(scope: string, folder: string, more: string[] = []) {
  const file = join(folder, `${scope}.jsonl`);
  const flags = [`-XX:CompileScope=${scope}`, '-XX:-BackgroundCompilation', '-XX:+PrintCompilation'];
  const dumpFlags = ['-XX:DumpCompilation=Scopes.', `-XX:DumpCompilationFile=${file}`];
  const outcome = await runJava(javaIn(await imageFor()), [...flags, ...dumpFlags, ...more, ...argumentsOf('Scopes')]);
  const lines = outcome.output.split('\n');
  const output = lines.filter((line) => !line.includes('::')).join('\n');
  expect({ ...outcome, output }).toEqual(await expectedOutcome('Scopes'));
  const { compilations } = parseDump(file, readFileSync(file, 'utf8'));
  expect(compilations.filter(({ outcome }) => outcome.startsWith('failed'))).toEqual([]);
  return {
    file,
    log: outcome.output,
    /** In the order that they were made. */
    compilationsOf: (name: string) => compilations.filter(({ method }) => method === `Scopes.${name}`),
  };
}

/** The number of the first line of Scopes.java that has the text. */
export function lineOf(text: string): number {
  const lines = textOf('Scopes').split('\n');
  const index = lines.findIndex((line) => line.includes(text));
  if (index < 0) throw new Error(`Scopes.java has no line with ${text}`);
  return index + 1;
}

export function nodesOf({ outline }: Compilation, kind: string) {
  return outline.filter((node) => node.kind === kind);
}

/** How often the code was left by side exits, or by those of one kind. */
export function exitsTaken(compilation: Compilation, reason?: string): number {
  return nodesOf(compilation, 'exit')
    .filter((node) => reason === undefined || node.reason === reason)
    .reduce((total, { exit }) => total + (compilation.exitCounts!.byExit.get(exit!) ?? 0), 0);
}
