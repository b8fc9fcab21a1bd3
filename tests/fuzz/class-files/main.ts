// `npm run fuzz:classes -- --help`

import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { FUZZ_FOLDER } from '../cache';
import { batchesOf, fuzzCommand, javaToTest, moreFlags, type FuzzOptions } from '../command';
import { inParallel } from '../trials';
import { blamesAnotherFault, compare, differs, fateOf, mutantFor, summarise, type Mutant } from './hunt';
import { originals } from './originals';

const BATCH_SIZE = 10_000;

function save(mutant: Mutant, folder: string): void {
  for (const [name, bytes] of mutant.files) {
    const path = join(folder, `${name}.class`);
    mkdirSync(dirname(path), { recursive: true });
    writeFileSync(path, bytes);
  }
  console.log(`Its class files are in ${folder}.`);
}

const command = fuzzCommand('fuzz:classes', 'Compares Ouro with HotSpot on damaged class files.', 20_000).parse();
const options = command.opts<FuzzOptions>();
const java = await javaToTest(command);
const groups = await originals();
const isReplay = options.count === 1;

const fates = new Map<string, number>();
let differences = 0;
let ambiguities = 0;
await inParallel(batchesOf(options, BATCH_SIZE), options.jobs, async (seeds) => {
  const mutants = seeds.map((seed) => mutantFor(seed, groups));
  for (const comparison of await compare(java, moreFlags(options), mutants, isReplay)) {
    const fate = fateOf(comparison.expected);
    fates.set(fate, (fates.get(fate) ?? 0) + 1);
    if (differs(comparison)) differences++;
    if (blamesAnotherFault(comparison)) ambiguities++;
    if (differs(comparison) || isReplay) console.log(summarise(comparison));
  }
  if (isReplay) save(mutants[0], join(FUZZ_FOLDER, `damaged-${options.seed}`));
  else console.log(`Seeds ${seeds[0]} to ${seeds.at(-1)} are done after ${process.uptime().toFixed(0)} s.`);
});

console.log('On HotSpot:');
for (const [fate, count] of [...fates].sort((first, second) => second[1] - first[1])) {
  console.log(`${String(count).padStart(8)}  ${fate}`);
}
console.log(`${options.count - differences} of ${options.count} damaged classes fare as on HotSpot.`);
console.log(`${ambiguities} of those have several faults, and the two JVMs name different ones.`);
process.exitCode = differences === 0 ? 0 : 1;
