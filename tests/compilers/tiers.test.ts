import { expect, test } from 'vitest';
import { EACH_SCHEME } from '../java/choices';
import { javaIn, runJava } from '../java/java-process';
import { argumentsOf, expectedOutcome } from '../java/programs';
import { imageFor } from '../support/images';

async function run(flags, program, schemes = {}) {
  const outcome = await runJava(javaIn(await imageFor(schemes)), [...flags, ...argumentsOf(program)]);
  expect(outcome.status, outcome.errors).toBe(0);
  return outcome.output;
}

test.each([{}, EACH_SCHEME.find(({ layout }) => layout === 'hom')])(
  'the native optimiser emits the bytes that it did on Node, for %o',
  async (schemes) => {
    const output = await run(['-XX:+CheckSelfCompilation'], 'Hello', schemes);
    const [, all, identical] = /(\d+) methods, (\d+) identical, 0 different/.exec(output);
    expect(Number(all)).toBeGreaterThan(3000);
    expect(identical).toBe(all);
  },
);

test('a hot loop is entered in optimised code, and left again when its assumptions fail', async () => {
  const flags = ['-XX:-BackgroundCompilation', '-XX:+PrintCompilation', '-XX:+TraceDeoptimization'];
  const output = await run(flags, 'Deoptimisation');
  expect(output).toMatch(/% .*Deoptimisation::\w+ @ \d+/);
  expect(output).toContain('made not entrant');
  for (const reason of ['Invalidated', 'NeverReached', 'ReceiverType'])
    expect(output).toContain(`deoptimising: ${reason}`);
});

/** The last graph of a method, as it is before lowering. */
async function graphOf(program, method) {
  const output = await run(['-XX:-BackgroundCompilation', `-XX:PrintIR=${program}::${method}`], program);
  const graphs = output.split(/^(?=# )/m);
  return graphs[graphs.findLastIndex((graph) => graph.includes(' after lower\n')) - 1];
}

test('a nest that is entered at its inner loop is still vectorised', async () => {
  expect(await graphOf('LoopEntry', 'innerLoopFirst')).toMatch(/Vector\.Vector\d+ Xor/);
});

test('an exception that its handler drops is not made', async () => {
  const graph = await graphOf('CheckedShortcuts', 'handlers');
  expect(graph).not.toMatch(/throwDivisionByZero|throwNullPointer|throwArrayStore|throwNegativeArraySize/);
  expect(graph).toContain('throwClassCast');
});

test('-Xint optimises nothing, and -Xcomp optimises at the first call', async () => {
  expect(await run(['-Xint', '-XX:+PrintCompilation'], 'Deoptimisation')).toBe(
    (await expectedOutcome('Deoptimisation')).output,
  );
  expect(await run(['-Xcomp', '-XX:+PrintCompilation'], 'Hello')).toContain('Hello::main');
});

test.each([
  ['-XX:UseAVX=0', '128'],
  ['-XX:UseAVX=2', '(128|256)'],
])('loops are vectorised with %s, and do as on HotSpot', async (flag, bits) => {
  const flags = [flag, '-XX:+VerifyIR', '-XX:+VerifyAllocation'];
  for (const program of ['VectorLoops', 'CountedLoops']) {
    expect(await run(flags, program)).toBe((await expectedOutcome(program)).output);
  }
  const graphs = await run([flag, '-XX:PrintIR=lambda$reductions'], 'VectorLoops');
  expect(graphs).toMatch(new RegExp(`Vector.Vector${bits} Maximum:Int`));
});

test.each(['ShortLivedObjects', 'Deoptimisation', 'Exceptions', 'StreamPipelines'])(
  '%s gives the same when guards fail at random',
  async (program) => {
    const flags = ['-XX:DeoptimiseOneIn=2000', '-XX:-BackgroundCompilation', '-XX:CompileThreshold=100'];
    expect(await run(flags, program)).toBe((await expectedOutcome(program)).output);
  },
);
