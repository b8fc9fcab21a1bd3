// `npm run test:matrix`: runs the Java programs on a set of images that covers every pair of schemes.

import { availableParallelism } from 'node:os';
import { describeChoice, type SchemeChoice } from '../../boot/image/scheme-names';
import { imageFor } from '../support/images';
import { flagsFor, pairwiseCover, programsServedBy } from './choices';
import { javaIn, runJava } from './java-process';
import { argumentsOf, expectedOutcome } from './programs';

/** Returns the command of each program that did not do as on HotSpot. */
async function failuresOn(choice: SchemeChoice, names: string[]): Promise<string[]> {
  const java = javaIn(await imageFor(choice));
  const failures: string[] = [];
  const remaining = names.values();
  const work = async (): Promise<void> => {
    for (const name of remaining) {
      const javaArguments = [...flagsFor(choice), ...argumentsOf(name)];
      const expected = await expectedOutcome(name);
      const { status, output } = await runJava(java, javaArguments);
      if (status !== expected.status || output !== expected.output) failures.push([java, ...javaArguments].join(' '));
    }
  };
  await Promise.all(Array.from({ length: availableParallelism() }, work));
  return failures;
}

const cover = pairwiseCover();
let passed = 0;
for (const choice of cover) {
  const names = programsServedBy(choice);
  const failures = await failuresOn(choice, names);
  const score = `${names.length - failures.length} of ${names.length}`;
  console.log(`${failures.length === 0 ? 'ok  ' : 'FAIL'} ${describeChoice(choice).padEnd(52)}${score}`);
  for (const failure of failures) console.log(`     ${failure}`);
  if (failures.length === 0) passed++;
}
console.log(`${passed} of ${cover.length} images do as HotSpot does.`);
process.exitCode = passed === cover.length ? 0 : 1;
