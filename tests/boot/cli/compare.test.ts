import { spawnSync } from 'node:child_process';
import { expect, test } from 'vitest';
import { variationsOnDefault } from '../../../boot/cli/compare';
import { SCHEME_KINDS, SCHEMES } from '../../../boot/image/scheme-names';
import { argumentsOf } from '../../java/programs';

const compare = (...words: string[]) =>
  spawnSync(process.execPath, ['bin/ouro.js', 'compare', ...words], { encoding: 'utf8', timeout: 110_000 });

/** The second of each list conflicts, or is the first again, so that no more images are needed. */
const BIASED = ['--layout', 'ohm,compact', '--reference', 'direct', '--heap', 'semispace', '--monitor', 'biased'];

test('the table has a row for each choice, and a choice that cannot be built is left out with the reason', () => {
  const { status, stdout, stderr } = compare(...BIASED, '--run', 'java,java', '--', ...argumentsOf('Hello'));
  expect(status, stderr).toBe(0);
  expect(stderr).toContain('Left out: --monitor biased cannot go with --layout compact');
  expect(stdout).toMatch(
    /^schemes +time ms .*peak MB +output\n(ohm, direct, semispace, biased, java +\d+ .* same\n){2}$/,
  );
});

test('JSON has the time, the pauses and the peak memory', () => {
  const [result] = JSON.parse(compare(...BIASED, '--json', '--', ...argumentsOf('Allocation')).stdout);
  expect(result).toMatchObject({ schemes: { monitor: 'biased' }, status: 0, sameOutputAsFirst: true });
  expect(result.pauseCount).toBeGreaterThan(1);
  expect(result.longestPauseMilliseconds).toBeLessThan(result.pauseMilliseconds);
  expect(result.pauseMilliseconds).toBeLessThan(result.milliseconds);
  expect(result.peakMegabytes).toBeGreaterThan(16);
});

test('a command that fails is shown as failed', () => {
  const { status, stdout, stderr } = compare(...BIASED, '--', '-Xmx64m', 'Absent');
  expect(status).toBe(1);
  expect(stdout).toContain('failed (1)');
  expect(stderr).toContain('Could not find or load main class Absent');
});

test.each(SCHEME_KINDS)('with no schemes listed, every %s is tried', (kind) => {
  expect(new Set(variationsOnDefault().map((choice) => choice[kind]))).toEqual(new Set(Object.keys(SCHEMES[kind])));
});
