import { execFileSync } from 'node:child_process';
import { readdirSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { findJdk } from '../../boot/home/jdk';

export const UTF8_LOCALE = { LC_ALL: 'C.UTF-8' };

export function runJdkTool(tool: string, toolArguments: string[]): void {
  execFileSync(join(findJdk().home, 'bin', tool), toolArguments, { env: UTF8_LOCALE, stdio: 'pipe', encoding: 'utf8' });
}

/** Compiles every Java file under `sources`, which is relative to tests/platform. */
export function compileJava(sources: string, classes: string, options: string[] = []): void {
  const folder = resolve(import.meta.dirname, '../platform', sources);
  const files = readdirSync(folder, { recursive: true, encoding: 'utf8' }).filter((name) => name.endsWith('.java'));
  runJdkTool('javac', [...options, '-d', classes, ...files.map((name) => join(folder, name))]);
}
