// Programs that share one run of javac and one JVM, and what HotSpot makes of them.

import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { cachedFolder, compiled } from '../../fuzz/cache';
import { runTrials } from '../../fuzz/trials';
import { hotSpot, runJava } from '../java-process';
import { bytecodeClass } from './bytecode-class';
import { javaSource } from './java-source';
import type { Program } from './sketch';

const SUPPORT = join(import.meta.dirname, 'support');
const ORACLE_TIME_LIMIT_MS = 900_000;
/** The interpreter alone runs the programs, so that no fault of HotSpot's compilers can be taken for Ouro's. */
const ORACLE_FLAGS = ['-XX:TieredStopAtLevel=1', '-XX:+UseSerialGC', '-XX:CompileCommand=exclude,Random*::*', '-Xmx1g'];
/** Reflection would otherwise spin a class for each method that it calls often. */
const COMMON_FLAGS = ['-Dsun.reflect.inflationThreshold=1000000'];

export interface Batch {
  support: string;
  folder: string;
  names: string[];
  /** HotSpot's answer for each program. */
  expected: string[];
}

/** A JVM with its options. */
export interface Setting {
  java: string;
  flags: string[];
}

export async function prepareBatch(programs: Program[], names: string[]): Promise<Batch> {
  const sources = readdirSync(SUPPORT).map((file) => join(SUPPORT, file));
  const support = await compiled(sources, ['-nowarn', '-XDstringConcat=inline']);
  const files = programs.map((program, index) =>
    program.language === 'java'
      ? { name: `${names[index]}.java`, contents: javaSource(names[index], program) }
      : { name: `${names[index]}.class`, contents: bytecodeClass(names[index], program) },
  );
  const inputs = [...sources.map((source) => readFileSync(source)), ...files.map((file) => file.contents)];
  const folder = await cachedFolder(inputs, async (scratch) => {
    for (const { name, contents } of files) writeFileSync(join(scratch, name), contents);
    const commandLine = [...ORACLE_FLAGS, ...COMMON_FLAGS, '-cp', support, 'Oracle', scratch, ...names];
    const { status, output, errors } = await runJava(hotSpot(), commandLine, ORACLE_TIME_LIMIT_MS);
    if (status !== 0)
      throw new Error(`HotSpot could not run the random programs (${status}):\n${errors.slice(0, 6000)}`);
    writeFileSync(join(scratch, 'expected'), output.match(/(?<=^= \S+ ).*/gm)!.join('\n'));
  });
  return { support, folder, names, expected: readFileSync(join(folder, 'expected'), 'utf8').split('\n') };
}

export function runnerArguments(batch: Batch, flags: string[], names: string[]): string[] {
  return [...flags, ...COMMON_FLAGS, '-cp', batch.support, 'Runner', batch.folder, ...names];
}

export function runBatch(batch: Batch, { java, flags }: Setting, patience: number): Promise<string[]> {
  const argumentsFrom = (first: number): string[] => runnerArguments(batch, flags, batch.names.slice(first));
  return runTrials({ java, argumentsFrom, count: batch.names.length, patience });
}
