// A round runs every scenario once. Its seed picks the image, the flags and what the threads do, but not their timing.

import { describeChoice, type SchemeChoice } from '../../boot/image/scheme-names';
import { EACH_SCHEME } from '../java/choices';
import { javaIn, runJava, type Outcome } from '../java/java-process';
import { imageFor } from '../support/images';

export const SOURCES = '../concurrency/scenarios';
export const PASSED: Outcome = { status: 0, output: 'litmus\nlocks\nloading\npatching\nnative\ncrowd\n', errors: '' };

/** Between them they have every collector and every monitor that serves threads. */
export const IMAGES: SchemeChoice[] = EACH_SCHEME.filter(({ monitor }) => monitor !== 'ignore');

const EAGER = ['-XX:CompileThreshold=100', '-XX:BackEdgeThreshold=1000'];
/** Their number has no factor in common with that of the images, so each meets each. */
const FLAGS: string[][] = [
  EAGER,
  [],
  [...EAGER, '-XX:DeoptimiseOneIn=500'],
  [...EAGER, '-XX:-BackgroundCompilation'],
  [...EAGER, '-XX:CompileScope=region'],
  [...EAGER, '-XX:CompileScope=trace'],
  ['-Xint'],
];

export function argumentsOfRound(seed: number, classes: string): string[] {
  return ['-Xmx48m', '-Xmn1m', ...FLAGS[seed % FLAGS.length], '-cp', classes, 'Round', String(seed)];
}

export interface Round {
  readonly outcome: Outcome;
  readonly title: string;
}

export async function runRound(seed: number, classes: string, images: SchemeChoice[] = IMAGES): Promise<Round> {
  const choice = images[seed % images.length];
  const outcome = await runJava(javaIn(await imageFor(choice)), argumentsOfRound(seed, classes));
  return { outcome, title: `${seed} on ${describeChoice(choice)} ${FLAGS[seed % FLAGS.length].join(' ')}` };
}
