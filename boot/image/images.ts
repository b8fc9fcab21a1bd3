// Builds an image, or finds that the one in a folder is up to date.

import { spawn } from 'node:child_process';
import { createHash } from 'node:crypto';
import { once } from 'node:events';
import { statSync } from 'node:fs';
import { join } from 'node:path';
import { checkHomeCanBeWritten, isIntact, manifestOf, partsOfHome, VM_LIBRARY, writeHome } from '../home/java-home';
import { findJdk, telltalesOf, USUAL_FOLDERS, type Jdk } from '../home/jdk';
import { UserError } from '../user-error';
import type { BuildOrder } from './builder';
import { CACHE_FOLDER, IS_CHECKOUT } from './cache';
import { withFolderLocked } from './folder-lock';
import { secondsSince } from './progress';
import { describeChoice, nameOfChoice, outsideSchemes, type SchemeChoice } from './scheme-names';
import { saveStates } from './second-stage';
import { sourceFingerprint, sourcesAndTheirFolders } from './sources';
import { translatedVm } from './translation-cache';

/** The optimiser makes short-lived objects by the million, and recurses as it inlines. */
const BUILDER_NODE_FLAGS = ['--max-semi-space-size=64', '--stack-size=4000', '--enable-source-maps'];
const KEY_LENGTH = 12;

export interface BuildOptions {
  /** Leaves out the second stage, which saves the started JDK. */
  readonly quick?: boolean;
  /** The Java arguments of an application image's training run. */
  readonly training?: string[];
}

/** A checkout has one folder for each choice of schemes. The user's cache also serves other versions and other JDKs. */
export function defaultHome(schemes: SchemeChoice): string {
  if (IS_CHECKOUT) return join(CACHE_FOLDER, nameOfChoice(schemes));
  const key = createHash('sha256').update(imageFingerprint(schemes, findJdk())).digest('hex');
  return join(CACHE_FOLDER, `${nameOfChoice(schemes)}-${key.slice(0, KEY_LENGTH)}`);
}

/** Returns the image's home, after building it if it is missing, stale or damaged. */
export async function ensureImage(schemes: SchemeChoice, options: BuildOptions = {}): Promise<string> {
  const home = defaultHome(schemes);
  if (isUpToDate(schemes, home, options)) return home;
  await withFolderLocked(home, async () => {
    if (!isUpToDate(schemes, home, options)) await build(schemes, home, options);
  });
  return home;
}

export function isUpToDate(schemes: SchemeChoice, home: string, { quick = false }: BuildOptions = {}): boolean {
  const manifest = manifestOf(home);
  if (manifest?.fingerprint !== imageFingerprint(schemes, findJdk())) return false;
  return (quick || !manifest.quick) && isIntact(home, manifest);
}

/** While none of these changes, nor the environment's choice of JDK, neither does the answer of `isUpToDate`. */
export function filesBehindImage(home: string): string[] {
  return [...sourcesAndTheirFolders(), ...telltalesOf(findJdk()), ...USUAL_FOLDERS, ...partsOfHome(home)];
}

export async function buildImage(schemes: SchemeChoice, home: string, options: BuildOptions = {}): Promise<void> {
  checkHomeCanBeWritten(home);
  await withFolderLocked(home, () => build(schemes, home, options));
}

async function build(schemes: SchemeChoice, home: string, options: BuildOptions): Promise<void> {
  const started = performance.now();
  const jdk = findJdk();
  const origin = { fingerprint: imageFingerprint(schemes, jdk), schemes, jdk, quick: options.quick ?? false };
  process.stderr.write(`Building Ouro (${describeChoice(schemes)}) for JDK ${jdk.version}\n`);
  await writeHome(home, origin, async (draft) => {
    const { builder, classFiles } = await translatedVm(schemes);
    const library = join(draft, VM_LIBRARY);
    await runBuilder(builder, { schemes, jdk, sources: sourceFingerprint(), classFiles, library });
    if (!origin.quick) await saveStates(draft, jdk, options.training ?? []);
  });
  process.stderr.write(`Built ${join(home, 'bin/java')} in ${secondsSince(started)}\n`);
}

function imageFingerprint(schemes: SchemeChoice, jdk: Jdk): string {
  const jdkFiles = telltalesOf(jdk).map((path) => statSync(path));
  const sources = sourceFingerprint(outsideSchemes(schemes));
  const stamps = jdkFiles.flatMap(({ size, mtimeMs }) => [size, mtimeMs]);
  return [sources, ...Object.values(schemes), jdk.home, ...stamps].join(' ');
}

/** The builder gets a process of its own, because the state of the VM's modules in it becomes the image. */
async function runBuilder(builder: string, order: BuildOrder): Promise<void> {
  const child = spawn(process.execPath, [...BUILDER_NODE_FLAGS, builder, JSON.stringify(order)], {
    stdio: ['ignore', process.stderr, process.stderr],
  });
  const [status] = (await once(child, 'exit')) as [number | null];
  if (status !== 0) throw new UserError('The image could not be built.');
}
