import { execFileSync } from 'node:child_process';
import { mkdtempSync, readdirSync, realpathSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, expect } from 'vitest';
import { findJdk } from '../../boot/home/jdk';
import { imageFor } from '../support/images';
import { javaIn, runJava, TIME_LIMIT_MS, type Outcome } from '../java/java-process';

export const UTF8_LOCALE = { LC_ALL: 'C.UTF-8' };

/** A folder for a whole test file. Its name has a space and letters beyond ASCII, so every test tries those. */
export function awkwardFolder(): string {
  const folder = realpathSync(mkdtempSync(join(tmpdir(), 'ouro größe ж ')));
  afterAll(() => rmSync(folder, { recursive: true, force: true }));
  return folder;
}

export function runJdkTool(tool: string, toolArguments: string[]): void {
  execFileSync(join(findJdk().home, 'bin', tool), toolArguments, { env: UTF8_LOCALE, stdio: 'pipe', encoding: 'utf8' });
}

/** Compiles every Java file under `sources`, which is relative to this file. */
export function compileJava(sources: string, classes: string, options: string[] = []): void {
  const folder = join(import.meta.dirname, sources);
  const files = readdirSync(folder, { recursive: true, encoding: 'utf8' }).filter((name) => name.endsWith('.java'));
  runJdkTool('javac', [...options, '-d', classes, ...files.map((name) => join(folder, name))]);
}

export function runIn(home: string, javaArguments: string[], environment: object = {}): Promise<Outcome> {
  return runJava(javaIn(home), javaArguments, TIME_LIMIT_MS, { ...UTF8_LOCALE, ...environment });
}

/** Expects Ouro to print and exit as HotSpot does, and HotSpot to exit with `status`. Returns what they printed. */
export async function expectAsOnHotSpot(javaArguments: string[], status = 0, environment: object = {}) {
  const homes = [findJdk().home, await imageFor()];
  const [expected, actual] = await Promise.all(homes.map((home) => runIn(home, javaArguments, environment)));
  expect(expected.status, expected.errors).toBe(status);
  expect(actual).toEqual(expected);
  return actual.output + actual.errors;
}
