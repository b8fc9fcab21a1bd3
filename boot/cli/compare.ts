// `ouro compare`: one Java command on several choices of schemes.

import { InvalidArgumentError, type Command } from 'commander';
import { ensureImage } from '../image/images';
import {
  chooseSchemes,
  describeChoice,
  SCHEME_KINDS,
  SCHEMES,
  type SchemeChoice,
  type SchemeKind,
} from '../image/scheme-names';
import { measure, type Measurement } from './measure';

const ERROR_LINES_SHOWN = 5;

type SchemeLists = Partial<Record<SchemeKind, string[]>>;
type CompareFlags = SchemeLists & { runs: number; json?: boolean };

interface Result extends Measurement {
  readonly schemes: SchemeChoice;
}

export function addCompareCommand(program: Command): void {
  const command = program
    .command('compare')
    .description('run one Java command on every combination of the schemes listed; with none listed, try each scheme')
    .usage('[options] -- <java arguments>')
    .argument('<arguments...>', 'what `java` takes');
  for (const kind of SCHEME_KINDS)
    command.option(`--${kind} <schemes>`, 'parted by commas', (list: string) => list.split(','));
  command
    .option('--runs <count>', 'run each this many times, and show the run of median time', parseCount, 1)
    .option('--json', 'print JSON instead of a table')
    .action(compare);
}

export function parseCount(text: string): number {
  if (!/^[1-9]\d*$/.test(text)) throw new InvalidArgumentError('It must be a positive whole number.');
  return Number(text);
}

async function compare(javaArguments: string[], flags: CompareFlags): Promise<void> {
  const choices = SCHEME_KINDS.some((kind) => kind in flags) ? combinationsOf(flags) : variationsOnDefault();
  // Every image is built first, so that no run shares the machine with a build.
  const homes: string[] = [];
  for (const choice of choices) homes.push(await ensureImage(choice));
  const results: Result[] = [];
  for (const [index, schemes] of choices.entries()) {
    const result = { schemes, ...(await measure(homes[index], javaArguments, flags.runs)) };
    if (result.status !== 0) reportFailure(result);
    results.push(result);
  }
  console.log(flags.json ? asJson(results) : asTable(results));
  if (results.some((result) => result.status !== 0)) process.exitCode = 1;
}

export function combinationsOf(lists: SchemeLists): SchemeChoice[] {
  let combinations = [chooseSchemes()];
  for (const kind of SCHEME_KINDS) {
    const names = lists[kind];
    if (names) combinations = combinations.flatMap((others) => names.map((name) => ({ ...others, [kind]: name })));
  }
  return combinations.map((wanted) => chooseSchemes(wanted));
}

/** The default, and each other scheme in its place. */
export function variationsOnDefault(): SchemeChoice[] {
  const others = SCHEME_KINDS.flatMap((kind) => combinationsOf({ [kind]: Object.keys(SCHEMES[kind]).slice(1) }));
  return [chooseSchemes(), ...others];
}

function reportFailure({ schemes, status, errors }: Result): void {
  console.error(`With ${describeChoice(schemes)} the command ended with ${status}:`);
  for (const line of errors.trimEnd().split('\n', ERROR_LINES_SHOWN)) console.error(`  ${line}`);
}

function asJson(results: Result[]): string {
  const rows = results.map((result) => ({
    ...result,
    output: undefined,
    errors: undefined,
    sameOutputAsFirst: result.output === results[0].output,
  }));
  return JSON.stringify(rows, (_, value: unknown) => (typeof value === 'number' ? Number(value.toFixed(3)) : value), 2);
}

function asTable(results: Result[]): string {
  const [first] = results;
  const header = ['schemes', 'time ms', 'ratio', 'pauses', 'paused ms', 'longest ms', 'peak MB', 'output'];
  const rows = results.map((result) => [
    describeChoice(result.schemes),
    result.milliseconds.toFixed(0),
    (result.milliseconds / first.milliseconds).toFixed(2),
    `${result.pauseCount}`,
    result.pauseMilliseconds.toFixed(1),
    result.longestPauseMilliseconds.toFixed(1),
    result.peakMegabytes.toFixed(0),
    result.status !== 0 ? `failed (${result.status})` : result.output === first.output ? 'same' : 'differs',
  ]);
  const widths = header.map((title, column) => Math.max(title.length, ...rows.map((row) => row[column].length)));
  const pad = (cell: string, column: number): string =>
    column === 0 ? cell.padEnd(widths[column]) : cell.padStart(widths[column]);
  return [header, ...rows].map((row) => row.map(pad).join('  ')).join('\n');
}
