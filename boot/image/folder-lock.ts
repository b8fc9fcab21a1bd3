// Lets one process at a time work in a folder. The lock is the kernel's, so it ends with its holder however that ends.

import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { closeSync, fstatSync, mkdirSync, openSync, statSync } from 'node:fs';

const HELD_BY_ANOTHER = 75;

/** Makes the folder if it is missing. */
export async function withFolderLocked<Result>(folder: string, work: () => Result | Promise<Result>): Promise<Result> {
  for (;;) {
    mkdirSync(folder, { recursive: true });
    const file = openSync(folder, 'r');
    try {
      if ((await flock(file, ['--nonblock', `--conflict-exit-code=${HELD_BY_ANOTHER}`])) === HELD_BY_ANOTHER) {
        process.stderr.write(`Waiting for another build in ${folder}\n`);
        await flock(file, []);
      }
      // The last holder may have removed the folder.
      if (statSync(folder, { throwIfNoEntry: false })?.ino === fstatSync(file).ino) return await work();
    } finally {
      closeSync(file);
    }
  }
}

/**
 * Node has no `flock`, but the lock belongs to the open file and so outlives the command that takes it. Where it cannot
 * be taken the work goes ahead, and may be done twice: every file is still put in place whole.
 */
async function flock(file: number, options: string[]): Promise<number | null> {
  const child = spawn('flock', [...options, '0'], { stdio: [file, 'ignore', 'ignore'] });
  const [status] = (await once(child, 'exit').catch(() => [null])) as [number | null];
  return status;
}
