// Where images, and what is made on the way to them, are kept. All of it can be made again.

import { existsSync, readdirSync, rmSync, statSync } from 'node:fs';
import { homedir } from 'node:os';
import { isAbsolute, join } from 'node:path';
import { withFolderLocked } from './folder-lock';
import { PROJECT_ROOT } from './sources';

/** npm leaves the lock file out of a package. */
export const IS_CHECKOUT = existsSync(join(PROJECT_ROOT, 'package-lock.json'));

/** bin/ouro finds it in the same way. */
export const CACHE_FOLDER = IS_CHECKOUT ? join(PROJECT_ROOT, 'build') : join(userCacheFolder(), 'ouro');

const KEEP_MILLISECONDS = 10 * 60 * 1000;

function userCacheFolder(): string {
  const chosen = process.env.XDG_CACHE_HOME ?? '';
  return isAbsolute(chosen) ? chosen : join(homedir(), '.cache');
}

/** Waits for builds that are under way. */
export async function clearCache(): Promise<void> {
  for (const entry of existsSync(CACHE_FOLDER) ? readdirSync(CACHE_FOLDER, { withFileTypes: true }) : []) {
    const path = join(CACHE_FOLDER, entry.name);
    const remove = (): void => rmSync(path, { recursive: true, force: true });
    if (entry.isDirectory()) await withFolderLocked(path, remove);
    else remove();
  }
}

/** For a folder of files that are made from the sources. Another command may still be using a recent one. */
export function removeOldEntries(folder: string): void {
  for (const path of readdirSync(folder).map((name) => join(folder, name))) {
    const modified = statSync(path, { throwIfNoEntry: false })?.mtimeMs ?? 0;
    if (Date.now() - modified > KEEP_MILLISECONDS) rmSync(path, { recursive: true, force: true });
  }
}
