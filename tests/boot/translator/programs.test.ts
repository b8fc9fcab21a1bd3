import { relative } from 'node:path';
import { beforeAll, expect, test } from 'vitest';
import { moduleClassName } from '../../../boot/translator/class-names';
import { sourceFilesIn } from '../../../boot/translator/source-files';
import { translate } from '../../../boot/translator/translator';
import { javaIn } from '../../java/java-process';
import { imageFor } from '../../support/images';
import { runClasses } from './run-classes';

const files = sourceFilesIn(['tests/boot/translator/programs']);
const paths = files.map((file) => relative('.', file));
let outcome: ReturnType<typeof runClasses>;
let outcomeOnOuro: ReturnType<typeof runClasses>;

beforeAll(async () => {
  const { classFiles } = translate(files, { standalone: true });
  outcome = runClasses(classFiles, paths.map(moduleClassName));
  outcomeOnOuro = runClasses(classFiles, paths.map(moduleClassName), javaIn(await imageFor()));
});

test('the programs verify on HotSpot', () => {
  expect(outcome.verifyErrors).toBe('');
});

test.each(paths.map((path, index) => ({ path, index })))(
  '$path gives the same on HotSpot and on Ouro as on Node',
  async ({ index }) => {
    const program: { run(): string } = await import(files[index]);
    const expected = program.run();
    expect(outcome.results[index]).toBe(expected);
    expect(outcomeOnOuro.results[index]).toBe(expected);
  },
);
