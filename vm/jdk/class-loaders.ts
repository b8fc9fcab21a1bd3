// How the VM's loaders and the program's ClassLoader objects find each other, and the natives that load and define.

import { toInternalName } from '../classfile/descriptors';
import { ensureInitialised } from '../classes/initialisation';
import type { JavaClass } from '../classes/java-class';
import { knownClass } from '../classes/known-classes';
import { bootLoader, UserLoader, type Loader } from '../classes/loader';
import { defineClass, defineHiddenClass, findClass, findLoadedClass } from '../classes/loading';
import { ensureVerified } from '../classes/verification';
import { fromCString, fromCStringOrNull } from '../os/c-strings';
import { throwJava } from '../runtime/exceptions';
import { SpinLock } from '../runtime/locks';
import { newMetadataBytes } from '../runtime/metadata-arrays';
import { elementAddress, enterMonitor, exitMonitor, hubOf } from '../runtime/operations';
import { Kind } from '../system/kind';
import { moveBytes } from '../system/move-bytes';
import { nativeOnly, type Address, type int, type Reference } from '../system/types';
import type { JavaClassLoader, JavaMirror, JavaString } from './aliases';
import { classOfMirror, mirrorOf, mirrorOrNull } from './mirrors';
import { checkPackageAccess } from './package-access';
import { fromJavaString, toJavaString } from './strings';

// The flags of `ClassLoader.defineClass0`.
const NESTMATE_CLASS: int = 1;
const HIDDEN_CLASS: int = 2;
const STRONG_LOADER_LINK: int = 4;

const platformLoader = knownClass('jdk/internal/loader/ClassLoaders$PlatformClassLoader');

const publication: SpinLock = new SpinLock();

/** @alias virtual java/lang/ClassLoader.loadClass(Ljava/lang/String;)Ljava/lang/Class; */
function callLoadClass(loader: JavaClassLoader, name: JavaString): JavaMirror | null {
  return nativeOnly();
}

/** @alias virtual java/lang/ClassLoader.addClass(Ljava/lang/Class;)V */
function callAddClass(loader: JavaClassLoader, mirror: JavaMirror): void {
  return nativeOnly();
}

/** Null stands for the boot loader. */
export function loaderOf(javaLoader: JavaClassLoader | null): Loader {
  if (javaLoader === null) return bootLoader;
  if (javaLoader.vmLoader === null) {
    const loader = new UserLoader(javaLoader);
    loader.isPlatform = hubOf(javaLoader) === platformLoader.get().hub;
    publication.lock();
    if (javaLoader.vmLoader === null) javaLoader.vmLoader = loader;
    publication.unlock();
  }
  return javaLoader.vmLoader as Loader;
}

/** Calls `loadClass` (`name` has slashes). What it throws passes through, ClassNotFoundException too. */
export function loadThroughJava(loader: Loader, name: string): JavaClass | null {
  const javaLoader = loader.javaLoader as JavaClassLoader;
  const loadsOneAtATime = javaLoader.parallelLockMap === null;
  if (loadsOneAtATime) enterMonitor(javaLoader);
  try {
    const mirror = callLoadClass(javaLoader, toJavaString(name.replaceAll('/', '.')));
    return mirror === null || classOfMirror(mirror).isPrimitive ? null : classOfMirror(mirror);
  } finally {
    if (loadsOneAtATime) exitMonitor(javaLoader);
  }
}

/** Tells a Java loader about a class that it has just defined. */
export function registerWithJavaLoader(javaClass: JavaClass): void {
  callAddClass(javaClass.loader.javaLoader as JavaClassLoader, mirrorOf(javaClass));
}

/** @export JVM_FindClassFromBootLoader */
export function findBootClass(environment: Address, name: Address): JavaMirror | null {
  return name === 0 ? null : mirrorOrNull(findClass(bootLoader, fromCString(name)));
}

/** @export JVM_FindClassFromCaller */
export function findClassForName(
  environment: Address,
  nameText: Address,
  initialise: boolean,
  javaLoader: JavaClassLoader | null,
  caller: JavaMirror | null,
): JavaMirror {
  const name = fromCString(nameText);
  const found = findClass(loaderOf(javaLoader), name);
  if (found === null) return throwJava('java/lang/ClassNotFoundException', name);
  if (caller !== null && javaLoader !== null) checkPackageAccess(classOfMirror(caller), found);
  if (initialise) ensureInitialised(found);
  return mirrorOf(found);
}

/** @substitute java/lang/ClassLoader.findLoadedClass0 */
export function findLoaded(javaLoader: JavaClassLoader, name: JavaString | null): JavaMirror | null {
  if (name === null) return null;
  return mirrorOrNull(findLoadedClass(loaderOf(javaLoader), toInternalName(fromJavaString(name))));
}

/** @export JVM_DefineClassWithSource */
export function defineClassWithSource(
  environment: Address,
  name: Address,
  javaLoader: JavaClassLoader | null,
  start: Address,
  length: int,
  protectionDomain: Reference | null,
  source: Address,
): JavaMirror {
  const bytes = copyBytes(start, length);
  const loader = loaderOf(javaLoader);
  return mirrorOf(defineClass(loader, fromCStringOrNull(name), bytes, protectionDomain, fromCStringOrNull(source)));
}

/** @export JVM_LookupDefineClass */
export function defineClassThroughLookup(
  environment: Address,
  lookup: JavaMirror | null,
  nameText: Address,
  start: Address,
  length: int,
  protectionDomain: Reference | null,
  initialise: boolean,
  flags: int,
  classData: Reference | null,
): JavaMirror {
  if (lookup === null) return throwJava('java/lang/IllegalArgumentException', 'Lookup class is null');
  const lookupClass = classOfMirror(lookup);
  const name = fromCStringOrNull(nameText);
  const bytes = copyBytes(start, length);
  const defined =
    (flags & HIDDEN_CLASS) !== 0
      ? defineHiddenClass(
          lookupClass,
          name,
          bytes,
          (flags & NESTMATE_CLASS) !== 0,
          protectionDomain,
          (flags & STRONG_LOADER_LINK) !== 0,
        )
      : defineClass(lookupClass.loader, name, bytes, protectionDomain, '__JVM_LookupDefineClass__');
  const mirror = mirrorOf(defined);
  mirror.classData = classData;
  ensureVerified(defined);
  if (initialise) ensureInitialised(defined);
  return mirror;
}

function copyBytes(start: Address, length: int): Uint8Array {
  const bytes = newMetadataBytes(length);
  moveBytes(elementAddress(bytes, Kind.Byte, 0), start, length);
  return bytes;
}
