// `ouro inspect`: opens the target, runs commands from the flags, a prompt or a browser, and lets the target go.

import { accessSync, constants, statSync } from 'node:fs';
import { messageOf } from '../inspector-error';
import type { Session } from '../model/session';
import { openSession, type TargetChoice } from '../open';
import { isDumpFile, serveDump, serveInspector, type InspectorServer } from '../web/server';
import { Interpreter } from './interpreter';
import { runPrompt } from './prompt';
import { printError, printLines } from './terminal';

export interface InspectFlags {
  readonly execute?: string[];
  readonly json?: boolean;
  readonly web?: boolean;
  readonly sourcePath?: string[];
}

const INTERRUPTED_STATUS = 130;

/** Returns the exit status. */
export async function inspect(words: string[], flags: InspectFlags): Promise<number> {
  try {
    if (flags.web && isDumpFile(words[0])) return await serveUntilInterrupted(await serveDump(words[0]));
    const output = flags.json ? process.stderr.fd : process.stdout.fd;
    const session = await openSession(chooseTarget(words), { sourcePath: flags.sourcePath, output });
    // A trap left in the process would kill it, so every way out goes through here.
    process.on('exit', () => session.detach());
    for (const signal of ['SIGTERM', 'SIGHUP', 'SIGQUIT']) process.on(signal, () => process.exit(1));
    process.stdout.on('error', () => process.exit(1));
    try {
      return await run(session, flags);
    } finally {
      session.detach();
    }
  } catch (error) {
    printError(messageOf(error));
    return 1;
  }
}

function chooseTarget(words: string[]): TargetChoice {
  const [first] = words;
  if (words.length === 1 && /^\d+$/.test(first)) return { pid: Number(first) };
  return words.length > 1 || (isProgram(first) && !first.endsWith('.so')) ? { command: words } : { path: first };
}

function isProgram(path: string): boolean {
  try {
    accessSync(path, constants.X_OK);
    return statSync(path).isFile();
  } catch {
    return false;
  }
}

async function run(session: Session, { execute = [], json = false, web = false }: InspectFlags): Promise<number> {
  for (const warning of session.status().warnings) printError(warning);
  const interpreter = new Interpreter(session, json);
  process.on('SIGINT', () => interpreter.interrupt());
  for (const line of execute) {
    if (!(await interpreter.run(line))) return 1;
    if (interpreter.isInterrupted) return INTERRUPTED_STATUS;
  }
  if (web) return serveUntilInterrupted(await serveInspector(session));
  if (execute.length === 0) await runPrompt(interpreter);
  return 0;
}

async function serveUntilInterrupted(server: InspectorServer): Promise<number> {
  printLines([`Open ${server.url}`, 'Ctrl-C stops the inspector.']);
  await new Promise((resolve) => process.once('SIGINT', resolve));
  await server.close();
  return 0;
}
