// An application image is trained once, and must then do as HotSpot does whatever the run is like.

import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { copyFileSync, mkdirSync, readFileSync, renameSync, utimesSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, expect, onTestFinished, test } from 'vitest';
import { findJdk } from '../../boot/home/jdk';
import { PROJECT_ROOT } from '../../boot/image/sources';
import { APPLICATION_STATE, JDK_STATE } from '../../schemes/run/state-names';
import { javaIn, TIME_LIMIT_MS } from '../java/java-process';
import { awkwardFolder, compileJava, runIn, runJdkTool, UTF8_LOCALE } from '../platform/support';

const BUILD_LIMIT_MS = 300_000;
const SECRET = 'a customer of the training run';
const USUAL = { CUSTOMER: 'somebody', RATE: '7' };

const folder = awkwardFolder();
const [home, classes, jar, manifest] = ['image', 'classes', 'shop.jar', 'manifest'].map((name) => join(folder, name));
const USING_APPLICATION = `Using ${join(home, APPLICATION_STATE)}\n`;
const USING_JDK = `Using ${join(home, JDK_STATE)}\n`;

/** Stored, so that a change of one word leaves the size as it is. */
function packJar(path) {
  const options = ['--no-compress', '--manifest', manifest, '--main-class', 'shop.Main'];
  runJdkTool('jar', ['--create', '--file', path, ...options, '-C', classes, 'shop']);
}

function packSignedJar(path) {
  const store = ['-keystore', join(folder, 'keys'), '-storepass', 'password'];
  runJdkTool('jar', ['--create', '--file', path, '-C', classes, 'bank']);
  runJdkTool('keytool', ['-genkeypair', ...store, '-alias', 'bank', '-keyalg', 'EC', '-dname', 'CN=bank']);
  runJdkTool('jarsigner', [...store, path, 'bank']);
}

beforeAll(() => {
  compileJava('../startup/application', classes);
  writeFileSync(manifest, 'Implementation-Version: 1.5\nClass-Path: bank.jar\n');
  packSignedJar(join(folder, 'bank.jar'));
  packJar(jar);
  const command = [join(PROJECT_ROOT, 'bin/ouro.js'), 'image', '--run', 'application', '--out', home];
  execFileSync(process.execPath, [...command, '--', '-jar', 'shop.jar'], {
    cwd: folder,
    env: { ...process.env, ...UTF8_LOCALE, CUSTOMER: SECRET, RATE: '20' },
    stdio: 'pipe',
  });
}, BUILD_LIMIT_MS);

/** Returns what Ouro says about its saved states. */
async function expectAsOnHotSpot(javaArguments, environment = USUAL) {
  const [expected, actual] = await Promise.all([
    runIn(findJdk().home, javaArguments, environment),
    runIn(home, ['-XX:+PrintSavedState', ...javaArguments], environment),
  ]);
  expect(expected.status, expected.errors).toBe(0);
  expect(actual).toMatchObject({ status: 0, output: expected.output });
  return actual.errors;
}

test('static initialisers run at each start, when they are due', async () => {
  expect(await expectAsOnHotSpot(['-jar', jar])).toBe(USING_APPLICATION);
});

test('an initialiser that fails does so inside saved code', async () => {
  expect(await expectAsOnHotSpot(['-jar', jar], { RATE: 'none' })).toBe(USING_APPLICATION);
});

test('a class that training never saw is loaded by name, and overrides what saved code has inlined', async () => {
  expect(await expectAsOnHotSpot(['-cp', jar, 'shop.Main', 'shop.Main$Discount'])).toBe(USING_APPLICATION);
});

test('the classes come from the image, unless they are signed', async () => {
  const { output } = await runIn(home, ['-verbose:class', '-jar', jar, 'shop.Main$Discount'], USUAL);
  expect(output).toContain('shop.Main$Tax source: image');
  expect(output).toContain('shop.Main$Discount source: file:');
  expect(output).toContain('bank.Card source: file:');
});

const COMPILING_COST = 'shop.Main::cost ';

test('a hot method starts optimised', async () => {
  const flags = ['-XX:+PrintCompilation', '-XX:-BackgroundCompilation', '-XX:SavedCodeRenewalDelay=1000000'];
  expect((await runIn(home, [...flags, '-jar', jar], USUAL)).output).not.toContain(COMPILING_COST);
  expect((await runIn(home, [...flags, '-Xshare:off', '-jar', jar], USUAL)).output).toContain(COMPILING_COST);
});

test('a run that lasts has it compiled again', async () => {
  const flags = ['-Xmx64m', '-XX:+RequireSavedState', '-XX:+PrintCompilation', '-XX:SavedCodeRenewalDelay=30'];
  const options = { env: { ...UTF8_LOCALE, ...USUAL }, timeout: TIME_LIMIT_MS, killSignal: 'SIGKILL' };
  const child = spawn(javaIn(home), [...flags, '-jar', jar, 'linger'], options);
  let output = '';
  child.stdout.on('data', (text) => {
    output += text;
    if (output.includes(COMPILING_COST)) child.stdin.end();
  });
  expect(await once(child, 'close')).toEqual([0, null]);
  const totals = (text) => text.match(/^\d+$/gm);
  expect(totals(output)).toEqual(totals((await runIn(findJdk().home, ['-jar', jar], USUAL)).output));
});

test('nothing of the training run is in the image', () => {
  expect(readFileSync(join(home, APPLICATION_STATE)).includes(SECRET)).toBe(false);
});

test('a jar that was only touched is still the same', async () => {
  utimesSync(jar, 1, 1);
  expect(await expectAsOnHotSpot(['-jar', jar])).toBe(USING_APPLICATION);
});

test('a class path may grow at its end, but not at its start', async () => {
  const other = join(folder, 'other');
  mkdirSync(other);
  expect(await expectAsOnHotSpot(['-cp', `${jar}:${other}`, 'shop.Main'])).toBe(USING_APPLICATION);
  const errors = await expectAsOnHotSpot(['-cp', `${classes}:${jar}`, 'shop.Main']);
  expect(errors).toContain('it was made for the class path');
  expect(errors).toContain(USING_JDK);
});

test('a changed jar is loaded afresh, though it has the same size and time', async () => {
  const backup = join(folder, 'backup');
  copyFileSync(jar, backup);
  onTestFinished(() => renameSync(backup, jar));
  const sign = join(classes, 'shop/Sign.class');
  writeFileSync(sign, readFileSync(sign, 'latin1').replace('open', 'shut'), 'latin1');
  packJar(jar);
  utimesSync(jar, 1, 1);
  const errors = await expectAsOnHotSpot(['-jar', jar]);
  expect(errors).toContain(`${jar} has changed`);
  expect(errors).toContain(USING_JDK);
});
