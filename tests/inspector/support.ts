// The tests drive the real command, through a pipe, and read its JSON.

import { execFileSync, spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, mkdirSync, readdirSync, readFileSync, renameSync, rmSync } from 'node:fs';
import { createHash } from 'node:crypto';
import { join, resolve } from 'node:path';
import { createInterface } from 'node:readline';
import { expect, onTestFinished } from 'vitest';
import { EACH_SCHEME } from '../java/choices';

const SOURCE = 'tests/inspector/Shop.java';
const INSPECT = [resolve('bin/ouro.js'), 'inspect', '--source-path', resolve('tests/inspector')];
const source = readFileSync(SOURCE, 'utf8');

/** They differ in layout, references, heap and monitors. */
export const TWO_CHOICES = EACH_SCHEME.slice(0, 2);

/** The line of Shop.java that ends with this comment. */
export function lineOf(comment: string) {
  return source.split('\n').findIndex((line) => line.endsWith(`// ${comment}`)) + 1;
}

function compiledShop() {
  const folder = resolve('build/inspector-tests', createHash('sha256').update(source).digest('hex').slice(0, 16));
  if (!existsSync(folder)) {
    const unfinished = `${folder}.${process.pid}`;
    mkdirSync(unfinished, { recursive: true });
    execFileSync('javac', ['-g', '-d', unfinished, SOURCE]);
    if (existsSync(folder)) rmSync(unfinished, { recursive: true });
    else renameSync(unfinished, folder);
  }
  return folder;
}

export function shopCommand(home: string, mode: string, ...flags: string[]) {
  return [join(home, 'bin/java'), '-Xmx64m', ...flags, '-cp', compiledShop(), 'Shop', mode];
}

function linesOf(stream) {
  const lines = createInterface({ input: stream })[Symbol.asyncIterator]();
  return async () => (await lines.next()).value;
}

/** Whether a thread is in the system call `read` on descriptor 0. */
function isReadingInput(pid: number) {
  const tasks = readdirSync(`/proc/${pid}/task`);
  return tasks.some((task) => readFileSync(`/proc/${pid}/task/${task}/syscall`, 'utf8').startsWith('0 0x0 '));
}

/** Returns once the program is waiting for its input. Core files are allowed. */
export async function startShop(command: string[], cwd?: string) {
  const child = spawn('sh', ['-c', 'ulimit -c unlimited; exec "$@"', 'sh', ...command], {
    cwd,
    stdio: ['pipe', 'pipe', 'inherit'],
  });
  const exit = once(child, 'exit');
  const nextLine = linesOf(child.stdout);
  onTestFinished(() => void child.kill('SIGKILL'));
  if ((await nextLine()) !== 'ready') throw new Error('the shop did not open');
  await expect.poll(() => isReadingInput(child.pid), { timeout: 30_000 }).toBe(true);
  const finish = async () => {
    child.stdin.end('\n');
    return { line: await nextLine(), status: (await exit)[0] };
  };
  return { child, pid: `${child.pid}`, exit, finish };
}

export function startInspector(...target: string[]) {
  const child = spawn(process.execPath, [...INSPECT, '--json', '--', ...target]);
  const exit = once(child, 'exit');
  const nextLine = linesOf(child.stdout);
  const inspector = {
    child,
    exit,
    /** With the output of a program that it started. */
    errors: '',
    /** An answer may be `{ error }`. */
    async attempt(command: string) {
      child.stdin.write(`${command}\n`);
      const line = await nextLine();
      if (line === undefined) throw new Error(`the inspector ended during ${command}: ${inspector.errors}`);
      return JSON.parse(line);
    },
    async ask(command: string) {
      const answer = await inspector.attempt(command);
      if (answer.error !== undefined) throw new Error(`${command}: ${answer.error}`);
      return answer;
    },
  };
  child.stderr.on('data', (text) => (inspector.errors += text));
  onTestFinished(() => void child.kill('SIGTERM'));
  return inspector;
}

/** Runs the commands with `-e`, for their text. */
export function inspectOnce(target: string[], ...commands: string[]) {
  const words = [...INSPECT, ...commands.flatMap((command) => ['-e', command]), '--', ...target];
  return spawnSync(process.execPath, words, { encoding: 'utf8', timeout: 100_000 });
}

/** From the name of each variable to its text. */
export function textsOf(variables) {
  return Object.fromEntries(variables.map(({ name, value }) => [name, value.text]));
}
