import { beforeAll, describe, expect, test } from 'vitest';
import { describeChoice } from '../../boot/image/scheme-names';
import { imageFor } from '../support/images';
import { EACH_SCHEME, flagsFor, programsServedBy } from './choices';
import { javaIn, runJava } from './java-process';
import { argumentsOf, compiledPrograms, expectedOutcome } from './programs';

const MODES = [
  { mode: 'by default', flags: [] },
  { mode: 'with -Xint', flags: ['-Xint'] },
  { mode: 'with -Xcomp', flags: ['-Xcomp'] },
];

describe.each(EACH_SCHEME.map((choice) => [describeChoice(choice), choice] as const))('on %s', (_, choice) => {
  let java: string;

  beforeAll(async () => {
    compiledPrograms();
    java = javaIn(await imageFor(choice));
  });

  test('-version names the schemes', async () => {
    const { layout, reference, heap, monitor } = choice;
    const { errors } = await runJava(java, ['-version']);
    expect(errors).toContain(`${layout} layout, ${reference} references, ${heap} heap, ${monitor} monitors`);
  });

  // Every run starts in baseline code, so one image is enough for -Xint.
  const modes = choice === EACH_SCHEME[0] ? MODES : MODES.filter(({ flags }) => !flags.includes('-Xint'));

  describe.each(modes)('$mode', ({ flags }) => {
    test.each(programsServedBy(choice))('%s does as on HotSpot', async (name) => {
      const expected = await expectedOutcome(name);
      const actual = await runJava(java, [...flags, ...flagsFor(choice), ...argumentsOf(name)]);
      expect(actual.status, actual.errors).toBe(expected.status);
      expect(actual.output, actual.errors).toBe(expected.output);
    });
  });
});
