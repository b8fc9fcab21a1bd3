// When classes are verified. This is all that is left of linking (JVMS 5.4) once a class is defined: it comes before
// initialisation, and before reflection or a method handle gives out a member.

import { verifyClass } from '../classfile/verifier/verifier';
import { compilerHooks } from '../runtime/compiler-hooks';
import { verifyLocal, verifyRemote } from '../runtime/options';
import { restoreReserve, useReserve } from '../runtime/out-of-memory';
import { checkStack } from '../runtime/stack-overflow';
import { HeapReserve } from '../runtime/thread';
import { isExemptFromAccessChecks } from './access';
import type { JavaClass } from './java-class';
import { constrainOverriding } from './loader-constraints';

/**
 * A failure is not remembered: the next attempt verifies again, and so fails again unless a missing class has appeared.
 * No lock is held, since verifying may run a class loader. Two threads that verify one class only repeat the work.
 */
export function ensureVerified(javaClass: JavaClass): void {
  if (javaClass.isVerified) return;
  checkStack();
  if (javaClass.superclass !== null) ensureVerified(javaClass.superclass);
  for (const implemented of javaClass.interfaces) ensureVerified(implemented);
  const previous = useReserve(HeapReserve.Linking);
  try {
    const file = javaClass.classFile;
    if (file !== null && !isTrusted(javaClass)) verifyClass(javaClass, file);
    constrainOverriding(javaClass);
  } finally {
    restoreReserve(previous);
  }
  javaClass.isVerified = true;
  compilerHooks?.classLinked(javaClass);
}

function isTrusted(javaClass: JavaClass): boolean {
  const isWanted = verifyLocal.value || (verifyRemote.value && !javaClass.loader.isBoot);
  return !isWanted || isExemptFromAccessChecks(javaClass);
}
