import { createHash } from 'node:crypto';
import { readdirSync, readFileSync } from 'node:fs';
import { join, relative } from 'node:path';
import { fileURLToPath } from 'node:url';

export const PROJECT_ROOT = fileURLToPath(new URL('../..', import.meta.url));

const VM_FOLDERS = ['vm', 'schemes', 'compilers'];

/** The files that are translated and compiled into an image. */
export function vmSources(): string[] {
  return VM_FOLDERS.flatMap(sourcesIn);
}

/** Changes whenever a file does that has a say in what an image holds. */
export function sourceFingerprint(): string {
  const hash = createHash('sha256');
  for (const file of [...vmSources(), ...sourcesIn('boot'), join(PROJECT_ROOT, 'package.json')]) {
    hash.update(`${relative(PROJECT_ROOT, file)}\0`).update(readFileSync(file));
  }
  return hash.digest('hex').slice(0, 16);
}

function sourcesIn(folder: string): string[] {
  return readdirSync(join(PROJECT_ROOT, folder), { recursive: true, encoding: 'utf8' })
    .filter((name) => name.endsWith('.ts'))
    .sort()
    .map((name) => join(PROJECT_ROOT, folder, name));
}
