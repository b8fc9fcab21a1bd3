import { execFileSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { findJdk } from '../../../boot/home/jdk';
import { selectLayout } from '../../../schemes/layout/layout';
import { OhmLayout } from '../../../schemes/layout/ohm';
import { selectMonitors } from '../../../schemes/monitor/monitor';
import { ThinMonitors } from '../../../schemes/monitor/thin';
import { DirectReferences } from '../../../schemes/reference/direct';
import { selectReferences } from '../../../schemes/reference/reference';
import { bootClassPath } from '../../../vm/classes/boot-class-path';
import type { JavaClass } from '../../../vm/classes/java-class';
import { bootLoader, Loader } from '../../../vm/classes/loader';
import { defineClass, findClass, loadClass } from '../../../vm/classes/loading';
import { JImage } from '../../../vm/classfile/jimage';
import { BytesOnNode } from '../../../vm/classfile/mapped-file';

const jdk = findJdk();
const modules = readFileSync(join(jdk.home, 'lib/modules'));

export const jdkImage = new JImage(new BytesOnNode(modules));

export function setUpClassLoading(): void {
  selectReferences(new DirectReferences());
  selectLayout(new OhmLayout());
  selectMonitors(new ThinMonitors());
  bootClassPath.useImage(modules);
}

/** From source files by path to class files by class name. */
export function compileJava(sources: Record<string, string>): Map<string, Uint8Array> {
  const folder = mkdtempSync(join(tmpdir(), 'ouro-classes-'));
  try {
    for (const [path, text] of Object.entries(sources)) {
      mkdirSync(dirname(join(folder, path)), { recursive: true });
      writeFileSync(join(folder, path), text);
    }
    const options = ['-J-XX:TieredStopAtLevel=1', '-encoding', 'UTF-8', '-g', '-parameters'];
    execFileSync(join(jdk.home, 'bin/javac'), [...options, ...Object.keys(sources)], { cwd: folder });
    const paths = readdirSync(folder, { recursive: true, encoding: 'utf8' }).filter((path) => path.endsWith('.class'));
    return new Map(
      paths.map((path) => [path.replace(/\.class$/, ''), new Uint8Array(readFileSync(join(folder, path)))]),
    );
  } finally {
    rmSync(folder, { recursive: true });
  }
}

/** A loader of untrusted classes that needs no Java code. */
export class TestLoader extends Loader {
  constructor(private readonly files: ReadonlyMap<string, Uint8Array>) {
    super(null, false, false);
  }

  locate(name: string): JavaClass | null {
    const bytes = this.files.get(name);
    return bytes === undefined ? findClass(bootLoader, name) : defineClass(this, name, bytes);
  }

  load(name: string): JavaClass {
    return loadClass(this, name);
  }
}

/** A xorshift generator of integers below a limit. */
export function seededRandom(seed: number): (limit: number) => number {
  let state = seed;
  return (limit) => {
    state ^= state << 13;
    state ^= state >>> 17;
    state ^= state << 5;
    return (state >>> 0) % limit;
  };
}
