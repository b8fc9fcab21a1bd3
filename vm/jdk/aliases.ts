// Typed views of the JDK objects that the VM reads and writes. The builder binds each field by its name.

import type { JavaClass } from '../classes/java-class';
import type { Loader } from '../classes/loader';
import type { VmThread } from '../runtime/thread';
import type { int, long, Reference } from '../system/types';
import type { PrivilegedCall } from './access-control';
import type { VmModule, VmPackage } from './modules';

/** @alias java/lang/String */
export abstract class JavaString {
  /** One byte a character if `coder` is 0, else two, low byte first. */
  value!: Uint8Array;
  coder!: int;
}

/** @alias java/lang/Class */
export abstract class JavaMirror {
  name!: JavaString | null;
  module!: JavaModule | null;
  classLoader!: JavaClassLoader | null;
  componentType!: JavaMirror | null;
  classData!: Reference | null;
  /**
   * @injected
   * @fold
   */
  javaClass!: JavaClass;
  /**
   * What `getModifiers` returns, with `MODIFIERS_KNOWN` added. Zero until it is first asked.
   * @injected
   */
  cachedModifiers!: int;
}

/** @alias java/lang/ClassLoader */
export abstract class JavaClassLoader {
  parent!: JavaClassLoader | null;
  name!: JavaString | null;
  nameAndId!: JavaString | null;
  unnamedModule!: JavaModule;
  /** Null unless the loader may load several classes at once. */
  parallelLockMap!: Reference | null;
  /** @injected */
  vmLoader!: Loader | null;
  /**
   * The packages of this loader's named modules.
   * @injected
   */
  modulePackages!: Map<string, VmPackage> | null;
  /** @injected */
  moduleNames!: Set<string> | null;
}

/** @alias java/lang/Module */
export abstract class JavaModule {
  name!: JavaString | null;
  loader!: JavaClassLoader | null;
  /**
   * Null for an unnamed module.
   * @injected
   */
  vmModule!: VmModule | null;
}

/** @alias java/lang/Thread */
export abstract class JavaThread {
  name!: JavaString;
  priority!: int;
  daemon!: boolean;
  interrupted!: boolean;
  group!: Reference | null;
  inheritedAccessControlContext!: Reference | null;
  stackSize!: long;
  tid!: long;
  threadStatus!: int;
  /** The JDK takes a thread to be alive while this is not zero. */
  eetop!: long;
  /**
   * Null before the thread starts and after it ends.
   * @injected
   */
  vmThread!: VmThread | null;
  /**
   * The innermost `doPrivileged` in progress.
   * @injected
   */
  privilegedCall!: PrivilegedCall | null;
  /** @injected */
  isCheckingPackageAccess!: boolean;
}

/** @alias java/lang/Throwable */
export abstract class JavaThrowable {
  backtrace!: Reference | null;
  depth!: int;
  detailMessage!: JavaString | null;
  cause!: JavaThrowable | null;
  stackTrace!: Reference | null;
}
