import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, expect, test } from 'vitest';
import { imageFor } from '../support/images';
import { folderForFile } from '../support/scratch';
import { hotSpot, javaIn, runJava } from './java-process';
import { compiledPrograms } from './programs';

const damaged = folderForFile();
let java: string;

beforeAll(async () => {
  const hello = readFileSync(join(compiledPrograms(), 'Hello.class'));
  writeFileSync(join(damaged, 'Hello.class'), hello.subarray(0, hello.length >> 1));
  writeFileSync(join(damaged, 'Renamed.class'), hello);
  java = javaIn(await imageFor());
});

async function expectSameFailure(javaArguments: string[], message: string): Promise<void> {
  const expected = await runJava(hotSpot(), javaArguments);
  expect(expected.errors).toContain(message);
  expect(await runJava(java, javaArguments)).toEqual(expected);
}

test('a missing class is reported as java reports it', async () => {
  await expectSameFailure(['-cp', compiledPrograms(), 'Absent'], 'Could not find or load main class Absent');
});

test('a missing main method is reported as java reports it', async () => {
  await expectSameFailure(['-cp', compiledPrograms(), 'Rare'], 'Main method not found in class Rare');
});

test('a truncated class file is reported as java reports it', async () => {
  await expectSameFailure(['-cp', damaged, 'Hello'], 'Truncated class file');
});

test('a class file under another name is reported as java reports it', async () => {
  await expectSameFailure(['-cp', damaged, 'Renamed'], 'wrong name');
});

test('a program runs in an empty environment', async () => {
  const outcome = await runJava(java, ['-cp', compiledPrograms(), 'Hello']);
  expect(outcome).toEqual({ status: 0, output: 'Hello, world\n', errors: '' });
});

test('java.vm.name contains Ouro, and -D sets a property', async () => {
  const outcome = await runJava(java, [
    '-Dgreeting=a b',
    '-cp',
    compiledPrograms(),
    'Settings',
    'java.vm.name',
    'greeting',
  ]);
  expect(outcome.output).toMatch(/^java\.vm\.name=.*Ouro.*\ngreeting=a b\n$/);
});

test('-XX:+ExitOnOutOfMemoryError ends the program as it does on HotSpot', async () => {
  const javaArguments = ['-Xmx16m', '-XX:+ExitOnOutOfMemoryError', '-cp', compiledPrograms(), 'OutOfMemory'];
  const { status, output } = await runJava(java, javaArguments);
  expect([status, output.split('\n').at(-2)]).toEqual([
    3,
    'Terminating due to java.lang.OutOfMemoryError: Java heap space',
  ]);
});
