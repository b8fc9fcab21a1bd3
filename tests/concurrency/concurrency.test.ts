import { beforeAll, expect, test } from 'vitest';
import { hotSpot, runJava } from '../java/java-process';
import { compileJava } from '../platform/support';
import { folderForFile } from '../support/scratch';
import { argumentsOfRound, PASSED, runRound, SOURCES } from './rounds';

const classes = folderForFile();

beforeAll(() => compileJava(SOURCES, classes));

test('the scenarios ask nothing that HotSpot does not do', async () => {
  expect(await runJava(hotSpot(), argumentsOfRound(1, classes))).toEqual(PASSED);
});

test.each([0, 1, 2])('round %i', async (seed) => {
  const { outcome, title } = await runRound(seed, classes);
  expect(outcome, title).toEqual(PASSED);
});
