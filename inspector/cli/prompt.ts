// The interactive prompt, with completion and a history that outlasts it.

import { appendFileSync, existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { CACHE_FOLDER } from '../../boot/image/cache';
import type { Interpreter } from './interpreter';
import { status } from './render';
import { printLines } from './terminal';

const HISTORY_FILE = join(CACHE_FOLDER, 'inspector-history');
const HISTORY_SIZE = 500;

/** Commands may also be piped in. */
export async function runPrompt(interpreter: Interpreter): Promise<void> {
  const isTerminal = process.stdin.isTTY && process.stdout.isTTY;
  const prompt = createInterface({
    input: process.stdin,
    output: isTerminal ? process.stdout : undefined,
    prompt: '(ouro) ',
    history: readHistory(),
    historySize: HISTORY_SIZE,
    completer: (line: string) => interpreter.complete(line),
  });
  let isBusy = false;
  const onInterrupt = (): void => (isBusy ? interpreter.interrupt() : prompt.close());
  prompt.on('SIGINT', onInterrupt);
  process.on('SIGINT', onInterrupt);

  if (isTerminal) printLines([status(interpreter.session.status())[0], 'Type help for the commands.']);
  prompt.prompt();
  for await (const line of prompt) {
    if (isTerminal && line.trim() !== '') appendFileSync(HISTORY_FILE, `${line}\n`);
    isBusy = true;
    await interpreter.run(line);
    isBusy = false;
    if (interpreter.isFinished) break;
    prompt.prompt();
  }
  prompt.close();
}

/** The latest first. */
function readHistory(): string[] {
  return existsSync(HISTORY_FILE)
    ? readFileSync(HISTORY_FILE, 'utf8').trimEnd().split('\n').slice(-HISTORY_SIZE).reverse()
    : [];
}
