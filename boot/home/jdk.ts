// Finds the JDK whose class library and launcher an image is built for.

import { spawnSync } from 'node:child_process';
import { existsSync, readdirSync, readFileSync, realpathSync } from 'node:fs';
import { homedir } from 'node:os';
import { delimiter, dirname, join } from 'node:path';
import { UserError } from '../user-error';

export interface Jdk {
  readonly home: string;
  readonly version: string;
}

const FEATURE_RELEASE = '17';
const REQUIRED_FILES = ['release', 'bin/java', 'lib/modules', 'lib/libjava.so'];
const USUAL_LIBRARY_PATH = '/usr/java/packages/lib:/usr/lib64:/lib64:/lib:/usr/lib';
export const USUAL_FOLDERS = [
  '/usr/lib/jvm',
  '/usr/java',
  '/opt/java',
  '/opt',
  join(homedir(), '.sdkman/candidates/java'),
];

export function checkPlatform(platform: string = process.platform, architecture: string = process.arch): void {
  if (platform !== 'linux' || architecture !== 'x64') {
    throw new UserError(`Ouro needs x86-64 Linux, and this is ${architecture} ${platform}.`);
  }
}

/** The first JDK 17 among `JAVA_HOME`, the `java` commands on `PATH` and the usual folders. */
export function findJdk(environment: NodeJS.ProcessEnv = process.env, folders: string[] = USUAL_FOLDERS): Jdk {
  checkPlatform();
  const candidates = [environment.JAVA_HOME ?? '', ...homesOnPath(environment), ...folders.flatMap(subfolders)];
  for (const home of candidates) {
    const jdk = home === '' ? null : jdkAt(home);
    if (jdk !== null) return jdk;
  }
  throw new UserError('Ouro needs a JDK 17: install one (such as openjdk-17-jdk-headless) or point JAVA_HOME at one.');
}

/** An update of the JDK changes at least one of these files. */
export function telltalesOf(jdk: Jdk): string[] {
  return REQUIRED_FILES.map((file) => join(jdk.home, file));
}

/** Where the JDK's own VM looks for native libraries. Distributions change it: Debian's has its folders for JNI. */
export function libraryPathOf({ home }: Jdk): string {
  const question = ['-Xmx16m', '-XX:+UseSerialGC', '-XshowSettings:properties', '-version'];
  const { stderr } = spawnSync(join(home, 'bin/java'), question, { env: {}, encoding: 'utf8' });
  const folders = /java\.library\.path = (.*(?:\n {8}.*)*)/.exec(stderr ?? '')?.[1];
  return folders?.split(/\n +/).join(':') ?? USUAL_LIBRARY_PATH;
}

function homesOnPath(environment: NodeJS.ProcessEnv): string[] {
  return (environment.PATH ?? '')
    .split(delimiter)
    .map((folder) => join(folder, 'java'))
    .filter(existsSync)
    .map((command) => dirname(dirname(realpathSync(command))));
}

function subfolders(folder: string): string[] {
  try {
    return readdirSync(folder)
      .sort()
      .map((name) => join(folder, name));
  } catch {
    return [];
  }
}

function jdkAt(folder: string): Jdk | null {
  if (!REQUIRED_FILES.every((file) => existsSync(join(folder, file)))) return null;
  const version = /^JAVA_VERSION="([^"]+)"/m.exec(readFileSync(join(folder, 'release'), 'utf8'))?.[1] ?? '';
  if (version.split('.')[0] !== FEATURE_RELEASE) return null;
  // An image links to the JDK that it was built for, so an image named in JAVA_HOME leads to that JDK.
  return { home: dirname(dirname(realpathSync(join(folder, 'lib/libjava.so')))), version };
}
