// Compares what Ouro and HotSpot make of damaged class files.

import { readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { BytecodeReader } from '../../../vm/classfile/bytecode-reader';
import { ABSENT, findAttribute } from '../../../vm/classfile/attributes';
import { readBody } from '../../../vm/classfile/code';
import { checkedLengthAt } from '../../../vm/classfile/instruction-length';
import { OpcodeFlag } from '../../../vm/classfile/opcodes';
import { parseClassFile } from '../../../vm/classfile/parser';
import { hotSpot } from '../../java/java-process';
import { cachedFolder, compiled, newFolder } from '../cache';
import { Dice } from '../dice';
import { runTrials } from '../trials';
import { damage } from './damage';
import type { Family } from './originals';

const EXAMINER = join(import.meta.dirname, 'Examiner.java');
const PATIENCE_MS = 10_000;
const ORACLE_FLAGS = [
  '-XX:TieredStopAtLevel=1',
  '-XX:+UseSerialGC',
  '-XX:+SuppressFatalErrorMessage',
  '-XX:-CreateCoredumpOnCrash',
];
/** Code that is not safe to run still goes through both compilers. */
const COMPILING = [
  '-XX:+CompileWhenLinked',
  '-XX:-BackgroundCompilation',
  '-XX:+PrintCompilation',
  '-XX:OptimiseExcept=Proxy,Lambda',
];

export interface Mutant {
  /** How a report names it. */
  title: string;
  /** The damaged file comes first. */
  files: Map<string, Uint8Array>;
  entryClass?: string;
  maySpoilSeveralMethods?: boolean;
}

export interface Comparison {
  mutant: Mutant;
  /** The steps' results, a tab, and the errors' messages. */
  actual: string;
  expected: string;
}

export function mutantFor(seed: number, groups: Family[][]): Mutant {
  const dice = new Dice(seed);
  const { files, victims, entryClass, mayBeUnsound } = dice.pick(dice.pick(groups));
  const victim = dice.pick(victims);
  const { bytes, story, isWidespread } = damage(dice, files.get(victim)!);
  return {
    title: `Seed ${seed}, ${victim}: ${story}`,
    files: new Map([[victim, bytes], ...[...files].filter(([name]) => name !== victim)]),
    entryClass: entryClass !== undefined && !mayLoop(bytes) ? entryClass : undefined,
    maySpoilSeveralMethods: isWidespread || mayBeUnsound,
  };
}

/** Whether a jump or a handler leads backwards. A handler that covers its own first store, as javac's do, is harmless. */
function mayLoop(bytes: Uint8Array): boolean {
  try {
    const file = parseClassFile(bytes, null);
    return [...file.methods].some((method) => {
      const code = findAttribute(file.pool, file.memberAttributeTable(method), 'Code');
      if (code === ABSENT) return false;
      const body = readBody(file.pool, code);
      for (const reader = new BytecodeReader(body.code); reader.nextBci < body.code.length;) {
        if (checkedLengthAt(body.code, reader.nextBci) < 0) return true;
        reader.next();
        if (targetsOf(reader).some((target) => target <= reader.bci)) return true;
      }
      return body.handlers.some((handler) => handler.handlerBci + 2 < handler.endBci);
    });
  } catch {
    return true;
  }
}

function targetsOf(reader: BytecodeReader): number[] {
  if (reader.info.has(OpcodeFlag.Branches)) return [reader.branchTarget];
  if (!reader.info.has(OpcodeFlag.Switches)) return [];
  return [reader.defaultTarget, ...Array.from({ length: reader.caseCount }, (_, index) => reader.caseTarget(index))];
}

function encode(mutants: Mutant[]): Buffer {
  const number = (value: number, size: number): Buffer => {
    const bytes = Buffer.alloc(size);
    bytes.writeUIntBE(value, 0, size);
    return bytes;
  };
  const text = (name: string): Buffer[] => [number(name.length, 2), Buffer.from(name)];
  return Buffer.concat(
    mutants.flatMap(({ files, entryClass }) => [
      ...text(entryClass ?? ''),
      number(files.size, 2),
      ...[...files].flatMap(([name, bytes]) => [...text(name), number(bytes.length, 4), bytes]),
    ]),
  );
}

/** `flags` go to Ouro. With `isVerbose` the messages also give what each step returned. */
export async function compare(
  java: string,
  flags: string[],
  mutants: Mutant[],
  isVerbose = false,
): Promise<Comparison[]> {
  const examiner = await compiled([EXAMINER], ['-XDstringConcat=inline']);
  const scratch = newFolder();
  const trials = encode(mutants);
  const examine = (jvm: string, options: string[]): Promise<string[]> => {
    const commandLine = [...options, `-Dverbose=${isVerbose}`, '-cp', examiner, 'Examiner', join(scratch, 'trials')];
    const argumentsFrom = (first: number): string[] => [...commandLine, `${first}`];
    return runTrials({ java: jvm, argumentsFrom, count: mutants.length, patience: PATIENCE_MS });
  };
  try {
    writeFileSync(join(scratch, 'trials'), trials);
    const answers = await cachedFolder([readFileSync(EXAMINER), trials, `${isVerbose}`], async (folder) => {
      writeFileSync(join(folder, 'expected'), JSON.stringify(await examine(hotSpot(), ORACLE_FLAGS)));
    });
    const expected: string[] = JSON.parse(readFileSync(join(answers, 'expected'), 'utf8'));
    const actual = await examine(java, [...COMPILING, ...flags]);
    return mutants.map((mutant, index) => ({ mutant, actual: actual[index], expected: expected[index] }));
  } finally {
    rmSync(scratch, { recursive: true });
  }
}

function stepsOf(answer: string): string[] {
  return answer.startsWith('define:') ? answer.split('\t')[0].split(' ') : [];
}

/** The step that refused the class and its error, or `accepted`. */
export function fateOf(answer: string): string {
  const steps = stepsOf(answer);
  if (steps.length === 0) return answer.split(/ \(|:/)[0];
  return (
    steps.find((step) => /^(define|link|run):.*(Error|Exception)$/.test(step))?.replace(/:.*\./, ': ') ?? 'accepted'
  );
}

/**
 * Whether both refuse the class at the same step, each for the one of several faults that it meets first. Ouro checks a
 * file's whole format before its name and its supertypes. HotSpot verifies methods in the order of their names' addresses.
 */
export function blamesAnotherFault({ mutant, actual, expected }: Comparison): boolean {
  const [ours, theirs] = [fateOf(actual), fateOf(expected)];
  if (ours === theirs || stepsOf(actual).slice(0, -1).join() !== stepsOf(expected).slice(0, -1).join()) return false;
  if (ours === 'define: ClassFormatError')
    return /^define: (NoClassDefFound|ClassCircularity|IncompatibleClassChange)/.test(theirs);
  return mutant.maySpoilSeveralMethods === true && ours.startsWith('link:') && theirs.startsWith('link:');
}

/** Where HotSpot itself crashes or hangs, any answer will do. */
export function differs(comparison: Comparison): boolean {
  const [ours, theirs] = [stepsOf(comparison.actual), stepsOf(comparison.expected)];
  return ours.length === 0 || (theirs.length > 0 && ours.join() !== theirs.join() && !blamesAnotherFault(comparison));
}

export function summarise({ mutant, actual, expected }: Comparison): string {
  const unlike = (answer: string, other: string): string => {
    const step = stepsOf(answer).find((own) => !stepsOf(other).includes(own));
    return step === undefined ? answer : `${step} ${answer.split('\t')[1]}`;
  };
  return `${mutant.title}\n  HotSpot: ${unlike(expected, actual)}\n  Ouro:    ${unlike(actual, expected)}`;
}
