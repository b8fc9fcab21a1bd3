// bin/ouro in a pretend package, whose Node program and `java` only say that they were called.

import { spawnSync } from 'node:child_process';
import { copyFileSync, mkdirSync, rmSync, statSync, utimesSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { beforeEach, expect, test } from 'vitest';
import { writeShortcut } from '../../../boot/cli/shortcut';
import { scratchFolder } from '../../support/scratch';

let root, env;

function write(name, text) {
  mkdirSync(dirname(join(root, name)), { recursive: true });
  writeFileSync(join(root, name), text, { mode: 0o755 });
}

const ouro = (...words) => spawnSync(join(root, 'bin/ouro'), words, { env, encoding: 'utf8' }).stdout;

function leaveShortcut(flags = [], isGood = () => true) {
  const path = ouro('home', ...flags).replace(/^node (.*)\n$/, '$1');
  writeShortcut(path, join(root, 'image'), [join(root, 'source.ts'), join(root, 'absent')], isGood, env);
}

beforeEach(() => {
  root = join(scratchFolder(), 'a pack*ge');
  write('tools/node', '#!/bin/sh\necho "node $OURO_SHORTCUT"\n');
  write('image/bin/java', '#!/bin/sh\nprintf "<%s>" "$@"\n');
  write('source.ts', 'one');
  mkdirSync(join(root, 'bin'));
  copyFileSync('bin/ouro', join(root, 'bin/ouro'));
  env = { PATH: `${root}/tools:${process.env.PATH}`, XDG_CACHE_HOME: join(root, 'cache') };
});

test('a shortcut serves `run` and `home` without Node', () => {
  leaveShortcut();
  expect(ouro('run', '--', '-cp', 'a b', '', '*', '--')).toBe('<-cp><a b><><*><-->');
  expect(ouro('run', 'Main', 'x')).toBe('<Main><x>');
  expect(ouro('home')).toBe(`${root}/image\n`);
});

test.each(['run', 'run --', 'run --help', 'run --heap no-gc -- Main', 'run -cp . Main', 'home -- x', 'image', ''])(
  '`ouro %s` is left to Node',
  (line) => {
    leaveShortcut();
    expect(ouro(...line.split(' ').filter(Boolean))).toMatch(/^node /);
  },
);

test('each choice of schemes has its own', () => {
  leaveShortcut(['--heap', 'no-gc']);
  expect(ouro('run', '--heap', 'no-gc', '--', 'Main')).toBe('<Main>');
  expect(ouro('run', '--', 'Main')).toMatch(/^node /);
});

const CHANGES = {
  'an edit that keeps the size and the time': () => {
    const { atime, mtime, ctimeMs } = statSync(join(root, 'source.ts'));
    while (statSync(join(root, 'source.ts')).ctimeMs === ctimeMs) write('source.ts', 'two');
    utimesSync(join(root, 'source.ts'), atime, mtime);
  },
  'a file that goes': () => rmSync(join(root, 'source.ts')),
  'a file that appears': () => write('absent', ''),
  'another java on PATH': () => write('tools/java', ''),
  'another JAVA_HOME': () => {
    write('jdk/release', '');
    env.JAVA_HOME = join(root, 'jdk');
  },
};

test.each(Object.keys(CHANGES))('%s leads back to Node', (change) => {
  leaveShortcut();
  CHANGES[change]();
  expect(ouro('run', '--', 'Main')).toMatch(/^node /);
});

test('none is left to an image that has gone stale meanwhile', () => {
  leaveShortcut([], () => false);
  expect(ouro('home')).toMatch(/^node /);
});

test('they are kept in the cache folder', () => {
  expect(ouro('home')).toContain(`node ${root}/cache/ouro/`);
  env = { ...env, XDG_CACHE_HOME: 'relative', HOME: root };
  expect(ouro('home')).toContain(`node ${root}/.cache/ouro/`);
  write('package-lock.json', '');
  expect(ouro('home')).toContain(`node ${root}/build/`);
});
