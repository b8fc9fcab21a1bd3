// Builds an image, or finds that the one in a folder is up to date.

import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync, statSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { checkHomeCanBeWritten, fingerprintOfHome, writeHome } from '../home/java-home';
import { findJdk, type Jdk } from '../home/jdk';
import { UserError } from '../user-error';
import type { BuildOrder } from './builder';
import { secondsSince, step } from './progress';
import { describeChoice, nameOfChoice, outsideSchemes, type SchemeChoice } from './scheme-names';
import { PROJECT_ROOT, sourceFingerprint } from './sources';
import { translatedVm } from './translation-cache';

/** The optimiser makes short-lived objects by the million, and recurses as it inlines. */
const BUILDER_NODE_FLAGS = ['--max-semi-space-size=64', '--stack-size=4000', '--enable-source-maps'];

export function defaultHome(schemes: SchemeChoice): string {
  return join(PROJECT_ROOT, 'build', nameOfChoice(schemes));
}

/** Returns the image's home, after building it if it is missing or stale. */
export async function ensureImage(schemes: SchemeChoice): Promise<string> {
  const home = defaultHome(schemes);
  if (fingerprintOfHome(home) !== imageFingerprint(schemes, findJdk())) await buildImage(schemes, home);
  return home;
}

export async function buildImage(schemes: SchemeChoice, home: string): Promise<void> {
  const started = performance.now();
  const jdk = findJdk();
  checkHomeCanBeWritten(home);
  const fingerprint = imageFingerprint(schemes, jdk);
  process.stderr.write(`Building Ouro (${describeChoice(schemes)}) for JDK ${jdk.version}\n`);
  const { builder, classFiles } = await step('Translating TypeScript to class files', () => translatedVm(schemes));
  const scratch = mkdtempSync(join(tmpdir(), 'ouro-'));
  try {
    const library = join(scratch, 'libjvm.so');
    await runBuilder(builder, { schemes, jdk, sources: sourceFingerprint(), classFiles, library });
    await step('Writing the Java home', () => writeHome(home, library, { fingerprint, schemes, jdk }));
  } finally {
    rmSync(scratch, { recursive: true, force: true });
  }
  process.stderr.write(`Built ${join(home, 'bin/java')} in ${secondsSince(started)}\n`);
}

function imageFingerprint(schemes: SchemeChoice, jdk: Jdk): string {
  const modules = statSync(join(jdk.home, 'lib/modules'));
  const sources = sourceFingerprint(outsideSchemes(schemes));
  return [sources, ...Object.values(schemes), jdk.home, modules.size, modules.mtimeMs].join(' ');
}

/** The builder gets a process of its own, because the state of the VM's modules in it becomes the image. */
async function runBuilder(builder: string, order: BuildOrder): Promise<void> {
  const child = spawn(process.execPath, [...BUILDER_NODE_FLAGS, builder, JSON.stringify(order)], {
    stdio: ['ignore', process.stderr, process.stderr],
  });
  const [status] = (await once(child, 'exit')) as [number | null];
  if (status !== 0) throw new UserError('The image could not be built.');
}
