// From a name to a class (JVMS 5.3). Names have slashes, and the name of an array class is its descriptor.

import { classNameOfDescriptor, isArrayName, kindOfDescriptor, Letter } from '../classfile/descriptors';
import { MAXIMUM_DIMENSIONS } from '../classfile/names';
import { newThrowable } from '../jdk/throwables';
import { throwException, throwJava } from '../runtime/exceptions';
import { Kind } from '../system/kind';
import type { int, Reference } from '../system/types';
import { arrayClassOf, primitiveClass } from './array-classes';
import { isClassNotFound } from './failures';
import type { JavaClass } from './java-class';
import { bootLoader, type Loader } from './loader';

export { arrayClassOf, primitiveClass } from './array-classes';
export { defineClass, defineHiddenClass } from './definition';

/** Null if there is no such class. What a Java loader throws passes through, `ClassNotFoundException` too. */
export function findClass(loader: Loader, name: string): JavaClass | null {
  if (isArrayName(name)) return findArrayClass(loader, name, true);
  const loaded = loader.findLoaded(name);
  if (loaded !== null) return loaded;
  const located = loader.locate(name);
  return located === null ? null : loader.record(located);
}

/** Throws `NoClassDefFoundError` if there is no such class. */
export function loadClass(loader: Loader, name: string): JavaClass {
  try {
    const found = findClass(loader, name);
    if (found !== null) return found;
  } catch (error) {
    if (!isClassNotFound(error as Reference)) throw error;
    throwException(newThrowable('java/lang/NoClassDefFoundError', name, error as Reference));
  }
  return throwJava('java/lang/NoClassDefFoundError', name);
}

export function loadBootClass(name: string): JavaClass {
  return loadClass(bootLoader, name);
}

/** Loads nothing, though it may make an array class. */
export function findLoadedClass(loader: Loader, name: string): JavaClass | null {
  return isArrayName(name) ? findArrayClass(loader, name, false) : loader.findLoaded(name);
}

/** The type that a field descriptor, or `V`, stands for. */
export function loadType(loader: Loader, descriptor: string): JavaClass {
  const kind = kindOfDescriptor(descriptor);
  return kind === Kind.Reference ? loadClass(loader, classNameOfDescriptor(descriptor)) : primitiveClass(kind);
}

export function findLoadedType(loader: Loader, descriptor: string): JavaClass | null {
  const kind = kindOfDescriptor(descriptor);
  return kind === Kind.Reference ? findLoadedClass(loader, classNameOfDescriptor(descriptor)) : primitiveClass(kind);
}

/** The name may be malformed, since it can come from `Class.forName`. */
function findArrayClass(loader: Loader, name: string, mayLoad: boolean): JavaClass | null {
  let dimensions: int = 0;
  while (dimensions < name.length && name.charCodeAt(dimensions) === Letter.Array) dimensions++;
  if (dimensions === name.length || dimensions > MAXIMUM_DIMENSIONS) return null;
  const element = findElementClass(loader, name.substring(dimensions), mayLoad);
  if (element === null) return null;
  let array = element;
  for (let i = 0; i < dimensions; i++) array = arrayClassOf(array);
  return array;
}

function findElementClass(loader: Loader, descriptor: string, mayLoad: boolean): JavaClass | null {
  const kind = kindOfDescriptor(descriptor);
  if (kind !== Kind.Reference) return descriptor.length === 1 && kind !== Kind.Void ? primitiveClass(kind) : null;
  if (descriptor.charCodeAt(0) !== Letter.Class || !descriptor.endsWith(';')) return null;
  const name = classNameOfDescriptor(descriptor);
  if (isArrayName(name)) return null;
  return mayLoad ? findClass(loader, name) : loader.findLoaded(name);
}
