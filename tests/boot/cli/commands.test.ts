import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, expect, test } from 'vitest';
import { javaIn, runJava } from '../../java/java-process';
import { compiledPrograms } from '../../java/programs';
import { imageFor } from '../../support/images';
import { scratchFolder } from '../../support/scratch';

const OURO = 'bin/ouro.js';
const ouro = (...words) => spawnSync(process.execPath, [OURO, ...words], { encoding: 'utf8', timeout: 110_000 });
const libraryOf = (home) => readFileSync(join(home, 'lib/server/libjvm.so'));

let defaultHome;

beforeAll(async () => {
  defaultHome = await imageFor();
});

test('home prints the folder of an image that is up to date, and builds nothing', () => {
  expect(ouro('home')).toMatchObject({ status: 0, stdout: `${defaultHome}\n`, stderr: '' });
});

test('run passes on the arguments, the output and the exit status', async () => {
  const javaArguments = ['-Xmx64m', '-cp', compiledPrograms(), 'ExitStatus'];
  const direct = await runJava(javaIn(defaultHome), javaArguments);
  expect(direct.status).not.toBe(0);
  expect(ouro('run', '--', ...javaArguments)).toMatchObject({ status: direct.status, stdout: direct.output });
});

test('run with no arguments runs the example', () => {
  const { status, stdout } = ouro('run');
  expect(status).toBe(0);
  expect(stdout).toContain('Hello from Ouro');
  expect(stdout).toContain('Chain[start=156159, steps=382]');
});

test('a misspelt scheme gets the list of valid ones', () => {
  const { status, stderr } = ouro('image', '--layout', 'omh');
  expect(status).toBe(1);
  expect(stderr).toMatch(/^ouro: .*"omh".*ohm.*\n$/);
});

test('image refuses a folder that holds something else', () => {
  const folder = scratchFolder();
  writeFileSync(join(folder, 'notes.txt'), 'mine');
  expect(ouro('image', '--out', folder).stderr).toContain('is not an Ouro image');
});

test('image shows its steps and gives the same bytes each time, and an interrupted build harms nothing', async () => {
  const home = join(scratchFolder(), 'an image');
  const built = ouro('image', '--out', home);
  expect(built.status, built.stderr).toBe(0);
  expect(built.stderr).toMatch(/Translating[^]*Compiling[^]*Built /);
  expect(libraryOf(home).equals(libraryOf(defaultHome))).toBe(true);

  const rebuild = spawn(process.execPath, [OURO, 'image', '--layout', 'hom', '--out', home], { detached: true });
  rebuild.stderr.on('data', (text) => {
    if (String(text).includes('Compiling')) process.kill(-rebuild.pid, 'SIGKILL');
  });
  expect(await once(rebuild, 'exit')).toEqual([null, 'SIGKILL']);

  expect(libraryOf(home).equals(libraryOf(defaultHome))).toBe(true);
  const hello = await runJava(javaIn(home), ['-cp', compiledPrograms(), 'Hello']);
  expect(hello).toEqual({ status: 0, output: 'Hello, world\n', errors: '' });
});

test.each(['image', 'run', 'home', 'clean', 'compare', 'schemes', 'inspect'])('%s has --help and --version', (name) => {
  const { version } = JSON.parse(readFileSync('package.json', 'utf8'));
  expect(ouro(name, '--help')).toMatchObject({ status: 0, stdout: expect.stringContaining(`Usage: ouro ${name}`) });
  expect(ouro(name, '--version')).toMatchObject({ status: 0, stdout: `${version}\n` });
});

test('a reader that leaves early is no error', () => {
  const script = `set -o pipefail; "${process.execPath}" ${OURO} schemes | true`;
  expect(spawnSync('bash', ['-c', script], { encoding: 'utf8' })).toMatchObject({ status: 0, stderr: '' });
});
