import { readdirSync, statSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';

/** What a scheme from outside the project imports. It always means this copy of Ouro, installed or not. */
export const PUBLIC_ENTRY_POINT = 'ouro-vm/schemes';

/** The file that an import in the VM's language names, or null for an npm package. */
export function resolveImport(specifier: string, importer: string): string | null {
  if (specifier === PUBLIC_ENTRY_POINT) return fileURLToPath(new URL('../../schemes/index.ts', import.meta.url));
  return specifier.startsWith('.') ? resolve(dirname(importer), `${specifier}.ts`) : null;
}

/** The absolute paths of these files, and of the TypeScript files anywhere below these folders, in a fixed order. */
export function sourceFilesIn(paths: readonly string[]): string[] {
  return paths.flatMap((path) => {
    if (!statSync(path).isDirectory()) return [resolve(path)];
    const names = readdirSync(path, { recursive: true, encoding: 'utf8' }).filter((name) => name.endsWith('.ts'));
    return names.sort().map((name) => resolve(path, name));
  });
}
