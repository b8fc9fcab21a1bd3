import { createHash } from 'node:crypto';
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join, relative } from 'node:path';
import { fileURLToPath } from 'node:url';
import { resolveImport } from '../translator/source-files';

export const PROJECT_ROOT = fileURLToPath(new URL('../..', import.meta.url));

/** What the second stage of a build runs, to learn which parts of the JDK to save. */
export const TRAINING_PROGRAM = join(PROJECT_ROOT, 'boot/training/TypicalProgram.java');

const VM_FOLDERS = ['vm', 'schemes', 'compilers'];
const RELATIVE_IMPORT = /\b(?:from|import)\s*['"](\.[^'"]*)['"]/g;

/** The files that are translated and compiled into an image. */
export function vmSources(): string[] {
  return VM_FOLDERS.flatMap(sourcesIn);
}

/** Changes whenever a file does that has a say in what an image holds. */
export function sourceFingerprint(outsideSchemes: readonly string[] = []): string {
  const hash = createHash('sha256');
  for (const file of [...ownSources(), ...withTheirImports(outsideSchemes)]) {
    hash.update(`${relative(PROJECT_ROOT, file)}\0`).update(readFileSync(file));
  }
  return hash.digest('hex').slice(0, 16);
}

/** A new file shows in its folder. */
export function sourcesAndTheirFolders(): string[] {
  const files = ownSources();
  return [...files, ...new Set(files.map(dirname))].filter((path) => join(path, '/') !== PROJECT_ROOT);
}

function ownSources(): string[] {
  return [...vmSources(), ...sourcesIn('boot'), TRAINING_PROGRAM, join(PROJECT_ROOT, 'package.json')];
}

export function withTheirImports(files: readonly string[]): Set<string> {
  const reached = new Set(files);
  for (const file of reached) {
    for (const [, specifier] of readFileSync(file, 'utf8').matchAll(RELATIVE_IMPORT)) {
      const imported = resolveImport(specifier, file) as string;
      if (existsSync(imported)) reached.add(imported);
    }
  }
  return reached;
}

function sourcesIn(folder: string): string[] {
  return readdirSync(join(PROJECT_ROOT, folder), { recursive: true, encoding: 'utf8' })
    .filter((name) => name.endsWith('.ts'))
    .sort()
    .map((name) => join(PROJECT_ROOT, folder, name));
}
