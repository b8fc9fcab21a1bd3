// The files that an application's saved classes depend on: each that the class loader looked for, found or not.

import type { JavaMethod } from '../classes/java-method';
import type { JavaString } from '../jdk/aliases';
import { fromJavaString } from '../jdk/strings';
import { systemProperty } from '../jdk/vm-arguments';
import { canonicalPath } from '../os/canonical-path';
import { watchNativeCalls } from '../runtime/native-calls';
import type { Reference } from '../system/types';
import { classPath } from './library-state';

/** Behind `File.exists`, which the class loader asks before it opens a jar or a class file. */
const FILE_PROBE: string = 'getBooleanAttributes0';

/** @alias java/io/File */
abstract class JavaFile {
  path!: JavaString;
}

/** Leaves out the JDK's own. */
export function filesProbedDuring(action: () => void): string[] {
  const paths = new Set<string>();
  watchNativeCalls((method: JavaMethod, argument: () => Reference | null): void => {
    if (method.isNamed(FILE_PROBE)) paths.add(fromJavaString((argument() as JavaFile).path));
  });
  action();
  watchNativeCalls(null);
  const home = `${systemProperty('java.home') ?? ''}/`;
  return [...paths].filter((path) => !path.startsWith(home));
}

/** Each entry ends in a colon, and an entry that does not exist is left out. */
export function canonicalClassPath(): string {
  let canonical = '';
  for (const entry of classPath()?.split(':') ?? []) {
    const path = canonicalPath(entry === '' ? '.' : entry);
    if (path !== null) canonical += `${path}:`;
  }
  return canonical;
}
