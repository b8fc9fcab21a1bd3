import { execFileSync, spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { beforeAll, describe, expect, test } from 'vitest';
import { findJdk } from '../../boot/home/jdk';
import { TIME_LIMIT_MS } from '../java/java-process';
import { imageFor } from '../support/images';
import { awkwardFolder, compileJava, expectAsOnHotSpot, runIn, UTF8_LOCALE } from './support';

const hasCompiler = spawnSync('cc', ['--version']).status === 0;
if (!hasCompiler) console.warn('The JNI tests are skipped: they are written in C, and there is no `cc` on the PATH.');

describe.skipIf(!hasCompiler)('JNI', () => {
  const folder = awkwardFolder();

  function compileC(source: string, output: string, options: string[]): void {
    const headers = ['include', 'include/linux'].map((each) => `-I${join(findJdk().home, each)}`);
    const files = [join(import.meta.dirname, 'jni', source), '-o', join(folder, output)];
    execFileSync('cc', [...headers, ...files, '-fPIC', '-pthread', ...options]);
  }

  beforeAll(() => {
    compileJava('jni', folder);
    compileC('natives.c', 'libnatives.so', ['-shared']);
    compileC('embedder.c', 'embedder', ['-ldl']);
  });

  test.each(['-Xmixed', '-Xint'])('a library sees with %s what it sees on HotSpot', async (mode) => {
    await expectAsOnHotSpot([mode, `-Djava.library.path=${folder}`, '-cp', folder, 'Natives']);
  });

  const run = async (main: string, ...options: string[]) =>
    runIn(await imageFor(), [...options, `-Djava.library.path=${folder}`, '-cp', folder, `Natives$${main}`]);

  test('rewriting a field that was final or never written withdraws the code that folded it', async () => {
    const { output } = await run('Rewriting', '-XX:-BackgroundCompilation', '-XX:+PrintCompilation');
    const events = output.match(/^\d+$|Constants::sum .*/gm)?.map((line) => (/^\d/.test(line) ? line : 'compiled'));
    expect(events?.join(' ').replace(/(compiled )+/g, 'compiled ')).toBe(
      'compiled 1200000 compiled 1300000 compiled 2300000 compiled 2500000',
    );
  });

  test('a thread cannot attach while the heap is full, and can afterwards', async () => {
    expect(await run('FullHeap', '-Xmx16m')).toEqual({ status: 0, output: '0 true 0\n', errors: '' });
  });

  test('waiting for a safepoint leaves errno alone', async () => {
    expect(await run('Collecting')).toEqual({ status: 0, output: 'true\n', errors: '' });
  });

  test('a C program creates the VM, attaches its threads, calls in and is called back', async () => {
    const embed = (home: string) => {
      const options = [join(home, 'lib/server/libjvm.so'), '-Xmx64m', `-Djava.class.path=${folder}`];
      return execFileSync(join(folder, 'embedder'), options, {
        env: UTF8_LOCALE,
        encoding: 'utf8',
        timeout: TIME_LIMIT_MS,
      });
    };
    expect(embed(await imageFor())).toBe(embed(findJdk().home));
  });
});
