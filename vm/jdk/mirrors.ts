// The java.lang.Class object that stands for each class in the Java program.

import type { JavaClass } from '../classes/java-class';
import { knownClass } from '../classes/known-classes';
import { arrayClassOf } from '../classes/loading';
import { SpinLock } from '../runtime/locks';
import { newArray, newInstance } from '../runtime/operations';
import { unlikely } from '../system/machine';
import type { FixedArray, int, Reference } from '../system/types';
import type { JavaClassLoader, JavaMirror } from './aliases';
import { assignModule } from './modules';

const classClass = knownClass('java/lang/Class');

const publication: SpinLock = new SpinLock();

/**
 * Made on first use.
 * @inline
 */
export function mirrorOf(javaClass: JavaClass): JavaMirror {
  const mirror = javaClass.mirror;
  return unlikely(mirror === null) ? createMirror(javaClass) : (mirror as JavaMirror);
}

export function mirrorOrNull(javaClass: JavaClass | null): JavaMirror | null {
  return javaClass === null ? null : mirrorOf(javaClass);
}

/** @inline */
export function classOfMirror(mirror: JavaMirror): JavaClass {
  return mirror.javaClass;
}

/**
 * Threads may race to make a mirror. All of them return the one that was finished first.
 * @neverInline
 */
function createMirror(javaClass: JavaClass): JavaMirror {
  const mirror = newInstance(classClass.get().hub) as JavaMirror;
  mirror.javaClass = javaClass;
  mirror.classLoader = javaClass.loader.javaLoader as JavaClassLoader | null;
  mirror.componentType = mirrorOrNull(javaClass.elementClass);
  assignModule(mirror);
  publication.lock();
  if (javaClass.mirror === null) javaClass.mirror = mirror;
  publication.unlock();
  return javaClass.mirror as JavaMirror;
}

/** A `Class[]`. */
export function mirrorArrayOf(classes: readonly JavaClass[]): FixedArray<JavaMirror> {
  const mirrors = newArrayOf<JavaMirror>(classClass.get(), classes.length);
  for (let index = 0; index < classes.length; index++) mirrors[index] = mirrorOf(classes[index]);
  return mirrors;
}

/** A Java array whose elements have the given class. */
export function newArrayOf<T extends Reference | null>(elementClass: JavaClass, length: int): FixedArray<T> {
  return newArray(arrayClassOf(elementClass).hub, length) as FixedArray<T>;
}
