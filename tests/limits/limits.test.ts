// Running out of something, or asking for too much, gives a Java error or a clear message.

import { spawnSync } from 'node:child_process';
import { beforeAll, expect, test } from 'vitest';
import { hotSpot, javaIn, TIME_LIMIT_MS } from '../java/java-process';
import { imageFor } from '../support/images';
import { compileJava } from '../support/jdk-tools';
import { folderForFile, scratchFolder } from '../support/scratch';

const ASSEMBLER = '--add-exports=java.base/jdk.internal.org.objectweb.asm=ALL-UNNAMED';
const GIGABYTE = 2 ** 30;
const classes = folderForFile();
const ouro = javaIn(await imageFor());

function run([command, ...words]: string[], ...main: string[]) {
  const options = { encoding: 'utf8', timeout: TIME_LIMIT_MS, killSignal: 'SIGKILL', env: {} } as const;
  const { status, stdout, stderr } = spawnSync(command, [...words, ASSEMBLER, '-cp', classes, ...main], options);
  return { status, stdout, stderr };
}

let withPlenty: ReturnType<typeof run>;

beforeAll(() => {
  compileJava('../limits/programs', classes, [ASSEMBLER]);
  withPlenty = run([hotSpot(), '-Xmx32m'], 'Exhaustion', 'nothing');
  expect(withPlenty).toMatchObject({ status: 0, stdout: expect.stringContaining('deoptimising') });
});

const small = [ouro, '-Xmx16m', '-Xss256k', '-XX:-BackgroundCompilation'];

test.each([
  ['stack', small],
  ['heap', small],
  ['files', ['/usr/bin/prlimit', '--nofile=100', ...small]],
  ['threads', ['/usr/bin/prlimit', `--as=${48 * GIGABYTE}`, ...small]],
  ['code', [...small, '-XX:CodeCacheLimit=4m', '-XX:-UseCodeCacheFlushing']],
])('everything fails cleanly, and then works, when there is no more %s', (resource, java) => {
  expect(run(java, 'Exhaustion', resource)).toEqual(withPlenty);
});

test('deoptimising thousands of frames in a full heap takes few collections', () => {
  const { stdout } = run([ouro, '-Xmx16m', '-XX:-BackgroundCompilation', '-verbose:gc'], 'DeepExit');
  expect(stdout).toContain('5000 exits');
  expect(stdout.match(/Pause Full/g)?.length).toBeLessThan(40);
});

const OVERFLOW = 'java.lang.StackOverflowError';
const NO_MEMORY = 'java.lang.OutOfMemoryError';

test.each([
  ['classes', 300, '42'],
  ['classes', 5000, OVERFLOW],
  ['classes', 100_000, NO_MEMORY],
  ['interfaces', 300, '42'],
  ['diamonds', 60, 'java.lang.NoSuchFieldError'],
  ['boot', 100, 'Level99'],
  ['boot', 2000, OVERFLOW],
  ['annotations', 100, '1'],
  ['annotations', 100_000, OVERFLOW],
  ['method', 5400, '297798720'],
  ['members', 5000, '12497500'],
  ['dimensions', 256, 'java.lang.IllegalArgumentException'],
  ['array', 2 ** 31 - 1, NO_MEMORY],
  ['stack', 1, 'ran'],
  ['stack', 2n ** 63n - 1n, NO_MEMORY],
])('%s of size %s on the smallest stack: %s', (name, size, result) => {
  const folder = scratchFolder();
  const java = [ouro, '-Xmx128m', '-Dstack=1', `-Dfolder=${folder}`, `-Xbootclasspath/a:${folder}`];
  expect(run(java, 'Limits', name, String(size))).toEqual({ status: 0, stdout: `${result}\n`, stderr: '' });
});
