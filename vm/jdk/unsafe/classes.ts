// What Unsafe tells of how classes are laid out, and what it does to them.

import { layout } from '../../../schemes/layout/layout';
import { revealOffset } from '../../classes/assumption';
import { toInternalName } from '../../classfile/descriptors';
import { ensureInitialised } from '../../classes/initialisation';
import type { JavaClass } from '../../classes/java-class';
import type { JavaField } from '../../classes/java-field';
import { knownClass } from '../../classes/known-classes';
import { defineClass } from '../../classes/loading';
import { throwException, throwJava, throwNullPointer } from '../../runtime/exceptions';
import { newInstance } from '../../runtime/operations';
import { Kind } from '../../system/kind';
import { unlikely } from '../../system/machine';
import { addressToInt } from '../../system/numbers';
import type { Address, int, Reference } from '../../system/types';
import type { JavaClassLoader, JavaMirror, JavaString } from '../aliases';
import { loaderOf } from '../class-loaders';
import { classOfMirror, mirrorOf } from '../mirrors';
import { fieldOfReflected } from '../reflect/members';
import { fromJavaString } from '../strings';

const classClass = knownClass('java/lang/Class');

/**
 * @substitute jdk/internal/misc/Unsafe.registerNatives
 * @substitute jdk/internal/misc/ScopedMemoryAccess.registerNatives
 */
export function registerNatives(): void {
  // Every native method of these classes has a substitute.
}

function expectField(reflected: Reference, isStatic: boolean): JavaField {
  const field = fieldOfReflected(reflected);
  if (field.isStatic !== isStatic) throwJava('java/lang/IllegalArgumentException', null);
  return field;
}

/** @substitute jdk/internal/misc/Unsafe.objectFieldOffset0 */
export function objectFieldOffset(unsafe: Reference, reflected: Reference): Address {
  return revealOffset(expectField(reflected, false));
}

/** @substitute jdk/internal/misc/Unsafe.objectFieldOffset1 */
export function namedFieldOffset(unsafe: Reference, holder: JavaMirror, name: JavaString): Address {
  const field = classOfMirror(holder).findFieldNamed(fromJavaString(name));
  if (field === null || field.isInjected) throwJava('java/lang/InternalError', null);
  return revealOffset(field);
}

/** @substitute jdk/internal/misc/Unsafe.staticFieldOffset0 */
export function staticFieldOffset(unsafe: Reference, reflected: Reference): Address {
  return revealOffset(expectField(reflected, true));
}

/** @substitute jdk/internal/misc/Unsafe.staticFieldBase0 */
export function staticFieldBase(unsafe: Reference, reflected: Reference): Reference | null {
  return expectField(reflected, true).holder.statics;
}

function elementKindOf(arrayClass: JavaMirror): Kind {
  const kind = classOfMirror(arrayClass).hub.elementKind;
  if (kind === Kind.Void) throwJava('java/lang/IllegalArgumentException', 'not an array class');
  return kind;
}

/** @substitute jdk/internal/misc/Unsafe.arrayBaseOffset0 */
export function arrayBaseOffset(unsafe: Reference, arrayClass: JavaMirror): int {
  return addressToInt(layout.elementOffset(elementKindOf(arrayClass), 0));
}

/** @substitute jdk/internal/misc/Unsafe.arrayIndexScale0 */
export function arrayIndexScale(unsafe: Reference, arrayClass: JavaMirror): int {
  return layout.sizeOfKind(elementKindOf(arrayClass));
}

/**
 * @substitute jdk/internal/misc/Unsafe.shouldBeInitialized0
 * @inline
 */
export function needsInitialising(unsafe: Reference, mirror: JavaMirror): boolean {
  return !classOfMirror(mirror).isInitialised;
}

/** @substitute jdk/internal/misc/Unsafe.ensureClassInitialized0 */
export function initialiseClass(unsafe: Reference, mirror: JavaMirror): void {
  ensureInitialised(classOfMirror(mirror));
}

/**
 * Every capturing lambda is made here, so the usual case is inlined.
 * @substitute jdk/internal/misc/Unsafe.allocateInstance
 * @inline
 */
export function allocateInstance(unsafe: Reference, mirror: JavaMirror | null): Reference {
  if (unlikely(mirror === null)) throwNullPointer();
  const javaClass = classOfMirror(mirror as JavaMirror);
  if (unlikely(!javaClass.isInitialised || !isInstantiable(javaClass))) prepareForInstances(javaClass);
  return newInstance(javaClass.hub);
}

/** @inline */
function isInstantiable(javaClass: JavaClass): boolean {
  return !javaClass.isAbstract && javaClass !== classClass.get();
}

/**
 * Checks that Java code may make instances of the class, and initialises it.
 * @neverInline
 */
export function prepareForInstances(javaClass: JavaClass): void {
  if (javaClass.isAbstract) {
    throwJava('java/lang/InstantiationException', javaClass.isPrimitive ? null : javaClass.externalName);
  }
  if (!isInstantiable(javaClass)) throwJava('java/lang/IllegalAccessException', javaClass.externalName);
  ensureInitialised(javaClass);
}

/** @substitute jdk/internal/misc/Unsafe.defineClass0 */
export function defineClassFromArray(
  unsafe: Reference,
  name: JavaString | null,
  bytes: Uint8Array,
  start: int,
  length: int,
  loader: JavaClassLoader | null,
  protectionDomain: Reference | null,
): JavaMirror {
  if (start < 0 || length > bytes.length - start) throwJava('java/lang/ArrayIndexOutOfBoundsException', null);
  const className = name === null ? null : toInternalName(fromJavaString(name));
  return mirrorOf(defineClass(loaderOf(loader), className, bytes.slice(start, start + length), protectionDomain));
}

/** @substitute jdk/internal/misc/Unsafe.throwException */
export function throwUnchecked(unsafe: Reference, throwable: Reference | null): void {
  if (throwable === null) throwNullPointer();
  throwException(throwable);
}
