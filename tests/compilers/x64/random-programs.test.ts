import { expect, test } from 'vitest';
import { CompilationMode } from '../../../compilers/interface/request';
import { generateCode, verifyAllocation } from '../../../compilers/x64/code-generator';
import { setMethodEntryOffset } from '../../../compilers/interface/method-entry';
import { NO_FEATURES, useFeatures } from '../../../vm/system/features';
import { evaluate } from './support/evaluator';
import { HOST_FEATURES } from './support/features';
import { runNatively } from './support/native-run';
import { Random } from './support/random-expressions';
import { randomProgram } from './support/random-programs';
import { ENTRY_OFFSET } from './support/world';

/** Set PROGRAMS for a longer hunt. */
const PROGRAM_COUNT = Number(process.env.PROGRAMS ?? 200);

setMethodEntryOffset(ENTRY_OFFSET);
verifyAllocation.value = true;

test.each([
  ['methods', CompilationMode.Java],
  ['stencils', CompilationMode.Stencil],
])('random %s do what their graphs say', (_, mode) => {
  for (let seed = 0; seed < PROGRAM_COUNT; seed++) {
    useFeatures(seed % 2 === 0 ? NO_FEATURES : HOST_FEATURES);
    const random = new Random(seed * 7919);
    const graph = randomProgram(random, mode);
    const code = generateCode(graph, graph.request);
    for (let run = 0; run < 2; run++) {
      const argumentValues = graph.parameterKinds.map((kind) => random.bits(kind));
      expect(runNatively(graph, code, argumentValues), `seed ${seed}`).toEqual(evaluate(graph, argumentValues));
    }
  }
});

test('the same graph gives the same bytes', () => {
  const compile = (seed: number) => {
    const graph = randomProgram(new Random(seed), CompilationMode.Java);
    return generateCode(graph, graph.request).bytes;
  };
  for (let seed = 0; seed < 10; seed++) expect(compile(seed)).toEqual(compile(seed));
});
