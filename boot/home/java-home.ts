// Makes a folder that works as JAVA_HOME: the JDK's own launchers and libraries around Ouro's libjvm.so.

import { createHash } from 'node:crypto';
import {
  copyFileSync,
  existsSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  readlinkSync,
  renameSync,
  rmSync,
  statSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { dirname, join, relative } from 'node:path';
import { UserError } from '../user-error';
import { guardLibrary } from './guard';
import type { Jdk } from './jdk';
import { seal } from './seal';

const MANIFEST = 'ouro-image.json';
const MANIFEST_FORMAT = 1;
const DRAFT_PREFIX = '.draft-';

const VM_FOLDER = 'lib/server';
export const VM_LIBRARY = `${VM_FOLDER}/libjvm.so`;
const GUARD_LIBRARY = 'lib/ouro/libjvm.so';

/** Tells the launcher which subfolder of `lib` has the library to load. */
const VM_LIST = 'lib/jvm.cfg';
const UNGUARDED = '-server KNOWN\n-client IGNORE\n';
const GUARDED = '-ouro KNOWN\n-server ALIASED_TO -ouro\n-client IGNORE\n';

/** These find the home from their own real path, so a link would lead them back to the JDK. */
const COPIED_LIBRARIES = ['libjli.so'];
const OUR_OWN_LIBRARIES = ['server', 'jvm.cfg'];

/** What an image was built from. */
export interface Origin {
  readonly fingerprint: string;
  readonly schemes: Readonly<Record<string, string | boolean>>;
  readonly jdk: Jdk;
  /** Whether the second stage was left out. */
  readonly quick: boolean;
}

export interface Manifest extends Origin {
  /** By path in the home: the hash of each file, and the target of each link. */
  readonly files: Readonly<Record<string, string>>;
  readonly links: Readonly<Record<string, string>>;
}

/** Null unless a build has finished there, and has listed its files. */
export function manifestOf(home: string): Manifest | null {
  try {
    const manifest = JSON.parse(readFileSync(join(home, MANIFEST), 'utf8')) as Manifest & { format: number };
    return manifest.format === MANIFEST_FORMAT && 'files' in manifest ? manifest : null;
  } catch {
    return null;
  }
}

/** Reads every byte. */
export function isIntact(home: string, { files, links }: Manifest): boolean {
  try {
    return (
      Object.entries(files).every(([name, hash]) => hashOfFile(join(home, name)) === hash) &&
      Object.entries(links).every(([name, target]) => readlinkSync(join(home, name)) === target)
    );
  } catch {
    return false;
  }
}

/** The files and folders that cannot stay as they are while the home is harmed or built again. */
export function partsOfHome(home: string): string[] {
  return ['.', 'lib', MANIFEST, ...Object.keys(manifestOf(home)?.files ?? {})].map((name) => join(home, name));
}

export function checkHomeCanBeWritten(home: string): void {
  if (!existsSync(home) || [MANIFEST, GUARD_LIBRARY].some((name) => existsSync(join(home, name)))) return;
  if (!statSync(home).isDirectory() || readdirSync(home).length > 0) {
    throw new UserError(`${home} exists and is not an Ouro image. Name a new or empty folder.`);
  }
}

/**
 * `fill` gets a draft: a home that runs as soon as it has a VM. Only when that returns do the draft's files replace those
 * of `home`, each by a rename, so an image that was there stays usable throughout.
 */
export async function writeHome(home: string, origin: Origin, fill: (draft: string) => Promise<void>): Promise<void> {
  const draft = newDraftIn(home);
  try {
    surroundWithJdk(draft, origin.jdk.home);
    await fill(draft);
    addGuard(draft);
    publish(draft, home, origin);
  } finally {
    rmSync(draft, { recursive: true, force: true });
  }
}

/** Also removes those of builds that were killed. */
function newDraftIn(home: string): string {
  checkHomeCanBeWritten(home);
  mkdirSync(home, { recursive: true });
  writeFileSync(join(home, MANIFEST), '', { flag: 'a' });
  for (const name of readdirSync(home)) {
    if (name.startsWith(DRAFT_PREFIX)) rmSync(join(home, name), { recursive: true, force: true });
  }
  return mkdtempSync(join(home, DRAFT_PREFIX));
}

function surroundWithJdk(draft: string, jdk: string): void {
  const copy = (name: string): void => copyFileSync(join(jdk, name), join(draft, name));
  const link = (name: string): void => symlinkSync(join(jdk, name), join(draft, name));
  for (const folder of ['bin', VM_FOLDER]) mkdirSync(join(draft, folder), { recursive: true });
  for (const name of readdirSync(jdk)) if (name !== 'bin' && name !== 'lib') link(name);
  for (const name of readdirSync(join(jdk, 'bin'))) copy(join('bin', name));
  for (const name of readdirSync(join(jdk, 'lib'))) {
    if (COPIED_LIBRARIES.includes(name)) copy(join('lib', name));
    else if (!OUR_OWN_LIBRARIES.includes(name)) link(join('lib', name));
  }
  writeFileSync(join(draft, VM_LIST), UNGUARDED);
}

function addGuard(draft: string): void {
  const others = entriesBelow(draft, VM_FOLDER).files.filter((name) => name !== VM_LIBRARY);
  for (const name of [VM_LIBRARY, ...others]) seal(join(draft, name));
  const fromLib = (name: string): string => relative('lib', name);
  const guard = guardLibrary(fromLib(VM_LIBRARY), others.map(fromLib));
  replaceFile(join(draft, GUARD_LIBRARY), (path) => writeFileSync(path, guard));
  writeFileSync(join(draft, VM_LIST), GUARDED);
}

/** The manifest comes last. Until then the old one no longer matches, so a home that is half new is never reused. */
function publish(draft: string, home: string, origin: Origin): void {
  const entries = entriesBelow(draft, '.');
  const files = Object.fromEntries(entries.files.map((name) => [name, hashOfFile(join(draft, name))]));
  const links = Object.fromEntries(entries.links.map((name) => [name, readlinkSync(join(draft, name))]));
  const manifest = { format: MANIFEST_FORMAT, ...origin, files, links };
  writeFileSync(join(draft, MANIFEST), `${JSON.stringify(manifest, null, 2)}\n`);

  const old = manifestOf(home);
  for (const name of Object.keys({ ...old?.files, ...old?.links })) {
    if (!(name in files || name in links) && isInside(home, name)) rmSync(join(home, name), { force: true });
  }
  for (const name of [...entries.links, ...entries.files.filter((name) => name !== VM_LIST), VM_LIST, MANIFEST]) {
    mkdirSync(dirname(join(home, name)), { recursive: true });
    renameSync(join(draft, name), join(home, name));
  }
}

/** Whether a name from a manifest, which may be damaged, lies in one of the home's own folders. */
function isInside(home: string, name: string): boolean {
  return ['.', 'bin', 'lib', VM_FOLDER].some((folder) => join(home, folder) === dirname(join(home, name)));
}

/** Paths from `home`. It follows no link. */
function entriesBelow(home: string, folder: string): { files: string[]; links: string[] } {
  const [files, links, folders] = [[] as string[], [] as string[], [folder]];
  for (const parent of folders) {
    for (const entry of readdirSync(join(home, parent), { withFileTypes: true })) {
      (entry.isDirectory() ? folders : entry.isSymbolicLink() ? links : files).push(join(parent, entry.name));
    }
  }
  return { files: files.sort(), links: links.sort() };
}

function hashOfFile(path: string): string {
  return createHash('sha1').update(readFileSync(path)).digest('hex');
}

/** Nobody sees the file half written. */
export function replaceFile(path: string, create: (unfinished: string) => void): void {
  const unfinished = `${path}.${process.pid}.part`;
  mkdirSync(dirname(path), { recursive: true });
  try {
    create(unfinished);
    renameSync(unfinished, path);
  } finally {
    rmSync(unfinished, { force: true });
  }
}
