import { spawn } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { CODE_START } from '../../boot/elf/shared-library';
import { sourceFingerprint } from '../../boot/image/sources';
import { DescriptorHeader } from '../../boot/image/descriptor';
import { Interpreter } from '../../inspector/cli/interpreter';
import { openSession } from '../../inspector/open';
import { imageFor } from '../support/images';
import { scratchFolder } from '../support/scratch';
import { inspectOnce, shopCommand, startInspector, startShop } from './support';

async function changedImage(change: (bytes: Buffer) => void) {
  const bytes = readFileSync(join(await imageFor(), 'lib/server/libjvm.so'));
  change(bytes);
  const path = join(scratchFolder(), 'libjvm.so');
  writeFileSync(path, bytes);
  return { path };
}

test('what is not Ouro is refused', async () => {
  const child = spawn('sleep', ['60']);
  onTestFinished(() => void child.kill());
  await expect(openSession({ pid: child.pid })).rejects.toThrow(`The process ${child.pid} is not Ouro.`);
  await expect(openSession({ command: ['java', '-version'] })).rejects.toThrow('is not Ouro');
  await expect(openSession({ command: ['true'] })).rejects.toThrow('exited with status 0 before it started Ouro');
  await expect(openSession({ path: 'package.json' })).rejects.toThrow('neither a core file nor an image');
  await expect(openSession({ path: 'no-such-file' })).rejects.toThrow('There is no file or folder');
});

test('a process that another inspector traces is refused in one line', async () => {
  const shop = await startShop(shopCommand(await imageFor(), '0'));
  await startInspector(shop.pid).ask('status');
  const { status, stderr } = inspectOnce([shop.pid], 'threads');
  expect(status).toBe(1);
  expect(stderr).toMatch(/^ouro: The system refuses to let process \d+ be traced \(EPERM\)\..*\n$/);
});

test('another format is refused, and other sources are warned of', async () => {
  const newer = await changedImage((bytes) => bytes.writeUInt32LE(99, CODE_START + DescriptorHeader.version));
  await expect(openSession(newer)).rejects.toThrow('from another version of Ouro (format 99');
  const session = await openSession(
    await changedImage((bytes) => bytes.write('other', bytes.indexOf(sourceFingerprint()))),
  );
  expect(session.status().warnings).toEqual([expect.stringContaining('other sources')]);
  session.detach();
});

test('a wrong command is explained, and the next one works', async () => {
  const { attempt } = startInspector(await imageFor());
  const errors = {
    frobnicate: 'There is no command "frobnicate". Try help.',
    sta: '"sta" could be status or stacks or statics.',
    object: 'Usage: object ADDRESS',
    'object 0x8': 'There is no object at 0x8, but no readable memory.',
    'object thread-list.firstThread.colour': 'ouro.vm.runtime.thread.VmThread has no colour.',
    'statics Nothing': 'No class named Nothing is loaded.',
    'code String.nothing': 'String declares no method nothing.',
    'memory 0x8': 'The memory at 0x8 cannot be read.',
    more: 'There is no more.',
  };
  for (const [command, error] of Object.entries(errors)) expect(await attempt(command)).toEqual({ error });
});

test('commands, classes and members are completed', async () => {
  const session = await openSession({ path: await imageFor() });
  const interpreter = new Interpreter(session, false);
  expect(interpreter.complete('hi')).toEqual([['histogram'], 'hi']);
  expect(interpreter.complete('code String.charA')[0]).toEqual(['String.charAt']);
  expect(interpreter.complete('statics VmThr')[0]).toContain('VmThread');
  expect(interpreter.complete('break deop')[0]).toContain('deoptimisation');
  session.detach();
});
