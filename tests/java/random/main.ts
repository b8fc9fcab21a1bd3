// `npm run fuzz:programs -- --help`

import { batchesOf, fuzzCommand, javaToTest, moreFlags, wholeNumberFrom, type FuzzOptions } from '../../fuzz/command';
import { inParallel } from '../../fuzz/trials';
import { explain, hunt, summarise, type Failure } from './hunt';
import { MODES, turnOf } from './modes';

const BATCH_SIZE = 100;

const command = fuzzCommand('fuzz:programs', 'Compares Ouro with HotSpot on random programs.', 1000)
  .option('--modes <names>', 'the modes to run in, parted by commas, by default all')
  .option('--modes-each <number>', 'in how many of those modes each program runs, by turns', wholeNumberFrom(1))
  .option('--shrink <number>', 'how many of the failures to shrink', wholeNumberFrom(0), 1)
  .parse();
const options = command.opts<FuzzOptions & { modes?: string; modesEach?: number; shrink: number }>();

const java = await javaToTest(command);
const names = options.modes?.split(',') ?? [...MODES.keys()];
const unknown = names.find((name) => !MODES.has(name));
if (unknown !== undefined) command.error(`There is no mode ${unknown}. There are ${[...MODES.keys()].join(', ')}.`);
const modesEach = Math.min(options.modesEach ?? names.length, names.length);

const failures: Failure[] = [];
await inParallel(batchesOf(options, BATCH_SIZE), options.jobs, async (seeds) => {
  const turn = turnOf(names, Math.floor(seeds[0] / BATCH_SIZE), modesEach);
  const modes = new Map(turn.map((name) => [name, [...MODES.get(name)!, ...moreFlags(options)]]));
  const found = await hunt(java, modes, seeds);
  for (const failure of found) console.log(summarise(failure));
  console.log(
    `Seeds ${seeds[0]} to ${seeds.at(-1)} are done in modes ${turn.join(', ')} after ${process.uptime().toFixed(0)} s.`,
  );
  failures.push(...found);
});

const bySeed = new Map(failures.toReversed().map((failure) => [failure.seed, failure]));
for (const failure of [...bySeed.values()].reverse().slice(0, options.shrink)) {
  console.log(`\nShrinking seed ${failure.seed} in mode ${failure.mode}.`);
  console.log(await explain(failure));
}
console.log(
  `${options.count - bySeed.size} of ${options.count} programs do as on HotSpot, each in ${modesEach} of the modes.`,
);
process.exitCode = failures.length === 0 ? 0 : 1;
