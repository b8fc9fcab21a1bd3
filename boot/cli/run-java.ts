import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { constants } from 'node:os';
import { join } from 'node:path';
import { findJdk } from '../home/jdk';
import { CACHE_FOLDER } from '../image/cache';
import { PROJECT_ROOT } from '../image/sources';
import { UserError } from '../user-error';

const FORWARDED_SIGNALS: NodeJS.Signals[] = ['SIGINT', 'SIGTERM', 'SIGHUP', 'SIGQUIT'];
const KILLED_BY_SIGNAL = 128;

/** Returns the exit status, as a shell would report it. */
export async function runJava(home: string, javaArguments: string[]): Promise<number> {
  const child = spawn(join(home, 'bin/java'), javaArguments, { stdio: 'inherit' });
  for (const signal of FORWARDED_SIGNALS) process.on(signal, () => child.kill(signal));
  const [status, signal] = (await once(child, 'exit')) as [number | null, NodeJS.Signals];
  return status ?? KILLED_BY_SIGNAL + constants.signals[signal];
}

/** Compiles the example, and returns the arguments that run it. */
export function exampleArguments(): string[] {
  const classes = join(CACHE_FOLDER, 'example');
  const javac = join(findJdk().home, 'bin/javac');
  const compiled = spawnSync(javac, ['-d', classes, join(PROJECT_ROOT, 'examples/Tour.java')], { stdio: 'inherit' });
  if (compiled.status !== 0) throw new UserError(`The example could not be compiled with ${javac}.`);
  return ['-cp', classes, 'Tour'];
}
