import { readdirSync, statSync } from 'node:fs';
import { resolve } from 'node:path';

/** The absolute paths of these files, and of the TypeScript files anywhere below these folders, in a fixed order. */
export function sourceFilesIn(paths: readonly string[]): string[] {
  return paths.flatMap((path) => {
    if (!statSync(path).isDirectory()) return [resolve(path)];
    const names = readdirSync(path, { recursive: true, encoding: 'utf8' }).filter((name) => name.endsWith('.ts'));
    return names.sort().map((name) => resolve(path, name));
  });
}
