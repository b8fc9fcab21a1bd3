// Makes a folder that works as JAVA_HOME: the JDK's own launchers and libraries around Ouro's libjvm.so.

import {
  copyFileSync,
  existsSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  renameSync,
  rmSync,
  statSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { dirname, join } from 'node:path';
import { UserError } from '../user-error';
import type { Jdk } from './jdk';

const MANIFEST = 'ouro-image.json';
const MANIFEST_FORMAT = 1;
const VM_LIBRARY = 'lib/server/libjvm.so';

/** These find the home from their own real path, so a link would lead them back to the JDK. */
const COPIED_LIBRARIES = ['libjli.so'];
const OUR_OWN_LIBRARIES = ['server', 'jvm.cfg'];

/** What an image was built from. */
export interface Manifest {
  readonly fingerprint: string;
  readonly schemes: Readonly<Record<string, string | boolean>>;
  readonly jdk: Jdk;
}

/** The fingerprint of the finished image in `home`, if there is one. */
export function fingerprintOfHome(home: string): string | null {
  try {
    const manifest = JSON.parse(readFileSync(join(home, MANIFEST), 'utf8')) as Manifest & { format: number };
    return manifest.format === MANIFEST_FORMAT && existsSync(join(home, VM_LIBRARY)) ? manifest.fingerprint : null;
  } catch {
    return null;
  }
}

export function checkHomeCanBeWritten(home: string): void {
  if (!existsSync(home) || existsSync(join(home, MANIFEST))) return;
  if (!statSync(home).isDirectory() || readdirSync(home).length > 0) {
    throw new UserError(`${home} exists and is not an Ouro image. Name a new or empty folder.`);
  }
}

/** Every file is put in place by a rename, so an image that was there stays usable throughout. */
export function writeHome(home: string, library: string, manifest: Manifest): void {
  checkHomeCanBeWritten(home);
  const jdk = manifest.jdk.home;
  const copy = (from: string, to: string): void => replace(join(home, to), (path) => copyFileSync(from, path));
  const link = (name: string): void => replace(join(home, name), (path) => symlinkSync(join(jdk, name), path));
  const write = (name: string, text: string): void => replace(join(home, name), (path) => writeFileSync(path, text));

  if (!existsSync(join(home, MANIFEST))) write(MANIFEST, '{}\n');
  for (const name of readdirSync(jdk)) if (name !== 'bin' && name !== 'lib') link(name);
  for (const name of readdirSync(join(jdk, 'bin'))) copy(join(jdk, 'bin', name), join('bin', name));
  for (const name of readdirSync(join(jdk, 'lib'))) {
    if (COPIED_LIBRARIES.includes(name)) copy(join(jdk, 'lib', name), join('lib', name));
    else if (!OUR_OWN_LIBRARIES.includes(name)) link(join('lib', name));
  }
  write('lib/jvm.cfg', '-server KNOWN\n-client IGNORE\n');
  copy(library, VM_LIBRARY);
  write(MANIFEST, `${JSON.stringify({ format: MANIFEST_FORMAT, ...manifest }, null, 2)}\n`);
}

function replace(path: string, create: (path: string) => void): void {
  const unfinished = `${path}.${process.pid}.part`;
  mkdirSync(dirname(path), { recursive: true });
  try {
    create(unfinished);
    renameSync(unfinished, path);
  } finally {
    rmSync(unfinished, { force: true });
  }
}
