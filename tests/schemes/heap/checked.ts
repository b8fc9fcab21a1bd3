// `npm run test:checked`: runs the Java programs on a checked image of each collector, with forced, parallel collections.

import { spawnSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { describeChoice } from '../../../boot/image/scheme-names';
import { EACH_SCHEME } from '../../java/choices';
import { javaIn } from '../../java/java-process';
import { imageFor } from '../../support/images';

const RUNNER = fileURLToPath(new URL('../../java/run.ts', import.meta.url));
const FLAGS = '--flags=-XX:CollectEvery=100000 -XX:ParallelGCThreads=3 -XX:-UseDynamicNumberOfGCThreads';

for (const unchecked of EACH_SCHEME.filter(({ heap }) => heap !== 'no-gc')) {
  const choice = { ...unchecked, checked: true };
  const java = javaIn(await imageFor(choice));
  console.log(describeChoice(choice));
  const commandLine = [...process.execArgv, RUNNER, '--java', java, FLAGS, ...process.argv.slice(2)];
  if (spawnSync(process.execPath, commandLine, { stdio: 'inherit' }).status !== 0) process.exitCode = 1;
}
