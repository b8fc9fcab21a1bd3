import { spawnSync } from 'node:child_process';
import { expect, test } from 'vitest';
import { combinationsOf, variationsOnDefault } from '../../../boot/cli/compare';
import { SCHEME_KINDS, SCHEMES } from '../../../boot/image/scheme-names';
import { argumentsOf } from '../../java/programs';

const compare = (...words: string[]) =>
  spawnSync(process.execPath, ['bin/ouro.js', 'compare', ...words], { encoding: 'utf8', timeout: 110_000 });

/** An image that other tests need too. */
const BIASED = ['--layout', 'ohm', '--reference', 'direct', '--heap', 'semispace', '--monitor', 'biased'];

test('the table has a row for each choice', () => {
  const { status, stdout, stderr } = compare(...BIASED, '--run', 'java,java', '--', ...argumentsOf('Hello'));
  expect(status, stderr).toBe(0);
  expect(stdout).toMatch(
    /^schemes +time ms .*peak MB +output\n(ohm, direct, semispace, biased, java +\d+ .* same\n){2}$/,
  );
});

test('lists give every combination', () => {
  const choices = combinationsOf({ layout: ['ohm', 'hom'], monitor: ['thin', 'heavy'] });
  expect(choices.map(({ layout, monitor }) => `${layout} ${monitor}`)).toEqual([
    'ohm thin',
    'ohm heavy',
    'hom thin',
    'hom heavy',
  ]);
});

test('a misspelt scheme is refused before anything is built', () => {
  const { status, stderr } = compare('--monitor', 'heavy,thinn', '--', '-version');
  expect(status).toBe(1);
  expect(stderr).toMatch(/^ouro: There is no monitor scheme "thinn". Choose from: thin, .*\n$/);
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
