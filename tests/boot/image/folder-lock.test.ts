import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, rmSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { expect, test } from 'vitest';
import { withFolderLocked } from '../../../boot/image/folder-lock';
import { scratchFolder } from '../../support/scratch';

test('holders take turns, even when each removes the folder', async () => {
  const folder = join(scratchFolder(), 'image');
  const events = [];
  const work = async () => {
    events.push(existsSync(folder) ? 'in' : 'in, with no folder');
    await setTimeout(30);
    events.push('out');
    rmSync(folder, { recursive: true });
  };
  await Promise.all([1, 2, 3].map(() => withFolderLocked(folder, work)));
  expect(events).toEqual(['in', 'out', 'in', 'out', 'in', 'out']);
});

test('the lock of a process that is killed is free', async () => {
  const folder = scratchFolder();
  const script = `import { withFolderLocked } from ${JSON.stringify(resolve('boot/image/folder-lock.ts'))};
    await withFolderLocked(process.argv[1], () => new Promise(() => setInterval(() => console.log('held'), 10)));`;
  const holder = spawn(process.execPath, ['--import=tsx', '--input-type=module', '--eval', script, folder]);
  await once(holder.stdout, 'data');
  const waiter = withFolderLocked(folder, () => 'mine');
  expect(await Promise.race([waiter, setTimeout(100, 'waiting')])).toBe('waiting');
  holder.kill('SIGKILL');
  expect(await waiter).toBe('mine');
});
