import { relative } from 'node:path';
import { beforeAll, expect, test } from 'vitest';
import { moduleClassName } from '../../../boot/translator/class-names';
import { sourceFilesIn } from '../../../boot/translator/source-files';
import { translate } from '../../../boot/translator/translator';
import { runOnHotSpot } from './hotspot';

const files = sourceFilesIn(['tests/boot/translator/programs']);
const paths = files.map((file) => relative('.', file));
let outcome: ReturnType<typeof runOnHotSpot>;

beforeAll(() => {
  outcome = runOnHotSpot(translate(files, { standalone: true }).classFiles, paths.map(moduleClassName));
});

test('the programs verify on HotSpot', () => {
  expect(outcome.verifyErrors).toBe('');
});

test.each(paths.map((path, index) => ({ path, index })))(
  '$path gives the same on HotSpot as on Node',
  async ({ index }) => {
    const program: { run(): string } = await import(files[index]);
    expect(outcome.results[index]).toBe(program.run());
  },
);
