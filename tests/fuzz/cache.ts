// Keeps what javac and HotSpot made, under build/fuzz, so that a seed costs their time only once.

import { execFileSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, mkdtempSync, readFileSync, renameSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { findJdk } from '../../boot/home/jdk';

export const FUZZ_FOLDER = join(import.meta.dirname, '../../build/fuzz');

export function newFolder(): string {
  mkdirSync(FUZZ_FOLDER, { recursive: true });
  return mkdtempSync(join(FUZZ_FOLDER, 'scratch-'));
}

/** The folder that `fill` made for these inputs and this JDK, now or in an earlier run. */
export async function cachedFolder(
  inputs: (string | Uint8Array)[],
  fill: (folder: string) => Promise<void> | void,
): Promise<string> {
  const hash = createHash('sha1').update(readFileSync(join(findJdk().home, 'release')));
  for (const input of inputs) hash.update(input);
  const folder = join(FUZZ_FOLDER, hash.digest('hex').slice(0, 16));
  if (existsSync(folder)) return folder;
  const scratch = newFolder();
  try {
    await fill(scratch);
    if (!existsSync(folder)) renameSync(scratch, folder);
  } finally {
    rmSync(scratch, { recursive: true, force: true });
  }
  return folder;
}

/** The folder of class files for these sources. */
export function compiled(sources: string[], options: string[]): Promise<string> {
  return cachedFolder([...options, ...sources.map((source) => readFileSync(source))], (folder) => {
    const javac = join(findJdk().home, 'bin/javac');
    execFileSync(javac, ['-J-XX:TieredStopAtLevel=1', ...options, '-d', folder, ...sources], { stdio: 'pipe' });
  });
}
