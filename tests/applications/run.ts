// Runs real programs with an image as JAVA_HOME and compares them with HotSpot: npm run test:applications -- --help
//
// Each script in ./scripts starts in an empty folder, and names the packages that it needs in a line `# debian: ...`.

import { spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, join, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { Command } from 'commander';
import { findJdk } from '../../boot/home/jdk';

const SCRIPTS = fileURLToPath(new URL('scripts', import.meta.url));
const CACHE = fileURLToPath(new URL('../../build/application-tests', import.meta.url));
const TIME_LIMIT_SECONDS = 300;

function missingPackages(script: string): string[] {
  const packages = /^# debian: (.*)$/m.exec(readFileSync(script, 'utf8'))?.[1].split(' ') ?? [];
  const status = (name: string): string => `${spawnSync('dpkg-query', ['-Wf', '${Status}', name]).stdout}`;
  return packages.filter((name) => status(name) !== 'install ok installed');
}

/** Returns the standard output. `timeout` also ends the processes that the script has started. */
function runScript(script: string, home: string, flags: string): string {
  const folder = mkdtempSync(join(tmpdir(), 'ouro-application-'));
  const env = {
    HOME: folder,
    JAVA_HOME: home,
    JAVA_TOOL_OPTIONS: `-Xmx512m -Duser.home=${folder} ${flags}`,
    LANG: 'C.UTF-8',
    PATH: `${home}/bin:/usr/bin:/bin`,
  };
  const command = ['--kill-after=5', `${TIME_LIMIT_SECONDS}`, 'bash', '-e', '-o', 'pipefail', script];
  const run = spawnSync('timeout', command, { cwd: folder, env, encoding: 'utf8' });
  rmSync(folder, { recursive: true, force: true });
  if (run.status !== 0) throw new Error(`${home}: exit status ${run.status}\n${run.stdout}${run.stderr}`);
  return run.stdout;
}

function expectedOutput(script: string): string {
  const jdk = findJdk();
  const key = createHash('sha256').update(JSON.stringify(jdk)).update(readFileSync(script)).digest('hex');
  const file = join(CACHE, key.slice(0, 12));
  mkdirSync(CACHE, { recursive: true });
  if (!existsSync(file)) writeFileSync(file, runScript(script, jdk.home, '-XX:TieredStopAtLevel=1'));
  return readFileSync(file, 'utf8');
}

/** Returns whether the script did as on HotSpot. */
function check(name: string, home: string, flags: string): boolean {
  const script = join(SCRIPTS, `${name}.sh`);
  try {
    const missing = missingPackages(script);
    if (missing.length > 0) throw new Error(`first run: apt-get install --no-install-recommends ${missing.join(' ')}`);
    const expected = expectedOutput(script);
    const actual = runScript(script, home, flags);
    if (actual !== expected) throw new Error(`it printed\n${actual}\nwhere HotSpot printed\n${expected}`);
    console.log(`ok   ${name}`);
    return true;
  } catch (error) {
    console.log(`FAIL ${name}: ${(error as Error).message}`);
    return false;
  }
}

const allNames = readdirSync(SCRIPTS).map((file) => basename(file, '.sh'));
const command = new Command('run')
  .description('Compares what real programs print on an image and on HotSpot.')
  .argument('[applications...]', `by default all: ${allNames.join(', ')}`)
  .option('--home <path>', 'the Java home to test', 'build/default')
  .option('--flags <flags>', 'options for its VM, parted by spaces', '')
  .parse();
const options = command.opts<{ home: string; flags: string }>();

const unknown = command.args.find((name) => !allNames.includes(name));
if (unknown !== undefined) command.error(`There is no application ${unknown}. There are ${allNames.join(', ')}.`);
if (!existsSync(options.home)) command.error(`There is no ${options.home}. Build it with "npx ouro image".`);

const names = command.args.length > 0 ? command.args : allNames;
const passed = names.filter((name) => check(name, resolve(options.home), options.flags));
console.log(`${passed.length} of ${names.length} do as on HotSpot.`);
process.exitCode = passed.length === names.length ? 0 : 1;
