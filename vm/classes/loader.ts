// Class loaders, as the VM sees them: a table of names, and a way to find a class that is not in it.

import { loadThroughJava } from '../jdk/class-loaders';
import { HOSTED, type Reference } from '../system/types';
import { bootClassPath } from './boot-class-path';
import { classLock } from './class-lock';
import { defineBootClass, defineClass } from './definition';
import type { LinkageProblem } from './failures';
import type { JavaClass } from './java-class';
import { settleConstraint, type Constraint } from './loader-constraints';
import { findClass, loadClass } from './loading';

/** @pinned */
export abstract class Loader {
  /** In order of definition, without arrays and the hidden classes that can be unloaded on their own. */
  readonly definedClasses: JavaClass[] = [];
  /** The JDK's platform loader, whose classes may use the JDK's internal annotations as boot classes do. */
  isPlatform: boolean = false;
  /** By class name. The class lock guards it. */
  readonly constraints: Map<string, Constraint> = new Map<string, Constraint>();
  /** The classes that this loader has defined, and those that it has been given by another. */
  private readonly classes: Map<string, JavaClass> = new Map<string, JavaClass>();

  constructor(
    /** The `java.lang.ClassLoader`. Null for the boot loader and the VM's. */
    readonly javaLoader: Reference | null,
    readonly isBoot: boolean,
    readonly isVm: boolean,
  ) {}

  /** Not for arrays. */
  findLoaded(name: string): JavaClass | null {
    const lock = classLock();
    lock.lock();
    const found = this.classes.get(name) ?? null;
    lock.unlock();
    return found;
  }

  /** Returns the class that the name means from now on, which is another if some thread was quicker. */
  record(javaClass: JavaClass): JavaClass {
    let problem: LinkageProblem | null;
    const lock = classLock();
    lock.lock();
    try {
      const earlier = this.classes.get(javaClass.name);
      if (earlier !== undefined) return earlier;
      problem = settleConstraint(this, javaClass);
      if (problem === null) this.classes.set(javaClass.name, javaClass);
    } finally {
      lock.unlock();
    }
    return problem === null ? javaClass : problem.raise();
  }

  /** Defines a class that `findLoaded` does not know, or gets it from another loader. */
  abstract locate(name: string): JavaClass | null;
}

/** @pinned */
export class BootLoader extends Loader {
  constructor() {
    super(null, true, false);
  }

  locate(name: string): JavaClass | null {
    const file = bootClassPath.read(name);
    return file === null ? null : defineBootClass(name, file);
  }
}

export const bootLoader: BootLoader = new BootLoader();

/** @pinned */
export class UserLoader extends Loader {
  /** While a state is being saved: the classes that must stay out of it. */
  withheld: Set<string> | null = null;

  constructor(javaLoader: Reference) {
    super(javaLoader, false, false);
  }

  locate(name: string): JavaClass | null {
    if (this.withheld !== null && this.withheld.has(name)) return null;
    const found = loadThroughJava(this, name);
    return found !== null && found.name === name ? found : null;
  }
}

/**
 * Defines the VM's own classes, while the image is built. They are trusted, and count as initialised.
 * @pinned
 */
export class VmLoader extends Loader {
  /** @hostedOnly */
  readonly classFiles!: ReadonlyMap<string, Uint8Array>;

  /** @hostedOnly */
  constructor(classFiles: ReadonlyMap<string, Uint8Array>) {
    super(null, false, true);
    this.classFiles = classFiles;
  }

  locate(name: string): JavaClass | null {
    if (HOSTED) {
      const bytes = this.classFiles.get(name);
      if (bytes !== undefined) return defineClass(this, name, new Uint8Array(bytes));
    }
    return findClass(bootLoader, name);
  }

  /** @hostedOnly */
  loadAll(): JavaClass[] {
    return [...this.classFiles.keys()].map((name) => loadClass(this, name));
  }
}
