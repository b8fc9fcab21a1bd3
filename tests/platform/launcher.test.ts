import { execFileSync } from 'node:child_process';
import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, expect, test } from 'vitest';
import { hotSpot, javaIn } from '../java/java-process';
import { imageFor } from '../support/images';
import { awkwardFolder, compileJava, expectAsOnHotSpot, runIn, runJdkTool } from './support';

const folder = awkwardFolder();
const classes = join(folder, 'classes');
const jar = join(folder, 'lib/äpp one.jar');
const MAIN = 'greeting.Main';

function fileWith(name: string, text: string): string {
  writeFileSync(join(folder, name), text);
  return join(folder, name);
}

beforeAll(() => {
  compileJava('launcher/app', classes);
  mkdirSync(join(folder, 'lib'));
  const manifest = fileWith('manifest', 'Implementation-Version: 1.5\n');
  runJdkTool('jar', ['--create', '--file', jar, '--manifest', manifest, '--main-class', MAIN, '-C', classes, '.']);
});

test.each([
  ['-jar', ['-Dgreeting=grüß dich 😀', '-jar', jar, 'ж 😀', ''], 'arguments [ж 😀, ], property grüß dich 😀'],
  ['a jar wildcard', ['-cp', join(folder, 'lib/*'), MAIN], 'version 1.5'],
  ['-m', ['-p', jar, '-m', `app/${MAIN}`], 'module app'],
  ['-ea', ['-ea:greeting...', '-jar', jar], 'assertions true'],
  ['--add-opens', ['--add-opens', 'java.base/java.lang=ALL-UNNAMED', '-jar', jar], 'open true'],
  ['a folder on the boot class path', [`-Xbootclasspath/a:${classes}`, MAIN], 'boot loader true'],
  ['a jar on the boot class path', [`-Xbootclasspath/a:absent.jar:${folder}/manifest:${jar}`, MAIN], 'version 1.5'],
  ['a source file', [join(import.meta.dirname, 'launcher/app/greeting/Main.java'), 'é'], 'arguments [é]'],
])('%s works as on HotSpot', async (_, javaArguments, sign) => {
  expect(await expectAsOnHotSpot(javaArguments)).toContain(sign);
});

test('an argument file may have CRLF line ends', async () => {
  const file = fileWith('arguments', `# a comment\r\n"-Dgreeting=a é"\r\n-cp\r\n"${jar}"\r\n${MAIN}\r\nlast\r\n`);
  expect(await expectAsOnHotSpot([`@${file}`])).toContain('arguments [last], property a é');
});

test('options come from a file and from the environment', async () => {
  const file = fileWith('options', '-ea\r\n');
  const environment = { JAVA_TOOL_OPTIONS: '-Dgreeting="a é"', JDK_JAVA_OPTIONS: `"-XX:VMOptionsFile=${file}"` };
  expect(await expectAsOnHotSpot(['-jar', jar], 0, environment)).toMatch(/property a é[^]*assertions true/);
});

test('the tuning flags of start scripts are accepted', async () => {
  const flags = `-server -Xshare:auto -Xss2m -Xmn16m -XX:+UseParallelGC -XX:MaxMetaspaceSize=256m -XX:ThreadStackSize=512
    -XX:+HeapDumpOnOutOfMemoryError -XX:-OmitStackTraceInFastThrow -XX:MaxRAMPercentage=75.0 -XX:+AlwaysPreTouch
    -XX:+UnlockExperimentalVMOptions -XX:G1NewSizePercent=30 -XX:MaxInlineLevel=15 -Xlog:gc*:file=/dev/null::filecount=0`;
  await expectAsOnHotSpot([...flags.split(/\s+/), '-jar', jar]);
});

test.each(['-XX:+Qqqqqqq', '-XX:UseG1GC', '-XX:+MaxMetaspaceSize', '-Xnonsense', '-XX:VMOptionsFile=absent'])(
  '%s is the error that it is on HotSpot',
  async (option) => {
    await expectAsOnHotSpot([option, '-jar', jar], 1);
  },
);

test.each(['-javaagent:agent.jar', '-agentlib:jdwp=help'])('%s is refused by name', async (option) => {
  const { status, errors } = await runIn(await imageFor(), [option, '-jar', jar]);
  expect([status, errors.split('\n')[0]]).toEqual([1, `Ouro does not implement the option ${option}`]);
});

test.each([
  ['-XX:MaxRAM=1g', 256],
  ['-XX:MaxRAM=1g -XX:MaxRAMFraction=2', 512],
  ['-XX:MaxRAM=1g -XX:MaxRAMPercentage=75 -XX:MaxRAMFraction=2', 768],
])('-XX:+PrintFlagsFinal shows the heap that %s gives', async (flags, megabytes) => {
  for (const java of [hotSpot(), javaIn(await imageFor())]) {
    const words = [...flags.split(' '), '-XX:+PrintFlagsFinal', '-version'];
    const listing = execFileSync(java, words, { encoding: 'utf8', env: {}, stdio: 'pipe' });
    expect(Number(/\bMaxHeapSize += (\d+)/.exec(listing)?.[1])).toBe(megabytes * 2 ** 20);
  }
});

test('-version has the usual shape', async () => {
  const { errors } = await runIn(await imageFor(), ['-version']);
  expect(errors).toMatch(
    /^\w+ version "17[^"]*".*\n.*Runtime Environment.*\nOuro 64-Bit Server VM \(build 17.*, mixed mode.*\)\n$/,
  );
});
