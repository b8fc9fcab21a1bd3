import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { expect } from 'vitest';
import { javaIn, runJava } from '../../java/java-process';
import { imageFor } from '../../support/images';
import { scratchFolder } from '../../support/scratch';

export const MARKUP = '<img src=x onerror=alert(1)>';

/** The class path of Shop.java. */
export function compileShop() {
  const folder = scratchFolder();
  execFileSync('javac', ['-g', '-d', folder, join(import.meta.dirname, 'Shop.java')]);
  return folder;
}

/** The file that the VM writes for `Shop.serve`. */
export async function dumpOfShop() {
  const folder = compileShop();
  const file = join(folder, 'compilations.jsonl');
  const flags = ['-XX:-BackgroundCompilation', '-XX:DumpCompilation=Shop.serve', `-XX:DumpCompilationFile=${file}`];
  const outcome = await runJava(javaIn(await imageFor()), [...flags, '-cp', folder, 'Shop', '5000']);
  expect(outcome).toEqual({ status: 0, output: '', errors: '' });
  return file;
}
