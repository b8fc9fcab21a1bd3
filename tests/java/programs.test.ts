import { beforeAll, describe, expect, test } from 'vitest';
import { imageFor } from '../support/images';
import { javaIn, runJava } from './java-process';
import { argumentsOf, compiledPrograms, expectedOutcome, programNames } from './programs';

const MODES = [
  { mode: 'by default', flags: [] },
  { mode: 'with -Xint', flags: ['-Xint'] },
  { mode: 'with -Xcomp', flags: ['-Xcomp'] },
];

describe.each(['ohm', 'hom'])('on the %s layout', (layout) => {
  let java: string;

  beforeAll(async () => {
    compiledPrograms();
    java = javaIn(await imageFor({ layout }));
  });

  describe.each(MODES)('$mode', ({ flags }) => {
    test.each(programNames)('%s does as on HotSpot', async (name) => {
      const expected = await expectedOutcome(name);
      const actual = await runJava(java, [...flags, ...argumentsOf(name)]);
      expect(actual.status, actual.errors).toBe(expected.status);
      expect(actual.output, actual.errors).toBe(expected.output);
    });
  });
});
