// One checked image, with the example as its layout and a heap from a folder that knows nothing of the project.

import { execFileSync, spawnSync } from 'node:child_process';
import { appendFileSync, cpSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { beforeAll, expect, test } from 'vitest';
import { findJdk } from '../../boot/home/jdk';
import { sourceFingerprint } from '../../boot/image/sources';
import { javaIn, runJava } from '../java/java-process';
import { folderForFile } from '../support/scratch';

const folder = folderForFile();
const run = (...words: string[]) => runJava(javaIn(join(folder, 'image')), ['-cp', folder, ...words]);
const build = (...flags: string[]) =>
  spawnSync(process.execPath, [resolve('bin/ouro.js'), 'image', ...flags, '--out', 'image'], {
    cwd: folder,
    encoding: 'utf8',
  });

beforeAll(() => {
  cpSync('tests/schemes/outside', folder, { recursive: true });
  execFileSync(join(findJdk().home, 'bin/javac'), ['Churn.java'], { cwd: folder });
  const schemes = ['--layout', resolve('examples/allocation-census.ts'), '--heap', './rationed-heap.ts', '--checked'];
  const built = build(...schemes);
  expect(built.status, built.stderr).toBe(0);
});

test('the example counts allocations by class', async () => {
  const { status, errors } = await run('-XX:CensusRows=2', 'Churn');
  expect(status, errors).toBe(0);
  expect(errors).toMatch(/^ +bytes +objects +class\n +24000000 +1000000 +Churn\$Point\n.*\n$/);
});

test('it keeps no class alive, so the started JDK can be saved', async () => {
  const { status, errors } = await run('-XX:+RequireSavedState', 'Churn');
  expect(status, errors).toBe(0);
});

test('it reports after System.exit too', async () => {
  expect(await run('Churn', 'exit')).toMatchObject({ status: 3, errors: expect.stringContaining('Churn$Point') });
});

test('the heap from outside is the one in use', async () => {
  expect((await run('-XX:Ration=41', 'Churn')).output).toBe('42\n');
});

test('-version names the scheme, and says that the image is checked', async () => {
  expect((await run('-version')).errors).toMatch(/counting layout.*checked/);
});

test('a checked image stops at an overflow, and says where', async () => {
  const { status, output, errors } = await run(`-XX:Ration=${2 ** 31 - 1}`, 'Churn');
  expect(status).not.toBe(0);
  expect(output + errors).toMatch(/an int overflowed[^]*rationed-heap\.ts:7/);
});

test('a checked image verifies what its optimiser does', async () => {
  const { output } = await run('-XX:+PrintFlagsFinal', '-version');
  expect(output).toMatch(/VerifyIR\s.*true/);
  expect(output).toMatch(/VerifyAllocation\s.*true/);
});

test('a type error in a scheme is reported with its line, before any compiling', () => {
  const lines = ["import type { Heap } from 'ouro-vm/schemes';", 'export default class Empty implements Heap {}'];
  writeFileSync(join(folder, 'empty.ts'), lines.join('\n'));
  const { status, stderr } = build('--heap', './empty.ts');
  expect(status).toBe(1);
  expect(stderr).toMatch(/empty\.ts:2.*incorrectly implements interface 'Heap'/);
  expect(stderr).not.toContain('Compiling');
});

test('a change to a file that a scheme imports makes its image stale', () => {
  const schemes = [join(folder, 'rationed-heap.ts')];
  const before = sourceFingerprint(schemes);
  appendFileSync(join(folder, 'ration.ts'), '\n');
  expect(sourceFingerprint(schemes)).not.toBe(before);
});
