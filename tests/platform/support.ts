import { expect } from 'vitest';
import { findJdk } from '../../boot/home/jdk';
import { imageFor } from '../support/images';
import { javaIn, runJava, TIME_LIMIT_MS, type Outcome } from '../java/java-process';
import { UTF8_LOCALE } from '../support/jdk-tools';
import { folderForFile } from '../support/scratch';

export { compileJava, runJdkTool, UTF8_LOCALE } from '../support/jdk-tools';

/** A folder for a whole test file. Its name has a space and letters beyond ASCII, so every test tries those. */
export function awkwardFolder(): string {
  return folderForFile('ouro größe ж ');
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
