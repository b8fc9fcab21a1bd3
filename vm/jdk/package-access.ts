// A security manager may keep code from naming the classes of some packages, such as `sun.misc`.

import type { JavaClass } from '../classes/java-class';
import { currentThread } from '../runtime/thread';
import { HOSTED, nativeOnly, type Reference } from '../system/types';
import type { JavaClassLoader, JavaMirror, JavaThread } from './aliases';
import { mirrorOf } from './mirrors';

/** @alias java/lang/System */
abstract class JavaSystem {
  static security: Reference | null;
}

/** @alias virtual java/lang/ClassLoader.checkPackageAccess(Ljava/lang/Class;Ljava/security/ProtectionDomain;)V */
function askLoader(loader: JavaClassLoader, mirror: JavaMirror, protectionDomain: Reference): void {
  return nativeOnly();
}

export function needsPackageCheck(user: JavaClass): boolean {
  if (HOSTED) return false;
  return JavaSystem.security !== null && user.protectionDomain !== null && user.loader.javaLoader !== null;
}

/** Throws `SecurityException`. What the manager itself resolves meanwhile is not checked, as that might never end. */
export function checkPackageAccess(user: JavaClass, used: JavaClass): void {
  const target = used.innermostElement;
  if (!needsPackageCheck(user) || target === user || target.isPrimitive) return;
  const thread = currentThread().javaThread as JavaThread;
  if (thread.isCheckingPackageAccess) return;
  thread.isCheckingPackageAccess = true;
  try {
    askLoader(user.loader.javaLoader as JavaClassLoader, mirrorOf(target), user.protectionDomain as Reference);
  } finally {
    thread.isCheckingPackageAccess = false;
  }
}
