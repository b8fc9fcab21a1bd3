// A longer hunt: FIRST_SEED=100 PROGRAMS=300 npx vitest run tests/java/random

import { execFileSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { imageFor } from '../../support/images';
import { scratchFolder } from '../../support/scratch';
import { hotSpot, javaIn, runJava } from '../java-process';
import { randomProgram } from './generator';

const BATCH = 15;
const FIRST_SEED = Number(process.env.FIRST_SEED ?? 1);
const PROGRAMS = Number(process.env.PROGRAMS ?? BATCH);

const EAGER = ['-XX:-BackgroundCompilation', '-XX:CompileThreshold=60', '-XX:BackEdgeThreshold=500'];
const MODES = [
  ['-Xint'],
  ['-Xcomp', '-XX:OptimiseOnly=Random'],
  [...EAGER, '-XX:OptimiseOnly=Random', '-XX:+VerifyIR', '-XX:+PrintCompilation'],
  [...EAGER, '-XX:OptimiseOnly=Random', '-XX:DeoptimiseOneIn=3000'],
];

const batches = Array.from({ length: Math.ceil(PROGRAMS / BATCH) }, (_, index) => FIRST_SEED + index * BATCH);
const checksums = (output) =>
  output.split('\n').filter((line) => line.startsWith('Random') || line.includes('SKIPPED'));

test.each(batches)('the random programs from seed %i on do as on HotSpot in every tier', async (first) => {
  const folder = scratchFolder();
  const names = Array.from({ length: BATCH }, (_, index) => `Random${first + index}`);
  names.forEach((name, index) => writeFileSync(join(folder, `${name}.java`), randomProgram(name, first + index)));
  const calls = names.map((name) => `${name}.run();`).join(' ');
  writeFileSync(join(folder, 'Main.java'), `class Main { public static void main(String[] args) { ${calls} } }`);
  execFileSync('javac', ['-J-XX:TieredStopAtLevel=1', '-nowarn', 'Main.java'], { cwd: folder, stdio: 'pipe' });

  const expected = checksums((await runJava(hotSpot(), ['-Xint', '-cp', folder, 'Main'])).output);
  expect(expected.length).toBeGreaterThan(BATCH);
  const java = javaIn(await imageFor());
  for (const flags of MODES) {
    const actual = await runJava(java, [...flags, '-cp', folder, 'Main']);
    expect(actual.status, actual.errors).toBe(0);
    expect(checksums(actual.output), flags.join(' ')).toEqual(expected);
  }
});
