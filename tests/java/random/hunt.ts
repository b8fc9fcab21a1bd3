// Compares Ouro with HotSpot on random programs, and describes the differences.

import { prepareBatch, runBatch, runnerArguments, type Setting } from './batch';
import { bytecodeListing } from './bytecode-class';
import { bytecodeProgram } from './bytecode-generator';
import { javaProgram } from './java-generator';
import { javaSource } from './java-source';
import { guiltyPasses, shrink } from './shrinking';
import type { Program } from './sketch';

const PATIENCE_MS = 20_000;
const SEEDS_PER_BYTECODE_PROGRAM = 4;

export interface Failure {
  seed: number;
  mode: string;
  setting: Setting;
  actual: string;
  expected: string;
}

function programFor(seed: number): Program {
  return seed % SEEDS_PER_BYTECODE_PROGRAM === 0 ? bytecodeProgram(seed) : javaProgram(seed);
}

/** Runs the programs as one batch in each mode. A program that HotSpot refuses is a fault of its generator. */
export async function hunt(java: string, modes: Map<string, string[]>, seeds: number[]): Promise<Failure[]> {
  const batch = await prepareBatch(
    seeds.map(programFor),
    seeds.map((seed) => `Random${seed}`),
  );
  const refused = batch.expected.findIndex((answer) => answer.startsWith('refused'));
  if (refused >= 0) throw new Error(`HotSpot's answer to seed ${seeds[refused]} is "${batch.expected[refused]}"`);
  const failures: Failure[] = [];
  for (const [mode, flags] of modes) {
    const setting = { java, flags };
    (await runBatch(batch, setting, PATIENCE_MS)).forEach((actual, index) => {
      const expected = batch.expected[index];
      if (actual !== expected) failures.push({ seed: seeds[index], mode, setting, actual, expected });
    });
  }
  return failures;
}

export function summarise({ seed, mode, actual, expected }: Failure): string {
  const isWrongResult = actual.startsWith('method');
  const wrong = actual.split(' ').filter((checksum) => !expected.includes(checksum));
  const what = isWrongResult
    ? `a wrong result from ${wrong.map((checksum) => checksum.split(':')[0]).join(', ')}`
    : actual;
  return `Seed ${seed} in mode ${mode}: ${what}`;
}

/** The smallest program that still fails, the passes to blame, and the command that shows it. */
export async function explain({ seed, setting }: Failure): Promise<string> {
  const name = `Random${seed}`;
  const program = await shrink(programFor(seed), setting);
  const batch = await prepareBatch([program], [name]);
  const [answer] = await runBatch(batch, setting, PATIENCE_MS);
  if (answer === batch.expected[0])
    return 'It does not fail alone. It depends on timing, or on the programs before it.';
  const passes = await guiltyPasses(batch, setting);
  return [
    program.language === 'java' ? javaSource(name, program) : bytecodeListing(program),
    passes.length > 0
      ? `It is right without any one of these passes: ${passes.join(', ')}.`
      : 'No one pass is to blame.',
    [setting.java, ...runnerArguments(batch, setting.flags, [name])].join(' '),
  ].join('\n');
}
