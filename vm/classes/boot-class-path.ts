// Where the boot loader finds class files.

import { packageOf } from '../classfile/descriptors';
import { JImage } from '../classfile/jimage';
import { BytesOnNode, mapFile } from '../classfile/mapped-file';
import { HOSTED } from '../system/types';
import { openAppendedEntry, type AppendedEntry } from './appended-path';
import { classLock } from './class-lock';

export class BootClassFile {
  constructor(
    readonly bytes: Uint8Array,
    /** Null if the file came from the appended path. */
    readonly moduleName: string | null,
    readonly appendedPath: string | null,
  ) {}

  get source(): string | null {
    return this.moduleName === null ? this.appendedPath : `jrt:/${this.moduleName}`;
  }
}

export class BootClassPath {
  private image: JImage | null = null;
  private readonly modulesByPackage: Map<string, string> = new Map<string, string>();
  /** The image also holds the modules of other loaders, and modules that this run has not resolved. */
  private readonly bootModules: string[] = ['java.base'];
  private readonly appended: AppendedEntry[] = [];
  private readonly appendedPathsByPackage: Map<string, string> = new Map<string, string>();

  /** False if the JDK has no `lib/modules` to read. */
  open(javaHome: string): boolean {
    const file = mapFile(`${javaHome}/lib/modules`, true);
    this.image = file === null ? null : new JImage(file);
    return file !== null;
  }

  /**
   * Takes the contents of `lib/modules`.
   * @hostedOnly
   */
  useImage(bytes: Uint8Array): void {
    this.image = new JImage(new BytesOnNode(bytes));
  }

  /** Lets go of `lib/modules`, which must not be copied into the VM's own image. */
  close(): void {
    this.image = null;
  }

  /** Says that a module is defined to the boot loader. */
  addModule(name: string): void {
    const lock = classLock();
    lock.lock();
    try {
      this.bootModules.push(name);
    } finally {
      lock.unlock();
    }
  }

  private hasModule(name: string): boolean {
    const lock = classLock();
    lock.lock();
    const isDefined = this.bootModules.includes(name);
    lock.unlock();
    return isDefined;
  }

  /** For `-Xbootclasspath/a`: a folder or a JAR file. */
  append(path: string, javaHome: string): void {
    this.appended.push(openAppendedEntry(path, javaHome));
  }

  /** The appended folder or JAR file that gave the first class of a package, if any did. */
  appendedPathOf(packageName: string): string | null {
    const lock = classLock();
    lock.lock();
    const path = this.appendedPathsByPackage.get(packageName) ?? null;
    lock.unlock();
    return path;
  }

  /** Which of the JDK's modules, of any loader, has a package such as `java/lang`. */
  moduleOfPackage(packageName: string): string | null {
    const lock = classLock();
    lock.lock();
    try {
      const known = this.modulesByPackage.get(packageName);
      if (known !== undefined) return known;
      const found = this.openImage().moduleOfPackage(packageName);
      if (found !== null) this.modulesByPackage.set(packageName, found);
      return found;
    } finally {
      lock.unlock();
    }
  }

  read(className: string): BootClassFile | null {
    const moduleName = this.moduleOfPackage(packageOf(className));
    if (moduleName !== null && (HOSTED || this.hasModule(moduleName))) {
      const bytes = this.openImage().readClass(moduleName, className);
      return bytes === null ? null : new BootClassFile(bytes, moduleName, null);
    }
    for (const entry of this.appended) {
      const bytes = entry.read(`${className}.class`);
      if (bytes === null) continue;
      this.notePackage(packageOf(className), entry.path);
      return new BootClassFile(bytes, null, entry.path);
    }
    return null;
  }

  private notePackage(packageName: string, path: string): void {
    const lock = classLock();
    lock.lock();
    try {
      if (!this.appendedPathsByPackage.has(packageName)) this.appendedPathsByPackage.set(packageName, path);
    } finally {
      lock.unlock();
    }
  }

  private openImage(): JImage {
    if (this.image === null) throw new Error("a boot class is needed, but the JDK's lib/modules is not open");
    return this.image;
  }
}

export const bootClassPath: BootClassPath = new BootClassPath();
