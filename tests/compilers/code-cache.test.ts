import { spawnSync } from 'node:child_process';
import { readFileSync, rmSync } from 'node:fs';
import { expect, onTestFinished, test } from 'vitest';
import { javaIn, runJava, TIME_LIMIT_MS } from '../java/java-process';
import { argumentsOf, expectedOutcome } from '../java/programs';
import { imageFor } from '../support/images';

const EVICTION = 'CodeCache GC Threshold';

async function linesOf(javaArguments) {
  const outcome = await runJava(javaIn(await imageFor({})), javaArguments);
  expect(outcome.status, outcome.errors).toBe(0);
  return outcome.output.trimEnd().split('\n');
}

test('the code of unloaded classes is freed', async () => {
  const flags = ['-XX:-BackgroundCompilation', '-XX:OptimiseOnly=Disposable'];
  const [before, during, after] = (await linesOf([...flags, ...argumentsOf('CodeTurnover'), 'sizes'])).map(Number);
  expect(during - before).toBeGreaterThan(100_000);
  expect(after - before).toBeLessThan((during - before) / 10);
});

test.each(['-XX:CompileScope=method', '-XX:CompileScope=mixed', '-XX:DeoptimiseOneIn=5000'])(
  'a full cache evicts, and the program gives the same, with %s',
  async (flag) => {
    const small = ['-XX:CodeCacheLimit=700k', '-XX:CompileThreshold=200', '-verbose:gc'];
    const lines = await linesOf([...small, flag, ...argumentsOf('CodeTurnover')]);
    expect(lines.filter((line) => line.includes(EVICTION)).length).toBeGreaterThan(1);
    const printed = lines.filter((line) => !line.startsWith('[gc]'));
    expect(printed.join('\n')).toBe((await expectedOutcome('CodeTurnover')).output.trimEnd());
  },
);

test("the map file has perf's format, and names the code of both tiers at its address", async () => {
  const flags = ['-Xmx256m', '-XX:+WritePerfMap', '-XX:+PrintBaselineCompilation', '-XX:-BackgroundCompilation'];
  const options = { encoding: 'utf8', timeout: TIME_LIMIT_MS } as const;
  const { pid, stdout } = spawnSync(javaIn(await imageFor({})), [...flags, ...argumentsOf('LoopEntry')], options);
  const file = `/tmp/perf-${pid}.map`;
  onTestFinished(() => rmSync(file, { force: true }));
  const lines = readFileSync(file, 'utf8').trimEnd().split('\n');
  for (const line of lines) expect(line).toMatch(/^[0-9a-f]+ [0-9a-f]+ \S+::\S+ \[(baseline|optimised)\]$/);
  expect(lines.some((line) => /LoopEntry::\w+ \[optimised\]/.test(line))).toBe(true);
  const [, size, start] = /LoopEntry::main .* (\d+) bytes at (?:0x)?(\w+)/.exec(stdout);
  expect(lines).toContain(
    `${parseInt(start, 16).toString(16)} ${Number(size).toString(16)} LoopEntry::main [baseline]`,
  );
});
