// Where the JDK is, and whether it is the one that the image was built for.

import { fromCString } from '../os/c-strings';
import { canonicalPath } from '../os/canonical-path';
import { calloc, dladdr, free } from '../os/libc';
import { entryPointAddress } from '../runtime/entry-points';
import { loadAddress, WORD_SIZE } from '../system/memory';
import type { Address, int } from '../system/types';
import { fileSize, readShortFile } from './files';

/** A `Dl_info`, whose first word is the library's path. */
const LIBRARY_INFORMATION_WORDS: int = 4;
/** From `lib/server/libjvm.so`. */
const LEVELS_BELOW_HOME: int = 3;

/** The image holds classes from one build of the JDK, and would misread the objects of another. */
export class JdkIdentity {
  constructor(
    /** The text of the `release` file. */
    readonly release: string,
    /** The size of `lib/modules`. */
    readonly modulesSize: Address,
    /** The folders of `java.library.path`, as this JDK's own VM has them. */
    readonly libraryPath: string,
  ) {}

  /** Such as `17.0.15+6`. */
  get version(): string {
    return this.releaseValue('JAVA_RUNTIME_VERSION') ?? this.releaseValue('JAVA_VERSION') ?? '17';
  }

  private releaseValue(key: string): string | null {
    const prefix = `${key}="`;
    for (const line of this.release.split('\n')) {
      if (line.startsWith(prefix)) return line.slice(prefix.length, line.lastIndexOf('"'));
    }
    return null;
  }

  isJdkAt(home: string): boolean {
    return fileSize(`${home}/lib/modules`) === this.modulesSize && readShortFile(`${home}/release`) === this.release;
  }
}

/** @fold */
export let builtFor: JdkIdentity;

/** @hostedOnly */
export function setJdkIdentity(identity: JdkIdentity): void {
  builtFor = identity;
}

/** The folder that holds `lib/server/libjvm.so`. */
export function findJavaHome(): string {
  const information = calloc(LIBRARY_INFORMATION_WORDS, WORD_SIZE);
  dladdr(entryPointAddress('JNI_CreateJavaVM'), information);
  const library = fromCString(loadAddress(information));
  let path = canonicalPath(library) ?? library;
  free(information);
  for (let level = 0; level < LEVELS_BELOW_HOME; level++) path = path.slice(0, path.lastIndexOf('/'));
  return path;
}
