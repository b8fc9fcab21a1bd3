// The options that the fuzzers share.

import { existsSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { resolve } from 'node:path';
import { Command, InvalidArgumentError } from 'commander';
import { javaIn } from '../java/java-process';
import { imageFor } from '../support/images';

const LARGEST_NUMBER = 1_000_000_000;

export interface FuzzOptions {
  seed: number;
  count: number;
  jobs: number;
  java?: string;
  flags: string;
}

export function wholeNumberFrom(least: number): (text: string) => number {
  return (text) => {
    if (/^\d+$/.test(text) && Number(text) >= least && Number(text) <= LARGEST_NUMBER) return Number(text);
    throw new InvalidArgumentError(`It must be a whole number from ${least} to ${LARGEST_NUMBER}.`);
  };
}

export function fuzzCommand(name: string, description: string, count: number): Command {
  return new Command(name)
    .description(description)
    .option('--seed <number>', 'the first seed', wholeNumberFrom(0), 0)
    .option('--count <number>', 'how many seeds to try', wholeNumberFrom(1), count)
    .option('--jobs <number>', 'how many JVMs to run at once', wholeNumberFrom(1), availableParallelism())
    .option('--flags <flags>', 'more options for Ouro, parted by spaces', '')
    .option('--java <path>', 'the JVM to test, by default an up-to-date image with the default schemes');
}

export async function javaToTest(command: Command): Promise<string> {
  const { java } = command.opts<FuzzOptions>();
  if (java !== undefined && !existsSync(java)) command.error(`There is no ${java}. Build it with "npx ouro image".`);
  return java === undefined ? javaIn(await imageFor()) : resolve(java);
}

export function moreFlags({ flags }: FuzzOptions): string[] {
  return flags.match(/\S+/g) ?? [];
}

/** Batches start at multiples of their size, so that runs which overlap share what is cached. */
export function batchesOf({ seed, count }: FuzzOptions, size: number): number[][] {
  const batches: number[][] = [];
  for (let next = seed; next < seed + count; next++) {
    if (next === seed || next % size === 0) batches.push([]);
    batches.at(-1)!.push(next);
  }
  return batches;
}
