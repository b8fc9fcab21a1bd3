// Calling Java methods and constructors from C.

import { ensureInitialised } from '../classes/initialisation';
import type { JavaMethod } from '../classes/java-method';
import type { JavaMirror } from '../jdk/aliases';
import { classOfMirror } from '../jdk/mirrors';
import { Arguments } from '../runtime/calls';
import { variadicArguments } from '../runtime/entry-points';
import { throwJava, throwNullPointer } from '../runtime/exceptions';
import { newLocalHandle } from '../runtime/handles';
import { newInstance, virtualTarget } from '../runtime/operations';
import { Kind } from '../system/kind';
import { addressToLong } from '../system/numbers';
import type { Address, long, Reference } from '../system/types';
import { ValueArrayReader, VariadicReader, type ArgumentReader } from './argument-readers';
import { methodWithId } from './member-ids';

/** Returns the bits of a primitive, or a handle. For a static method, `receiver` is its class and is not used. */
function call(receiver: Reference | null, method: JavaMethod, isVirtual: boolean, reader: ArgumentReader): long {
  const values = new Arguments(method);
  let target = method;
  if (!method.isStatic) {
    if (receiver === null) return throwNullPointer();
    values.addReference(receiver);
    if (isVirtual) target = virtualTarget(receiver, method);
  }
  reader.readInto(values, method.isStatic ? 0 : 1);
  if (method.resultKind !== Kind.Reference) return values.call(target);
  return addressToLong(newLocalHandle(values.callForReference(target)));
}

function construct(mirror: JavaMirror, id: Address, reader: ArgumentReader): Reference {
  const object = allocateObject(0, mirror);
  call(object, methodWithId(id), false, reader);
  return object;
}

/** @entry AllocObject */
export function allocateObject(environment: Address, mirror: JavaMirror): Reference {
  const javaClass = classOfMirror(mirror);
  if (javaClass.isAbstract) throwJava('java/lang/InstantiationException', javaClass.externalName);
  ensureInitialised(javaClass);
  return newInstance(javaClass.hub);
}

/** @entry NewObject */
export function newObject(environment: Address, mirror: JavaMirror, id: Address): Reference {
  return construct(mirror, id, new VariadicReader(variadicArguments()));
}

/** @entry NewObjectV */
export function newObjectWithList(environment: Address, mirror: JavaMirror, id: Address, list: Address): Reference {
  return construct(mirror, id, new VariadicReader(list));
}

/** @entry NewObjectA */
export function newObjectWithArray(environment: Address, mirror: JavaMirror, id: Address, values: Address): Reference {
  return construct(mirror, id, new ValueArrayReader(values));
}

/** @entry CallMethod */
export function callMethod(environment: Address, receiver: Reference | null, id: Address): long {
  return call(receiver, methodWithId(id), true, new VariadicReader(variadicArguments()));
}

/** @entry CallMethodV */
export function callMethodWithList(environment: Address, receiver: Reference | null, id: Address, list: Address): long {
  return call(receiver, methodWithId(id), true, new VariadicReader(list));
}

/** @entry CallMethodA */
export function callMethodWithArray(
  environment: Address,
  receiver: Reference | null,
  id: Address,
  values: Address,
): long {
  return call(receiver, methodWithId(id), true, new ValueArrayReader(values));
}

/** @entry CallNonvirtualMethod */
export function callNonvirtual(environment: Address, receiver: Reference | null, mirror: Address, id: Address): long {
  return call(receiver, methodWithId(id), false, new VariadicReader(variadicArguments()));
}

/** @entry CallNonvirtualMethodV */
export function callNonvirtualWithList(
  environment: Address,
  receiver: Reference | null,
  mirror: Address,
  id: Address,
  list: Address,
): long {
  return call(receiver, methodWithId(id), false, new VariadicReader(list));
}

/** @entry CallNonvirtualMethodA */
export function callNonvirtualWithArray(
  environment: Address,
  receiver: Reference | null,
  mirror: Address,
  id: Address,
  values: Address,
): long {
  return call(receiver, methodWithId(id), false, new ValueArrayReader(values));
}
