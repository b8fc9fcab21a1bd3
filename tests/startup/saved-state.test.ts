// When a run starts from the saved JDK, and when it takes the ordinary start.

import { execFileSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { findJdk } from '../../boot/home/jdk';
import { seal } from '../../boot/home/seal';
import { describeChoice } from '../../boot/image/scheme-names';
import { JDK_STATE } from '../../schemes/run/state-names';
import { EACH_SCHEME } from '../java/choices';
import { runIn } from '../platform/support';
import { imageFor } from '../support/images';
import { scratchFolder } from '../support/scratch';

const home = await imageFor();

async function verdictOn(image, ...options) {
  const { status, errors } = await runIn(image, ['-XX:+PrintSavedState', ...options, '-version']);
  expect(status, errors).toBe(0);
  return errors.split('\n')[0].replace(join(image, JDK_STATE), 'it');
}

test.each(EACH_SCHEME.map((choice) => [describeChoice(choice), choice]))('%s has a saved JDK', async (_, choice) => {
  expect(await verdictOn(await imageFor(choice))).toBe('Using it');
});

test('everyday options keep the quick start', async () => {
  const options = ['-ea', '-Xmx32m', '-Xss2m', '-XX:+UseG1GC', '-verbose:gc', '-Dfile.encoding=KOI8-R', '-Dmy.own=1'];
  expect(await verdictOn(home, ...options)).toBe('Using it');
});

test.each([
  ['-Xint', 'its code is for -Xmixed'],
  ['-esa', "the JDK's assertions are off in it"],
  ['-XX:CompileThreshold=5', 'it was made without -XX:CompileThreshold'],
  ['--add-modules=java.sql', 'it was made without the property jdk.module.addmods.0=java.sql'],
  [
    '-Djava.lang.Integer.IntegerCache.high=999',
    'it was made without the property java.lang.Integer.IntegerCache.high=999',
  ],
  ['-XX:UseAVX=0', 'its code uses features that this processor lacks: '],
])('%s takes the ordinary start', async (option, reason) => {
  expect(await verdictOn(home, option)).toContain(`Not using it: ${reason}`);
});

test.each([
  ['--add-opens=java.base/java.lang=ALL-UNNAMED', 0],
  ['--add-reads=java.sql=absent', 0],
  ['--add-exports=java.base/absent=ALL-UNNAMED', 0],
  ['--add-opens=java.base', 1],
])('%s is applied to the saved module graph', async (option, status) => {
  const javaArguments = [option, '--list-modules'];
  const expected = await runIn(findJdk().home, javaArguments);
  expect(expected.status).toBe(status);
  expect(await runIn(home, ['-XX:+RequireSavedState', ...javaArguments])).toEqual(expected);
});

test('-XX:+RequireSavedState makes that an error', async () => {
  const outcome = await runIn(home, ['-XX:+RequireSavedState', '-Xint', '-version']);
  expect(outcome).toMatchObject({ status: 1, errors: expect.stringContaining('No saved state fits this run.') });
});

test.each([
  ['format 1', 'format 9', 'it is not in the format that this VM knows'],
  ['build ', 'built ', 'another image wrote it'],
])('a state without "%s" in its header is left alone', async (word, other, reason) => {
  const copy = join(scratchFolder(), 'copy');
  execFileSync('cp', ['-a', home, copy]);
  const bytes = readFileSync(join(copy, JDK_STATE));
  bytes.write(other, bytes.indexOf(word));
  writeFileSync(join(copy, JDK_STATE), bytes);
  seal(join(copy, JDK_STATE));
  expect(await verdictOn(copy)).toBe(`Not using it: ${reason}`);
});
