// A shortcut lets bin/ouro start an image without Node. It lists every file that the choice of that image depended on,
// with a stamp that any change to the file would alter. The script compares stamps, and comes here if one differs.

import { statSync, writeFileSync } from 'node:fs';
import { delimiter } from 'node:path';
import { replaceFile } from '../home/java-home';

/** In which the script says where it looked. */
const PATH_VARIABLE = 'OURO_SHORTCUT';

/** Removes it from the environment, which the Java program will inherit. */
export function takeShortcutPath(): string | undefined {
  const path = process.env[PATH_VARIABLE];
  delete process.env[PATH_VARIABLE];
  return path;
}

/** `isGood` is asked after the stamps are taken, so that no change can fall between the two. */
export function writeShortcut(
  path: string,
  home: string,
  files: readonly string[],
  isGood: () => boolean,
  environment: NodeJS.ProcessEnv = process.env,
): void {
  const stamps = [...files, ...filesThatChooseJdk(environment)].flatMap(stampOf).join('\n');
  if (!isGood()) return;
  try {
    replaceFile(path, (unfinished) => writeFileSync(unfinished, [home, stamps, ...files].join('\0')));
  } catch {
    // A cache that is read-only still serves, by way of Node.
  }
}

/** The script lists these afresh each time, from its own environment. */
function filesThatChooseJdk({ JAVA_HOME = '', PATH = '' }: NodeJS.ProcessEnv): string[] {
  const folders = PATH.split(delimiter);
  return [`${JAVA_HOME}/release`, ...folders.map((folder) => `${folder}/java`)];
}

/** What `stat -L -c '%i %s %.9Z'` prints, which for a missing file is nothing. No program can set a change time back. */
function stampOf(file: string): string[] {
  try {
    const { ino, size, ctimeNs } = statSync(file, { bigint: true });
    return [
      `${ino} ${size} ${String(ctimeNs)
        .padStart(10, '0')
        .replace(/\d{9}$/, '.$&')}`,
    ];
  } catch {
    return [];
  }
}
