// A workload is a class with a `static String run()`. The kernels need only the JDK. A program may start with
// `// debian: PACKAGES` and `// jars: FILES`, and may write to its working directory.

import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { fileURLToPath } from 'node:url';

const DEBIAN_JARS = '/usr/share/java';

export interface Workload {
  name: string;
  source: string;
  jars: string[];
  packages: string[];
}

export function workloadsIn(suite: 'kernels' | 'programs'): Workload[] {
  const folder = fileURLToPath(new URL(suite, import.meta.url));
  return readdirSync(folder).map((file) => {
    const source = join(folder, file);
    const text = readFileSync(source, 'utf8');
    const header = (key: string): string[] => new RegExp(`^// ${key}: (.*)$`, 'm').exec(text)?.[1].split(' ') ?? [];
    const jars = header('jars').map((jar) => join(DEBIAN_JARS, jar));
    return { name: basename(file, '.java'), source, jars, packages: header('debian') };
  });
}

/** The Debian packages that these workloads need and that are not installed. */
export function missingPackages(workloads: Workload[]): string[] {
  return workloads.filter((workload) => !workload.jars.every(existsSync)).flatMap((workload) => workload.packages);
}
