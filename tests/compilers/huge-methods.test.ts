// How long these take is for bench/compilers.ts to say.

import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { hotSpot, javaIn, runJava } from '../java/java-process';
import { imageFor } from '../support/images';
import { scratchFolder } from '../support/scratch';
import { hugeClass, MOST_PARTS, SHAPES } from './huge-methods';

const DECLINED = {
  NestedLoops: 'loops are nested too deeply',
  Variables: 'the frame is too large for so much code',
  NestedHandlers: 'handlers are nested too deeply',
};

test.each(Object.keys(SHAPES))(
  'a huge method of the shape %s is optimised, or stays in baseline code',
  async (shape) => {
    const folder = scratchFolder();
    writeFileSync(join(folder, `${shape}.class`), hugeClass(shape, MOST_PARTS));
    const program = ['-cp', folder, shape];
    const flags = ['-XX:+CompileWhenLinked', '-XX:-BackgroundCompilation', '-XX:+PrintCompilation'];
    const java = javaIn(await imageFor({}));
    const { status, output, errors } = await runJava(java, [...flags, `-XX:OptimiseOnly=${shape}::run`, ...program]);
    expect(status, errors).toBe(0);

    expect(output).toContain(`${shape}::run`);
    if (shape in DECLINED) expect(output).toContain(DECLINED[shape]);
    else expect(output).not.toContain('COMPILE SKIPPED');
    const printed = output.replace(/^.*::run.*\n/gm, '');
    expect(printed).toBe((await runJava(hotSpot(), ['-Xint', ...program])).output);
  },
);
