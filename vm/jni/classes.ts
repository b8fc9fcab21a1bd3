// What C code can ask about classes and objects.

import { monitors } from '../../schemes/monitor/monitor';
import { ensureInitialised } from '../classes/initialisation';
import { knownClass } from '../classes/known-classes';
import { bootLoader, type Loader } from '../classes/loader';
import { loadClass } from '../classes/loading';
import type { JavaClassLoader, JavaMirror, JavaModule } from '../jdk/aliases';
import { defineClassWithSource, loaderOf } from '../jdk/class-loaders';
import { isAssignableFrom, superclassOf } from '../jdk/class-natives';
import { classOfMirror, mirrorOf } from '../jdk/mirrors';
import { getClass } from '../jdk/object-natives';
import { fromCString } from '../os/c-strings';
import { throwJava, throwNullPointer } from '../runtime/exceptions';
import { walkJavaFrames } from '../runtime/frames';
import { passesCast } from '../runtime/operations';
import { currentThread } from '../runtime/thread';
import { nativeOnly, type Address, type int, type Reference } from '../system/types';
import { failWith } from './exceptions';
import { LATEST_VERSION, Status } from './versions';

const nativeLibraries = knownClass('jdk/internal/loader/NativeLibraries');

/**
 * The class that is loading the library whose `JNI_OnLoad` is running.
 * @alias static jdk/internal/loader/NativeLibraries.getFromClass()Ljava/lang/Class;
 */
function libraryOwner(): JavaMirror | null {
  return nativeOnly();
}

/** @alias static java/lang/ClassLoader.getSystemClassLoader()Ljava/lang/ClassLoader; */
function systemClassLoader(): JavaClassLoader | null {
  return nativeOnly();
}

/** @entry GetVersion raw */
export function getVersion(environment: Address): int {
  return LATEST_VERSION;
}

/** @entry DefineClass */
export function defineClass(
  environment: Address,
  name: Address,
  loader: JavaClassLoader | null,
  start: Address,
  length: int,
): JavaMirror {
  return defineClassWithSource(environment, name, loader, start, length, null, 0);
}

/** @entry FindClass */
export function findClass(environment: Address, name: Address): JavaMirror {
  if (name === 0) throwJava('java/lang/NoClassDefFoundError', 'No class name given');
  const javaClass = loadClass(loaderOfNativeCaller(), fromCString(name));
  ensureInitialised(javaClass);
  return mirrorOf(javaClass);
}

function loaderOfNativeCaller(): Loader {
  const frames = walkJavaFrames();
  if (!frames.next()) return loaderOf(systemClassLoader());
  const holder = frames.method.holder;
  if (holder !== nativeLibraries.get()) return holder.loader;
  const owner = libraryOwner();
  return owner === null ? bootLoader : classOfMirror(owner).loader;
}

/** @entry GetSuperclass */
export function getSuperclass(environment: Address, mirror: JavaMirror): JavaMirror | null {
  return superclassOf(mirror);
}

/** @entry IsAssignableFrom */
export function isSubclass(environment: Address, subclass: JavaMirror, superclass: JavaMirror): boolean {
  return isAssignableFrom(superclass, subclass);
}

/** @entry GetObjectClass */
export function getObjectClass(environment: Address, object: Reference): JavaMirror {
  return getClass(object);
}

/**
 * Unlike `instanceof`, true for null.
 * @entry IsInstanceOf
 */
export function isInstanceOf(environment: Address, object: Reference | null, mirror: JavaMirror): boolean {
  return passesCast(object, classOfMirror(mirror).hub);
}

/** @entry GetModule */
export function getModule(environment: Address, mirror: JavaMirror | null): JavaModule | null {
  return mirror === null ? throwJava('java/lang/NullPointerException', 'class is null') : mirror.module;
}

/** @entry MonitorEnter */
export function monitorEnter(environment: Address, object: Reference | null): int {
  try {
    monitors.enter(object ?? throwNullPointer());
    currentThread().monitorsHeldByC.push(object as Reference);
    return Status.Ok;
  } catch (caught) {
    return failWith(caught as Reference);
  }
}

/** @entry MonitorExit */
export function monitorExit(environment: Address, object: Reference | null): int {
  try {
    monitors.exit(object ?? throwNullPointer());
    const held = currentThread().monitorsHeldByC;
    const index = held.indexOf(object as Reference);
    if (index >= 0) held.splice(index, 1);
    return Status.Ok;
  } catch (caught) {
    return failWith(caught as Reference);
  }
}

/** For a thread that is ending. */
export function releaseMonitorsHeldByC(): void {
  const thread = currentThread();
  while (thread.monitorsHeldByC.length > 0) {
    const object = thread.monitorsHeldByC.pop() as Reference;
    if (monitors.ownerOf(object) === thread.id) monitors.exit(object);
  }
}
