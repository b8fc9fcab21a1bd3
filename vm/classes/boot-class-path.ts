// Where the boot loader finds class files.

import { packageOf } from '../classfile/descriptors';
import { JImage } from '../classfile/jimage';
import { BytesOnNode, mapFile } from '../classfile/mapped-file';
import { addressToInt } from '../system/numbers';
import { HOSTED } from '../system/types';
import { classLock } from './class-lock';

export class BootClassFile {
  constructor(
    readonly bytes: Uint8Array,
    /** Null if the file came from a folder on the appended path. */
    readonly moduleName: string | null,
    readonly folder: string | null,
  ) {}

  get source(): string | null {
    return this.moduleName === null ? this.folder : `jrt:/${this.moduleName}`;
  }
}

export class BootClassPath {
  private image: JImage | null = null;
  private readonly modulesByPackage: Map<string, string> = new Map<string, string>();
  /** The image also holds the modules of other loaders, and modules that this run has not resolved. */
  private readonly bootModules: string[] = ['java.base'];
  private readonly appendedFolders: string[] = [];

  /** False if the JDK has no `lib/modules` to read. */
  open(javaHome: string): boolean {
    const file = mapFile(`${javaHome}/lib/modules`);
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
    this.bootModules.push(name);
  }

  /** For `-Xbootclasspath/a`. Only folders are searched: false for a JAR file. */
  append(path: string): boolean {
    if (path.endsWith('.jar') || path.endsWith('.zip')) return false;
    this.appendedFolders.push(path);
    return true;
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
    if (moduleName !== null && (HOSTED || this.bootModules.includes(moduleName))) {
      const bytes = this.openImage().readClass(moduleName, className);
      return bytes === null ? null : new BootClassFile(bytes, moduleName, null);
    }
    for (const folder of this.appendedFolders) {
      const file = mapFile(`${folder}/${className}.class`);
      if (file === null) continue;
      const bytes = file.copy(0, addressToInt(file.size));
      file.unmap();
      return new BootClassFile(bytes, null, folder);
    }
    return null;
  }

  private openImage(): JImage {
    if (this.image === null) throw new Error("a boot class is needed, but the JDK's lib/modules is not open");
    return this.image;
  }
}

export const bootClassPath: BootClassPath = new BootClassPath();
