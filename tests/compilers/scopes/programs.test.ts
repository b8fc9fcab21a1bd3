// A slice of `npm run test:scopes`.

import { describe, expect, test } from 'vitest';
import { javaIn, runJava } from '../../java/java-process';
import { argumentsOf, expectedOutcome } from '../../java/programs';
import { imageFor } from '../../support/images';
import { SCOPES, SETTINGS } from './settings';

const PROGRAMS = ['Scopes', 'Deoptimisation', 'Exceptions', 'ShortLivedObjects', 'StreamPipelines'];

describe.each(SCOPES.filter((scope) => scope !== 'method'))('in the %s scope', (scope) => {
  describe.each(['with low thresholds', 'when guards fail at random'])('%s', (setting) => {
    test.each(PROGRAMS)('%s does as on HotSpot', async (name) => {
      const flags = [`-XX:CompileScope=${scope}`, '-XX:-BackgroundCompilation', ...SETTINGS[setting]];
      const actual = await runJava(javaIn(await imageFor()), [...flags, ...argumentsOf(name)]);
      expect(actual).toEqual(await expectedOutcome(name));
    });
  });
});
