// Binding a native method to its C function: by name at its first call, or through RegisterNatives.

import type { JavaClass } from '../classes/java-class';
import type { JavaMethod } from '../classes/java-method';
import { lookUpMethod } from '../classes/lookup';
import type { JavaMirror, JavaString } from '../jdk/aliases';
import { classOfMirror } from '../jdk/mirrors';
import { findInJavaLibrary } from '../jdk/native-libraries';
import { toJavaString } from '../jdk/strings';
import { fromCString } from '../os/c-strings';
import { throwJava } from '../runtime/exceptions';
import { loadAddress, WORD_SIZE } from '../system/memory';
import { longToAddress } from '../system/numbers';
import { nativeOnly, type Address, type int, type long, type Reference } from '../system/types';
import { failWith } from './exceptions';
import { longNativeName, shortNativeName } from './mangling';
import { Status } from './versions';

// A `JNINativeMethod`, after its name.
const DESCRIPTOR_OFFSET: int = WORD_SIZE;
const FUNCTION_OFFSET: int = 2 * WORD_SIZE;
const REGISTRATION_SIZE: int = 3 * WORD_SIZE;

/** @alias static java/lang/ClassLoader.findNative(Ljava/lang/ClassLoader;Ljava/lang/String;)J */
function findInLoadersLibraries(loader: Reference | null, symbol: JavaString): long {
  return nativeOnly();
}

/** Throws UnsatisfiedLinkError if there is none. */
export function findNativeFunction(method: JavaMethod): Address {
  const loader = method.holder.loader;
  // Searching the other libraries takes Java code, which itself needs the natives in libjava.so.
  const builtIn = loader.isBoot ? findByEitherName(method, (symbol) => findInJavaLibrary(symbol)) : 0;
  if (builtIn !== 0) return builtIn;
  const loaded = findByEitherName(method, (symbol) =>
    longToAddress(findInLoadersLibraries(loader.javaLoader, toJavaString(symbol))),
  );
  return loaded !== 0 ? loaded : throwJava('java/lang/UnsatisfiedLinkError', `'${method.externalName}'`);
}

function findByEitherName(method: JavaMethod, find: (symbol: string) => Address): Address {
  const found = find(shortNativeName(method.holder.name, method.name));
  return found !== 0 ? found : find(longNativeName(method.holder.name, method.name, method.descriptor));
}

/** @entry RegisterNatives */
export function registerNatives(environment: Address, mirror: JavaMirror, registrations: Address, count: int): int {
  try {
    for (let index = 0; index < count; index++)
      register(classOfMirror(mirror), registrations + index * REGISTRATION_SIZE);
    return Status.Ok;
  } catch (caught) {
    return failWith(caught as Reference);
  }
}

function register(javaClass: JavaClass, registration: Address): void {
  const name = fromCString(loadAddress(registration));
  const descriptor = fromCString(loadAddress(registration + DESCRIPTOR_OFFSET));
  const method = lookUpMethod(javaClass, name, descriptor);
  if (method === null) {
    const wanted = `${javaClass.externalName}.${name}${descriptor}`;
    throwJava('java/lang/NoSuchMethodError', `Method '${wanted}' name or signature does not match`);
  } else if (!method.isNative) {
    throwJava('java/lang/NoSuchMethodError', `Method '${method.externalName}' is not declared as native`);
  } else {
    method.nativeFunction = loadAddress(registration + FUNCTION_OFFSET);
  }
}

/** @entry UnregisterNatives */
export function unregisterNatives(environment: Address, mirror: JavaMirror): int {
  for (const method of classOfMirror(mirror).methods) method.nativeFunction = 0;
  return Status.Ok;
}
