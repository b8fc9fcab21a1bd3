// The programs in ./programs. Each is a class with a `main`, named as its file, and may start with a comment such as
// `// flags: -Xmx64m`. What HotSpot prints and exits with is the right answer. Their classes and HotSpot's answers are
// kept under build/, until a source or the JDK changes.

import { execFileSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import {
  existsSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  renameSync,
  rmSync,
  writeFileSync,
} from 'node:fs';
import { basename, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { findJdk } from '../../boot/home/jdk';
import { assembledClasses } from './assembled-classes';
import { hotSpot, runJava, type Outcome } from './java-process';

const SOURCES = fileURLToPath(new URL('programs', import.meta.url));
const CACHE = fileURLToPath(new URL('../../build/java-tests', import.meta.url));

export const programNames: string[] = readdirSync(SOURCES)
  .filter((file) => file.endsWith('.java'))
  .map((file) => basename(file, '.java'))
  .sort();

function sourceOf(name: string): string {
  return join(SOURCES, `${name}.java`);
}

export function textOf(name: string): string {
  return readFileSync(sourceOf(name), 'utf8');
}

let compiledFolder: string | undefined;

/** The class path of every program. */
export function compiledPrograms(): string {
  return (compiledFolder ??= compileIfChanged());
}

function compileIfChanged(): string {
  const jdk = findJdk();
  const assembled = assembledClasses();
  const hash = createHash('sha256').update(JSON.stringify(jdk));
  for (const name of programNames) hash.update(readFileSync(sourceOf(name)));
  for (const bytes of assembled.values()) hash.update(bytes);
  const folder = join(CACHE, hash.digest('hex').slice(0, 12));
  if (existsSync(folder)) return folder;

  // Test files run in parallel, so the folder appears whole or not at all.
  mkdirSync(CACHE, { recursive: true });
  const unfinished = mkdtempSync(`${folder}-`);
  try {
    for (const [name, bytes] of assembled) writeFileSync(join(unfinished, `${name}.class`), bytes);
    const options = ['-encoding', 'UTF-8', '-cp', unfinished, '-d', unfinished];
    execFileSync(join(jdk.home, 'bin/javac'), [...options, ...programNames.map(sourceOf)], {
      stdio: 'pipe',
      encoding: 'utf8',
    });
    renameSync(unfinished, folder);
  } catch (error) {
    rmSync(unfinished, { recursive: true, force: true });
    if (!existsSync(folder)) throw error;
  }
  return folder;
}

export function argumentsOf(name: string): string[] {
  const flags = /^\/\/ flags:(.*)/.exec(textOf(name))?.[1].match(/\S+/g) ?? [];
  return [...flags, '-cp', compiledPrograms(), name];
}

export async function expectedOutcome(name: string): Promise<Outcome> {
  const file = join(compiledPrograms(), `${name}.json`);
  if (existsSync(file)) return JSON.parse(readFileSync(file, 'utf8')) as Outcome;
  // Otherwise HotSpot drops the trace and message of a hot exception, from whenever its compiler happens to finish.
  const outcome = await runJava(hotSpot(), ['-XX:-OmitStackTraceInFastThrow', ...argumentsOf(name)]);
  // A program that is itself broken would fail alike on both VMs, and so pass.
  if (typeof outcome.status !== 'number' || outcome.errors !== '') {
    throw new Error(`${name} must end, with nothing on standard error. HotSpot: ${outcome.status}\n${outcome.errors}`);
  }
  const unfinished = `${file}.${process.pid}`;
  writeFileSync(unfinished, JSON.stringify(outcome));
  renameSync(unfinished, file);
  return outcome;
}
