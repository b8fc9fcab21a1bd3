// Makes a failing program small, and finds the passes without which it does not fail.

import { runJava } from '../java-process';
import { prepareBatch, runBatch, runnerArguments, type Batch, type Setting } from './batch';
import { partsOf, without, type Part, type Program } from './sketch';

/** Shorter than in the hunt, since most candidates may hang. */
const PATIENCE_MS = 3000;
const TIME_LIMIT_MS = 120_000;
const MOST_CANDIDATES = 60;

/** Whether each program fails. Starting javac takes longer than compiling them all, so they are tried together. */
async function failures(programs: Program[], setting: Setting): Promise<boolean[]> {
  const batch = await prepareBatch(
    programs,
    programs.map((_, index) => `Random${index}`),
  );
  const answers = await runBatch(batch, setting, PATIENCE_MS);
  return answers.map((answer, index) => answer !== batch.expected[index]);
}

/** Removes as many as it can of the parts that can each go alone. */
async function removeSome(program: Program, parts: Part[], setting: Setting): Promise<Program> {
  const lacking = (some: Part[]): Program => ({ ...program, sketch: without(program.sketch, some) });
  const failsWithout = await failures(
    parts.map((part) => lacking([part])),
    setting,
  );
  const needless = parts.filter((_, index) => failsWithout[index]);
  if (needless.length <= 1) return lacking(needless);
  const candidates = needless.map((_, index) => lacking(needless.slice(0, index + 1)));
  return candidates[Math.max((await failures(candidates, setting)).lastIndexOf(true), 0)];
}

/** Works from the outermost parts inwards, and stays at a depth while parts there go. */
export async function shrink(failing: Program, setting: Setting): Promise<Program> {
  let program = failing;
  for (let depth = 0; ;) {
    const parts = partsOf(program.sketch).filter((part) => part.depth === depth);
    if (parts.length === 0) return program;
    const smaller = await removeSome(program, parts.slice(0, MOST_CANDIDATES), setting);
    if (smaller.sketch === program.sketch) depth++;
    program = smaller;
  }
}

/** Skips one pass at a time. A pass that compilation cannot do without shows as a failure, so it is never named. */
export async function guiltyPasses(batch: Batch, { java, flags }: Setting): Promise<string[]> {
  const { output } = await runJava(
    java,
    runnerArguments(batch, [...flags, '-XX:+TimePasses'], batch.names),
    TIME_LIMIT_MS,
  );
  const guilty: string[] = [];
  for (const pass of new Set(output.match(/(?<=: ).*(?= took \d+ us$)/gm))) {
    const [answer] = await runBatch(batch, { java, flags: [...flags, `-XX:SkipPasses=${pass}`] }, PATIENCE_MS);
    if (answer === batch.expected[0]) guilty.push(pass);
  }
  return guilty;
}
