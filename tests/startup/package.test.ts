// The packed tarball, installed in an empty folder and used as its users would. The tests run in order, on one cache.

import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, expect, test } from 'vitest';
import { manifestOf } from '../../boot/home/java-home';
import { awkwardFolder, runJdkTool } from '../platform/support';

const folder = awkwardFolder();
const project = join(folder, 'project');
const cache = join(folder, 'cache/ouro');
const PRIVATE = { NAME_KNOWN_TO_THE_BUILDER: 'value known to the builder', TZ: 'Antarctica/Nowhere' };
const env = {
  ...process.env,
  ...PRIVATE,
  XDG_CACHE_HOME: join(folder, 'cache'),
  LC_ALL: 'C.UTF-8',
  'dotted.name': 'kept',
};
const ECHO = ['--', '-Xmx64m', '-cp', '.', 'Echo'];

/** The second way is that of a first run, in which Node stays as the VM's parent. */
const WAYS = {
  'a shortcut': [join(project, 'node_modules/.bin/ouro')],
  Node: [process.execPath, join(project, 'node_modules/ouro-vm/bin/ouro.js')],
};

function start(words, [command, ...first] = WAYS['a shortcut']) {
  const child = spawn(command, [...first, ...words], { cwd: project, env });
  const text = { output: '', errors: '' };
  child.stdout.on('data', (chunk) => (text.output += chunk));
  child.stderr.on('data', (chunk) => (text.errors += chunk));
  child.stdin.on('error', () => {}).end('typed\n');
  return { child, outcome: once(child, 'close').then(([status]) => ({ status, ...text })) };
}

const ouro = (...words) => start(words).outcome;

beforeAll(() => {
  const npm = (cwd, ...words) => execFileSync('npm', [...words, '--loglevel=error'], { cwd, encoding: 'utf8' });
  const tarball = join(folder, npm('.', 'pack', '--pack-destination', folder).trim());
  mkdirSync(project);
  writeFileSync(join(project, 'package.json'), '{}');
  npm(project, 'install', '--prefer-offline', '--no-audit', '--no-fund', tarball);
  runJdkTool('javac', ['-d', project, join(import.meta.dirname, 'Echo.java')]);
});

test('two first runs at once share one build, which shows its progress', async () => {
  const outcomes = await Promise.all([ouro('run', ...ECHO, '0'), ouro('run', ...ECHO, '0')]);
  for (const outcome of outcomes)
    expect(outcome, outcome.errors).toMatchObject({ status: 0, output: 'Ouro typed kept\n' });
  const [building, waiting] = outcomes.map(({ errors }) => errors).sort();
  expect(building).toMatch(/^Building[^]*Translating[^]*Compiling[^]*Built /);
  expect(waiting).toMatch(/^Waiting for another build.*\n$/);
  expect(existsSync(join(project, 'node_modules/ouro-vm/build'))).toBe(false);
}, 300_000);

test.each(Object.keys(WAYS))('input, environment and exit status pass through %s', async (way) => {
  expect(await start(['run', ...ECHO, '42'], WAYS[way]).outcome).toEqual({
    status: 42,
    output: 'Ouro typed kept\n',
    errors: '',
  });
});

test.each(Object.keys(WAYS))('a signal passes through %s', async (way) => {
  const { child, outcome } = start(['run', ...ECHO], WAYS[way]);
  await once(child.stdout, 'data');
  const program = execFileSync('readlink', [`/proc/${child.pid}/exe`], { encoding: 'utf8' });
  child.kill('SIGTERM');
  expect(program.endsWith('/bin/java\n')).toBe(way === 'a shortcut');
  expect(await outcome).toEqual({ status: 143, output: 'Ouro typed kept\nhook\n', errors: '' });
});

test('`home` names a Java home in the cache, which the inspector can read', async () => {
  const home = (await ouro('home')).output.trim();
  expect(home).toMatch(new RegExp(`^${cache}/default-\\w+$`));
  expect(execFileSync(join(home, 'bin/java'), ['--version'], { env, encoding: 'utf8' })).toContain('Ouro');
  const inspected = await ouro('inspect', '-e', 'statics java.lang.String', home);
  expect(inspected, inspected.errors).toMatchObject({ status: 0, output: expect.stringContaining('COMPACT_STRINGS') });
});

test("the image holds none of the builder's environment", async () => {
  const home = (await ouro('home')).output.trim();
  const files = ['ouro-image.json', ...Object.keys(manifestOf(home).files)].map((name) =>
    readFileSync(join(home, name)),
  );
  const isInImage = (text) => files.some((bytes) => bytes.includes(text) || bytes.includes(text, 0, 'utf16le'));
  expect(isInImage('JAVA_TOOL_OPTIONS')).toBe(true);
  const texts = ['NAME_KNOWN_TO_THE_BUILDER', 'dotted.name', ...Object.values(PRIVATE), env.PATH];
  expect(texts.filter(isInImage)).toEqual([]);
});

test('`clean` empties the cache', async () => {
  expect(await ouro('clean')).toEqual({ status: 0, output: '', errors: '' });
  expect(readdirSync(cache)).toEqual([]);
});
