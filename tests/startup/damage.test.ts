// A damaged image or a changed JDK gives a message through bin/java, and is found stale by `ouro run`.

import { execFileSync } from 'node:child_process';
import { readdirSync, readFileSync, rmSync, statSync, truncateSync, utimesSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { VM_LIBRARY } from '../../boot/home/java-home';
import { isUpToDate } from '../../boot/image/images';
import { chooseSchemes } from '../../boot/image/scheme-names';
import { javaIn, runJava } from '../java/java-process';
import { imageFor } from '../support/images';
import { scratchFolder } from '../support/scratch';

const original = await imageFor();
const imageFiles = readdirSync(join(original, 'lib/server')).map((name) => `lib/server/${name}`);

const version = (home) => runJava(javaIn(home), ['-version']);
const wouldBeReused = (home) => isUpToDate(chooseSchemes(), home);

function copyOfImage() {
  const home = join(scratchFolder(), 'a copy');
  execFileSync('cp', ['-a', original, home]);
  return home;
}

function flipBit(path, fraction) {
  const bytes = readFileSync(path);
  bytes[Math.floor(fraction * (bytes.length - 1))] ^= 0x10;
  writeFileSync(path, bytes);
}

const HARMS = {
  emptied: (path) => truncateSync(path, 0),
  'cut to a page': (path) => truncateSync(path, 4096),
  'cut by a byte': (path) => truncateSync(path, statSync(path).size - 1),
  'changed in its first byte': (path) => flipBit(path, 0),
  'changed in the middle': (path) => flipBit(path, 0.5),
  'changed in its last byte': (path) => flipBit(path, 1),
};

test.each(imageFiles.flatMap((name) => Object.keys(HARMS).map((harm) => [name, harm])))(
  '%s %s is refused',
  async (name, harm) => {
    const home = copyOfImage();
    HARMS[harm](join(home, name));
    const errors = `Error: ${join(home, name)} is damaged. Build the image again with \`ouro image\`.\n`;
    expect(await version(home)).toEqual({ status: 1, output: '', errors });
    expect(wouldBeReused(home)).toBe(false);
  },
);

test('a missing VM is named', async () => {
  const home = copyOfImage();
  rmSync(join(home, VM_LIBRARY));
  expect(await version(home)).toMatchObject({ status: 1, errors: expect.stringMatching(/libjvm.so.*`ouro image`/) });
  expect(wouldBeReused(home)).toBe(false);
});

test('an image whose times were lost in copying still runs', async () => {
  const home = copyOfImage();
  for (const name of imageFiles) utimesSync(join(home, name), new Date(), new Date());
  expect(await version(home)).toEqual(await version(original));
  expect(wouldBeReused(home)).toBe(true);
});

test('`ouro` also finds damage that kept the time', () => {
  const home = copyOfImage();
  const { atime, mtime } = statSync(join(home, VM_LIBRARY));
  flipBit(join(home, VM_LIBRARY), 0.5);
  utimesSync(join(home, VM_LIBRARY), atime, mtime);
  expect(wouldBeReused(home)).toBe(false);
});

test.each(['release', 'lib/modules'])('a JDK with another %s is refused', async (name) => {
  const home = copyOfImage();
  rmSync(join(home, name));
  writeFileSync(join(home, name), 'JAVA_VERSION="17.0.99"\n');
  expect(await version(home)).toMatchObject({
    status: 1,
    output: expect.stringMatching(/JDK has changed.*ouro image/),
  });
  expect(wouldBeReused(home)).toBe(false);
});

test('saved code is not used without a feature of the processor that it was compiled for', async () => {
  const { status, errors } = await runJava(javaIn(original), ['-XX:+PrintSavedState', '-XX:UseAVX=0', '-version']);
  const hasAvx = /\bavx\b/.test(readFileSync('/proc/cpuinfo', 'utf8'));
  expect(errors).toMatch(hasAvx ? /^Not using .*features that this processor lacks: .*avx/i : /^Using /);
  expect(status).toBe(0);
});
