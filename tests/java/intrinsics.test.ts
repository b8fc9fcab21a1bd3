// programs.test.ts runs these programs with all that the processor has. Here the intrinsics must do without it.

import { expect, test } from 'vitest';
import { imageFor } from '../support/images';
import { EACH_SCHEME } from './choices';
import { javaIn, runJava } from './java-process';
import { argumentsOf, expectedOutcome, programNames } from './programs';

const PLAIN_PROCESSOR = ['-XX:UseAVX=0', '-XX:-UseAES', '-XX:-UseCLMUL', '-XX:-UseSHA'];

test.each(programNames.filter((name) => name.endsWith('Intrinsics')))(
  '%s does as on HotSpot without the optional instructions',
  async (name) => {
    const expected = await expectedOutcome(name);
    const actual = await runJava(javaIn(await imageFor(EACH_SCHEME[0])), [...PLAIN_PROCESSOR, ...argumentsOf(name)]);
    expect(actual.status, actual.errors).toBe(expected.status);
    expect(actual.output, actual.errors).toBe(expected.output);
  },
);
