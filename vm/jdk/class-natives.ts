// What java.lang.Class asks about a class itself. Its members are in reflect/, its relatives in nested-classes.ts.

import { Access } from '../classfile/access-flags';
import { nameOfKind } from '../classfile/descriptors';
import type { JavaClass } from '../classes/java-class';
import { primitiveClass } from '../classes/loading';
import { fromCString } from '../os/c-strings';
import { throwJava, throwNullPointer } from '../runtime/exceptions';
import { cloneObject, isInstance } from '../runtime/operations';
import { Kind } from '../system/kind';
import type { Address, FixedArray, int, Reference } from '../system/types';
import type { JavaMirror, JavaString } from './aliases';
import { classOfMirror, mirrorArrayOf, mirrorOf, mirrorOrNull } from './mirrors';
import { ownInnerClassEntry } from './nested-classes';
import { internString, toJavaStringOrNull } from './strings';

const VISIBILITY: int = Access.Public | Access.Protected | Access.Private;
const MODIFIERS_KNOWN: int = 0x10000;

/**
 * @substitute java/lang/Class.isInstance
 * @inline
 */
export function hasInstance(mirror: JavaMirror, object: Reference | null): boolean {
  return isInstance(object, classOfMirror(mirror).hub);
}

/**
 * @substitute java/lang/Class.isAssignableFrom
 * @inline
 */
export function isAssignableFrom(mirror: JavaMirror, other: JavaMirror | null): boolean {
  if (other === null) return throwNullPointer();
  return mirror === other || classOfMirror(other).isSubtypeOf(classOfMirror(mirror));
}

/**
 * @substitute java/lang/Class.isInterface
 * @inline
 */
export function isInterface(mirror: JavaMirror): boolean {
  return classOfMirror(mirror).isInterface;
}

/**
 * @substitute java/lang/Class.isArray
 * @inline
 */
export function isArray(mirror: JavaMirror): boolean {
  return classOfMirror(mirror).isArray;
}

/**
 * @substitute java/lang/Class.isPrimitive
 * @inline
 */
export function isPrimitive(mirror: JavaMirror): boolean {
  return classOfMirror(mirror).isPrimitive;
}

/**
 * @substitute java/lang/Class.isHidden
 * @inline
 */
export function isHidden(mirror: JavaMirror): boolean {
  return classOfMirror(mirror).isHidden;
}

/** @substitute java/lang/Class.getSuperclass */
export function superclassOf(mirror: JavaMirror): JavaMirror | null {
  const javaClass = classOfMirror(mirror);
  return javaClass.isInterface ? null : mirrorOrNull(javaClass.superclass);
}

/** @substitute java/lang/Class.getModifiers */
export function modifiersOf(mirror: JavaMirror): int {
  if (mirror.cachedModifiers === 0) mirror.cachedModifiers = declaredModifiers(classOfMirror(mirror)) | MODIFIERS_KNOWN;
  return mirror.cachedModifiers & ~MODIFIERS_KNOWN;
}

/** The modifiers in the source. A nested class has those in its InnerClasses entry. */
function declaredModifiers(javaClass: JavaClass): int {
  if (javaClass.isPrimitive) return Access.Public | Access.Abstract | Access.Final;
  if (javaClass.isArray) {
    return (declaredModifiers(javaClass.innermostElement) & VISIBILITY) | Access.Abstract | Access.Final;
  }
  const entry = ownInnerClassEntry(javaClass);
  return (
    (entry === null ? javaClass.accessFlags | javaClass.attributes.syntheticFlag() : entry.accessFlags) & ~Access.Super
  );
}

/**
 * @substitute jdk/internal/reflect/Reflection.getClassAccessFlags
 * @inline
 */
export function accessFlagsOf(mirror: JavaMirror): int {
  return classOfMirror(mirror).accessFlags;
}

/** @substitute java/lang/Class.initClassName */
export function javaNameOf(mirror: JavaMirror): JavaString {
  const name = mirror.name ?? internString(classOfMirror(mirror).externalName);
  mirror.name = name;
  return name;
}

/** @export JVM_FindPrimitiveClass */
export function findPrimitiveClass(environment: Address, nameText: Address): JavaMirror {
  const name = fromCString(nameText);
  for (let kind: Kind = Kind.Boolean; kind <= Kind.Void; kind++) {
    if (kind !== Kind.Reference && nameOfKind(kind) === name) return mirrorOf(primitiveClass(kind));
  }
  return throwJava('java/lang/ClassNotFoundException', name);
}

/** @export JVM_GetClassInterfaces */
export function interfacesOf(environment: Address, mirror: JavaMirror): FixedArray<JavaMirror> {
  return mirrorArrayOf(classOfMirror(mirror).interfaces);
}

/** @export JVM_GetClassSignature */
export function genericSignatureOf(environment: Address, mirror: JavaMirror): JavaString | null {
  return toJavaStringOrNull(classOfMirror(mirror).attributes.signature());
}

/** @export JVM_IsRecord */
export function isRecord(environment: Address, mirror: JavaMirror): boolean {
  return classOfMirror(mirror).isRecord;
}

/** @export JVM_GetProtectionDomain */
export function protectionDomainOf(environment: Address, mirror: JavaMirror): Reference | null {
  return classOfMirror(mirror).innermostElement.protectionDomain;
}

/** @export JVM_GetClassSigners */
export function signersOf(environment: Address, mirror: JavaMirror): Reference | null {
  const signers = classOfMirror(mirror).signers;
  return signers === null ? null : cloneObject(signers);
}

/** @export JVM_SetClassSigners */
export function setSigners(environment: Address, mirror: JavaMirror, signers: Reference | null): void {
  const javaClass = classOfMirror(mirror);
  if (!javaClass.isPrimitive && !javaClass.isArray) javaClass.signers = signers;
}
