// Compares any `java` with HotSpot on the test programs, a line for each: npx tsx tests/java/run.ts --help

import { existsSync } from 'node:fs';
import { resolve } from 'node:path';
import { Command } from 'commander';
import { runJava, TIME_LIMIT_MS, type Outcome } from './java-process';
import { argumentsOf, expectedOutcome, programNames } from './programs';

const ERROR_LINES_SHOWN = 12;

function differences(actual: Outcome, expected: Outcome): string[] {
  const found: string[] = [];
  if (actual.status !== expected.status) found.push(`status: ${actual.status}, not ${expected.status}`);
  if (actual.output !== expected.output) {
    const actualLines = actual.output.split('\n');
    const expectedLines = expected.output.split('\n');
    let line = 0;
    while (actualLines[line] === expectedLines[line]) line++;
    found.push(`line ${line + 1} is:   ${actualLines[line] ?? ''}`, `and should be: ${expectedLines[line] ?? ''}`);
  }
  return found;
}

const command = new Command('run')
  .description('Compares the output and exit status of the test programs with those on HotSpot.')
  .argument('[programs...]', 'the programs to run, by default all')
  .option('--java <path>', 'the JVM to test', 'build/default/bin/java')
  .option('--flags <flags>', 'its options, parted by spaces', '')
  .option('--seconds <limit>', 'the time that each program may take', `${TIME_LIMIT_MS / 1000}`)
  .parse();
const options = command.opts<{ java: string; flags: string; seconds: string }>();

const unknown = command.args.find((name) => !programNames.includes(name));
if (unknown !== undefined) command.error(`There is no program ${unknown}. There are ${programNames.join(', ')}.`);
if (!existsSync(options.java)) command.error(`There is no ${options.java}. Build it with "npx ouro image".`);
if (!(Number(options.seconds) > 0)) command.error('--seconds takes a positive number.');

const names = command.args.length > 0 ? command.args : programNames;
let passed = 0;
for (const name of names) {
  const expected = await expectedOutcome(name);
  const javaArguments = [...(options.flags.match(/\S+/g) ?? []), ...argumentsOf(name)];
  const started = performance.now();
  const actual = await runJava(resolve(options.java), javaArguments, 1000 * Number(options.seconds));
  const time = `${(performance.now() - started).toFixed(0)} ms`;
  const found = differences(actual, expected);
  console.log(`${found.length === 0 ? 'ok  ' : 'FAIL'} ${name.padEnd(22)}${time.padStart(9)}`);
  if (found.length === 0) {
    passed++;
  } else {
    const errors = actual.errors.split('\n', ERROR_LINES_SHOWN).filter((line) => line !== '');
    for (const line of [...found, ...errors, [options.java, ...javaArguments].join(' ')]) console.log(`     ${line}`);
  }
}
console.log(`${passed} of ${names.length} do as on HotSpot.`);
process.exitCode = passed === names.length ? 0 : 1;
