// How a class is related to others in the source: nesting, nests and sealing.

import type { InnerClassEntry } from '../classfile/attributes';
import { areNestmates, nestHostOf } from '../classes/access';
import { isFailureOfVm } from '../classes/failures';
import type { JavaClass } from '../classes/java-class';
import { classCell } from '../classes/link-cells';
import { throwJava } from '../runtime/exceptions';
import { newFixedArray, type Address, type FixedArray, type int, type Reference } from '../system/types';
import type { JavaMirror, JavaString } from './aliases';
import { classOfMirror, mirrorArrayOf, mirrorOf } from './mirrors';
import { toJavaStringOrNull } from './strings';

function classAt(javaClass: JavaClass, poolIndex: int): JavaClass {
  return classCell(javaClass, poolIndex).resolve();
}

/** The entry by which a hidden class names itself stands for the name that it was given. */
function isNameAt(javaClass: JavaClass, poolIndex: int, name: string): boolean {
  if (javaClass.namesItselfAt(poolIndex)) return javaClass.name === name;
  return poolIndex !== 0 && javaClass.constantPool.className(poolIndex) === name;
}

function innerClassEntries(javaClass: JavaClass): InnerClassEntry[] {
  const file = javaClass.classFile;
  return file === null || file.ignoresInnerClasses ? [] : file.attributes.innerClasses();
}

/** Null for a top-level class. */
export function ownInnerClassEntry(javaClass: JavaClass): InnerClassEntry | null {
  for (const entry of innerClassEntries(javaClass)) {
    if (isNameAt(javaClass, entry.innerClassIndex, javaClass.name)) return entry;
  }
  return null;
}

/** Loads the class only if the name is right. Another loader may have a class of the same name. */
function isClassAt(javaClass: JavaClass, poolIndex: int, expected: JavaClass): boolean {
  return isNameAt(javaClass, poolIndex, expected.name) && classAt(javaClass, poolIndex) === expected;
}

/** The entry of a local or anonymous class names no outer class. */
function checkListedAsInner(outer: JavaClass, inner: JavaClass, isMember: boolean): void {
  for (const entry of innerClassEntries(outer)) {
    const agrees = isMember ? isClassAt(outer, entry.outerClassIndex, outer) : entry.outerClassIndex === 0;
    if (agrees && isClassAt(outer, entry.innerClassIndex, inner)) return;
  }
  const message = `${outer.externalName} and ${inner.externalName} disagree on InnerClasses attribute`;
  throwJava('java/lang/IncompatibleClassChangeError', message);
}

/** @export JVM_GetDeclaringClass */
export function declaringClassOf(environment: Address, mirror: JavaMirror): JavaMirror | null {
  const inner = classOfMirror(mirror);
  const entry = ownInnerClassEntry(inner);
  if (entry === null) return null;
  if (entry.outerClassIndex === 0) {
    const method = inner.attributes.enclosingMethod();
    if (method !== null) checkListedAsInner(classAt(inner, method.classIndex), inner, false);
    return null;
  }
  const outer = classAt(inner, entry.outerClassIndex);
  checkListedAsInner(outer, inner, true);
  return mirrorOf(outer);
}

/** @export JVM_GetDeclaredClasses */
export function memberClassesOf(environment: Address, mirror: JavaMirror): FixedArray<JavaMirror> {
  const outer = classOfMirror(mirror);
  const members: JavaClass[] = [];
  for (const entry of innerClassEntries(outer)) {
    if (isClassAt(outer, entry.outerClassIndex, outer)) members.push(classAt(outer, entry.innerClassIndex));
  }
  return mirrorArrayOf(members);
}

/** @export JVM_GetSimpleBinaryName */
export function simpleNameOf(environment: Address, mirror: JavaMirror): JavaString | null {
  const entry = ownInnerClassEntry(classOfMirror(mirror));
  return entry === null ? null : toJavaStringOrNull(entry.simpleName);
}

/**
 * The class, the name and the descriptor of the method that a local or anonymous class is declared in.
 * @export JVM_GetEnclosingMethodInfo
 */
export function enclosingMethodOf(environment: Address, mirror: JavaMirror): FixedArray<Reference | null> | null {
  const javaClass = classOfMirror(mirror);
  const method = javaClass.attributes.enclosingMethod();
  // An obfuscator may keep the one attribute without the other. HotSpot then sees a top-level class.
  if (method === null || !javaClass.attributes.has('InnerClasses')) return null;
  const parts = newFixedArray<Reference | null>(3);
  parts[0] = mirrorOf(classAt(javaClass, method.classIndex));
  parts[1] = toJavaStringOrNull(method.name);
  parts[2] = toJavaStringOrNull(method.descriptor);
  return parts;
}

/** @export JVM_GetNestHost */
export function nestHostMirror(environment: Address, mirror: JavaMirror): JavaMirror {
  return mirrorOf(nestHostOf(classOfMirror(mirror)));
}

/** @substitute jdk/internal/reflect/Reflection.areNestMates */
export function areInOneNest(first: JavaMirror, second: JavaMirror): boolean {
  return areNestmates(classOfMirror(first), classOfMirror(second));
}

/** @export JVM_GetNestMembers */
export function nestMembersOf(environment: Address, mirror: JavaMirror): FixedArray<JavaMirror> {
  const host = nestHostOf(classOfMirror(mirror));
  const members: JavaClass[] = [host];
  for (const member of loadableClasses(host, host.attributes.nestMembers())) {
    if (nestHostOf(member) === host) members.push(member);
  }
  return mirrorArrayOf(members);
}

/** @export JVM_GetPermittedSubclasses */
export function permittedSubclassesOf(environment: Address, mirror: JavaMirror): FixedArray<JavaMirror> | null {
  const javaClass = classOfMirror(mirror);
  const indices = javaClass.attributes.permittedSubclasses();
  return indices === null ? null : mirrorArrayOf(loadableClasses(javaClass, indices));
}

/** Leaves out those that fail to load. */
function loadableClasses(javaClass: JavaClass, poolIndices: int[]): JavaClass[] {
  const classes: JavaClass[] = [];
  for (const index of poolIndices) {
    try {
      classes.push(classAt(javaClass, index));
    } catch (caught) {
      if (isFailureOfVm(caught as Reference)) throw caught;
    }
  }
  return classes;
}
