// How the management beans reach the VM.
//
// The JDK's libmanagement.so forwards its native methods to a table of C functions, whose order is private to HotSpot
// and changes between updates. Ouro substitutes those methods by name instead, in the files of this folder. The table
// only lets the library load, and refuses whatever has no substitute.

import { ensureInitialised } from '../classes/initialisation';
import type { JavaClass } from '../classes/java-class';
import type { JavaMethod } from '../classes/java-method';
import { loadBootClass } from '../classes/loading';
import { calloc } from '../os/libc';
import { Arguments } from '../runtime/calls';
import { entryPointAddress } from '../runtime/entry-points';
import { throwJava } from '../runtime/exceptions';
import { walkJavaFrames } from '../runtime/frames';
import { newInstance } from '../runtime/operations';
import { storeAddress, WORD_SIZE } from '../system/memory';
import type { Address, int, Reference } from '../system/types';

/** More than any update of JDK 17 has. */
const TABLE_SLOTS: int = 64;
const VERSION_SLOT: int = 2;

let requestedVersion: int = 0;

/** @export JVM_GetManagement raw */
export function managementTable(version: int): Address {
  requestedVersion = version;
  const table = calloc(TABLE_SLOTS, WORD_SIZE);
  for (let slot = 0; slot < TABLE_SLOTS; slot++) {
    const name = slot === VERSION_SLOT ? 'managementVersion' : 'refuseManagement';
    storeAddress(table + slot * WORD_SIZE, entryPointAddress(name));
  }
  return table;
}

/** @entry managementVersion raw */
export function managementVersion(): int {
  return requestedVersion;
}

/** @entry refuseManagement */
export function refuseManagement(): void {
  const frames = walkJavaFrames();
  const wanted = frames.next() ? frames.method.qualifiedName : 'this management function';
  throwJava('java/lang/UnsupportedOperationException', `Ouro does not implement ${wanted}`);
}

// A run need not have the management modules, so their classes are not in the image, and are found by name.

/** Add the arguments, any receiver first, and call. */
export function methodCall(className: string, name: string, descriptor: string): Arguments {
  return new Arguments(methodOf(loadBootClass(className), name, descriptor));
}

export function construct(className: string, descriptor: string, addArguments: (call: Arguments) => void): Reference {
  const javaClass = loadBootClass(className);
  ensureInitialised(javaClass);
  const object = newInstance(javaClass.hub);
  const call = new Arguments(methodOf(javaClass, '<init>', descriptor)).addReference(object);
  addArguments(call);
  call.call();
  return object;
}

function methodOf(javaClass: JavaClass, name: string, descriptor: string): JavaMethod {
  const method = javaClass.findMethod(name, descriptor);
  return method ?? throwJava('java/lang/NoSuchMethodError', `${javaClass.externalName}.${name}${descriptor}`);
}
