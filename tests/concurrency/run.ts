// `npm run test:concurrency`: many rounds of the scenarios, spread over the collectors and monitors.

import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import { Command } from 'commander';
import { parseCount } from '../../boot/cli/compare';
import { compileJava } from '../support/jdk-tools';
import { IMAGES, PASSED, runRound, SOURCES } from './rounds';

const command = new Command('test:concurrency')
  .option('--rounds <count>', 'how many to run', parseCount, 200)
  .option('--first <seed>', 'the seed of the first', parseCount, 1)
  .option('--every-pair', 'try each collector with each monitor, which takes nine images')
  .parse();
const { rounds, first, everyPair } = command.opts<{ rounds: number; first: number; everyPair?: boolean }>();
const images = everyPair ? IMAGES.flatMap((image) => IMAGES.map(({ monitor }) => ({ ...image, monitor }))) : IMAGES;

const classes = mkdtempSync(join(tmpdir(), 'ouro-concurrency-'));
let passed = 0;
try {
  compileJava(SOURCES, classes);
  for (let seed = first; seed < first + rounds; seed++) {
    const { outcome, title } = await runRound(seed, classes, images);
    const isRight = isDeepStrictEqual(outcome, PASSED);
    console.log(`${isRight ? 'ok  ' : 'FAIL'} ${title}`);
    if (isRight) passed++;
    else console.log(`${outcome.output}${outcome.errors}status: ${outcome.status}`);
  }
} finally {
  rmSync(classes, { recursive: true, force: true });
}
console.log(`${passed} of ${rounds} rounds passed.`);
process.exitCode = passed === rounds ? 0 : 1;
