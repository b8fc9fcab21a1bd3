// For programs with one thread: `synchronized` compiles to nothing. The JDK still has threads of its own, which hand
// over references, run cleaners and wait for processes, so the classes that they meet the program in keep thin locks.

import { currentThread } from '../../vm/runtime/thread';
import type { int, long, Reference } from '../../vm/system/types';
import { ThinMonitors } from './thin';

/** Prefixes of class names. */
const SHARED_WITH_SERVICE_THREADS: string[] = [
  'java/lang/ApplicationShutdownHooks',
  'java/lang/ClassLoader',
  'java/lang/Process',
  'java/lang/Shutdown',
  'java/lang/Thread',
  'java/lang/ref/',
  'java/util/zip/ZipFile',
  'jdk/internal/loader/',
  'jdk/internal/ref/',
];

export class IgnoredMonitors extends ThinMonitors {
  constructor() {
    super('ignore');
  }

  override locksIn(className: string): boolean {
    for (const prefix of SHARED_WITH_SERVICE_THREADS) if (className.startsWith(prefix)) return true;
    return false;
  }

  /** A thread that asks whether it holds a lock may well have entered it, for all that anyone knows. */
  override ownerOf(object: Reference): int {
    const owner = super.ownerOf(object);
    return owner === 0 ? currentThread().id : owner;
  }

  // The caller may not have taken the lock, so these do.

  override wait(object: Reference, nanoseconds: long): boolean {
    this.enter(object);
    try {
      return super.wait(object, nanoseconds);
    } finally {
      this.exit(object);
    }
  }

  override notify(object: Reference): void {
    this.enter(object);
    super.notify(object);
    this.exit(object);
  }

  override notifyAll(object: Reference): void {
    this.enter(object);
    super.notifyAll(object);
    this.exit(object);
  }
}
