// `npm run fuzz:programs -- --help`

import { batchesOf, fuzzCommand, javaToTest, moreFlags, wholeNumberFrom, type FuzzOptions } from '../../fuzz/command';
import { inParallel } from '../../fuzz/trials';
import { explain, hunt, summarise, type Failure } from './hunt';
import { modesOf } from './modes';

const BATCH_SIZE = 250;

const command = fuzzCommand('fuzz:programs', 'Compares Ouro with HotSpot on random programs.', 1000)
  .option('--modes <names>', 'the modes to run in, parted by commas, by default all')
  .option('--shrink <number>', 'how many of the failures to shrink', wholeNumberFrom(0), 1)
  .parse();
const options = command.opts<FuzzOptions & { modes?: string; shrink: number }>();

const java = await javaToTest(command);
const known = await modesOf(java);
const names = options.modes?.split(',') ?? [...known.keys()];
const unknown = names.find((name) => !known.has(name));
if (unknown !== undefined) command.error(`There is no mode ${unknown}. There are ${[...known.keys()].join(', ')}.`);
const modes = new Map(names.map((name) => [name, [...known.get(name)!, ...moreFlags(options)]]));

const failures: Failure[] = [];
await inParallel(batchesOf(options, BATCH_SIZE), options.jobs, async (seeds) => {
  const found = await hunt(java, modes, seeds);
  for (const failure of found) console.log(summarise(failure));
  console.log(`Seeds ${seeds[0]} to ${seeds.at(-1)} are done after ${process.uptime().toFixed(0)} s.`);
  failures.push(...found);
});

const bySeed = new Map(failures.toReversed().map((failure) => [failure.seed, failure]));
for (const failure of [...bySeed.values()].reverse().slice(0, options.shrink)) {
  console.log(`\nShrinking seed ${failure.seed} in mode ${failure.mode}.`);
  console.log(await explain(failure));
}
console.log(
  `${options.count - bySeed.size} of ${options.count} programs do as on HotSpot in modes ${names.join(', ')}.`,
);
process.exitCode = failures.length === 0 ? 0 : 1;
