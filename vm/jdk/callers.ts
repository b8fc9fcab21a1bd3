// The natives that ask who is calling. Reflection and method handles do not count as callers.

import type { JavaClass } from '../classes/java-class';
import type { JavaMethod } from '../classes/java-method';
import { knownClass } from '../classes/known-classes';
import { throwJava } from '../runtime/exceptions';
import { walkJavaFrames } from '../runtime/frames';
import { currentThread } from '../runtime/thread';
import type { Address, FixedArray } from '../system/types';
import type { JavaClassLoader, JavaMirror } from './aliases';
import { mirrorArrayOf, mirrorOf } from './mirrors';

const reflectedMethod = knownClass('java/lang/reflect/Method');
const methodAccessor = knownClass('jdk/internal/reflect/MethodAccessorImpl');
const constructorAccessor = knownClass('jdk/internal/reflect/ConstructorAccessorImpl');

export function passesCallsOn(method: JavaMethod): boolean {
  if (method.holder === reflectedMethod.get()) return method.isNamed('invoke');
  return method.isCompiledLambdaForm || method.holder.isSubtypeOf(methodAccessor.get());
}

/**
 * @substitute jdk/internal/reflect/Reflection.getCallerClass
 * @neverInline
 */
export function callerClass(): JavaMirror | null {
  const frames = walkJavaFrames(currentThread());
  let hasFrame = frames.next();
  if (hasFrame && frames.method.isNative) hasFrame = frames.next();
  if (!hasFrame) return null;
  if (!frames.method.callerSensitive)
    throwJava('java/lang/InternalError', 'CallerSensitive annotation expected at frame 1');
  while (frames.next()) {
    if (!passesCallsOn(frames.method)) return mirrorOf(frames.method.holder);
  }
  return null;
}

/** @export JVM_GetClassContext */
export function classContext(environment: Address): FixedArray<JavaMirror> {
  const classes: JavaClass[] = [];
  const frames = walkJavaFrames(currentThread());
  while (frames.next()) {
    if (!frames.method.isNative && !passesCallsOn(frames.method)) classes.push(frames.method.holder);
  }
  return mirrorArrayOf(classes);
}

/**
 * What deserialisation resolves classes with.
 * @export JVM_LatestUserDefinedLoader
 */
export function latestUserDefinedLoader(environment: Address): JavaClassLoader | null {
  const frames = walkJavaFrames(currentThread());
  while (frames.next()) {
    const holder = frames.method.holder;
    const javaLoader = holder.loader.javaLoader as JavaClassLoader | null;
    if (javaLoader === null || holder.loader.isPlatform) continue;
    if (!holder.isSubtypeOf(methodAccessor.get()) && !holder.isSubtypeOf(constructorAccessor.get())) return javaLoader;
  }
  return null;
}
